//! From the smoothed values Z(b) = ℓ·ζ(b·𝔩⁻¹) − ζ(b) back to ζ.
//!
//! The equations have one solution, since ℓ^m ≠ 1 on a cycle of m classes. Going down a cycle, ζ(b·𝔩⁻¹) =
//! (Z(b) + ζ(b))/ℓ divides any error by ℓ, which suggests one value. Every equation is then checked exactly, and that is
//! the proof. It is a guard too: a wrong Z almost never leaves all w·ζ integers.

use crate::arith::Int;
use crate::runtime::error::{Result, certify};

/// The bits after the point while a value is being approached.
const FRACTION_BITS: u64 = 4;

/// The integers w·ζ, from the integers w·Z. `below[b]` is the position of b·𝔩⁻¹.
pub(super) fn unsmooth(smoothed: &[Int], below: &[u32], ell: u64) -> Result<Vec<Int>> {
    // |ζ| ≤ max |Z|, and each rounding adds less than 1. So after these steps the error is below 3 of 16 parts.
    let bits = smoothed.iter().map(Int::bits).max().unwrap_or(0) + FRACTION_BITS;
    let steps = bits.div_ceil(ell.ilog2().into());
    let ell = Int::from(ell);
    let mut values: Vec<Option<Int>> = vec![None; smoothed.len()];
    for first in 0..smoothed.len() {
        if values[first].is_some() {
            continue;
        }
        let mut class = first;
        let mut rough = Int::ZERO;
        for _ in 0..steps {
            (class, rough) =
                (below[class] as usize, (rough + (&smoothed[class] << FRACTION_BITS)).div_floor(&ell));
        }
        let mut value = rough.div_round(&(&Int::ONE << FRACTION_BITS));
        while values[class].is_none() {
            let multiple = &smoothed[class] + &value;
            values[class] = Some(value);
            class = below[class] as usize;
            value = &multiple / &ell;
            certify!(&value * &ell == multiple, "the smoothed values are those of no multiples of 1/w");
        }
        certify!(
            values[class].as_ref() == Some(&value),
            "the smoothed values are those of no multiples of 1/w"
        );
    }
    Ok(values.into_iter().flatten().collect())
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::arith::random::Random;

    #[test]
    fn undoes_the_smoothing_and_notices_one_wrong_value() {
        let mut random = Random::new(19);
        for (ell, order, step) in [(2, 1, 0), (2, 12, 8), (3, 7, 1), (13, 30, 7), (127, 4, 2)] {
            for size in [1, 1 << 20, 1 << 61] {
                let values: Vec<Int> = (0..order).map(|_| random.signed(size).into()).collect();
                let below: Vec<u32> = (0..order).map(|class| (class + step) % order).collect();
                let smooth = |(value, &lower): (&Int, &u32)| &values[lower as usize] * Int::from(ell) - value;
                let mut smoothed: Vec<Int> = values.iter().zip(&below).map(smooth).collect();
                assert_eq!(unsmooth(&smoothed, &below, ell), Ok(values));
                smoothed[0] += Int::ONE;
                // Only ℓ − 1 = 1 divides every change.
                assert_eq!(unsmooth(&smoothed, &below, ell).is_err(), (ell, order) != (2, 1));
            }
        }
    }
}
