//! Rationals, and factorials.

use num_traits::Zero;

use super::int::Int;

pub(crate) type Rational = num_rational::Ratio<Int>;

/// Writes rationals as integers over their least common denominator.
pub(crate) fn common_denominator(values: &[Rational]) -> (Vec<Int>, Int) {
    let denominator = values.iter().fold(Int::ONE, |lcm, value| lcm.lcm(value.denom()));
    let numerators = values.iter().map(|value| value.numer() * (&denominator / value.denom()));
    (numerators.collect(), denominator)
}

pub(crate) fn factorial(n: usize) -> Int {
    (1..=n).map(Int::from).product()
}

/// Adds neighbours first, which keeps denominators small for longer.
pub(crate) fn sum_in_pairs(terms: &[Rational]) -> Rational {
    match terms {
        [] => Rational::zero(),
        [only] => only.clone(),
        _ => sum_in_pairs(&terms[..terms.len() / 2]) + sum_in_pairs(&terms[terms.len() / 2..]),
    }
}
