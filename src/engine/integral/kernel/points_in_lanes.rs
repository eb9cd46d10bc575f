//! The kernel for small N, with different points in the lanes. They are full however few the scalars are.
//!
//! For a group of points and one symbol, the residues r_j are found once, in 16 bits, and then serve every λ.
//! Remainders come from fractions: x mod m is held as about 2^16·x/m, so that sums wrap around by themselves, and one
//! high product reads x back while the error is below half a step, 2^15/m.

use fearless_simd::prelude::*;

use super::indices::{Indices, subtract_if_possible};
use super::instructions::Instructions;
use super::{Blocks, Call, Cone, Shape};
use crate::arith::MAX_DEGREE;
use crate::arith::modular::{add, centered};
use crate::engine::integral::table::plane_length;
use crate::engine::walk::{Scalars, Signed};
use crate::field::residue::Residue;

/// The vectors of bytes that go through the loops together.
const GROUP: usize = 4;

/// The bytes of the widest vector, and the entries of the widest shuffle.
const WIDEST: usize = 64;

/// How b·(λ·r mod N) mod ℓ is found.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::engine::integral) enum Method {
    /// One shuffle of a table with an entry for each r.
    Shuffle,
    /// The same on the smaller of r and N − r, since N − r gives a − (what r gives).
    Folded,
    /// As λ·b·r − a·⌊λ·r/N⌋, by two products.
    Multiply,
}

impl Method {
    pub(super) fn possible(shape: Shape, shuffle: usize) -> impl Iterator<Item = Self> {
        let (n, modulus, ell, shuffle) = (shape.degree as u64, shape.modulus, shape.ell, shuffle as u64);
        // A residue is n products of a coordinate of size ≤ N/2 with a fraction that is off by ≤ 1/2, and the half
        // step is off by less than 1: that must be below 2^15/N. Residues are then packed into bytes.
        let has_residues = modulus <= 255 && modulus * (n * modulus + 4) < 1 << 17;
        // The start and n entries, each below ℓ, add up in a byte.
        let adds_up = (n + 1) * (ell - 1) <= 255;
        // Here n quotients below N and one residue below ℓ meet fractions that are off by ≤ 1/2.
        let has_index = ell * (n * modulus + ell + 2) < 1 << 16;
        let methods = [
            (Self::Shuffle, adds_up && modulus <= shuffle),
            (Self::Folded, adds_up && modulus / 2 < shuffle),
            (Self::Multiply, has_index),
        ];
        methods.into_iter().filter(move |(_, holds)| has_residues && *holds).map(|(method, _)| method)
    }

    /// For one vector and one scalar.
    pub(super) fn cycles(self, degree: f64) -> f64 {
        match self {
            Self::Shuffle => degree + 5.0,
            Self::Folded => 1.5 * degree + 5.0,
            Self::Multiply => 3.0 * degree + 8.0,
        }
    }
}

/// Arithmetic modulo m on fractions of 2^16.
struct Fractions {
    modulus: u16,
    /// For each residue, the nearest integer to 2^16·x/m.
    of: Vec<u16>,
}

impl Fractions {
    fn new(m: u64) -> Self {
        Self {
            modulus: m as u16,
            of: (0..m as u32).map(|x| (((x << 16) + m as u32 / 2) / m as u32) as u16).collect(),
        }
    }

    /// The start of a sum: half a step, so that reading it back rounds to the nearest.
    #[inline(always)]
    fn half<S: Simd>(&self, simd: S) -> S::u16s {
        S::u16s::splat(simd, (1 << 15) / self.modulus)
    }

    #[inline(always)]
    fn read<S: Instructions>(&self, simd: S, sum: S::u16s) -> S::u16s {
        simd.high_product(sum, S::u16s::splat(simd, self.modulus))
    }
}

/// Units by their coordinates of least size, one coordinate after the other, each padded with zeros.
struct Units {
    count: usize,
    coordinates: Vec<u16>,
}

impl Units {
    fn new(shape: Shape, units: &[&Residue]) -> Self {
        let padded = units.len().next_multiple_of(WIDEST);
        let mut coordinates = vec![0; shape.degree * padded];
        for (i, row) in coordinates.chunks_mut(padded.max(1)).enumerate() {
            row.iter_mut()
                .zip(units)
                .for_each(|(x, unit)| *x = centered(unit[i].into(), shape.modulus) as u16);
        }
        Self { count: units.len(), coordinates }
    }
}

pub(super) struct PointsInLanes {
    shape: Shape,
    method: Method,
    blocks: Blocks<Units>,
    modulo_n: Fractions,
    modulo_ell: Fractions,
    /// For the shuffles: entry r of table (a − 1)·(number of scalars) + i is b·(λ_i·r mod N) mod ℓ.
    tables: Vec<[u8; WIDEST]>,
    /// For the products: ⌈2^16·λ/N⌉, whose high product with r < N ≤ 2^8 is ⌊λ·r/N⌋, and λ as a fraction of ℓ.
    scalars: Vec<[u16; 2]>,
}

impl PointsInLanes {
    pub(super) fn new(
        shape: Shape,
        method: Method,
        scalars: &Scalars,
        block: &[Signed],
        short: usize,
    ) -> Self {
        let (modulo_n, modulo_ell) = (Fractions::new(shape.modulus), Fractions::new(shape.ell));
        let fractions = |scalar: &u64| {
            let scalar = scalar % shape.modulus;
            [(scalar << 16).div_ceil(shape.modulus) as u16, modulo_ell.of[(scalar % shape.ell) as usize]]
        };
        Self {
            shape,
            method,
            blocks: Blocks::new(block, short, |units| Units::new(shape, units)),
            tables: if method == Method::Multiply {
                Vec::new()
            } else {
                shuffle_tables(shape, &scalars.values)
            },
            scalars: scalars.values.iter().map(fractions).collect(),
            modulo_n,
            modulo_ell,
        }
    }

    pub(super) fn add<S: Instructions>(&self, simd: S, call: &Call, sums: &mut [i128]) {
        for (units, sign) in self.blocks.parts(call.is_short).filter(|(units, _)| units.count > 0) {
            match self.method {
                Method::Shuffle => self.add_part::<S, false, false>(simd, call, units, sign, sums),
                Method::Folded => self.add_part::<S, false, true>(simd, call, units, sign, sums),
                Method::Multiply => self.add_part::<S, true, false>(simd, call, units, sign, sums),
            }
        }
    }

    #[inline(never)]
    fn add_part<S: Instructions, const MULTIPLY: bool, const FOLDED: bool>(
        &self,
        simd: S,
        call: &Call,
        units: &Units,
        sign: i128,
        sums: &mut [i128],
    ) {
        simd.vectorize(
            #[inline(always)]
            || {
                let (n, points) = (self.shape.degree, self.points(simd, call, units));
                let mut pass = Pass::<S, MULTIPLY, FOLDED>::new(simd, self, call);
                for cone in call.cones {
                    let forms = self.fractions(&cone.forms);
                    let groups = points.chunks_exact(GROUP * n);
                    for vector in groups.remainder().chunks_exact(n) {
                        pass.add::<1>(cone, &forms, vector);
                    }
                    for group in groups {
                        pass.add::<GROUP>(cone, &forms, group);
                    }
                }
                // The padding is so many times the point 0.
                let padding = units.count.next_multiple_of(S::u8s::LEN) - units.count;
                let excess =
                    padding as i128 * call.cones.iter().map(|cone| cone.symbol.at_origin).sum::<i128>();
                for (sum, planes) in sums.iter_mut().zip(pass.totals.chunks_exact(pass.planes)) {
                    let mut total = 0;
                    for plane in planes.iter().rev() {
                        total = 256 * total + i128::from(plane.reduce_sum());
                    }
                    *sum += sign * (total - excess);
                }
            },
        )
    }

    #[inline(always)]
    fn fractions(&self, forms: &[[u32; MAX_DEGREE]; MAX_DEGREE]) -> Forms {
        let (n, mut fractions) = (self.shape.degree, Forms::default());
        for (row, form) in fractions[..n].iter_mut().zip(forms) {
            row[..n].iter_mut().zip(form).for_each(|(fraction, &x)| *fraction = self.modulo_n.of[x as usize]);
        }
        fractions
    }

    /// The units times c, by their coordinates of least size: n entries for each vector of bytes.
    #[inline(always)]
    fn points<S: Instructions>(&self, simd: S, call: &Call, units: &Units) -> Vec<Wide<S>> {
        let (n, lanes, modulus) = (self.shape.degree, S::u16s::LEN, self.modulo_n.modulus);
        let columns = std::array::from_fn(|i| {
            std::array::from_fn(|j| call.multiples.get(j).map_or(0, |row| row[i] as u32))
        });
        let (columns, padded, zero) =
            (self.fractions(&columns), units.coordinates.len() / n, S::u16s::splat(simd, 0));
        let mut points = Vec::with_capacity(n * padded / S::u8s::LEN);
        for first in (0..units.count).step_by(S::u8s::LEN) {
            for column in &columns[..n] {
                let mut coordinate = [self.modulo_n.half(simd); 2];
                for (row, &fraction) in units.coordinates.chunks_exact(padded).zip(column) {
                    for (sum, part) in
                        coordinate.iter_mut().zip(row[first..][..2 * lanes].chunks_exact(lanes))
                    {
                        *sum += S::u16s::from_slice(simd, part) * fraction;
                    }
                }
                for x in &mut coordinate {
                    *x = self.modulo_n.read(simd, *x);
                    *x -= x.simd_gt(modulus / 2).select(S::u16s::splat(simd, modulus), zero);
                }
                points.push(coordinate);
            }
        }
        points
    }
}

fn shuffle_tables(shape: Shape, scalars: &[u64]) -> Vec<[u8; WIDEST]> {
    let (modulus, ell) = (shape.modulus, shape.ell);
    let multiples =
        |step: u64, modulus: u64| std::iter::successors(Some(0), move |&x| Some(add(x, step, modulus)));
    let over_n: Vec<u8> = multiples(shape.inverse, ell).take(modulus as usize).map(|x| x as u8).collect();
    let mut tables = Vec::with_capacity((ell as usize - 1) * scalars.len());
    for scalar in scalars {
        let mut table = [0; WIDEST];
        let products = multiples(scalar % modulus, modulus).take(modulus as usize);
        table.iter_mut().zip(products).for_each(|(entry, x)| *entry = over_n[x as usize]);
        tables.push(table);
    }
    // The tables of a + 1 are those of a plus those of 1.
    for i in 0..(ell as usize - 2) * scalars.len() {
        let (previous, first) = (tables[i], tables[i % scalars.len()]);
        tables.push(std::array::from_fn(|r| {
            (previous[r] + first[r]).min((previous[r] + first[r]).wrapping_sub(ell as u8))
        }));
    }
    tables
}

/// Each form's coefficients as fractions of N.
type Forms = [[u16; MAX_DEGREE]; MAX_DEGREE];

/// 16 bits for each lane of a vector of bytes.
type Wide<S> = [<S as Simd>::u16s; 2];

/// Numbers below 2^8 as bytes.
#[inline(always)]
fn pack<S: Simd>(wide: Wide<S>) -> S::u8s {
    (wide[0] | wide[1] << 8).to_bytes()
}

/// What does not depend on λ, for a group of points.
struct Residues<S: Simd> {
    /// The r_j, for the products.
    wide: [[Wide<S>; GROUP]; MAX_DEGREE],
    /// For the shuffles: the r_j, or N − r_j where `flips` has all bits set.
    bytes: [[S::u8s; GROUP]; MAX_DEGREE],
    flips: [[S::u8s; GROUP]; MAX_DEGREE],
}

/// The rest of it, which stays in registers.
struct Offsets<S: Simd, const V: usize> {
    /// What the index starts from.
    start: [S::u8s; V],
    /// The index with the opposite intervals, minus that with the symbol's own, modulo ℓ.
    difference: [S::u8s; V],
}

/// One call on the units of one sign.
struct Pass<'a, S: Instructions, const MULTIPLY: bool, const FOLDED: bool> {
    simd: S,
    kernel: &'a PointsInLanes,
    indices: Indices<S>,
    residues: Residues<S>,
    planes: usize,
    /// For each scalar and plane. All lanes together take two digits of size ≤ 2^7 for each of at most 2^12 points
    /// and 2^8 symbols, which is at most 2^28.
    totals: Vec<S::i32s>,
}

impl<'a, S: Instructions, const MULTIPLY: bool, const FOLDED: bool> Pass<'a, S, MULTIPLY, FOLDED> {
    #[inline(always)]
    fn new(simd: S, kernel: &'a PointsInLanes, call: &Call) -> Self {
        let Shape { degree, ell, .. } = kernel.shape;
        let longest = call.cones.iter().map(|cone| cone.symbol.digits.len()).max().unwrap_or(0);
        let planes = (longest / plane_length(ell)).max(1);
        let (bytes, wide) = ([[S::u8s::splat(simd, 0); GROUP]; MAX_DEGREE], [S::u16s::splat(simd, 0); 2]);
        Self {
            simd,
            kernel,
            indices: Indices::new(simd, ell, if MULTIPLY { 2 } else { degree + 1 } * (ell as usize - 1)),
            residues: Residues { wide: [[wide; GROUP]; MAX_DEGREE], bytes, flips: bytes },
            planes,
            totals: vec![S::i32s::splat(simd, 0); planes * kernel.scalars.len()],
        }
    }

    /// Adds a symbol at V vectors of points.
    #[inline(always)]
    fn add<const V: usize>(&mut self, cone: &Cone, forms: &Forms, points: &[Wide<S>]) {
        let offsets = self.find_residues::<V>(cone, forms, points);
        if MULTIPLY { self.add_by_products(cone, &offsets) } else { self.add_by_shuffles(cone, &offsets) }
    }

    #[inline(always)]
    fn find_residues<const V: usize>(
        &mut self,
        cone: &Cone,
        forms: &Forms,
        points: &[Wide<S>],
    ) -> Offsets<S, V> {
        let (simd, Shape { degree: n, modulus, ell, .. }) = (self.simd, self.kernel.shape);
        let (zero, ell_bytes) = (S::u8s::splat(simd, 0), S::u8s::splat(simd, ell as u8));
        let (mut start, mut difference, mut ell_for_each_flip) = ([zero; V], [zero; V], [zero; V]);
        for (j, form) in forms[..n].iter().enumerate() {
            let wide = self.evaluate::<V>(&form[..n], points);
            let a = cone.symbol.residues[j] as u8;
            for v in 0..V {
                let r = pack::<S>(wide[v]);
                let vanishes = r.simd_eq(zero);
                let mut addend = zero;
                if MULTIPLY {
                    self.residues.wide[j][v] = wide[v];
                } else if FOLDED {
                    // For an entry e, a − e ≡ (ℓ − 1 − e) + (a + 1), and ℓ − 1 − e is e with its bits flipped, plus ℓ.
                    let is_flipped = r.simd_gt((modulus / 2) as u8);
                    let flips = is_flipped.select(!zero, zero);
                    addend = is_flipped.select(S::u8s::splat(simd, a + 1), addend);
                    ell_for_each_flip[v] += flips & ell_bytes;
                    self.residues.bytes[j][v] = r.min(S::u8s::splat(simd, modulus as u8) - r);
                    self.residues.flips[j][v] = flips;
                } else {
                    self.residues.bytes[j][v] = r;
                }
                // Both terms are at most ℓ ≤ 127, and one is less.
                start[v] = subtract_if_possible::<S>(start[v] + addend, ell_bytes);
                let change = vanishes.select(S::u8s::splat(simd, a), zero);
                difference[v] = subtract_if_possible::<S>(difference[v] + change, ell_bytes);
            }
        }
        for v in 0..V {
            start[v] += ell_for_each_flip[v];
        }
        Offsets { start, difference }
    }

    /// One form modulo N.
    #[inline(always)]
    fn evaluate<const V: usize>(&self, form: &[u16], points: &[Wide<S>]) -> [Wide<S>; V] {
        let (simd, modulo_n, n) = (self.simd, &self.kernel.modulo_n, form.len());
        let mut sums = [[modulo_n.half(simd); 2]; V];
        let mut vectors = [points; V];
        for (v, vector) in vectors.iter_mut().enumerate() {
            *vector = &points[v * n..][..n];
        }
        for (i, &fraction) in form.iter().enumerate() {
            for (sum, vector) in sums.iter_mut().zip(vectors) {
                sum[0] += vector[i][0] * fraction;
                sum[1] += vector[i][1] * fraction;
            }
        }
        for sum in sums.as_flattened_mut() {
            *sum = modulo_n.read(simd, *sum);
        }
        sums
    }

    #[inline(always)]
    fn add_by_shuffles<const V: usize>(&mut self, cone: &Cone, offsets: &Offsets<S, V>) {
        let (simd, kernel, count) = (self.simd, self.kernel, self.kernel.scalars.len());
        let residues = &cone.symbol.residues[..kernel.shape.degree];
        for scalar in 0..count {
            let mut sums = offsets.start;
            for ((&a, bytes), flips) in residues.iter().zip(&self.residues.bytes).zip(&self.residues.flips) {
                let table = simd.table(&kernel.tables[(a as usize - 1) * count + scalar]);
                for v in 0..V {
                    let entry = simd.look_up(table, bytes[v]);
                    sums[v] += if FOLDED { entry ^ flips[v] } else { entry };
                }
            }
            self.add_entries(cone, scalar, sums, offsets);
        }
    }

    /// The index is λ·Σ b_j·r_j − Σ a_j·⌊λ·r_j/N⌋.
    #[inline(always)]
    fn add_by_products<const V: usize>(&mut self, cone: &Cone, offsets: &Offsets<S, V>) {
        let (simd, kernel, Shape { degree: n, ell, inverse, .. }) =
            (self.simd, self.kernel, self.kernel.shape);
        let (modulo_ell, mut minus_a) = (&kernel.modulo_ell, [0; MAX_DEGREE]);
        let mut linear = [[modulo_ell.half(simd); 2]; V];
        for (j, &a) in cone.symbol.residues[..n].iter().enumerate() {
            minus_a[j] = modulo_ell.of[ell as usize - a as usize];
            let b = modulo_ell.of[(a * inverse as u32 % ell as u32) as usize];
            for (sum, &r) in linear.as_flattened_mut().iter_mut().zip(self.residues.wide[j].as_flattened()) {
                *sum += r * b;
            }
        }
        for sum in linear.as_flattened_mut() {
            *sum = modulo_ell.read(simd, *sum);
        }
        let half = modulo_ell.half(simd);
        for (scalar, &[over_n, over_ell]) in kernel.scalars.iter().enumerate() {
            let (mut wide, over_n) = (linear, S::u16s::splat(simd, over_n));
            for sum in wide.as_flattened_mut() {
                *sum = *sum * over_ell + half;
            }
            for (residues, &minus_a) in self.residues.wide.iter().zip(&minus_a[..n]) {
                for (sum, &r) in wide.as_flattened_mut().iter_mut().zip(residues.as_flattened()) {
                    *sum += simd.high_product(r, over_n) * minus_a;
                }
            }
            let mut sums = offsets.start;
            for v in 0..V {
                sums[v] += pack::<S>([modulo_ell.read(simd, wide[v][0]), modulo_ell.read(simd, wide[v][1])]);
            }
            self.add_entries(cone, scalar, sums, offsets);
        }
    }

    /// Adds T at both indices.
    #[inline(always)]
    fn add_entries<const V: usize>(
        &mut self,
        cone: &Cone,
        scalar: usize,
        mut own: [S::u8s; V],
        offsets: &Offsets<S, V>,
    ) {
        let (simd, ell) = (self.simd, self.kernel.shape.ell);
        self.indices.reduce(&mut own);
        let mut opposite = own;
        for (index, &difference) in opposite.iter_mut().zip(&offsets.difference) {
            *index += difference;
        }
        if !self.indices.has_room {
            for index in &mut opposite {
                *index = subtract_if_possible::<S>(*index, S::u8s::splat(simd, ell as u8));
            }
        }
        let (mut planes, mut position) = (&cone.symbol.digits[..], scalar * self.planes);
        while let Some((plane, higher)) = planes.split_at_checked(plane_length(ell)) {
            let (first, second) = (self.indices.look_up(plane, own), self.indices.look_up(plane, opposite));
            let mut total = self.totals[position];
            for v in 0..V {
                total = simd.add_signed_bytes(total, first[v], second[v]);
            }
            self.totals[position] = total;
            (planes, position) = (higher, position + 1);
        }
    }
}
