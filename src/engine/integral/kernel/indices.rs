//! From sums of residues modulo ℓ, in bytes, to entries of a table T.

use fearless_simd::prelude::*;

use super::instructions::Instructions;

/// x − m where x ≥ m, and otherwise x: there the difference wraps to more than x.
#[inline(always)]
pub(super) fn subtract_if_possible<S: Simd>(x: S::u8s, m: S::u8s) -> S::u8s {
    x.min(x - m)
}

/// How a level looks up sums of a known size.
pub(super) struct Indices<S: Simd> {
    simd: S,
    ell: usize,
    /// The multiples of ℓ that are subtracted in turn. Seven halvings take any byte below ℓ.
    steps: [S::u8s; 7],
    count: usize,
    /// Whether a reduced index plus a residue is still within one shuffle. A plane repeats T that far.
    pub(super) has_room: bool,
}

impl<S: Instructions> Indices<S> {
    /// For sums of at most `largest` ≤ 255.
    #[inline(always)]
    pub(super) fn new(simd: S, ell: u64, mut largest: usize) -> Self {
        assert!(largest <= 255);
        let (ell, mut steps, mut count) = (ell as usize, [S::u8s::splat(simd, 0); 7], 0);
        let has_room = 2 * ell - 2 < S::SHUFFLE;
        while largest > if has_room { S::SHUFFLE - ell } else { ell - 1 } {
            let multiple = (largest / ell).div_ceil(2) * ell;
            (steps[count], count) = (S::u8s::splat(simd, multiple as u8), count + 1);
            largest = (multiple - 1).max(largest - multiple);
        }
        Self { simd, ell, steps, count, has_room }
    }

    /// Makes the sums small enough for `look_up`. Without room, that is below ℓ.
    #[inline(always)]
    pub(super) fn reduce<const V: usize>(&self, sums: &mut [S::u8s; V]) {
        for &step in &self.steps[..self.count] {
            for sum in sums.iter_mut() {
                *sum = subtract_if_possible::<S>(*sum, step);
            }
        }
    }

    /// The entries of a plane at indices that are below ℓ, or within one shuffle if there is room.
    #[inline(always)]
    pub(super) fn look_up<const V: usize>(&self, plane: &[u8], mut indices: [S::u8s; V]) -> [S::u8s; V] {
        let simd = self.simd;
        if self.ell <= S::SHUFFLE {
            let table = simd.table(plane);
            for index in &mut indices {
                *index = simd.look_up(table, *index);
            }
            return indices;
        }
        let mut entries = [S::u8s::splat(simd, 0); V];
        for part in plane.chunks_exact(S::SHUFFLE).take(self.ell.div_ceil(S::SHUFFLE)) {
            let table = simd.table(part);
            for (entry, index) in entries.iter_mut().zip(&mut indices) {
                // An index below ℓ ≤ 127 that has been passed wraps to 128 or more.
                *entry |= simd.look_up_or_zero(table, *index);
                *index -= S::SHUFFLE as u8;
            }
        }
        entries
    }
}
