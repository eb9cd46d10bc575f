//! Which layouts of the kernel are right for a job, and which of them is the fastest.
//! `scripts/check_estimates.py` runs the cases that the constants are fitted to.

use super::Vectors;
use super::call::{LARGEST_BYTE_PRIME, Shape};
use super::points_in_lanes::Method;
use super::scalars_in_lanes::TILE;
use crate::engine::size::uncached_share;

/// A core's time for one instruction of the kernel's loops.
const INSTRUCTION_NANOSECONDS: f64 = 0.15;

/// The vectors of padding in a block of points.
const IDLE_VECTORS: f64 = 0.7;

/// Starting a tile of scalars, and one division.
const TILE_INSTRUCTIONS: f64 = 100.0;
const DIVISION_INSTRUCTIONS: f64 = 30.0;

/// Waiting for rows outside the cache, for each form: at the first points, and then at each, as many are fetched together.
const FIRST_MISSES_INSTRUCTIONS: f64 = 2500.0;
const MISS_INSTRUCTIONS: f64 = 150.0;

/// A layout with the time of one symbol.
pub(in crate::engine::integral) struct Priced {
    pub(in crate::engine::integral) layout: Layout,
    pub(in crate::engine::integral) nanoseconds: f64,
}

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

    pub(in crate::engine::integral) fn fastest(shape: Shape, vectors: Option<Vectors>, work: Work) -> Priced {
        let price = |layout: Self, vectors| Priced {
            layout,
            nanoseconds: INSTRUCTION_NANOSECONDS * layout.instructions(shape, vectors, work),
        };
        let offers = vectors
            .into_iter()
            .flat_map(|vectors| Self::possible(shape, vectors).map(move |layout| price(layout, vectors)));
        offers
            .min_by(|a, b| a.nanoseconds.total_cmp(&b.nanoseconds))
            .unwrap_or_else(|| price(Self::Plain, Vectors::WIDEST))
    }

    /// The small whole numbers here are the instructions in the loops, as they are written.
    fn instructions(self, shape: Shape, vectors: Vectors, Work { units, scalars, planes }: Work) -> f64 {
        let n = shape.degree as f64;
        let lanes = vectors.lanes as f64;
        let look_up = 3.0 * (shape.ell as usize).div_ceil(vectors.shuffle) as f64 - 2.0;
        match self {
            Self::Points(method) => {
                let entries = scalars * planes * (2.0 * look_up + 9.0);
                (units / lanes + IDLE_VECTORS) * (method.instructions(shape, vectors, scalars) + entries)
            }
            Self::Scalars => {
                let tiles = (scalars / TILE as f64).ceil();
                let rows = (scalars / lanes).ceil();
                let locating = 10.0 * n + n * n * 16.0 / lanes;
                let adding = (rows / 4.0).ceil() * (6.0 * n + 12.0) + rows * (2.0 * n + 8.0 + look_up);
                let waiting = uncached_share(shape.modulus)
                    * n
                    * (FIRST_MISSES_INSTRUCTIONS + MISS_INSTRUCTIONS * units);
                (TILE_INSTRUCTIONS + waiting) * tiles + units * (tiles * locating + planes * adding)
            }
            Self::Plain => units * (3.0 * n * n + DIVISION_INSTRUCTIONS * n * scalars),
        }
    }
}
