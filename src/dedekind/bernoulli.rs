//! The Bernoulli polynomials, divided by factorials: t·e^(xt)/(e^t − 1) = Σ b_l(x)·t^l, b_l = B_l/l!.

use std::sync::{Arc, LazyLock};

use num_traits::Zero;

use crate::arith::{Int, Poly, Rational, common_denominator, factorial};
use crate::memo::Memo;

/// b_l(x) = numerator(x)/denominator
pub(crate) struct Bernoulli {
    pub(crate) numerator: Poly,
    pub(crate) denominator: Int,
}

/// b_l(0), from Σ_{j ≤ l} b_j(0)/(l + 1 − j)! = 0.
fn constant(l: usize) -> Rational {
    static KNOWN: LazyLock<Memo<usize, Rational>> = LazyLock::new(Memo::default);
    KNOWN.get(l, || match l {
        0 => Int::ONE.into(),
        _ if l > 1 && l % 2 == 1 => Rational::zero(),
        _ => -(0..l).map(|j| constant(j) / factorial(l + 1 - j)).sum::<Rational>(),
    })
}

pub(crate) fn polynomial(l: usize) -> Arc<Bernoulli> {
    static KNOWN: LazyLock<Memo<usize, Arc<Bernoulli>>> = LazyLock::new(Memo::default);
    KNOWN.get(l, || {
        let coefficients: Vec<Rational> = (0..=l).map(|i| constant(l - i) / factorial(i)).collect();
        let (numerators, denominator) = common_denominator(&coefficients);
        Arc::new(Bernoulli { numerator: Poly::new(numerators), denominator })
    })
}

/// The coefficients of b_l(1/2 + y) in y, constant first, for small l. They come from
/// b_j(1/2) = (2^(1−j) − 1)·b_j(0), and each is within a relative 3·2^−53.
pub(crate) fn centered_floats(l: usize) -> Arc<[f64]> {
    static KNOWN: LazyLock<Memo<usize, Arc<[f64]>>> = LazyLock::new(Memo::default);
    let coefficient = |i: usize| {
        let power = &Int::ONE << (l - i) as u64;
        let exact = constant(l - i) * (Int::from(2) - &power) / (power * factorial(i));
        exact.numer().to_f64() / exact.denom().to_f64()
    };
    KNOWN.get(l, || (0..=l).map(coefficient).collect())
}

impl Bernoulli {
    /// denominator·b^l·b_l(a/b)
    pub(crate) fn scaled(&self, a: &Int, b: &Int) -> Int {
        let (mut value, mut power) = (Int::ZERO, Int::ONE);
        for c in self.numerator.coefficients().iter().rev() {
            value = value * a + c * &power;
            power *= b;
        }
        value
    }

    /// b_l at the fractional part of x.
    pub(crate) fn periodic(&self, x: &Rational) -> Rational {
        let scale = &self.denominator * x.denom().pow(self.numerator.degree());
        Rational::new(self.scaled(&x.numer().mod_floor(x.denom()), x.denom()), scale)
    }
}
