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
    let value = zeta.value(reflected(s)? as usize, progress)?;
    Ok(across(value, s, zeta.order.degree(), &zeta.order.discriminant))
}

/// From L(χ, −k) to L(χ, s) if s = −k, and to L(χ, s)·√C/π^(n·s) if s = 1 + k. That is the functional equation of a
/// primitive real character with the parity of s at every place, where C = D·Norm(conductor).
pub(crate) fn across(value: Rational, s: i64, degree: usize, conductor: &Int) -> Rational {
    let Ok(k) = usize::try_from(s - 1) else { return value };
    let signed_power = Int::from(-1).pow(k.div_ceil(2)) * Int::from(2).pow(k);
    value * Rational::new(signed_power.pow(degree), factorial(k).pow(degree) * conductor.pow(k))
}
