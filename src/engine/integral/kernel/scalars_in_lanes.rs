//! The kernel for any N, with the scalars in the lanes. For each point and form, the residue r picks a row of the
//! bytes b·(λ·r mod N) mod ℓ, and the index is the sum of n rows.

use fearless_simd::f64x8;
use fearless_simd::prelude::*;

use super::call::{Blocks, Call, Cone, Shape};
use super::counters::{MOST_ADDITIONS, Totals};
use super::indices::{Halvings, Plane, subtract_if_possible};
use super::instructions::{Instructions, WIDEST};
use crate::arith::MAX_DEGREE;
use crate::arith::modular::{Reducer, add, centered};
use crate::engine::integral::plan::Symbol;
use crate::engine::integral::table::plane_length;
use crate::engine::simd::{Divisor, ROUNDER};
use crate::engine::walk::{Scalars, Signed, Windows};
use crate::field::residue::Residue;

/// The most scalars in a tile.
pub(super) const TILE: usize = 256;

/// The floats in a vector.
const FLOATS: usize = 8;

/// Units by their coordinates: n vectors for each eight of them.
struct Units {
    count: usize,
    coordinates: Vec<[f64; FLOATS]>,
}

impl Units {
    fn new(degree: usize, units: &[&Residue]) -> Self {
        let vector = |eight: &[&Residue], i: usize| {
            std::array::from_fn(|lane| eight.get(lane).map_or(0.0, |unit| unit[i].into()))
        };
        let coordinates = units.chunks(FLOATS).flat_map(|eight| (0..degree).map(move |i| vector(eight, i)));
        Self { count: units.len(), coordinates: coordinates.collect() }
    }
}

pub(super) struct ScalarsInLanes {
    shape: Shape,
    scalars: Scalars,
    blocks: Blocks<Units>,
    /// A set of rows for each a that some symbol has, and where it starts. In a set, the row of r = 0 comes first.
    rows: Vec<u8>,
    sets: Vec<usize>,
    /// As in `Windows`.
    offsets: Vec<u32>,
}

impl ScalarsInLanes {
    pub(super) fn new(
        shape: Shape,
        scalars: &Scalars,
        (block, short): (&[Signed], usize),
        symbols: &[&Symbol],
    ) -> Self {
        let scalars = scalars.clone().tiled(WIDEST, TILE);
        let Windows { residues, offsets } = Windows::new(&scalars, TILE, 1);
        let inverse = shape.inverse();
        let reducer = Reducer::new(shape.ell);
        let over_n: Vec<u8> =
            residues.into_iter().map(|x| reducer.reduce(u64::from(x) * inverse) as u8).collect();
        let mut is_used = vec![false; shape.ell as usize];
        symbols
            .iter()
            .flat_map(|symbol| &symbol.residues[..shape.degree])
            .for_each(|&a| is_used[a as usize] = true);
        let used: Vec<usize> = (0..is_used.len()).filter(|&a| is_used[a]).collect();
        let mut rows = Vec::with_capacity(used.len() * over_n.len() + TILE);
        let mut sets = vec![0; is_used.len()];
        for a in used {
            sets[a] = rows.len();
            rows.extend(times(&over_n, a as u32, shape.ell as u32));
        }
        // The idle lanes of the last row read this far.
        rows.resize(rows.len() + TILE, 0);
        let blocks = Blocks::new(block, short, |units| Units::new(shape.degree, units));
        Self { shape, scalars, blocks, rows, sets, offsets }
    }

    pub(super) fn add<S: Instructions>(&self, simd: S, call: &Call, sums: &mut [i128]) {
        for (units, sign) in self.blocks.parts(call.is_short).filter(|(units, _)| units.count > 0) {
            for tile in &self.scalars.tiles {
                let scalar = self.scalars.values[tile.start];
                let sums = &mut sums[tile.clone()];
                simd.vectorize(
                    #[inline(always)]
                    || self.add_tile(simd, call, units, (scalar, sign), sums),
                );
            }
        }
    }

    /// With Z⁺ and Z⁻ for the two choices of intervals, it adds 2·Z⁺ everywhere, and Z⁻ − Z⁺ where they differ.
    #[inline(always)]
    fn add_tile<S: Instructions>(
        &self,
        simd: S,
        call: &Call,
        units: &Units,
        (scalar, sign): (u64, i128),
        sums: &mut [i128],
    ) {
        let Shape { degree: n, ell, .. } = self.shape;
        let points = self.points(simd, call, units, scalar);
        // If the start and n rows can pass 255, each addition is reduced at once.
        let is_eager = (n as u64 + 1) * (ell - 1) > 255;
        let halvings = Halvings::new(simd, ell, if is_eager { 1 } else { n + 1 } * (ell as usize - 1));
        let mut totals = [2, 1, -1].map(|weight| Totals::new(sign * weight));
        let mut lists: [Vec<Evaluation>; 3] = Default::default();
        for cone in call.cones {
            self.locate(simd, cone, &points, units.count, &mut lists);
            for (number, digits) in cone.symbol.digits.chunks_exact(plane_length(ell)).enumerate() {
                let plane = Plane::new(simd, digits, (ell as usize).div_ceil(S::SHUFFLE));
                let adder = Adder { simd, kernel: self, halvings: &halvings, is_eager, plane };
                for (list, totals) in lists.iter().zip(&mut totals) {
                    for part in list.chunks(MOST_ADDITIONS) {
                        adder.add(part, totals.with_room(simd, number, part.len(), sums));
                    }
                }
            }
        }
        totals.iter_mut().for_each(|totals| totals.flush_all(sums));
    }

    /// The units times c·λ. Coordinates are below N < 2^24 and factors at most N/2 in size, so the sum of ten
    /// products is exact and below 2^51.
    #[inline(always)]
    fn points<S: Simd>(&self, simd: S, call: &Call, units: &Units, scalar: u64) -> Vec<f64x8<S>> {
        let n = self.shape.degree;
        let modulus = self.shape.modulus;
        let divisor = Divisor::new(simd, modulus);
        let mut columns = [[0.0; MAX_DEGREE]; MAX_DEGREE];
        for (j, row) in call.multiples.iter().enumerate() {
            (0..n).for_each(|i| columns[i][j] = centered(row[i] * scalar % modulus, modulus) as f64);
        }
        let mut points = Vec::with_capacity(units.coordinates.len());
        for eight in units.coordinates.chunks_exact(n) {
            for column in &columns[..n] {
                let mut sum = f64x8::splat(simd, 0.0);
                for (coordinate, &factor) in eight.iter().zip(column) {
                    sum = f64x8::load_array_ref(simd, coordinate).mul_add(factor, sum);
                }
                points.push(divisor.reduce(sum));
            }
        }
        points
    }

    /// Lists the evaluations of Z⁺ at all points, and those of Z⁻ and of Z⁺ where they differ.
    #[inline(always)]
    fn locate<S: Simd>(
        &self,
        simd: S,
        cone: &Cone,
        points: &[f64x8<S>],
        count: usize,
        lists: &mut [Vec<Evaluation>; 3],
    ) {
        // Coordinates are at most N/2 + 1 and factors below N < 2^24, so the sum of ten products is below 2^51.
        let n = self.shape.degree;
        let divisor = Divisor::new(simd, self.shape.modulus);
        let mask = self.offsets.len() - 1;
        // The low bits of ROUNDER + x are the integer x. The mask only spares a test of the bounds.
        let middle = ROUNDER + (self.shape.modulus / 2 + 1) as f64;
        let offsets = &self.offsets[..=mask];
        let [all, opposite, own] = lists;
        all.resize(count.next_multiple_of(FLOATS), Evaluation::default());
        opposite.clear();
        own.clear();
        for (eight, evaluations) in points.chunks_exact(n).zip(all.chunks_exact_mut(FLOATS)) {
            let mut vanishing = 0;
            let mut places = [0.0; FLOATS];
            for (j, form) in cone.forms[..n].iter().enumerate() {
                let mut sum = f64x8::splat(simd, 0.0);
                for (coordinate, &factor) in eight.iter().zip(form) {
                    sum = coordinate.mul_add(f64::from(factor), sum);
                }
                let residue = divisor.reduce(sum);
                vanishing |= residue.simd_eq(0.0).to_bitmask();
                (residue + middle).store_slice(&mut places);
                let base = self.sets[cone.symbol.residues[j] as usize];
                // `black_box` makes these plain loads from memory, not extractions from registers.
                for (evaluation, place) in evaluations.iter_mut().zip(std::hint::black_box(&places)) {
                    evaluation.rows[j] = base + offsets[place.to_bits() as usize & mask] as usize;
                }
            }
            for (lane, evaluation) in evaluations.iter().enumerate() {
                if vanishing >> lane & 1 == 1 {
                    own.push(*evaluation);
                    opposite.push(Evaluation { start: self.opposite_start(cone, evaluation), ..*evaluation });
                }
            }
        }
        // The padding is the point 0, at which every form vanishes.
        let padding = all.len() - count;
        for list in lists {
            list.truncate(list.len() - padding);
        }
    }

    /// The sum of the a_j of the forms that vanish.
    fn opposite_start(&self, cone: &Cone, evaluation: &Evaluation) -> u8 {
        let forms = cone.symbol.residues[..self.shape.degree].iter().zip(evaluation.rows);
        let vanishing = forms.filter(|&(&a, row)| row == self.sets[a as usize]);
        vanishing.fold(0, |sum, (&a, _)| add(sum, a.into(), self.shape.ell)) as u8
    }
}

/// a·x mod ℓ for residues of an ℓ ≤ 127, in operations on 16 bits. The fraction 2^16·a/ℓ is rounded up, so its product with
/// x is too large by less than ℓ, and that is below a step 2^16/ℓ.
fn times(residues: &[u8], a: u32, ell: u32) -> impl Iterator<Item = u8> {
    let fraction = (a << 16).div_ceil(ell) as u16;
    let ell = ell as u16;
    residues
        .iter()
        .map(move |&x| ((u32::from(u16::from(x).wrapping_mul(fraction)) * u32::from(ell)) >> 16) as u8)
}

/// One symbol at one point: the index is `start` plus some rows.
#[derive(Clone, Copy, Default)]
struct Evaluation {
    rows: [usize; MAX_DEGREE],
    start: u8,
}

/// Adds one plane of one symbol's table.
struct Adder<'a, S: Instructions> {
    simd: S,
    kernel: &'a ScalarsInLanes,
    halvings: &'a Halvings<S>,
    is_eager: bool,
    plane: Plane<S>,
}

impl<S: Instructions> Adder<'_, S> {
    /// Up to four vectors of scalars at a time, so that their counters stay in registers.
    #[inline(always)]
    fn add(&self, evaluations: &[Evaluation], counters: &mut [[S::u16s; 2]]) {
        for (counters, first) in counters.chunks_mut(4).zip((0..).step_by(4 * S::u8s::LEN)) {
            match counters.len() {
                1 => self.add_vectors::<1>(evaluations, first, counters),
                2 => self.add_vectors::<2>(evaluations, first, counters),
                3 => self.add_vectors::<3>(evaluations, first, counters),
                _ => self.add_vectors::<4>(evaluations, first, counters),
            }
        }
    }

    #[inline(always)]
    fn add_vectors<const V: usize>(
        &self,
        evaluations: &[Evaluation],
        first_lane: usize,
        counters: &mut [[S::u16s; 2]],
    ) {
        let simd = self.simd;
        let shape = self.kernel.shape;
        let lanes = S::u8s::LEN;
        let rows = &self.kernel.rows[first_lane..];
        let ell = S::u8s::splat(simd, shape.ell as u8);
        let mut local = [counters[0]; V];
        local.copy_from_slice(counters);
        for evaluation in evaluations {
            let mut sums = [S::u8s::splat(simd, evaluation.start); V];
            for &row in &evaluation.rows[..shape.degree] {
                for (sum, bytes) in sums.iter_mut().zip(rows[row..][..V * lanes].chunks_exact(lanes)) {
                    *sum += S::u8s::from_slice(simd, bytes);
                    if self.is_eager {
                        *sum = subtract_if_possible::<S>(*sum, ell);
                    }
                }
            }
            self.halvings.reduce(&mut sums);
            for ([words, uppers], digits) in local.iter_mut().zip(self.plane.look_up(sums)) {
                let biased = S::u16s::from_bytes(digits ^ 0x80);
                *words += biased;
                *uppers += biased >> 8;
            }
        }
        counters.copy_from_slice(&local);
    }
}
