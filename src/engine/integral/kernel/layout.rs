//! Which layouts of the kernel are right for a job, and which of them is the fastest.

use super::Vectors;
use super::call::{LARGEST_BYTE_PRIME, Shape};
use super::points_in_lanes::Method;

/// A core's time for one instruction of the kernel's loops.
const INSTRUCTION_NANOSECONDS: f64 = 0.15;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::engine::integral) enum Layout {
    Points(Method),
    Scalars,
    Plain,
}

/// One symbol on a block, for all scalars.
#[derive(Clone, Copy)]
pub(in crate::engine::integral) struct Work {
    pub(in crate::engine::integral) units: f64,
    pub(in crate::engine::integral) scalars: f64,
    /// Those of an average table.
    pub(in crate::engine::integral) planes: f64,
}

impl Layout {
    /// Every vectorized layout that is right for a shape.
    pub(super) fn possible(shape: Shape, vectors: Vectors) -> impl Iterator<Item = Self> {
        let layouts = Method::possible(shape, vectors).map(Self::Points).chain([Self::Scalars]);
        layouts.filter(move |_| shape.ell <= LARGEST_BYTE_PRIME)
    }

    /// With its estimated nanoseconds.
    pub(in crate::engine::integral) fn fastest(
        shape: Shape,
        vectors: Option<Vectors>,
        work: Work,
    ) -> (Self, f64) {
        let priced = |vectors: Vectors| {
            Self::possible(shape, vectors)
                .map(move |layout| (layout, layout.instructions(shape, vectors, work)))
        };
        let best = vectors.into_iter().flat_map(priced).min_by(|a, b| a.1.total_cmp(&b.1));
        let (layout, instructions) =
            best.unwrap_or((Self::Plain, Self::Plain.instructions(shape, Vectors::WIDEST, work)));
        (layout, INSTRUCTION_NANOSECONDS * instructions)
    }

    fn instructions(self, shape: Shape, vectors: Vectors, Work { units, scalars, planes }: Work) -> f64 {
        let n = shape.degree as f64;
        let lanes = vectors.lanes as f64;
        let look_up = 3.0 * (shape.ell as usize).div_ceil(vectors.shuffle) as f64 - 2.0;
        match self {
            Self::Points(method) => {
                let entries = scalars * planes * (2.0 * look_up + 9.0);
                (units / lanes + 0.7) * (method.instructions(shape, vectors, scalars) + entries)
            }
            Self::Scalars => {
                let tiles = (scalars / 256.0).ceil();
                let rows = (scalars / lanes).ceil();
                let locating = 10.0 * n + n * n * 16.0 / lanes;
                let adding = (rows / 4.0).ceil() * (6.0 * n + 12.0) + rows * (2.0 * n + 8.0 + look_up);
                // At large N the rows are outside the cache, and only those of many points are fetched together.
                let waiting = shape.modulus.min(1_000_000) as f64 / 1e6 * n * (2500.0 + 150.0 * units);
                (100.0 + waiting) * tiles + units * (tiles * locating + planes * adding)
            }
            Self::Plain => units * (3.0 * n * n + 30.0 * n * scalars),
        }
    }
}
