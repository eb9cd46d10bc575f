//! A batch of points, and the ways to its indices.

use fearless_simd::prelude::*;

use super::points::{CHUNK, Forms, Wide};
use crate::engine::integral::kernel::instructions::Instructions;

/// Some vectors of points, and what is found of them for one symbol.
pub(super) struct Batch<'a, S: Simd> {
    /// n coordinates for each vector.
    pub(super) points: &'a [Wide<S>],
    /// For each vector, the index of each scalar. It is at most ℓ + 2, and below ℓ unless one shuffle reaches ℓ + 2.
    pub(super) indices: &'a mut [S::u8s],
    /// For each vector, the opposite index minus the index, in [0, ℓ).
    pub(super) differences: &'a mut [S::u8s],
}

/// One of the ways to the indices.
pub(super) trait Indexer {
    /// The position of a scalar among the indices of a vector, and whether −λ stands there for λ.
    fn place(&self, scalar: usize) -> (usize, bool);

    /// Adds the terms of F forms, from the one numbered `first`. The first call on a batch overwrites it.
    fn add<S: Instructions, const F: usize, const IS_FIRST: bool>(
        &self,
        simd: S,
        forms: &Forms,
        first: usize,
        batch: &mut Batch<S>,
    );

    /// Starts a batch with the forms that are left after the whole chunks.
    fn start<S: Instructions>(&self, simd: S, forms: &Forms, first: usize, batch: &mut Batch<S>) {
        match forms.degree - first {
            1 => self.add::<S, 1, true>(simd, forms, first, batch),
            2 => self.add::<S, 2, true>(simd, forms, first, batch),
            3 => self.add::<S, 3, true>(simd, forms, first, batch),
            _ => self.add::<S, CHUNK, true>(simd, forms, first, batch),
        }
    }

    fn find_indices<S: Instructions>(&self, simd: S, forms: &Forms, batch: &mut Batch<S>) {
        let last = (forms.degree - 1) / CHUNK * CHUNK;
        self.start(simd, forms, last, batch);
        for first in (0..last).step_by(CHUNK) {
            self.add::<S, CHUNK, false>(simd, forms, first, batch);
        }
    }
}
