//! The indices by tables: one shuffle gives the term b·(λ·r mod N) mod ℓ of a form.
//!
//! N − r gives a minus what r gives. So the entries are shifted by c = (a + 1)·⌊(ℓ − 1)/2⌋, for which 2c + a ≡ −1. Then
//! the entry u of r becomes ℓ − 1 − u at N − r, and half a table is enough.

use fearless_simd::prelude::*;

use super::batch::{Batch, Indexer};
use super::points::{Forms, Reader, add_where_vanishing};
use crate::arith::modular::add;
use crate::engine::integral::kernel::call::Shape;
use crate::engine::integral::kernel::indices::subtract_if_possible;
use crate::engine::integral::kernel::instructions::{Instructions, WIDEST};

/// An index and four entries add up to at most 5ℓ − 2, which must be a byte.
pub(super) const LARGEST_PRIME: u64 = 47;

/// One line of the cache.
#[derive(Clone, Copy)]
#[repr(align(64))]
struct Table([u8; WIDEST]);

pub(super) struct Shuffles {
    ell: u8,
    is_folded: bool,
    scalars: usize,
    /// Entry r of table (a − 1)·scalars + i is b·(λ_i·r mod N) + c modulo ℓ.
    tables: Vec<Table>,
    /// Entry q is the largest multiple of ℓ up to 4q.
    multiples: Table,
}

impl Shuffles {
    pub(super) fn new(shape: Shape, scalars: &[u64], is_folded: bool) -> Self {
        let ell = shape.ell as u8;
        let multiples = Table(std::array::from_fn(|q| 4 * q as u8 / ell * ell));
        Self { ell, is_folded, scalars: scalars.len(), tables: tables(shape, scalars), multiples }
    }

    /// Minus the sum of the shifts c of all forms, modulo ℓ.
    fn unshift(&self, forms: &Forms) -> u8 {
        let ell = u32::from(self.ell);
        let total: u32 = forms.residues[..forms.degree].iter().map(|&a| u32::from(a) + 1).sum();
        (total * (ell - (ell - 1) / 2) % ell) as u8
    }

    #[inline(never)]
    fn run<S: Instructions, const F: usize, const IS_FIRST: bool, const IS_FOLDED: bool>(
        &self,
        simd: S,
        forms: &Forms,
        first: usize,
        batch: &mut Batch<S>,
    ) {
        let ell = self.ell;
        let count = self.scalars;
        let unshift = if IS_FIRST { self.unshift(forms) } else { 0 };
        let residues: [u8; F] = std::array::from_fn(|j| forms.residues[first + j]);
        let vectors = batch.points.chunks_exact(forms.degree).zip(batch.indices.chunks_exact_mut(count));
        simd.vectorize(
            #[inline(always)]
            || {
                let zero = S::u8s::splat(simd, 0);
                let reduction = Reduction::new(simd, self);
                let modulo_n = Reader::new(simd, forms.modulus);
                for ((point, indices), difference) in vectors.zip(batch.differences.iter_mut()) {
                    let mut bytes = [zero; F];
                    let mut flips = [zero; F];
                    let mut start = S::u8s::splat(simd, unshift);
                    let mut tables = [&self.tables[..0]; F];
                    let mut vanishing = if IS_FIRST { zero } else { *difference };
                    for (j, value) in forms.evaluate::<S, F>(simd, first, point).into_iter().enumerate() {
                        let r = modulo_n.bytes(value);
                        vanishing = add_where_vanishing(simd, vanishing, r, residues[j], ell);
                        (bytes[j], tables[j]) =
                            (r, &self.tables[usize::from(residues[j] - 1) * count..][..indices.len()]);
                        if IS_FOLDED {
                            // ℓ − 1 − u is u with its bits flipped, plus ℓ.
                            flips[j] = r.simd_gt((forms.modulus / 2) as u8).select(!zero, zero);
                            start += flips[j] & ell;
                            bytes[j] = r.min(S::u8s::splat(simd, forms.modulus as u8) - r);
                        }
                    }
                    *difference = vanishing;
                    for i in 0..indices.len() {
                        let mut sum = if IS_FIRST { start } else { start + indices[i] };
                        for j in 0..F {
                            let entry = simd.look_up(simd.table(&tables[j][i].0), bytes[j]);
                            sum += if IS_FOLDED { entry ^ flips[j] } else { entry };
                        }
                        indices[i] = reduction.apply(sum);
                    }
                }
            },
        );
    }
}

impl Indexer for Shuffles {
    fn place(&self, scalar: usize) -> (usize, bool) {
        (scalar, false)
    }

    fn add<S: Instructions, const F: usize, const IS_FIRST: bool>(
        &self,
        simd: S,
        forms: &Forms,
        first: usize,
        batch: &mut Batch<S>,
    ) {
        if self.is_folded {
            self.run::<S, F, IS_FIRST, true>(simd, forms, first, batch);
        } else {
            self.run::<S, F, IS_FIRST, false>(simd, forms, first, batch);
        }
    }
}

fn tables(shape: Shape, scalars: &[u64]) -> Vec<Table> {
    let modulus = shape.modulus;
    let ell = shape.ell;
    let progression = |start: u64, step: u64, modulus: u64| {
        std::iter::successors(Some(start), move |&x| Some(add(x, step, modulus)))
    };
    let half = (ell - 1) / 2;
    let over_n: Vec<u8> =
        progression(half, shape.inverse(), ell).take(modulus as usize).map(|x| x as u8).collect();
    let increment = |scalar: &u64| {
        let mut table = [0; WIDEST];
        let products = progression(0, scalar % modulus, modulus).take(modulus as usize);
        table.iter_mut().zip(products).for_each(|(entry, x)| *entry = over_n[x as usize]);
        table
    };
    // The tables of a + 1 are those of a plus the increments, and those of a = 0 would be constant.
    let increments: Vec<[u8; WIDEST]> = scalars.iter().map(increment).collect();
    let count = (ell as usize - 1) * scalars.len();
    let mut tables = Vec::with_capacity(count);
    for (i, increment) in increments.iter().cycle().take(count).enumerate() {
        let Table(mut entries) =
            i.checked_sub(scalars.len()).map_or(Table([half as u8; WIDEST]), |i| tables[i]);
        for (entry, step) in entries.iter_mut().zip(increment) {
            *entry = (*entry + step).min((*entry + step).wrapping_sub(ell as u8));
        }
        tables.push(Table(entries));
    }
    tables
}

/// Takes a sum of at most 5ℓ − 2 to an index.
struct Reduction<S: Instructions> {
    simd: S,
    multiples: S::Table,
    /// 4ℓ, 2ℓ and ℓ
    halvings: [S::u8s; 3],
}

impl<S: Instructions> Reduction<S> {
    #[inline(always)]
    fn new(simd: S, shuffles: &Shuffles) -> Self {
        let ell = S::u8s::splat(simd, shuffles.ell);
        let twice = ell + ell;
        Self { simd, multiples: simd.table(&shuffles.multiples.0), halvings: [twice + twice, twice, ell] }
    }

    /// A wide shuffle sees all bits but the last two, and so leaves at most ℓ + 2.
    #[inline(always)]
    fn apply(&self, mut sum: S::u8s) -> S::u8s {
        if S::SHUFFLE == WIDEST {
            return sum - self.simd.look_up(self.multiples, sum >> 2);
        }
        for multiple in self.halvings {
            sum = subtract_if_possible::<S>(sum, multiple);
        }
        sum
    }
}
