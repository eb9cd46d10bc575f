//! The kernel: for each scalar λ, the sum of Z(λ·v) over a translate of the block and some symbols.
//!
//! Z counts both choices of intervals. With b_j = a_j/N mod ℓ, the *index* of a symbol at λ·v is
//! Σ b_j·(λ·r_j mod N) mod ℓ, and the *opposite* index adds the a_j of the forms that vanish, whatever λ is.
//! Indices are bytes, and a shuffle looks them up in T. `layout` chooses between points and scalars in the lanes,
//! and `plain` is the twin of both.

pub(super) mod call;
mod counters;
mod indices;
mod instructions;
mod layout;
mod plain;
mod points_in_lanes;
mod scalars_in_lanes;

#[cfg(test)]
mod tests;

use fearless_simd::Level;

use self::call::{Blocks, Call, MOST_CONES, Shape};
use self::instructions::with_instructions;
use self::points_in_lanes::PointsInLanes;
use self::scalars_in_lanes::ScalarsInLanes;
use super::plan::Symbol;
use crate::engine::walk::{Scalars, Signed};
use crate::field::residue::Residue;

pub(super) use self::instructions::Vectors;
pub(super) use self::layout::{Layout, Priced, Work};

enum Prepared {
    Points(PointsInLanes),
    Scalars(ScalarsInLanes),
    Plain(Blocks<Vec<Residue>>),
}

/// The tables of one job.
pub(super) struct Kernel<'a> {
    shape: Shape,
    level: Level,
    scalars: &'a Scalars,
    prepared: Prepared,
}

impl<'a> Kernel<'a> {
    /// The block has a short length as in `Walk`, and the layout must be possible. Calls may have only these symbols.
    pub(super) fn new(
        shape: Shape,
        level: Level,
        layout: Layout,
        scalars: &'a Scalars,
        (block, short): (&[Signed], usize),
        symbols: &[&Symbol],
    ) -> Self {
        let prepared = match layout {
            Layout::Points(method) => {
                Prepared::Points(PointsInLanes::new(shape, method, scalars, block, short))
            }
            Layout::Scalars => {
                Prepared::Scalars(ScalarsInLanes::new(shape, scalars, (block, short), symbols))
            }
            Layout::Plain => {
                Prepared::Plain(Blocks::new(block, short, |units| units.iter().map(|&&unit| unit).collect()))
            }
        };
        Self { shape, level, scalars, prepared }
    }

    /// The sum for each scalar.
    pub(super) fn run(&self, call: &Call) -> Vec<i128> {
        assert!(call.cones.len() <= MOST_CONES);
        let mut sums = vec![0; self.scalars.values.len()];
        let done = match &self.prepared {
            Prepared::Points(kernel) => {
                with_instructions!(self.level, simd => kernel.add(simd, call, &mut sums))
            }
            Prepared::Scalars(kernel) => {
                with_instructions!(self.level, simd => kernel.add(simd, call, &mut sums))
            }
            Prepared::Plain(blocks) => return plain::sums(self.shape, &self.scalars.values, blocks, call),
        };
        done.expect("the layout suits the level");
        sums
    }
}
