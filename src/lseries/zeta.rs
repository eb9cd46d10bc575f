//! The zeta function of a field, at the integers where it is a rational or a rational times a power of π.

use super::real::RealSeries;
use crate::arith::{Int, Rational, factorial};
use crate::runtime::error::{Result, reject};
use crate::runtime::progress::Share;

/// The k for which ζ_K(−k) gives the value at s.
pub(crate) fn reflected(s: i64) -> Result<u64> {
    match s {
        ..=0 => Ok(s.unsigned_abs()),
        1 => reject!("s = 1 is the pole of the zeta function"),
        _ if s % 2 == 1 => {
            reject!("s = {s} is odd and positive, where the value is no known rational times a power of Pi")
        }
        _ => Ok(s.unsigned_abs() - 1),
    }
}

/// For s ≤ 0 it is ζ_K(s), and for even s > 0 it is ζ_K(s)·√D/π^(n·s). The series must have no character.
pub(crate) fn rational_part(zeta: &RealSeries, s: i64, progress: &Share) -> Result<Rational> {
    let k = reflected(s)? as usize;
    let order = zeta.order;
    let value = zeta.value(k, progress)?;
    if s <= 0 {
        return Ok(value);
    }
    // The functional equation.
    let n = order.degree();
    let signed_power = Int::from(-4).pow(s as usize / 2) / Int::from(2);
    Ok(value * Rational::new(signed_power.pow(n), factorial(k).pow(n) * order.discriminant.pow(k)))
}
