//! Polynomials with integer coefficients.

use std::fmt;

use crate::arith::{Int, Matrix, add_multiple};

/// The constant term comes first, and the last coefficient is not zero.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Poly(Vec<Int>);

impl Poly {
    pub(crate) fn new(mut coefficients: Vec<Int>) -> Self {
        while coefficients.last().is_some_and(Int::is_zero) {
            coefficients.pop();
        }
        Self(coefficients)
    }

    pub(crate) fn coefficients(&self) -> &[Int] {
        &self.0
    }

    /// The zero polynomial counts as constant.
    pub(crate) fn degree(&self) -> usize {
        self.0.len().saturating_sub(1)
    }

    /// The most bits in a coefficient.
    pub(crate) fn height_bits(&self) -> u64 {
        self.0.iter().map(Int::bits).max().unwrap_or(0)
    }

    /// A b with |z| < 2^b for every complex root z of a monic polynomial (Fujiwara's bound).
    pub(crate) fn root_bits(&self) -> u64 {
        1 + self.0.iter().rev().zip(0..).skip(1).map(|(c, i)| c.bits().div_ceil(i)).max().unwrap_or(0)
    }

    pub(crate) fn derivative(&self) -> Self {
        Self::new(self.0.iter().enumerate().skip(1).map(|(i, c)| c * Int::from(i)).collect())
    }

    pub(crate) fn times(&self, other: &Self) -> Self {
        let mut product = vec![Int::ZERO; self.0.len() + other.0.len()];
        self.0.iter().enumerate().for_each(|(i, c)| add_multiple(&mut product[i..], c, &other.0));
        Self::new(product)
    }

    /// The remainder by a monic polynomial of degree n, as exactly n coefficients.
    pub(crate) fn remainder(&self, monic: &Self) -> Vec<Int> {
        let n = monic.degree();
        let mut rest = self.0.clone();
        for top in (n..rest.len()).rev() {
            let factor = -&rest[top];
            add_multiple(&mut rest[top - n..], &factor, &monic.0);
        }
        rest.resize(n, Int::ZERO);
        rest
    }

    /// 2^(bits·degree)·self(x/2^bits)
    pub(crate) fn at_dyadic(&self, x: &Int, bits: u64) -> Int {
        self.0.iter().rev().zip(0..).fold(Int::ZERO, |value, (c, i)| value * x + (c << (bits * i)))
    }

    /// The matrix of Tr(x^(i+j)) for a monic polynomial, by Newton's identities.
    pub(crate) fn trace_form(&self) -> Matrix {
        let n = self.degree();
        let mut sums = vec![Int::from(n)];
        for k in 1..2 * n - 1 {
            let term = |i: usize| &self.0[n - i] * if i == k { Int::from(k) } else { sums[k - i].clone() };
            sums.push(-(1..=k.min(n)).map(term).sum::<Int>());
        }
        Matrix::from_fn(n, n, |i, j| sums[i + j].clone())
    }

    /// self/denominator as GP prints it.
    pub(crate) fn text(&self, variable: char, denominator: &Int) -> String {
        let mut text = String::new();
        for (power, c) in self.0.iter().enumerate().rev().filter(|(_, c)| !c.is_zero()) {
            text += match (text.is_empty(), c.is_negative()) {
                (true, true) => "-",
                (true, false) => "",
                (false, true) => " - ",
                (false, false) => " + ",
            };
            let size = crate::arith::Rational::new(c.abs(), denominator.clone());
            let one = size.is_integer() && size.numer().is_one();
            if power == 0 || !one {
                text += &size.to_string();
                text += if power == 0 { "" } else { "*" };
            }
            if power > 0 {
                text.push(variable);
            }
            if power > 1 {
                text.push('^');
                text += &power.to_string();
            }
        }
        if text.is_empty() { "0".into() } else { text }
    }
}

impl fmt::Display for Poly {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(&self.text('x', &Int::ONE))
    }
}
