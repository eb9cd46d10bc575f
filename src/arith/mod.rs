//! Integers, matrices, lattices, polynomials, roots, balls and finite abelian groups.

pub(crate) mod abelian;
pub(crate) mod ball;
pub(crate) mod complex;
pub(crate) mod complex_roots;
pub(crate) mod constants;
pub(crate) mod cyclotomic;
pub(crate) mod discrete_log;
pub(crate) mod factor;
pub(crate) mod float_lll;
pub(crate) mod fourier;
mod gcd;
pub(crate) mod hermite;
mod int;
pub(crate) mod lll;
mod matrix;
pub(crate) mod modular;
pub(crate) mod monomials;
mod poly;
pub(crate) mod poly_mod;
pub(crate) mod random;
pub(crate) mod roots;
pub(crate) mod short_vectors;
pub(crate) mod sieve;
pub(crate) mod word_matrix;

pub(crate) use int::Int;
pub(crate) use matrix::{Matrix, add_multiple, content, dot, make_primitive, sort_with_sign, unit_vector};
pub(crate) use poly::Poly;

pub(crate) type Rational = num_rational::Ratio<Int>;

/// The largest degree of a field, and so the size of the fixed arrays that hold its vectors.
pub(crate) const MAX_DEGREE: usize = 10;

/// Writes rationals as integers over their least common denominator.
pub(crate) fn common_denominator(values: &[Rational]) -> (Vec<Int>, Int) {
    let denominator = values.iter().fold(Int::ONE, |lcm, value| lcm.lcm(value.denom()));
    let numerators = values.iter().map(|value| value.numer() * (&denominator / value.denom()));
    (numerators.collect(), denominator)
}

pub(crate) fn factorial(n: usize) -> Int {
    (1..=n).map(Int::from).product()
}
