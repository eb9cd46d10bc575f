//! From a batch of points to the row of each form at each of them.
//!
//! F is the mean of its limits from above and from below where a form is integral. With at most one
//! such form that means b_1(0) = 0; a point with more is evaluated both ways, at half the weight.

use fearless_simd::f64x8;
use fearless_simd::prelude::*;

use super::{BATCH, Batch, Divisor, Pass, ROUNDER};
use crate::arith::float_lll::Reals;
use crate::zeta::program::Segment;
use crate::zeta::rows::ZeroRow;
use crate::zeta::scalars::LANES;

/// Room for a batch, and then for two evaluations of each of its points.
pub(crate) const COLUMNS: usize = 3 * BATCH;

/// One number for each point of a batch.
type Vectors<S> = [f64x8<S>; BATCH / LANES];

pub(crate) struct Locator<'a, S: Simd> {
    pass: &'a Pass<'a>,
    modulus: Divisor<S>,
    /// By coordinate: the elements of the batch, and the points made from them.
    elements: Vec<Vectors<S>>,
    points: Vec<Vectors<S>>,
    /// For each form and column, where its row starts in a plane. Stale entries are such starts too.
    pub(crate) offsets: Vec<[u32; COLUMNS]>,
}

impl<'a, S: Simd> Locator<'a, S> {
    pub(crate) fn new(simd: S, pass: &'a Pass<'a>) -> Self {
        let most_forms = pass.program.segments.iter().map(|segment| segment.forms.len()).max().unwrap_or(0);
        let points = vec![[f64x8::splat(simd, 0.0); BATCH / LANES]; pass.multiplier.len()];
        Self {
            pass,
            modulus: Divisor::new(simd, pass.rows.modulus),
            elements: points.clone(),
            points,
            offsets: vec![[0; COLUMNS]; most_forms],
        }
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

    /// Takes the elements of a batch times the multiplier as the points.
    #[inline(never)]
    pub(crate) fn translate(&mut self, batch: &Batch) {
        let simd = self.modulus.simd;
        simd.vectorize(
            #[inline(always)]
            || {
                for (coordinates, element) in batch.coordinates.iter().zip(&mut self.elements) {
                    for (vector, lanes) in element.iter_mut().zip(coordinates.chunks_exact(LANES)) {
                        *vector = f64x8::from_slice(simd, lanes);
                    }
                }
                for (row, point) in self.pass.multiplier.iter().zip(&mut self.points) {
                    *point = Self::evaluate(self.modulus, row, &self.elements);
                }
            },
        );
    }

    /// Fills the offsets of a segment's forms for the first points. Returns the number of columns of
    /// full weight, from 0 on, and of half weight, from `BATCH` on.
    #[inline(never)]
    pub(crate) fn locate(&mut self, segment: &Segment, length: usize) -> (usize, usize) {
        let mut special = self.modulus.simd.vectorize(
            #[inline(always)]
            || self.look_up(segment),
        ) & ((1 << length) - 1);
        let [mean, above, below] =
            [ZeroRow::Mean, ZeroRow::FromAbove, ZeroRow::FromBelow].map(|row| self.pass.rows.zero_row(row));
        let (mut single, mut double) = (length, 0);
        while let Some(column) = special.checked_ilog2() {
            (special, single) = (special ^ 1 << column, single - 1);
            for offsets in &mut self.offsets[..segment.forms.len()] {
                let offset = offsets[column as usize];
                offsets[column as usize] = offsets[single];
                (offsets[BATCH + double], offsets[BATCH + double + 1]) =
                    if offset == mean { (above, below) } else { (offset, offset) };
            }
            double += 2;
        }
        (single, double)
    }

    /// Returns the set of the points at which several forms vanish.
    #[inline(always)]
    fn look_up(&mut self, segment: &Segment) -> u64 {
        let (simd, rows) = (self.modulus.simd, self.pass.rows);
        let (zero, one) = (f64x8::splat(simd, 0.0), f64x8::splat(simd, 1.0));
        // The low bits of ROUNDER + x are the integer x. The mask only spares a test of the bounds.
        let (middle, mask) = (ROUNDER + (rows.modulus / 2 + 1) as f64, rows.offsets.len() - 1);
        let starts = &rows.offsets[..=mask];
        let (mut zeros, mut places) = ([zero; BATCH / LANES], [0.0; BATCH]);
        for (form, offsets) in self.pass.forms[segment.forms.clone()].iter().zip(&mut self.offsets) {
            let residues = Self::evaluate(self.modulus, form, &self.points);
            for ((residue, zeros), places) in
                residues.into_iter().zip(&mut zeros).zip(places.chunks_exact_mut(LANES))
            {
                *zeros += residue.simd_eq(zero).select(one, zero);
                (residue + middle).store_slice(places);
            }
            // Plain loads from memory beat extracting each lane from its register.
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
