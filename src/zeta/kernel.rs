//! The vector kernel: Σ weight·F(λ·v) over a block of points v, with the scalars λ in the lanes.
//!
//! For each point and form, one residue picks a row of the table. A term is then a product of whole
//! rows: loads and multiply-adds only. The instructions are chosen at run time. `plain` is its twin.
//!
//! F is the mean of its limits from above and from below where a form is integral. With at most one
//! such form that means b_1(0) = 0; a point with more is evaluated both ways, at half the weight.

use std::slice::Iter;

use fearless_simd::prelude::*;
use fearless_simd::{Level, dispatch, f64x8};

use super::program::{Branch, Children, Factor, Leaf, Program, Segment};
use super::rows::{Arithmetic, Rows, ZeroRow};
use super::scalars::LANES;
use crate::arith::MAX_DEGREE;
use crate::arith::float_lll::Reals;

/// The points whose residues are found together.
pub(crate) const BATCH: usize = 48;

/// Room for a batch, for the second evaluation of each point, and for padding.
pub(crate) const COLUMNS: usize = 2 * BATCH + LANES;

/// Adding and subtracting this rounds a float below 2^51 to an integer.
const ROUNDER: f64 = (3u64 << 51) as f64;

/// Residues are at most 2^22 + 1 in size. This many products and a residue stay below 2^53, so exact.
const TERMS_BETWEEN_REDUCTIONS: u32 = 256;

/// Up to `BATCH` elements of O_K/N by their coordinates, with their weights ±2.
pub(crate) struct Batch {
    pub(crate) length: usize,
    pub(crate) coordinates: Vec<[f64; BATCH]>,
    pub(crate) weights: [f64; BATCH],
}

/// One call of the kernel. Every number in `batches`, `multiplier` and `forms` is an integer of size
/// at most N/2 + 1 < 2^23, so a scalar product is exact and below 2^50.
pub(crate) struct Pass<'a> {
    pub(crate) program: &'a Program,
    pub(crate) rows: &'a Rows,
    pub(crate) forms: &'a [Reals],
    pub(crate) batches: &'a [Batch],
    /// How many points of the batches to use.
    pub(crate) points: usize,
    /// Coordinate i of a point is the scalar product of `multiplier[i]` with the batch's element.
    pub(crate) multiplier: &'a [Reals],
}

/// The most lanes of a tile: as many as keep three levels of the trie in registers.
pub(crate) fn widest_tile(level: Level) -> usize {
    dispatch!(level, simd => if has_wide_vectors(simd) { 6 * LANES } else { 2 * LANES })
}

#[inline(always)]
fn has_wide_vectors<S: Simd>(_: S) -> bool {
    S::f64s::LEN == LANES
}

impl Pass<'_> {
    /// Fills `sums`, whose length is a multiple of `LANES` up to the width of the rows.
    pub(crate) fn run(&self, level: Level, sums: &mut [f64]) {
        assert!(sums.len() <= self.rows.width && self.program.weight <= self.rows.planes);
        sums.fill(0.0);
        match self.rows.arithmetic {
            Arithmetic::Float => dispatch!(level, simd => self.choose_shape::<_, false>(simd, 1, sums)),
            Arithmetic::Modular(p) => dispatch!(level, simd => self.choose_shape::<_, true>(simd, p, sums)),
        }
    }

    /// A narrow tile takes several points at once, to share the work of reading the trie.
    #[inline(always)]
    fn choose_shape<S: Simd, const MODULAR: bool>(&self, simd: S, prime: u64, sums: &mut [f64]) {
        let prime = Divisor::new(simd, prime);
        match (has_wide_vectors(simd), sums.len() / LANES) {
            (true, 1) => self.sum::<S, MODULAR, 1, 6>(prime, sums),
            (true, 2) => self.sum::<S, MODULAR, 2, 3>(prime, sums),
            (true, 3) => self.sum::<S, MODULAR, 3, 2>(prime, sums),
            (true, 4) => self.sum::<S, MODULAR, 4, 1>(prime, sums),
            (true, 5) => self.sum::<S, MODULAR, 5, 1>(prime, sums),
            (true, _) => self.sum::<S, MODULAR, 6, 1>(prime, sums),
            (false, 1) => self.sum::<S, MODULAR, 1, 2>(prime, sums),
            (false, _) => self.sum::<S, MODULAR, 2, 1>(prime, sums),
        }
    }

    /// V vectors of lanes for each of P points at a time.
    #[inline(always)]
    fn sum<S: Simd, const MODULAR: bool, const V: usize, const P: usize>(
        &self,
        prime: Divisor<S>,
        sums: &mut [f64],
    ) {
        assert_eq!(sums.len(), V * LANES);
        let simd = prime.simd;
        let most_forms = self.program.segments.iter().map(|segment| segment.forms.len()).max().unwrap_or(0);
        let mut columns = Columns { offsets: vec![[0; COLUMNS]; most_forms], weights: [0.0; COLUMNS] };
        let mut points = [[f64x8::splat(simd, 0.0); BATCH / LANES]; MAX_DEGREE];
        for (batch, done) in self.batches.iter().zip((0..self.points).step_by(BATCH)) {
            let length = batch.length.min(self.points - done);
            self.translate(simd, batch, &mut points);
            for segment in &self.program.segments {
                let count = self.locate(simd, segment, &points, &batch.weights[..length], &mut columns);
                let mut total = [f64x8::splat(simd, 0.0); V];
                for first in (0..count).step_by(P) {
                    assert!(first + P <= COLUMNS);
                    let mut trie = Trie::<S, MODULAR, V, P> {
                        prime,
                        table: self.rows.table(),
                        plane: self.rows.plane,
                        offsets: &columns.offsets,
                        first,
                        leaves: segment.leaves.iter(),
                        branches: segment.branches.iter(),
                    };
                    for (values, &weight) in trie.tall(segment.root).iter().zip(&columns.weights[first..]) {
                        (0..V).for_each(|v| total[v] = values[v].mul_add(weight, total[v]));
                    }
                }
                for (sums, total) in sums.chunks_exact_mut(LANES).zip(total) {
                    let sum = f64x8::from_slice(simd, sums) + total;
                    (if MODULAR { prime.reduce(sum) } else { sum }).store_slice(sums);
                }
            }
        }
    }

    /// The coordinates of a batch times the multiplier, modulo N.
    #[inline(always)]
    fn translate<S: Simd>(&self, simd: S, batch: &Batch, points: &mut [Vectors<S>]) {
        let modulus = Divisor::new(simd, self.rows.modulus);
        for (row, image) in self.multiplier.iter().zip(points) {
            let mut sums = [f64x8::splat(simd, 0.0); BATCH / LANES];
            for (coordinates, &factor) in batch.coordinates.iter().zip(row) {
                for (sum, lanes) in sums.iter_mut().zip(coordinates.chunks_exact(LANES)) {
                    *sum = f64x8::from_slice(simd, lanes).mul_add(factor, *sum);
                }
            }
            for (image, sum) in image.iter_mut().zip(sums) {
                *image = modulus.reduce(sum);
            }
        }
    }

    /// Finds the row of each form of a segment at each point, and returns the number of columns filled.
    #[inline(always)]
    fn locate<S: Simd>(
        &self,
        simd: S,
        segment: &Segment,
        points: &[Vectors<S>],
        weights: &[f64],
        columns: &mut Columns,
    ) -> usize {
        let (rows, modulus) = (self.rows, Divisor::new(simd, self.rows.modulus));
        let (zero, one) = (f64x8::splat(simd, 0.0), f64x8::splat(simd, 1.0));
        let (middle, last) = (ROUNDER + (rows.offsets.len() / 2) as f64, rows.offsets.len() - 1);
        let (mut zeros, mut places) = ([zero; BATCH / LANES], [0.0; BATCH]);
        let offsets = &mut columns.offsets[..segment.forms.len()];
        for (form, offsets) in self.forms[segment.forms.clone()].iter().zip(offsets.iter_mut()) {
            let mut sums = [zero; BATCH / LANES];
            for (coordinates, &factor) in points[..self.multiplier.len()].iter().zip(form) {
                for (sum, lanes) in sums.iter_mut().zip(coordinates) {
                    *sum = lanes.mul_add(factor, *sum);
                }
            }
            for ((sum, zeros), places) in sums.into_iter().zip(&mut zeros).zip(places.chunks_exact_mut(LANES))
            {
                let residue = modulus.reduce(sum);
                *zeros += residue.simd_eq(zero).select(one, zero);
                (residue + middle).store_slice(places);
            }
            for (offset, place) in offsets.iter_mut().zip(&places[..weights.len()]) {
                // The low bits of ROUNDER + x are the integer x.
                *offset = rows.offsets[(place.to_bits() as u32 as usize).min(last)];
            }
        }
        let mut count = weights.len();
        columns.weights[..count].copy_from_slice(weights);
        let [mean, above, below] =
            [ZeroRow::Mean, ZeroRow::FromAbove, ZeroRow::FromBelow].map(|row| rows.zero_row(row));
        for (zeros, start) in zeros.iter().zip((0..weights.len()).step_by(LANES)) {
            let mut special =
                zeros.simd_gt(one).to_bitmask() & ((1 << (weights.len() - start).min(LANES)) - 1);
            while special != 0 {
                let column = start + special.trailing_zeros() as usize;
                for offsets in offsets.iter_mut() {
                    let offset = offsets[column];
                    (offsets[column], offsets[count]) =
                        if offset == mean { (above, below) } else { (offset, offset) };
                }
                columns.weights[column] /= 2.0;
                columns.weights[count] = columns.weights[column];
                (count, special) = (count + 1, special & (special - 1));
            }
        }
        columns.weights[count..count + LANES].fill(0.0);
        count
    }
}

/// One coordinate of the points of a batch.
type Vectors<S> = [f64x8<S>; BATCH / LANES];

/// The evaluations that a batch needs. Every offset is one of the table's, stale ones included.
struct Columns {
    offsets: Vec<[u32; COLUMNS]>,
    weights: [f64; COLUMNS],
}

#[derive(Clone, Copy)]
struct Divisor<S: Simd> {
    simd: S,
    value: f64,
    reciprocal: f64,
}

impl<S: Simd> Divisor<S> {
    #[inline(always)]
    fn new(simd: S, value: u64) -> Self {
        Self { simd, value: value as f64, reciprocal: 1.0 / value as f64 }
    }

    /// A remainder of size at most m/2 + |x|·2^−51, for an integer with |x| + m ≤ 2^53 and |x|/m < 2^51.
    /// It is exact whether or not the multiply-add is fused, since quotient·m is below 2^53.
    #[inline(always)]
    fn reduce(self, x: f64x8<S>) -> f64x8<S> {
        (x.mul_add(self.reciprocal, ROUNDER) - ROUNDER).mul_add(-self.value, x)
    }
}

type Block<S, const V: usize, const P: usize> = [[f64x8<S>; V]; P];

/// One evaluation of a segment, at the columns from `first` on.
#[derive(Clone)]
struct Trie<'a, S: Simd, const MODULAR: bool, const V: usize, const P: usize> {
    prime: Divisor<S>,
    table: &'a [f64],
    plane: usize,
    offsets: &'a [[u32; COLUMNS]],
    first: usize,
    leaves: Iter<'a, Leaf>,
    branches: Iter<'a, Branch>,
}

/// Defines the sum over the children of a node, given how to sum below one of its branches.
macro_rules! sum_of_children {
    ($name:ident, $below:ident) => {
        #[inline(always)]
        fn $name(&mut self, children: Children) -> Block<S, V, P> {
            let mut sum = self.sum_of_leaves(children.leaves);
            for done in 0..children.branches {
                let Some(branch) = self.branches.next() else { break };
                let below = self.$below(branch.children);
                self.add_product(&mut sum, branch.factor, &below, done);
            }
            self.reduced(sum)
        }
    };
}

impl<S: Simd, const MODULAR: bool, const V: usize, const P: usize> Trie<'_, S, MODULAR, V, P> {
    sum_of_children!(tall, middle);
    sum_of_children!(middle, short);
    sum_of_children!(short, lowest);

    /// Four levels are inlined, so that their sums can stay in registers. Deeper ones take a call.
    #[inline(always)]
    fn lowest(&mut self, children: Children) -> Block<S, V, P> {
        if children.branches == 0 {
            return self.sum_of_leaves(children.leaves);
        }
        // The call gets a copy, which lets this one's fields stay in registers.
        let mut copy = self.clone();
        let sum = copy.recurse(children);
        (self.leaves, self.branches) = (copy.leaves, copy.branches);
        sum
    }

    #[cold]
    #[inline(never)]
    fn recurse(&mut self, children: Children) -> Block<S, V, P> {
        self.prime.simd.vectorize(
            #[inline(always)]
            || self.tall(children),
        )
    }

    #[inline(always)]
    fn sum_of_leaves(&mut self, count: u32) -> Block<S, V, P> {
        let simd = self.prime.simd;
        let (leaves, rest) = self.leaves.as_slice().split_at(count as usize);
        self.leaves = rest.iter();
        let mut sum = [[f64x8::splat(simd, 0.0); V]; P];
        for (leaf, done) in leaves.iter().zip(0..) {
            self.add_product(&mut sum, leaf.factor, &[[f64x8::splat(simd, leaf.coefficient); V]; P], done);
        }
        self.reduced(sum)
    }

    /// sum += (the rows of a factor)·multiplier, after `done` other such steps.
    #[inline(always)]
    fn add_product(&self, sum: &mut Block<S, V, P>, factor: Factor, multiplier: &Block<S, V, P>, done: u32) {
        if MODULAR && (done + 1).is_multiple_of(TERMS_BETWEEN_REDUCTIONS) {
            *sum = self.reduced(*sum);
        }
        for p in 0..P {
            debug_assert!((factor.form as usize) < self.offsets.len());
            // SAFETY: a segment's forms are below its length, for which `offsets` has room, and
            // `Pass::sum` asserts that first + P ≤ COLUMNS.
            let offset =
                unsafe { *self.offsets.get_unchecked(factor.form as usize).get_unchecked(self.first + p) };
            let start = factor.plane as usize * self.plane + offset as usize;
            debug_assert!(start + V * LANES <= self.table.len());
            // SAFETY: `Pass::run` asserts that the table has the program's planes and rows of V vectors,
            // and every offset is the start of a row.
            let row = unsafe { self.table.get_unchecked(start..start + V * LANES) };
            for v in 0..V {
                sum[p][v] = f64x8::from_slice(self.prime.simd, &row[v * LANES..][..LANES])
                    .mul_add(multiplier[p][v], sum[p][v]);
            }
        }
    }

    #[inline(always)]
    fn reduced(&self, mut block: Block<S, V, P>) -> Block<S, V, P> {
        if MODULAR {
            for vector in block.as_flattened_mut() {
                *vector = self.prime.reduce(*vector);
            }
        }
        block
    }
}
