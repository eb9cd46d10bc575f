//! From sums of residues modulo ℓ, in bytes, to entries of a table T.

use fearless_simd::prelude::*;

use super::instructions::{Instructions, WIDEST};

/// x − m where x ≥ m, and otherwise x: there the difference wraps to more than x.
#[inline(always)]
pub(super) fn subtract_if_possible<S: Simd>(x: S::u8s, m: S::u8s) -> S::u8s {
    x.min(x - m)
}

/// Makes sums of a known size small enough for a `Plane`: within one shuffle if ℓ is, and otherwise below ℓ.
pub(super) struct Halvings<S: Simd> {
    /// The multiples of ℓ that are subtracted in turn. Seven halvings take any byte below ℓ.
    steps: [S::u8s; 7],
    count: usize,
}

impl<S: Instructions> Halvings<S> {
    /// For sums of at most `largest` ≤ 255.
    #[inline(always)]
    pub(super) fn new(simd: S, ell: u64, mut largest: usize) -> Self {
        assert!(largest <= 255);
        let ell = ell as usize;
        let mut steps = [S::u8s::splat(simd, 0); 7];
        let mut count = 0;
        while largest >= ell.max(S::SHUFFLE) {
            let multiple = (largest / ell).div_ceil(2) * ell;
            (steps[count], count) = (S::u8s::splat(simd, multiple as u8), count + 1);
            largest = (multiple - 1).max(largest - multiple);
        }
        Self { steps, count }
    }

    #[inline(always)]
    pub(super) fn reduce<const V: usize>(&self, sums: &mut [S::u8s; V]) {
        for &step in &self.steps[..self.count] {
            for sum in sums.iter_mut() {
                *sum = subtract_if_possible::<S>(*sum, step);
            }
        }
    }
}

/// The narrowest shuffle takes so many parts for 128 entries.
const MOST_PARTS: usize = 8;

/// One plane of a table, in parts that a shuffle reaches.
///
/// Each part holds its entries XOR those of the part before. An index meets its own part and all before it, so their
/// XOR is its entry. At the later parts it has become negative, and gives zero.
pub(super) struct Plane<S: Instructions> {
    simd: S,
    parts: [S::Table; MOST_PARTS],
    count: usize,
}

impl<S: Instructions> Plane<S> {
    /// For the indices below count·`SHUFFLE` ≤ 128. The digits repeat T that far.
    #[inline(always)]
    pub(super) fn new(simd: S, digits: &[u8], count: usize) -> Self {
        let mut parts = [simd.table(digits); MOST_PARTS];
        for (part, table) in parts[..count].iter_mut().enumerate().skip(1) {
            let (before, own) = digits[(part - 1) * S::SHUFFLE..][..2 * S::SHUFFLE].split_at(S::SHUFFLE);
            let mut changes = [0; WIDEST];
            for (change, (x, y)) in changes.iter_mut().zip(before.iter().zip(own)) {
                *change = x ^ y;
            }
            *table = simd.table(&changes);
        }
        Self { simd, parts, count }
    }

    #[inline(always)]
    pub(super) fn look_up<const V: usize>(&self, mut indices: [S::u8s; V]) -> [S::u8s; V] {
        let simd = self.simd;
        if self.count == 1 {
            for index in &mut indices {
                *index = simd.look_up(self.parts[0], *index);
            }
            return indices;
        }
        let mut entries = [S::u8s::splat(simd, 0); V];
        for &part in &self.parts[..self.count] {
            for (entry, index) in entries.iter_mut().zip(&mut indices) {
                *entry ^= simd.look_up_wrapping(part, *index);
                *index -= S::SHUFFLE as u8;
            }
        }
        entries
    }
}
