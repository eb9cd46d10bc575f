//! The kernel: for each scalar λ, the sum of Z(λ·v) over a translate of the block and some symbols.
//!
//! Z counts both choices of intervals. With b_j = a_j/N mod ℓ, the *index* of a symbol at λ·v is
//! Σ b_j·(λ·r_j mod N) mod ℓ, and the *opposite* index adds the a_j of the forms that vanish, whatever λ is.
//! Indices are bytes, and a shuffle looks them up in T. `layout` chooses between points and scalars in the lanes,
//! and `plain` is the twin of both.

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

pub(super) use self::instructions::Vectors;
use self::instructions::with_instructions;
pub(super) use self::layout::{Layout, Work};
use self::points_in_lanes::PointsInLanes;
use self::scalars_in_lanes::ScalarsInLanes;
use super::plan::Symbol;
use crate::arith::MAX_DEGREE;
use crate::arith::modular::inverse;
use crate::engine::walk::{Scalars, Signed};
use crate::field::residue::{Coordinates, Residue};

/// The most units in a block, and the most symbols in one call. The accumulators rely on both.
pub(super) const LARGEST_BLOCK: usize = 1 << 12;
pub(super) const MOST_CONES: usize = 1 << 8;

/// Up to this ℓ, two residues add up in a byte. Above it the plain kernel runs.
pub(super) const LARGEST_BYTE_PRIME: u64 = 127;

/// A symbol with its forms modulo N: r_j is `forms[j]` times the coordinates of y, at the point y·v_0.
pub(super) struct Cone<'a> {
    pub(super) symbol: &'a Symbol,
    pub(super) forms: [[u32; MAX_DEGREE]; MAX_DEGREE],
}

/// The numbers that fix the arithmetic of a job.
#[derive(Clone, Copy, Debug)]
pub(super) struct Shape {
    degree: usize,
    modulus: u64,
    ell: u64,
}

impl Shape {
    pub(super) fn new(degree: usize, modulus: u64, ell: u64) -> Self {
        Self { degree, modulus, ell }
    }

    /// 1/N modulo ℓ.
    fn inverse(self) -> u64 {
        inverse(self.modulus, self.ell).expect("ℓ does not divide N")
    }
}

/// The units of a block, whole and short, with those that count negatively apart.
struct Blocks<T>([[T; 2]; 2]);

impl<T> Blocks<T> {
    fn new(block: &[Signed], short_length: usize, prepare: impl Fn(&[&Residue]) -> T) -> Self {
        assert!(block.len() <= LARGEST_BLOCK);
        let of_sign = |units: &[Signed], is_negated: bool| {
            let mut chosen = Vec::with_capacity(units.len());
            chosen
                .extend(units.iter().filter(|unit| unit.is_negated == is_negated).map(|unit| &unit.element));
            prepare(&chosen)
        };
        let short = if short_length < block.len() { short_length } else { 0 };
        Self([block, &block[..short]].map(|units| [false, true].map(|is_negated| of_sign(units, is_negated))))
    }

    /// Each part with its sign.
    fn parts(&self, is_short: bool) -> impl Iterator<Item = (&T, i128)> {
        self.0[usize::from(is_short)].iter().zip([1, -1])
    }
}

/// What one call is about. Row j of `multiples` is ω_j·c, where c translates the block.
pub(super) struct Call<'a> {
    pub(super) cones: &'a [Cone<'a>],
    pub(super) multiples: &'a [Coordinates],
    pub(super) is_short: bool,
}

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
