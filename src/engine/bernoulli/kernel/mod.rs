//! The vector kernel: Σ ±F(λ·v) over a block of points v, with the scalars λ in the lanes.
//!
//! For each point and form, one residue picks a row of the table (`locate`). A term is then a product of
//! whole rows: loads and multiply-adds only (`execute`). The instructions are chosen at run time, and
//! `bernoulli::plain` is the exact twin.

mod execute;
mod locate;
pub(super) mod pass;
mod whole;

use fearless_simd::Level;
use fearless_simd::prelude::*;

use self::execute::{Accumulator, RowLayout};
use self::locate::{COLUMNS, Locator};
use self::pass::{CacheLines, Pass};
use super::table::{Arithmetic, BATCH, LANES};
use crate::engine::simd::{Divisor, with_floats};

/// The most roundings between a float term's rows and a result of `Pass::run`: those of `execute`,
/// and those of adding up the lanes.
pub(crate) const ROUNDINGS: usize = execute::ROUNDINGS + BATCH;

/// The most vectors in a row: as many as keep the sums of an operation in registers.
const fn most_vectors<S: Simd>() -> usize {
    match S::f64s::LEN {
        LANES => BATCH / LANES,
        2 if cfg!(target_arch = "x86_64") => 1,
        _ => 2,
    }
}

/// The most lanes of a tile.
pub(crate) fn widest_tile(level: Level) -> usize {
    fn of<S: Simd>(_: S) -> usize {
        most_vectors::<S>() * LANES
    }
    with_floats!(level, simd => of(simd))
}

impl Pass<'_> {
    /// Twice the sum, for each of so many scalars of a tile, which are at most the width of the rows. In integers there is one
    /// such list for each term.
    pub(crate) fn run(&self, level: Level, scalars: usize) -> Vec<f64> {
        assert!(scalars <= self.table.width && self.scheme.weight <= self.table.planes);
        let lanes = if self.points_in_lanes { widest_tile(level) } else { scalars };
        let all = match self.table.arithmetic {
            Arithmetic::Float | Arithmetic::Integers => {
                with_floats!(level, simd => self.choose_width::<_, false>(simd, 1, lanes))
            }
            Arithmetic::Modular(p) => {
                with_floats!(level, simd => self.choose_width::<_, true>(simd, p, lanes))
            }
        };
        let lists = if self.has_moments() { self.scheme.terms } else { 1 };
        let rows = all.chunks_exact((all.len() / lists.max(1)).max(1));
        if self.points_in_lanes {
            rows.map(|row| row.iter().sum()).collect()
        } else {
            rows.flat_map(|row| &row[..scalars]).copied().collect()
        }
    }

    fn has_moments(&self) -> bool {
        self.table.arithmetic == Arithmetic::Integers
    }

    /// Each width is compiled on its own, and the constant tests leave out those that a level never has. Floats serve
    /// mostly one class alone, and so have fewer.
    #[allow(
        clippy::collapsible_if,
        reason = "only a test that is constant as a whole keeps code from being compiled"
    )]
    fn choose_width<S: Simd, const MODULAR: bool>(&self, simd: S, prime: u64, lanes: usize) -> Vec<f64> {
        let prime = Divisor::new(simd, prime);
        let vectors = lanes.div_ceil(LANES);
        assert!(vectors <= most_vectors::<S>());
        if const { most_vectors::<S>() > 2 && MODULAR } {
            if (3..=4).contains(&vectors) {
                return if vectors == 3 {
                    self.sum::<S, MODULAR, 3>(prime, lanes)
                } else {
                    self.sum::<S, MODULAR, 4>(prime, lanes)
                };
            }
        }
        if const { most_vectors::<S>() > 2 } {
            if vectors > 2 {
                return self.sum::<S, MODULAR, 6>(prime, lanes);
            }
        }
        if const { most_vectors::<S>() > 1 } {
            if vectors > 1 {
                return self.sum::<S, MODULAR, 2>(prime, lanes);
            }
        }
        self.sum::<S, MODULAR, 1>(prime, lanes)
    }

    /// With V vectors to a row.
    #[allow(clippy::collapsible_if, reason = "as in `choose_width`")]
    fn sum<S: Simd, const MODULAR: bool, const V: usize>(&self, prime: Divisor<S>, lanes: usize) -> Vec<f64> {
        let mut locator = Locator::new(prime.simd, self);
        let mut accumulator =
            Accumulator::<S, MODULAR, V>::new(prime, self.scheme, lanes, self.has_moments());
        let mut copies = Vec::new();
        let mut earlier = 0;
        for segment in &self.scheme.segments {
            locator.for_each_run(segment, |offsets, columns, weight| {
                let layout = if self.points_in_lanes {
                    self.transpose(offsets, columns.clone(), &mut copies);
                    RowLayout::of_copies(&copies, self.scheme.weight, V * LANES, columns.len())
                } else {
                    RowLayout::of_table(self.table, offsets, columns)
                };
                if const { !MODULAR } {
                    if self.has_moments() {
                        return accumulator.run_apart(segment, earlier, &layout, weight);
                    }
                }
                accumulator.run(segment, &layout, weight);
            });
            earlier += segment.coefficients.len();
        }
        if self.has_moments() { accumulator.moments() } else { accumulator.total().to_vec() }
    }

    /// For each form and plane, the first entries of its rows at some columns, padded with zeros.
    fn transpose(
        &self,
        offsets: &[[u32; COLUMNS]],
        columns: std::ops::Range<usize>,
        copies: &mut Vec<CacheLines>,
    ) {
        copies.clear();
        for offsets in offsets {
            for plane in self.table.entries().chunks_exact(self.table.plane).take(self.scheme.weight) {
                let mut row = [0.0; BATCH];
                row.iter_mut()
                    .zip(&offsets[columns.clone()])
                    .for_each(|(entry, &offset)| *entry = plane[offset as usize]);
                copies.push(CacheLines(row));
            }
        }
    }
}
