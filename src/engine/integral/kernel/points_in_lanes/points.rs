//! Points modulo N in lanes of 16 bits, and linear forms on them.
//!
//! Remainders come from fractions: x mod N is held as about 2^16·x/N, so that sums wrap around by themselves, and one
//! high product reads x back while the error is below half a step, 2^15/N.

use fearless_simd::prelude::*;

use crate::arith::MAX_DEGREE;
use crate::engine::integral::kernel::call::{Cone, Shape};
use crate::engine::integral::kernel::indices::subtract_if_possible;
use crate::engine::integral::kernel::instructions::{Instructions, WIDEST};
use crate::field::residue::{Coordinates, Residue};

/// Forms are padded with zeros to whole chunks.
const MOST_FORMS: usize = MAX_DEGREE.next_multiple_of(CHUNK);

/// 16 bits for each lane of a vector of bytes: those of the even lanes, and those of the odd ones.
pub(super) type Wide<S> = [<S as Simd>::u16s; 2];

/// A value is n products of a coordinate of size ≤ N/2 with a fraction that is off by ≤ 1/2, and the half step is off
/// by less than 1: that must be below 2^15/N. Values are then packed into bytes.
pub(super) fn suit(shape: Shape) -> bool {
    shape.modulus <= 255 && shape.modulus * (shape.degree as u64 * shape.modulus + 4) < 1 << 17
}

/// Reads fractions back as residues modulo some m ≤ 255.
pub(super) struct Reader<S: Simd> {
    simd: S,
    /// m and 2^8·m
    factors: Wide<S>,
}

impl<S: Instructions> Reader<S> {
    #[inline(always)]
    pub(super) fn new(simd: S, m: u16) -> Self {
        Self { simd, factors: [S::u16s::splat(simd, m), S::u16s::splat(simd, m << 8)] }
    }

    /// ⌊m·x/2^16⌋ for two fractions x, as the low and the high byte of each word.
    #[inline(always)]
    pub(super) fn bytes(&self, [low, high]: Wide<S>) -> S::u8s {
        let low = self.simd.high_product(low, self.factors[0]);
        let high = self.simd.high_product(high, self.factors[1]);
        (low | high & 0xff00).to_bytes()
    }
}

/// For each residue x, the nearest integer to 2^16·x/N. It stands in both halves of 32 bits, which a plain load
/// spreads over a vector.
pub(super) struct Fractions {
    shape: Shape,
    of: Vec<u32>,
}

impl Fractions {
    pub(super) fn new(shape: Shape) -> Self {
        let m = shape.modulus as u32;
        Self { shape, of: (0..m).map(|x| ((x << 16) + m / 2) / m * 0x1_0001).collect() }
    }

    fn of_forms(&self, coefficient: impl Fn(usize, usize) -> usize) -> Forms {
        let degree = self.shape.degree;
        let modulus = self.shape.modulus as u16;
        let mut fractions = [[0; MOST_FORMS]; MAX_DEGREE];
        for (i, row) in fractions[..degree].iter_mut().enumerate() {
            row[..degree].iter_mut().enumerate().for_each(|(j, x)| *x = self.of[coefficient(j, i)]);
        }
        Forms { degree, modulus, half_step: (1 << 15) / modulus, fractions, residues: [0; MOST_FORMS] }
    }

    pub(super) fn of_cone(&self, cone: &Cone) -> Forms {
        let mut forms = self.of_forms(|j, i| cone.forms[j][i] as usize);
        forms.residues.iter_mut().zip(cone.symbol.residues).for_each(|(byte, a)| *byte = a as u8);
        forms
    }

    /// The forms that give the coordinates of a vector times a matrix.
    pub(super) fn of_columns(&self, rows: &[Coordinates]) -> Forms {
        self.of_forms(|j, i| rows[i][j] as usize)
    }
}

/// n linear forms modulo N.
pub(super) struct Forms {
    pub(super) degree: usize,
    pub(super) modulus: u16,
    /// A sum starts from it, so that reading it back rounds to the nearest.
    half_step: u16,
    /// By coordinate, and then by form.
    fractions: [[u32; MOST_FORMS]; MAX_DEGREE],
    /// The a_j, if these are the forms of a symbol.
    pub(super) residues: [u8; MOST_FORMS],
}

impl Forms {
    /// The values of F forms at a vector of points, as fractions.
    #[inline(always)]
    pub(super) fn evaluate<S: Simd, const F: usize>(
        &self,
        simd: S,
        first: usize,
        point: &[Wide<S>],
    ) -> [Wide<S>; F] {
        let mut sums = [[S::u16s::splat(simd, self.half_step); 2]; F];
        for (coordinate, row) in point.iter().zip(&self.fractions) {
            for (sum, &fraction) in sums.iter_mut().zip(&row[first..][..F]) {
                let fraction = S::u16s::from_bytes(S::u32s::splat(simd, fraction).to_bytes());
                sum[0] += coordinate[0] * fraction;
                sum[1] += coordinate[1] * fraction;
            }
        }
        sums
    }
}

/// Adds a to the difference of the two indices where r vanishes. Both terms are below ℓ ≤ 127.
#[inline(always)]
pub(super) fn add_where_vanishing<S: Simd>(simd: S, difference: S::u8s, r: S::u8s, a: u8, ell: u8) -> S::u8s {
    let zero = S::u8s::splat(simd, 0);
    let change = r.simd_eq(zero).select(S::u8s::splat(simd, a), zero);
    subtract_if_possible::<S>(difference + change, S::u8s::splat(simd, ell))
}

/// Units by their coordinates of least size: n rows for each `WIDEST` of them, padded with zeros.
pub(super) struct Units {
    pub(super) count: usize,
    rows: Vec<[u16; WIDEST]>,
}

impl Units {
    pub(super) fn new(shape: Shape, units: &[&Residue]) -> Self {
        let mut rows = vec![[0; WIDEST]; shape.degree * units.len().div_ceil(WIDEST)];
        for (rows, units) in rows.chunks_exact_mut(shape.degree).zip(units.chunks(WIDEST)) {
            for (i, row) in rows.iter_mut().enumerate() {
                row.iter_mut().zip(units).for_each(|(x, unit)| *x = unit[i] as u16);
            }
        }
        let modulus = shape.modulus as u16;
        for x in rows.as_flattened_mut() {
            *x = x.wrapping_sub(modulus * u16::from(*x > modulus / 2));
        }
        Self { count: units.len(), rows }
    }

    /// The units times a matrix, by their coordinates of least size: n entries for each vector of bytes.
    #[inline(never)]
    pub(super) fn times<S: Instructions>(&self, simd: S, columns: &Forms) -> Vec<Wide<S>> {
        let n = columns.degree;
        let lanes = S::u16s::LEN;
        let mut points = Vec::with_capacity(n * self.count.div_ceil(S::u8s::LEN));
        simd.vectorize(
            #[inline(always)]
            || {
                let modulus = S::u16s::splat(simd, columns.modulus);
                let zero = S::u16s::splat(simd, 0);
                let mut unit = [[zero; 2]; MAX_DEGREE];
                for first in (0..self.count).step_by(S::u8s::LEN) {
                    for (coordinate, row) in unit.iter_mut().zip(&self.rows[first / WIDEST * n..][..n]) {
                        let (even, odd) = row[first % WIDEST..][..2 * lanes].split_at(lanes);
                        *coordinate = [S::u16s::from_slice(simd, even), S::u16s::from_slice(simd, odd)];
                    }
                    for column in 0..n {
                        let [mut coordinate] = columns.evaluate::<S, 1>(simd, column, &unit[..n]);
                        for x in &mut coordinate {
                            *x = simd.high_product(*x, modulus);
                            *x -= x.simd_gt(columns.modulus / 2).select(modulus, zero);
                        }
                        points.push(coordinate);
                    }
                }
            },
        );
        points
    }
}

/// The forms that go through the loop over the scalars together.
pub(super) const CHUNK: usize = 4;
