//! The limits on input. `docs/limits.md` lists them.

use crate::arith::{MAX_DEGREE, Poly};
use crate::error::{Result, reject};
use crate::field::Order;
use crate::lseries::zeta::reflected;

pub(crate) const NESTING: usize = 32;
pub(crate) const COEFFICIENT_DIGITS: u64 = 60;
pub(crate) const LIST_BYTES: u64 = 1 << 28;
pub(crate) const LABEL_CHARACTERS: usize = 200;
pub(crate) const LARGEST_K: u64 = 2000;

/// The most that `--max-discriminant` may be.
pub(crate) const LARGEST_DISCRIMINANT: u64 = 10_000_000_000_000;

/// The limits that a flag can lower.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Limits {
    pub(crate) degree: usize,
    pub(crate) discriminant: u64,
}

impl Limits {
    pub(crate) const DEFAULT: Self = Self { degree: MAX_DEGREE, discriminant: LARGEST_DISCRIMINANT };

    /// The ring of integers of a monic polynomial within the limits.
    pub(crate) fn order(&self, poly: &Poly) -> Result<Order> {
        if poly.degree() > self.degree {
            reject!(
                "degree {} is past the limit of {} (--max-degree is at most {MAX_DEGREE})",
                poly.degree(),
                self.degree
            );
        }
        let is_long =
            |c: &crate::arith::Int| c.bits() > 63 && c.abs().to_string().len() as u64 > COEFFICIENT_DIGITS;
        if poly.coefficients().iter().any(is_long) {
            reject!("a coefficient of the monic polynomial is past the limit of {COEFFICIENT_DIGITS} digits");
        }
        let order = Order::maximal(poly)?;
        if order.discriminant > self.discriminant.into() {
            reject!(
                "the discriminant {} is past the limit of {:e} (--max-discriminant is at most {LARGEST_DISCRIMINANT:e})",
                order.discriminant,
                self.discriminant
            );
        }
        Ok(order)
    }
}

/// The k of s = −k.
pub(crate) fn check_s(s: i64) -> Result<usize> {
    if s > 0 {
        reject!("s = {s} is positive; the values are rational only at s = 0, -1, -2, ...");
    }
    if s.unsigned_abs() > LARGEST_K {
        reject!("s = {s} is past the limit of -{LARGEST_K}");
    }
    Ok(s.unsigned_abs() as usize)
}

/// The k for which ζ_K(−k) gives ζ_K(s).
pub(crate) fn check_zeta_s(s: i64) -> Result<usize> {
    if s.unsigned_abs() > LARGEST_K {
        reject!("s = {s} is past the limit of {LARGEST_K} in size");
    }
    Ok(reflected(s)? as usize)
}
