//! The kernel for small N, with different points in the lanes. They are full however few the scalars are.
//!
//! For one symbol and a batch of points, the residues r_j are found once, and then serve every λ. A `Method` writes
//! the indices, four forms at a time, and `entries` adds up T at them. Each inner loop holds its data in registers.

mod batch;
mod entries;
mod points;
mod shuffles;
mod steps;

use fearless_simd::prelude::*;

use self::batch::{Batch, Indexer};
use self::entries::add_entries;
use self::points::{CHUNK, Units, Wide};
use self::shuffles::Shuffles;
use self::steps::Steps;
use super::Vectors;
use super::call::{Blocks, Call, Cone, Shape};
use super::instructions::{Instructions, WIDEST};
use crate::engine::integral::table::plane_length;
use crate::engine::walk::{Scalars, Signed};

/// The indices of a batch stay in the first cache, beside the tables.
const BATCH_BYTES: usize = 12 << 10;

/// How the index Σ b_j·(λ·r_j mod N) mod ℓ is found.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::engine::integral) enum Method {
    /// Each term by one shuffle of a table with an entry for each r.
    Shuffle,
    /// The same on the smaller of r and N − r.
    Folded,
    /// Without tables, from one λ to the next.
    Steps,
}

impl Method {
    pub(super) fn possible(shape: Shape, vectors: Vectors) -> impl Iterator<Item = Self> {
        let has_tables = shape.ell <= shuffles::LARGEST_PRIME;
        let shuffle = vectors.shuffle as u64;
        let methods = [
            (Self::Shuffle, has_tables && shape.modulus <= shuffle),
            (Self::Folded, has_tables && shape.modulus / 2 < shuffle),
            (Self::Steps, Steps::suits(shape)),
        ];
        methods.into_iter().filter(move |(_, holds)| points::suit(shape) && *holds).map(|(method, _)| method)
    }

    /// The instructions that find one vector of indices for each of so many scalars, counted in the loops as they are written.
    pub(super) fn instructions(self, shape: Shape, vectors: Vectors, scalars: f64) -> f64 {
        let n = shape.degree as f64;
        let chunks = shape.degree.div_ceil(CHUNK) as f64;
        let reductions = chunks * if vectors.shuffle == WIDEST { 6.0 } else { 9.0 };
        let pairs = shape.degree.div_ceil(2) as f64;
        let steps = Steps::count(shape.modulus) as f64;
        let residues = n * (5.0 * n + 14.0) + 30.0 * chunks;
        residues
            + match self {
                Self::Shuffle => scalars * (2.0 * n + reductions),
                Self::Folded => 5.0 * n + scalars * (3.0 * n + reductions),
                Self::Steps => {
                    8.0 * n + steps * (6.0 * pairs + 3.0 * chunks) + scalars * (3.0 * pairs + 9.0 * chunks)
                }
            }
    }
}

enum Prepared {
    Shuffles(Shuffles),
    Steps(Steps),
}

pub(super) struct PointsInLanes {
    shape: Shape,
    blocks: Blocks<Units>,
    fractions: points::Fractions,
    prepared: Prepared,
}

impl PointsInLanes {
    pub(super) fn new(
        shape: Shape,
        method: Method,
        scalars: &Scalars,
        block: &[Signed],
        short: usize,
    ) -> Self {
        let prepared = match method {
            Method::Shuffle | Method::Folded => {
                Prepared::Shuffles(Shuffles::new(shape, &scalars.values, method == Method::Folded))
            }
            Method::Steps => Prepared::Steps(Steps::new(shape, &scalars.values)),
        };
        let blocks = Blocks::new(block, short, |units| Units::new(shape, units));
        Self { shape, blocks, fractions: points::Fractions::new(shape), prepared }
    }

    pub(super) fn add<S: Instructions>(&self, simd: S, call: &Call, sums: &mut [i128]) {
        match &self.prepared {
            Prepared::Shuffles(shuffles) => self.add_by(simd, shuffles, call, sums),
            Prepared::Steps(steps) => self.add_by(simd, steps, call, sums),
        }
    }

    fn add_by<S: Instructions>(&self, simd: S, indexer: &impl Indexer, call: &Call, sums: &mut [i128]) {
        let at_origin: i128 = call.cones.iter().map(|cone| cone.symbol.at_origin).sum();
        for (units, sign) in self.blocks.parts(call.is_short).filter(|(units, _)| units.count > 0) {
            let points = units.times(simd, &self.fractions.of_columns(call.multiples));
            let totals = self.totals(simd, indexer, call.cones, &points, sums.len());
            // The padding is so many times the point 0.
            let excess = at_origin * (units.count.next_multiple_of(S::u8s::LEN) - units.count) as i128;
            for (scalar, sum) in sums.iter_mut().enumerate() {
                let (position, is_negated) = indexer.place(scalar);
                let is_opposite = is_negated && self.shape.degree % 2 == 1;
                *sum += if is_opposite { -sign } else { sign } * (totals[position] - excess);
            }
        }
    }

    /// The sum over all points and symbols, for each position of a scalar.
    fn totals<S: Instructions>(
        &self,
        simd: S,
        indexer: &impl Indexer,
        cones: &[Cone],
        points: &[Wide<S>],
        scalars: usize,
    ) -> Vec<i128> {
        let Shape { degree: n, ell, .. } = self.shape;
        let vectors = (BATCH_BYTES / (scalars * S::u8s::LEN)).clamp(1, points.len() / n);
        let mut bytes = vec![S::u8s::splat(simd, 0); vectors * (scalars + 1)];
        let (differences, indices) = bytes.split_at_mut(vectors);
        // For each plane and scalar. All lanes together take two digits of size ≤ 2^7 for each of at most 2^12 points
        // and 2^8 symbols, which is at most 2^28.
        let longest = cones.iter().map(|cone| cone.symbol.digits.len()).max().unwrap_or(0);
        let mut totals = vec![S::i32s::splat(simd, 0); longest / plane_length(ell) * scalars];
        for cone in cones {
            let forms = self.fractions.of_cone(cone);
            for points in points.chunks(vectors * n) {
                let length = points.len() / n;
                let indices = &mut indices[..length * scalars];
                let differences = &mut differences[..length];
                let mut batch = Batch { points, indices, differences };
                indexer.find_indices(simd, &forms, &mut batch);
                let planes = cone.symbol.digits.chunks_exact(plane_length(ell));
                for (plane, totals) in planes.zip(totals.chunks_exact_mut(scalars)) {
                    add_entries(simd, ell, plane, &batch, totals);
                }
            }
        }
        entries::across_lanes(simd, &totals, scalars)
    }
}
