//! Where an element lies among the real embeddings.
//!
//! Every float here has a proved error, and every sign is exact.

use std::f64::consts::LN_2;

use super::embedding::{Embeddings, FIXED_BITS, FIXED_UNIT, combine};
use super::{Element, Order};
use crate::arith::float_lll::{Reals, inner};
use crate::arith::{Int, Matrix, Poly};
use crate::runtime::memo::lock;

/// Where a nonzero element lies in (R^×)^n.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Position {
    /// log|τ_i|
    pub(crate) logs: Reals,
    /// Bit i is set when τ_i is negative.
    pub(crate) negative: u16,
}

impl Position {
    /// The position of self·other^exponent.
    pub(crate) fn times_power(&self, other: &Self, exponent: i64) -> Self {
        let logs = std::array::from_fn(|i| self.logs[i] + exponent as f64 * other.logs[i]);
        Self { logs, negative: self.negative ^ if exponent % 2 == 0 { 0 } else { other.negative } }
    }

    pub(crate) fn sign(&self, embedding: usize) -> i64 {
        1 - 2 * i64::from(self.negative >> embedding & 1)
    }

    /// The sign of the norm.
    pub(crate) fn norm_sign(&self) -> i64 {
        1 - 2 * i64::from(self.negative.count_ones() % 2)
    }
}

/// An integer as mantissa·2^exponent, within a relative 1.01·2^−53.
fn split(value: &Int) -> (f64, i64) {
    let exponent = value.bits().saturating_sub(62);
    ((value >> exponent).to_f64(), exponent as i64)
}

impl Order {
    pub(crate) fn embeddings(&self) -> &Embeddings {
        self.embeddings.get_or_init(|| {
            let floats = |row: &[Int]| {
                let parts = self.approximate(row, &Int::ONE);
                std::array::from_fn(|i| {
                    parts.get(i).map_or(0.0, |&(mantissa, exponent)| mantissa * 2f64.powi(exponent as i32))
                })
            };
            let (inverse, scale) = self.trace_form.inverse();
            let fixed_dual: Vec<Vec<i128>> =
                inverse.rows().map(|row| self.fixed_point(row, &scale)).collect();
            let dual = fixed_dual
                .iter()
                .map(|row| std::array::from_fn(|i| row.get(i).map_or(0.0, |&x| x as f64 * FIXED_UNIT)))
                .collect();
            Embeddings {
                basis: Matrix::identity(self.degree()).rows().map(floats).collect(),
                fixed_dual,
                dual,
            }
        })
    }

    /// A b with |g'| < 2^b near the roots, as 1 + 2 + ... + 8 < 2^6. So `g.at_dyadic` at a root known to
    /// `bits` is off by less than 2^(b + bits·(degree − 1)).
    fn slope_bits(&self, g: &Poly) -> u64 {
        g.height_bits() + 6 + (lock(&self.roots).size_bits() + 1) * (g.degree() as u64).saturating_sub(1)
    }

    /// Each τ_i(numerator/denominator) within one unit, for a vector of the dual of a reduced basis.
    /// Such a vector is at most 2^(n²/4)/√n long, far below 2^(127 − FIXED_BITS).
    fn fixed_point(&self, numerator: &[Int], denominator: &Int) -> Vec<i128> {
        let g = self.polynomial(numerator);
        let denominator = denominator * &self.denominator;
        let bits =
            (self.slope_bits(&g) + FIXED_BITS + 3).saturating_sub(denominator.bits()).next_multiple_of(32);
        let divisor = &denominator << (bits * g.degree() as u64);
        let value =
            |root: &Int| i128::try_from(&*(&g.at_dyadic(root, bits) << FIXED_BITS).div_round(&divisor).big());
        lock(&self.roots).approximate(bits).iter().map(|root| value(root).expect("a short vector")).collect()
    }

    /// Each τ_i(numerator/denominator) as mantissa·2^exponent within a relative 2^−51, with the
    /// precision of the roots raised until that is proved. The element must not be zero.
    fn approximate(&self, numerator: &[Int], denominator: &Int) -> Vec<(f64, i64)> {
        let g = self.polynomial(numerator);
        assert!(!g.coefficients().is_empty(), "zero has no logarithm");
        let (divisor, divisor_exponent) = split(&(denominator * &self.denominator));
        let degree = g.degree() as u64;
        let slope = self.slope_bits(&g);
        let mut bits = (slope + 72).next_multiple_of(32);
        loop {
            let values: Vec<Int> =
                lock(&self.roots).approximate(bits).iter().map(|root| g.at_dyadic(root, bits)).collect();
            if degree == 0 || values.iter().all(|value| value.bits() > slope + bits * (degree - 1) + 56) {
                let scale = |(mantissa, exponent): (f64, i64)| {
                    (mantissa / divisor, exponent - divisor_exponent - (bits * degree) as i64)
                };
                return values.iter().map(split).map(scale).collect();
            }
            bits *= 2;
        }
    }

    /// The position with each logarithm y within 2^−46·(1 + |y|).
    pub(crate) fn precise_position(&self, element: &Element) -> Position {
        let mut position = Position::default();
        for (i, (mantissa, exponent)) in
            self.approximate(&element.numerator, &element.denominator).into_iter().enumerate()
        {
            let shift = mantissa.abs().log2().round();
            position.logs[i] = (mantissa.abs() / shift.exp2()).ln() + (exponent as f64 + shift) * LN_2;
            position.negative |= u16::from(mantissa < 0.0) << i;
        }
        position
    }

    /// The position with each logarithm y within 2^−29 + 2^−46·|y|: in floats when their error
    /// bound allows it.
    pub(crate) fn position(&self, element: &Element) -> Position {
        // The basis is good to 2^−50, and converting c_j and ten roundings add 11·2^−53: a value is off by
        // less than 2^−48 of its size without cancellation.
        let (values, sizes) = combine(&self.embeddings().basis, &element.numerator);
        let denominator = element.denominator.to_f64();
        let mut position = Position::default();
        for i in 0..self.degree() {
            let size = values[i].abs() / denominator;
            if !size.is_normal() || values[i].abs() < sizes[i] / f64::from(1 << 18) {
                return self.precise_position(element);
            }
            position.logs[i] = size.ln();
            position.negative |= u16::from(values[i] < 0.0) << i;
        }
        position
    }

    /// The sign of τ_1 at a nonzero element with these coordinates on ω*.
    pub(crate) fn first_sign_on_dual(&self, coordinates: &[Int]) -> i64 {
        match self.embeddings().fixed_value(coordinates, 0) {
            Some((value, error)) if value.unsigned_abs() > error => value.signum() as i64,
            _ => self.position(&Element::integral(self.trace_form.inverse().0.apply(coordinates))).sign(0),
        }
    }

    /// An algebraic integer that is congruent to a given one modulo N, and negative exactly at some embeddings.
    pub(crate) fn with_signs(&self, residue: &[Int], modulus: u64, negative: u16) -> Vec<Int> {
        let signs: Reals =
            std::array::from_fn(|i| Position { negative, ..Position::default() }.sign(i) as f64);
        // Floats suggest the coordinates of ever larger multiples of the vector of signs.
        let candidate = |doublings: i32| -> Vec<Int> {
            let along = |dual: &Reals| Int::from((inner(dual, &signs) * 2f64.powi(doublings)) as i128);
            residue
                .iter()
                .zip(&self.embeddings().dual)
                .map(|(x, dual)| x + along(dual) * Int::from(modulus))
                .collect()
        };
        let is_right = |alpha: &Vec<Int>| {
            !alpha.iter().all(Int::is_zero)
                && self.position(&Element::integral(alpha.clone())).negative == negative
        };
        (0..100).map(candidate).find(is_right).expect("the dual basis is known to 50 bits")
    }

    /// The sign of det(τ_i ω_j).
    pub(crate) fn orientation(&self) -> i64 {
        // The Vandermonde determinant of increasing roots is positive.
        self.basis.determinant().sign()
    }
}

/// The determinant of the first columns of rows of precise logarithms, if its relative error is
/// provably below 2^−10.
pub(crate) fn log_determinant(rows: &[Reals]) -> Option<f64> {
    let size = rows.len();
    let scale = (1u64 << 52) as f64;
    let exact = Matrix::from_fn(size, size, |i, j| Int::from((rows[i][j] * scale) as i128));
    let determinant = exact.determinant().to_f64() / scale.powi(size as i32);
    // A row of length L is off by at most e = 2^−44·(1 + L). By Hadamard's inequality the determinant
    // is off by at most Π(L + e)·Σ e/(L + e).
    let mut product = 1.0;
    let mut share = 0.0;
    for row in rows {
        let length = inner(&row[..size], row).sqrt();
        let error = (1.0 + length) / (1u64 << 44) as f64;
        product *= length + error;
        share += error / (length + error);
    }
    (determinant.abs() > 2048.0 * product * share).then_some(determinant)
}

#[cfg(test)]
mod tests {
    use crate::field::Element;
    use crate::field::testing::order;

    #[test]
    fn float_positions_agree_with_precise_ones_and_survive_cancellation() {
        let order = order(&[-1, -1, 1]);
        let x = order.evaluate(&crate::arith::Poly::new(vec![0.into(), 1.into()]), &1.into());
        let log_golden = 1.25f64.sqrt().mul_add(1.0, 0.5).ln();
        for exponent in [1, 2, 9, 14, 40, 5001] {
            let power: Element = order.power_product(std::slice::from_ref(&x), [exponent].into_iter());
            for position in [order.position(&power), order.precise_position(&power)] {
                assert_eq!(i64::from(position.negative), exponent % 2);
                assert!((position.logs[0] + exponent as f64 * log_golden).abs() < 1e-8);
                assert!((position.logs[1] - exponent as f64 * log_golden).abs() < 1e-8);
            }
        }
    }
}
