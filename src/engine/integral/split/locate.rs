//! From a block of points of A to the indices in Q of their corners, for both choices of intervals.
//!
//! A corner is Σ r_j·σ_j/N_A, where the r_j are linear forms in the point modulo N_A. Each coordinate of its image in Q is then
//! a linear form in the r_j. All of it is exact in floats, single ones where those suffice. A residue r modulo m is held as
//! r − (m − 1)/2, so that rounding to the nearest reduces it, with a margin of 1/(2m).

use fearless_simd::prelude::*;
use fearless_simd::{Level, SimdFloatElement};

use crate::arith::MAX_DEGREE;
use crate::arith::modular::{Reducer, centered};
use crate::engine::simd::with_floats;
use crate::field::residue::{Coordinates, Residue};

/// The points that are stored together, and the vectors that go through a loop together.
const CHUNK: usize = 128;
const VECTORS: usize = 8;

/// One coordinate of Q: (Σ factors_j·r_j mod scale·modulus)/scale, where the division is exact.
pub(super) struct Coordinate {
    pub(super) factors: Coordinates,
    pub(super) modulus: u64,
    pub(super) scale: u64,
}

pub(super) trait Float: SimdFloatElement + Copy + Sync {
    /// Adding and subtracting it rounds to an integer.
    const ROUNDER: f64;
    type Vector<S: Simd>: SimdFloat<S, Element = Self>;

    fn of(value: f64) -> Self;

    /// The integer that has been added to `ROUNDER`.
    fn index(self) -> u32;
}

impl Float for f32 {
    const ROUNDER: f64 = (3u32 << 22) as f64;
    type Vector<S: Simd> = S::f32s;

    #[inline(always)]
    fn of(value: f64) -> Self {
        value as Self
    }

    #[inline(always)]
    fn index(self) -> u32 {
        self.to_bits() % (1 << 22)
    }
}

impl Float for f64 {
    const ROUNDER: f64 = crate::engine::simd::ROUNDER;
    type Vector<S: Simd> = S::f64s;

    #[inline(always)]
    fn of(value: f64) -> Self {
        value
    }

    #[inline(always)]
    fn index(self) -> u32 {
        self.to_bits() as u32
    }
}

/// Whether single floats suffice, for the least integer of A, the largest scale·modulus, and the rows of a table.
///
/// A sum is a multiple of 1/2 below 2^22, so it is exact, and its quotient by m is off by less than the margin. The index has at
/// most 11 terms below rows/2 and so an error below 15·2^−24·rows < 1/4. Double floats have room for every job: there the
/// moduli are below 2^24, and the sums below 2^50.
pub(super) fn suits_singles(degree: usize, least: u64, largest: u64, rows: u64) -> bool {
    let largest = largest.max(least);
    (degree as u64 * (least + 2) + 4) * largest < 1 << 24 && rows <= 1 << 18
}

/// One number for each point of a chunk. No vector of it crosses a cache line.
#[derive(Clone, Copy)]
#[repr(align(64))]
struct Chunk<F>([F; CHUNK]);

/// Points by their coordinates of least size: n rows for each `CHUNK` of them.
pub(super) struct Points<F> {
    pub(super) count: usize,
    rows: Vec<Chunk<F>>,
}

impl<F: Float> Points<F> {
    pub(super) fn new(degree: usize, least: u64, units: &[&Residue]) -> Self {
        let row = |chunk: &[&Residue], i: usize| {
            Chunk(std::array::from_fn(|lane| {
                F::of(chunk.get(lane).map_or(0, |unit| centered(unit[i].into(), least)) as f64)
            }))
        };
        let rows = units.chunks(CHUNK).flat_map(|chunk| (0..degree).map(move |i| row(chunk, i))).collect();
        Self { count: units.len(), rows }
    }
}

/// start + Σ factors_j·x_j, reduced by the modulus.
#[derive(Clone, Copy)]
struct Form<F> {
    start: F,
    factors: [F; MAX_DEGREE],
    /// The factors outside `first..end` are zero.
    first: usize,
    end: usize,
    negative_modulus: F,
    reciprocal: F,
}

impl<F: Float> Form<F> {
    fn new(start: f64, factors: [i64; MAX_DEGREE], modulus: u64) -> Self {
        Self {
            start: F::of(start),
            factors: factors.map(|factor| F::of(factor as f64)),
            first: factors.iter().position(|&factor| factor != 0).unwrap_or(0),
            end: factors.iter().rposition(|&factor| factor != 0).map_or(0, |last| last + 1),
            negative_modulus: F::of(-(modulus as f64)),
            reciprocal: F::of(1.0 / modulus as f64),
        }
    }

    #[inline(always)]
    fn at<S: Simd, V: SimdFloat<S, Element = F>>(
        &self,
        simd: S,
        rows: &[Chunk<F>],
        lane: usize,
    ) -> [V; VECTORS] {
        let mut sums = [V::splat(simd, self.start); VECTORS];
        for (row, &factor) in rows[self.first..self.end].iter().zip(&self.factors[self.first..]) {
            let factor = V::splat(simd, factor);
            for (sum, lanes) in sums.iter_mut().zip(row.0[lane..][..VECTORS * V::LEN].chunks_exact(V::LEN)) {
                *sum = V::from_slice(simd, lanes).mul_add(factor, *sum);
            }
        }
        let rounder = V::splat(simd, F::of(F::ROUNDER));
        for sum in &mut sums {
            let quotient = sum.mul_add(V::splat(simd, self.reciprocal), rounder) - rounder;
            *sum = quotient.mul_add(V::splat(simd, self.negative_modulus), *sum);
        }
        sums
    }
}

/// The maps of one symbol.
pub(super) struct Locator<F> {
    level: Level,
    least: Reducer,
    /// The r_j, on the coordinates of a point.
    forms: Vec<Coordinates>,
    /// The same on those of a unit of the block, at the present translate.
    translated: Vec<Form<F>>,
    /// Each coordinate of Q, with its weight in the index.
    coordinates: Vec<(Form<F>, F)>,
    /// The index at which all coordinates are in the middle of their ranges.
    middle: F,
    /// For the intervals \[0, N_A), and for (0, N_A\].
    indices: [Vec<u32>; 2],
}

impl<F: Float> Locator<F> {
    /// The first coordinate runs fastest in the index.
    pub(super) fn new(level: Level, least: u64, forms: Vec<Coordinates>, coordinates: &[Coordinate]) -> Self {
        let mut stride = 1;
        let mut weighted = Vec::new();
        for &Coordinate { factors, modulus, scale } in coordinates {
            let scaled = scale * modulus;
            let factors = factors.map(|factor| centered(factor, scaled));
            // The r_j are given less their middle, and so the result is.
            let twice_start = factors.iter().sum::<i64>() * (least as i64 - 1) - (scaled - scale) as i64;
            let start = (twice_start % (2 * scaled as i64)) as f64 / 2.0;
            weighted.push((Form::new(start, factors, scaled), F::of(stride as f64 / scale as f64)));
            stride *= modulus;
        }
        let middle = F::of((stride - 1) as f64 / 2.0);
        let blank = Form::new(-((least - 1) as f64) / 2.0, [0; MAX_DEGREE], least);
        let translated = vec![Form { end: forms.len(), ..blank }; forms.len()];
        Self {
            level,
            least: Reducer::new(least),
            forms,
            translated,
            coordinates: weighted,
            middle,
            indices: Default::default(),
        }
    }

    /// Row j of `multiples` is ω_j·c, where c translates the block.
    pub(super) fn translate(&mut self, multiples: &[Coordinates]) {
        for (form, translated) in self.forms.iter().zip(&mut self.translated) {
            for (factor, row) in translated.factors.iter_mut().zip(multiples) {
                // Ten products of residues below 2^24 fit in a word.
                let sum = row[..multiples.len()].iter().zip(form).map(|(x, y)| x * y).sum();
                *factor = F::of(centered(self.least.reduce(sum), self.least.modulus) as f64);
            }
        }
    }

    pub(super) fn locate(&mut self, points: &Points<F>) -> [&[u32]; 2] {
        self.indices
            .iter_mut()
            .for_each(|indices| indices.resize(indices.len().max(points.count.next_multiple_of(CHUNK)), 0));
        with_floats!(self.level, simd => simd.vectorize(#[inline(always)] || self.fill(simd, points)));
        self.indices.each_ref().map(|indices| &indices[..points.count])
    }

    #[inline(always)]
    fn fill<S: Simd>(&mut self, simd: S, points: &Points<F>) {
        let n = self.forms.len();
        let lanes = <F::Vector<S>>::LEN;
        let splat = |value: F| <F::Vector<S>>::splat(simd, value);
        let zero = splat(self.translated[0].start);
        let whole = zero - self.translated[0].negative_modulus;
        let mut residues = [[Chunk([self.middle; CHUNK]); MAX_DEGREE]; 2];
        let mut rounded = Chunk([self.middle; CHUNK]);
        for start in (0..points.count).step_by(VECTORS * lanes) {
            let rows = &points.rows[start / CHUNK * n..][..n];
            for (j, form) in self.translated.iter().enumerate() {
                let values: [F::Vector<S>; VECTORS] = form.at(simd, rows, start % CHUNK);
                for (v, value) in values.into_iter().enumerate() {
                    value.store_slice(&mut residues[0][j].0[v * lanes..][..lanes]);
                    value
                        .simd_eq(zero)
                        .select(whole, value)
                        .store_slice(&mut residues[1][j].0[v * lanes..][..lanes]);
                }
            }
            for (residues, indices) in residues.iter().zip(&mut self.indices) {
                let mut totals = [splat(self.middle); VECTORS];
                for (form, weight) in &self.coordinates {
                    let values: [F::Vector<S>; VECTORS] = form.at(simd, &residues[..n], 0);
                    for (total, value) in totals.iter_mut().zip(values) {
                        *total = value.mul_add(splat(*weight), *total);
                    }
                }
                for (v, total) in totals.into_iter().enumerate() {
                    (total + F::of(F::ROUNDER)).store_slice(&mut rounded.0[v * lanes..][..lanes]);
                }
                for (index, value) in indices[start..][..VECTORS * lanes].iter_mut().zip(&rounded.0) {
                    *index = value.index();
                }
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::arith::random::Random;
    use crate::engine::simd::available;

    fn plain(
        least: u64,
        forms: &[Coordinates],
        coordinates: &[Coordinate],
        unit: &Residue,
        is_opposite: bool,
    ) -> u32 {
        let residue =
            |form: &Coordinates| match form.iter().zip(unit).map(|(c, &x)| c * u64::from(x)).sum::<u64>()
                % least
            {
                0 if is_opposite => least,
                r => r,
            };
        let digit = |own: &Coordinate| {
            forms.iter().zip(own.factors).map(|(form, c)| residue(form) * c).sum::<u64>() / own.scale
                % own.modulus
        };
        coordinates.iter().rev().fold(0, |index, own| index * own.modulus + digit(own)) as u32
    }

    fn compare<F: Float>(n: usize, least: u64, moduli: &[u64], scale: u64, random: &mut Random) {
        // Half of all entries are as large as they can be.
        let mut vector = |modulus: u64| -> Coordinates {
            std::array::from_fn(|i| {
                if i >= n {
                    0
                } else {
                    [modulus / 2, modulus / 2, 0, random.below(modulus)][random.below(4) as usize]
                }
            })
        };
        let forms: Vec<Coordinates> = (0..n).map(|_| vector(least)).collect();
        let coordinate =
            |&modulus: &u64| Coordinate { factors: vector(modulus).map(|c| c * scale), modulus, scale };
        let coordinates: Vec<Coordinate> = moduli.iter().map(coordinate).collect();
        let units: Vec<Residue> = (0..333).map(|_| vector(least).map(|x| x as u32)).collect();
        let points = Points::<F>::new(n, least, &units.iter().collect::<Vec<_>>());
        let identity: Vec<Coordinates> = (0..n).map(|j| std::array::from_fn(|i| u64::from(i == j))).collect();
        let wanted = [false, true].map(|side| {
            units.iter().map(|unit| plain(least, &forms, &coordinates, unit, side)).collect::<Vec<_>>()
        });
        for (name, level) in available() {
            let mut locator = Locator::<F>::new(level, least, forms.clone(), &coordinates);
            locator.translate(&identity);
            assert!(
                locator.locate(&points) == [&wanted[0][..], &wanted[1][..]],
                "{name} {n} {least} {moduli:?}"
            );
        }
    }

    #[test]
    fn agrees_with_integers_at_the_edges_of_both_floats() {
        let mut random = Random::new(32);
        for n in 1..=MAX_DEGREE {
            for (moduli, scale) in
                [(&[2, 3][..], 1), (&[127, 2063], 1), (&[13, 97, 97], 97), (&[7, 4, 4, 4, 4, 4, 4, 2, 2], 2)]
            {
                let largest = scale * moduli.iter().max().unwrap();
                let edge = (2..)
                    .take_while(|&least| suits_singles(n, least, largest, moduli.iter().product()))
                    .last()
                    .unwrap();
                for least in [2, 7, edge - 1, edge] {
                    compare::<f32>(n, least, moduli, scale, &mut random);
                }
            }
            compare::<f64>(n, 9_999_991, &[127, 1 << 20], 15, &mut random);
        }
    }
}
