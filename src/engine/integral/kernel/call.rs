//! What the kernel is given: the numbers of a job, its block of units, and the symbols of a call.

use crate::arith::MAX_DEGREE;
use crate::arith::modular::inverse;
use crate::engine::integral::plan::Symbol;
use crate::engine::walk::Signed;
use crate::field::residue::{Coordinates, Residue};

/// The most units in a block, and the most symbols in one call. The accumulators rely on both.
pub(crate) const LARGEST_BLOCK: usize = 1 << 12;

pub(crate) const MOST_CONES: usize = 1 << 8;

/// Up to this ℓ, two residues add up in a byte. Above it the plain kernel runs.
pub(crate) const LARGEST_BYTE_PRIME: u64 = 127;

/// A symbol with its forms modulo N: r_j is `forms[j]` times the coordinates of y, at the point y·v_0.
pub(crate) struct Cone<'a> {
    pub(crate) symbol: &'a Symbol,
    pub(crate) forms: [[u32; MAX_DEGREE]; MAX_DEGREE],
}

/// The numbers that fix the arithmetic of a job.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Shape {
    pub(crate) degree: usize,
    pub(crate) modulus: u64,
    pub(crate) ell: u64,
}

impl Shape {
    pub(crate) fn new(degree: usize, modulus: u64, ell: u64) -> Self {
        Self { degree, modulus, ell }
    }

    /// 1/N modulo ℓ.
    pub(crate) fn inverse(self) -> u64 {
        inverse(self.modulus, self.ell).expect("ℓ does not divide N")
    }
}

/// The units of a block, whole and short, with those that count negatively apart.
pub(crate) struct Blocks<T>([[T; 2]; 2]);

impl<T> Blocks<T> {
    pub(crate) fn new(block: &[Signed], short_length: usize, prepare: impl Fn(&[&Residue]) -> T) -> Self {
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
    pub(crate) fn parts(&self, is_short: bool) -> impl Iterator<Item = (&T, i128)> {
        self.0[usize::from(is_short)].iter().zip([1, -1])
    }
}

/// What one call is about. Row j of `multiples` is ω_j·c, where c translates the block.
pub(crate) struct Call<'a> {
    pub(crate) cones: &'a [Cone<'a>],
    pub(crate) multiples: &'a [Coordinates],
    pub(crate) is_short: bool,
}
