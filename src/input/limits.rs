//! The limits on input. `docs/limits.md` lists them.

use crate::arith::{MAX_DEGREE, Poly};
use crate::field::{CmField, Order};
use crate::lseries::zeta::reflected;
use crate::runtime::error::{Result, reject};

pub(crate) const NESTING: usize = 32;
pub(crate) const COEFFICIENT_DIGITS: u64 = 60;
pub(crate) const LIST_BYTES: u64 = 1 << 28;
pub(crate) const LABEL_CHARACTERS: usize = 200;
pub(crate) const LARGEST_K: u64 = 2000;

/// The most that `--max-discriminant` may be.
pub(crate) const LARGEST_DISCRIMINANT: u64 = 10_000_000_000_000;

/// The limits that a flag can lower.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Limits {
    pub(crate) degree: usize,
    pub(crate) discriminant: u64,
}

impl Limits {
    pub(crate) const DEFAULT: Self = Self { degree: MAX_DEGREE, discriminant: LARGEST_DISCRIMINANT };

    /// `factor` is the degree over the totally real field that the limit is about.
    pub(super) fn check_degree(&self, poly: &Poly, factor: usize) -> Result<()> {
        if poly.degree() > factor * self.degree {
            let (kind, flag) = if factor > 1 {
                (" for a CM field", ", which is about its real subfield,")
            } else {
                ("", "")
            };
            reject!(
                "degree {} is past the limit of {}{kind} (--max-degree{flag} is at most {MAX_DEGREE})",
                poly.degree(),
                factor * self.degree
            );
        }
        Ok(())
    }

    fn check_discriminant(&self, order: &Order) -> Result<()> {
        if order.discriminant > self.discriminant.into() {
            reject!(
                "the discriminant {} is past the limit of {:e} (--max-discriminant is at most {LARGEST_DISCRIMINANT:e})",
                order.discriminant,
                self.discriminant
            );
        }
        Ok(())
    }

    /// The ring of integers of a monic polynomial within the limits.
    pub(crate) fn order(&self, poly: &Poly) -> Result<Order> {
        self.check_degree(poly, 1).and_then(|()| check_coefficients(poly))?;
        let order = Order::maximal(poly)?;
        self.check_discriminant(&order).map(|()| order)
    }

    /// The CM field of a monic polynomial, with a real subfield within the limits.
    pub(crate) fn cm_field(&self, poly: &Poly) -> Result<CmField> {
        self.check_degree(poly, 2).and_then(|()| check_coefficients(poly))?;
        CmField::new(poly, |real| {
            self.check_discriminant(real).map_err(|error| error.at("the real subfield"))
        })
    }
}

impl Default for Limits {
    fn default() -> Self {
        Self::DEFAULT
    }
}

fn check_coefficients(poly: &Poly) -> Result<()> {
    if poly
        .coefficients()
        .iter()
        .any(|c| c.bits() > 63 && c.abs().to_string().len() as u64 > COEFFICIENT_DIGITS)
    {
        reject!("a coefficient of the monic polynomial is past the limit of {COEFFICIENT_DIGITS} digits");
    }
    Ok(())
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

/// The k for which s is −k or 1 + k.
pub(crate) fn check_either_side(s: i64) -> Result<usize> {
    if s.unsigned_abs() > LARGEST_K {
        reject!("s = {s} is past the limit of {LARGEST_K} in size");
    }
    Ok(if s > 0 { s - 1 } else { -s } as usize)
}

/// The k for which ζ_K(−k) gives ζ_K(s).
pub(crate) fn check_zeta_s(s: i64) -> Result<usize> {
    check_either_side(s)?;
    Ok(reflected(s)? as usize)
}
