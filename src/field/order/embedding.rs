//! The real embeddings τ_1, ..., τ_n, in the order of the roots τ_1(x) < ... < τ_n(x).

use crate::arith::float_lll::Reals;
use crate::arith::{Int, MAX_DEGREE};

/// The dual basis is kept in units of 2^−FIXED_BITS.
pub(super) const FIXED_BITS: u64 = 88;
pub(super) const FIXED_UNIT: f64 = 1.0 / (1u128 << FIXED_BITS) as f64;

pub(crate) struct Embeddings {
    /// `basis[j][i]` = τ_i(ω_j), within a relative 2^−50.
    pub(crate) basis: Vec<Reals>,
    /// `fixed_dual[j][i]` = τ_i(ω*_j), within one unit.
    pub(super) fixed_dual: Vec<Vec<i128>>,
    /// The same as floats, which only suggest.
    pub(crate) dual: Vec<Reals>,
}

/// Σ c_j·rows_j, and Σ |c_j·rows_j|.
pub(crate) fn combine(rows: &[Reals], coordinates: &[Int]) -> (Reals, Reals) {
    let mut value = [0.0; MAX_DEGREE];
    let mut size = [0.0; MAX_DEGREE];
    for (row, c) in rows.iter().zip(coordinates) {
        let c = c.to_f64();
        for i in 0..rows.len() {
            value[i] += c * row[i];
            size[i] += (c * row[i]).abs();
        }
    }
    (value, size)
}

impl Embeddings {
    /// τ_i of the element with these coordinates on ω*, and a bound on its error, in fixed point.
    pub(super) fn fixed_value(&self, coordinates: &[Int], i: usize) -> Option<(i128, u128)> {
        coordinates.iter().zip(&self.fixed_dual).try_fold((0i128, 0), |(sum, error), (c, row)| {
            let c = i128::from(c.to_i64()?);
            Some((sum.checked_add(row[i].checked_mul(c)?)?, error + c.unsigned_abs()))
        })
    }

    /// The embeddings of a nonzero element with these coordinates on ω*, and a bound on their relative
    /// errors. Fails if the coordinates are too large for fixed point.
    pub(crate) fn of_dual(&self, coordinates: &[Int]) -> Option<(Reals, f64)> {
        let mut values = Reals::default();
        let mut worst = 0.0f64;
        for (i, value) in values[..coordinates.len()].iter_mut().enumerate() {
            let (sum, error) = self.fixed_value(coordinates, i)?;
            *value = sum as f64 * FIXED_UNIT;
            worst = worst.max(error as f64 / (sum as f64).abs());
        }
        Some((values, worst + f64::EPSILON / 2.0))
    }
}
