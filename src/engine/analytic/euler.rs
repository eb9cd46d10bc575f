//! The bare Euler product of a real character at k + 1, for k ≥ 1. At large k it needs no more primes than the
//! smoothed sums do, and no special function.

use libm::{exp2, log2};
use rayon::prelude::*;

use super::ideals::{Primes, SMALL_PRIMES, segments};
use crate::arith::Int;
use crate::arith::ball::Ball;
use crate::arith::sieve::primes_in;
use crate::runtime::error::Result;
use crate::runtime::progress::Share;

/// log2 of a bound on the relative change that the primes of norm above X ≥ 8 make.
///
/// At most n primes have one norm m, and each adds at most 1.02·m^−(k+1) to the logarithm. So that is below
/// δ = 1.02·n/(k·X^k), and for δ ≤ 1/2 the change e^δ − 1 is below 2n/(k·X^k).
fn log_change(degree: usize, k: usize, cut: f64) -> f64 {
    log2(2.0 * degree as f64 / k as f64) - k as f64 * log2(cut)
}

/// The X that gives so many bits.
pub(super) fn cut(degree: usize, k: usize, bits: f64) -> f64 {
    exp2((bits.max(1.0) + log_change(degree, k, 1.0)) / k as f64).ceil().max(SMALL_PRIMES as f64)
}

/// 1/L(χ, k + 1) to about so many bits, for the χ that is 1 on class 0 and −1 on class 1.
pub(super) fn reciprocal_value(
    source: &dyn Primes,
    degree: usize,
    k: usize,
    bits: f64,
    progress: &Share,
) -> Result<Ball> {
    let bound = cut(degree, k, bits) as u64;
    let working = bits.max(0.0) as i64 + 16 + i64::from(bound.ilog2());
    let times_factor = |product: Ball, (norm, class): (u64, u32)| {
        let power = Int::from(norm).pow(k + 1);
        // The quotient is needed only to the product's own radius.
        let part = product.widened((power.bits() as i64 - working - 8) as f64).over(power);
        if class == 0 { &product - &part } else { &product + &part }
    };
    let of_segment = |segment: std::ops::Range<u64>| -> Result<Ball> {
        let mut product = Ball::of_integer(1, working);
        for &p in primes_in(segment.clone()).iter() {
            let primes = source.over(p, bound.ilog(p) as usize)?;
            product = primes
                .into_iter()
                .map(|(degree, class)| (p.pow(degree as u32), class))
                .fold(product, times_factor);
        }
        progress.advance((segment.end - segment.start) as f64 / bound as f64);
        Ok(product)
    };
    let product = segments(2..bound + 1)
        .map(of_segment)
        .try_reduce(|| Ball::of_integer(1, working), |a, b| Ok(&a * &b))?;
    Ok(product.widened(product.log_size() + log_change(degree, k, bound as f64)))
}
