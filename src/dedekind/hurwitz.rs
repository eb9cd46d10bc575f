//! The partial zeta values of Q: ζ_N(a, −k) = −N^k·B_(k+1)(a/N)/(k + 1) for 0 < a ≤ N.

use super::bernoulli::number;
use crate::arith::{Int, Rational, common_denominator};

/// One operation on integers: in all, and for each word. They are fitted to the cases of `scripts/check_estimates.py`.
const OPERATION_NANOSECONDS: f64 = 20.0;
const WORD_NANOSECONDS: f64 = 1.2;

/// The values of one N at one k, over a common denominator.
pub(crate) struct Hurwitz {
    /// Those of the numerator as a polynomial in a, the leading one first.
    coefficients: Vec<Int>,
    pub(crate) denominator: Int,
}

impl Hurwitz {
    pub(crate) fn new(modulus: u64, k: usize) -> Self {
        let l = k + 1;
        let (numbers, common) = common_denominator(&(0..=l).map(number).collect::<Vec<_>>());
        // −C(l, j)·N^j
        let mut factor = -Int::ONE;
        let mut coefficients = Vec::with_capacity(l + 1);
        for (j, number) in numbers.into_iter().enumerate() {
            coefficients.push(number * &factor);
            factor = factor * Int::from(modulus) * Int::from(l - j) / Int::from(j + 1);
        }
        Self { coefficients, denominator: common * Int::from(modulus) * Int::from(l) }
    }

    pub(crate) fn numerator(&self, a: u64) -> Int {
        let a = Int::from(a);
        self.coefficients.iter().fold(Int::ZERO, |value, c| value * &a + c)
    }

    pub(crate) fn value(&self, a: u64) -> Rational {
        Rational::new(self.numerator(a), self.denominator.clone())
    }

    /// About the words of a numerator.
    pub(crate) fn words(modulus: u64, k: usize) -> f64 {
        (k + 1) as f64 * f64::from(modulus.ilog2() + 1 + (k + 1).ilog2().saturating_sub(2)) / 64.0
    }

    /// The time of `numerator`.
    pub(crate) fn nanoseconds(modulus: u64, k: usize) -> f64 {
        (k + 2) as f64 * (OPERATION_NANOSECONDS + WORD_NANOSECONDS * Self::words(modulus, k))
    }

    /// The time of the Bernoulli numbers, which are kept.
    pub(crate) fn numbers_nanoseconds(k: usize) -> f64 {
        k as f64 / 4.0 * Self::nanoseconds(1, k)
    }

    /// The time of `new`, once those are known.
    pub(crate) fn setup_nanoseconds(modulus: u64, k: usize) -> f64 {
        (OPERATION_NANOSECONDS + Self::words(modulus, k) / 4.0) * Self::nanoseconds(modulus, k)
    }
}
