//! Rationals, and factorials.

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
