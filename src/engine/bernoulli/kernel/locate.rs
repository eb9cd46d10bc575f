//! From a batch of points to the row of each form at each of them.
//!
//! F is the mean of its limits from above and from below where a form is integral. With at most one
//! such form that means b_1(0) = 0; a point with more is evaluated both ways, at half the weight.

use std::ops::Range;

use fearless_simd::f64x8;
use fearless_simd::prelude::*;

use super::pass::Pass;
use crate::arith::MAX_DEGREE;
use crate::arith::float_lll::Reals;
use crate::engine::bernoulli::horner::Segment;
use crate::engine::bernoulli::table::{BATCH, LANES, ZeroRow};
use crate::engine::simd::{Divisor, ROUNDER};

/// Room for a batch, and then for a batch of the evaluations at half weight.
pub(crate) const COLUMNS: usize = 2 * BATCH;

/// One number for each point of a batch.
type Vectors<S> = [f64x8<S>; BATCH / LANES];

pub(crate) struct Locator<'a, S: Simd> {
    pass: &'a Pass<'a>,
    modulus: Divisor<S>,
    /// The coordinates of the points, n for each batch.
    points: Vec<Vectors<S>>,
    /// For each form and column, where its row starts in a plane. Stale entries are such starts too.
    offsets: Vec<[u32; COLUMNS]>,
}

impl<'a, S: Simd> Locator<'a, S> {
    /// Takes the elements of the batches times the multiplier as the points.
    #[inline(never)]
    pub(crate) fn new(simd: S, pass: &'a Pass<'a>) -> Self {
        let modulus = Divisor::new(simd, pass.table.modulus);
        let n = pass.multiplier.len();
        let mut points = Vec::with_capacity(n * pass.batches.len());
        simd.vectorize(
            #[inline(always)]
            || {
                let mut elements = [[f64x8::splat(simd, 0.0); BATCH / LANES]; MAX_DEGREE];
                for batch in pass.batches {
                    for (coordinates, element) in batch.coordinates.iter().zip(&mut elements) {
                        for (vector, lanes) in element.iter_mut().zip(coordinates.chunks_exact(LANES)) {
                            *vector = f64x8::from_slice(simd, lanes);
                        }
                    }
                    for row in pass.multiplier {
                        points.push(Self::evaluate(modulus, row, &elements[..n]));
                    }
                }
            },
        );
        let most_forms = pass.scheme.segments.iter().map(|segment| segment.forms.len()).max().unwrap_or(0);
        Self { pass, modulus, points, offsets: vec![[0; COLUMNS]; most_forms] }
    }

    /// The values of a form modulo N.
    #[inline(always)]
    fn evaluate(modulus: Divisor<S>, form: &Reals, points: &[Vectors<S>]) -> Vectors<S> {
        let mut sums = [f64x8::splat(modulus.simd, 0.0); BATCH / LANES];
        for (coordinates, &factor) in points.iter().zip(form) {
            for (sum, lanes) in sums.iter_mut().zip(coordinates) {
                *sum = lanes.mul_add(factor, *sum);
            }
        }
        for sum in &mut sums {
            *sum = modulus.reduce(*sum);
        }
        sums
    }

    /// Gives `run` the offsets of a segment's forms at up to `BATCH` columns at a time, with twice their
    /// weight. The evaluations at half weight are few, so they wait until they fill a batch.
    #[inline(always)]
    pub(crate) fn for_each_run(
        &mut self,
        segment: &Segment,
        mut run: impl FnMut(&[[u32; COLUMNS]], Range<usize>, f64),
    ) {
        let [mean, above, below] =
            [ZeroRow::Mean, ZeroRow::FromAbove, ZeroRow::FromBelow].map(|row| self.pass.table.zero_row(row));
        let batches = self.pass.batches;
        let mut waiting = BATCH;
        for (number, batch) in batches.iter().enumerate() {
            let mut special = self.locate(segment, number) & ((1 << batch.length) - 1);
            let mut length = batch.length;
            let offsets = &mut self.offsets[..segment.forms.len()];
            while let Some(column) = special.checked_ilog2() {
                special ^= 1 << column;
                length -= 1;
                for offsets in offsets.iter_mut() {
                    let offset = offsets[column as usize];
                    offsets[column as usize] = offsets[length];
                    (offsets[waiting], offsets[waiting + 1]) =
                        if offset == mean { (above, below) } else { (offset, offset) };
                }
                waiting += 2;
                if waiting == COLUMNS {
                    run(offsets, BATCH..std::mem::replace(&mut waiting, BATCH), batch.sign);
                }
            }
            if length > 0 {
                run(offsets, 0..length, 2.0 * batch.sign);
            }
            if waiting > BATCH && batches.get(number + 1).is_none_or(|next| next.sign != batch.sign) {
                run(offsets, BATCH..std::mem::replace(&mut waiting, BATCH), batch.sign);
            }
        }
    }

    #[inline(never)]
    fn locate(&mut self, segment: &Segment, batch: usize) -> u64 {
        self.modulus.simd.vectorize(
            #[inline(always)]
            || self.look_up(segment, batch),
        )
    }

    /// Fills the first columns. Returns the set of the points at which several forms vanish.
    #[inline(always)]
    fn look_up(&mut self, segment: &Segment, batch: usize) -> u64 {
        let simd = self.modulus.simd;
        let table = self.pass.table;
        let n = self.pass.multiplier.len();
        let zero = f64x8::splat(simd, 0.0);
        let one = f64x8::splat(simd, 1.0);
        // The low bits of ROUNDER + x are the integer x. The mask only spares a test of the bounds.
        let middle = ROUNDER + (table.modulus / 2 + 1) as f64;
        let mask = table.offsets.len() - 1;
        let starts = &table.offsets[..=mask];
        let mut zeros = [zero; BATCH / LANES];
        let mut places = [0.0; BATCH];
        for (form, offsets) in self.pass.forms[segment.forms.clone()].iter().zip(&mut self.offsets) {
            let residues = Self::evaluate(self.modulus, form, &self.points[batch * n..][..n]);
            for ((residue, zeros), places) in
                residues.into_iter().zip(&mut zeros).zip(places.chunks_exact_mut(LANES))
            {
                *zeros += residue.simd_eq(zero).select(one, zero);
                (residue + middle).store_slice(places);
            }
            // `black_box` makes these plain loads from memory, not extractions from registers.
            for (offset, place) in offsets.iter_mut().zip(std::hint::black_box(&places)) {
                *offset = starts[place.to_bits() as usize & mask];
            }
        }
        let mut special = 0;
        for zeros in zeros.iter().rev() {
            special = special << LANES | zeros.simd_gt(one).to_bitmask();
        }
        special
    }
}
