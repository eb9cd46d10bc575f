//! The sum of one plane of T at the indices of a batch, and at the opposite ones.

use fearless_simd::prelude::*;

use super::batch::Batch;
use crate::engine::integral::kernel::indices::{Plane, subtract_if_possible};
use crate::engine::integral::kernel::instructions::{Instructions, WIDEST};

/// There is a total for each scalar.
pub(super) fn add_entries<S: Instructions>(
    simd: S,
    ell: u64,
    digits: &[u8],
    batch: &Batch<S>,
    totals: &mut [S::i32s],
) {
    let run = match (ell as usize).div_ceil(S::SHUFFLE) {
        // An index is at most ℓ + 2, and a difference at most ℓ − 1.
        1 if 2 * ell as usize + 1 < S::SHUFFLE => run::<S, 1, true>,
        1 => run::<S, 1, false>,
        _ if const { S::SHUFFLE == WIDEST } => run::<S, 2, false>,
        2 => run::<S, 2, false>,
        3 => run::<S, 3, false>,
        4 => run::<S, 4, false>,
        _ => run::<S, 8, false>,
    };
    run(simd, ell as u8, digits, batch, totals);
}

/// The plane takes so many shuffles. With room, the opposite index needs no reduction.
fn run<S: Instructions, const PARTS: usize, const HAS_ROOM: bool>(
    simd: S,
    ell: u8,
    digits: &[u8],
    batch: &Batch<S>,
    totals: &mut [S::i32s],
) {
    let vectors = batch.indices.chunks_exact(totals.len()).zip(batch.differences.iter());
    simd.vectorize(
        #[inline(always)]
        || {
            let plane = Plane::new(simd, digits, PARTS);
            let ell = S::u8s::splat(simd, ell);
            for (indices, &difference) in vectors {
                for (total, &index) in totals.iter_mut().zip(indices) {
                    let opposite = index + difference;
                    let opposite = if HAS_ROOM { opposite } else { subtract_if_possible::<S>(opposite, ell) };
                    let [first, second] = plane.look_up([index, opposite]);
                    *total = simd.add_signed_bytes(*total, first, second);
                }
            }
        },
    );
}

/// From the totals of each plane and scalar to the sum for each scalar.
#[inline(never)]
pub(super) fn across_lanes<S: Simd>(simd: S, totals: &[S::i32s], scalars: usize) -> Vec<i128> {
    let mut sums = vec![0; scalars];
    simd.vectorize(
        #[inline(always)]
        || {
            for plane in totals.chunks_exact(scalars).rev() {
                for (sum, total) in sums.iter_mut().zip(plane) {
                    *sum = 256 * *sum + i128::from(total.reduce_sum());
                }
            }
        },
    );
    sums
}
