//! The table of the rows b_l(λ·a/N), one for each l and each residue a, with λ along the row.
//!
//! The rows are windows on a few sequences, so the table has about N entries for each l.

use crate::arith::modular::centered;
use crate::dedekind::bernoulli;
use crate::engine::walk::{Scalars, Windows};

/// A table of at most this many floats keeps every row aligned to a cache line. That takes up to eight
/// shifted copies of each sequence, and pays while they stay near the core.
const ALIGNED_FLOATS: usize = 1 << 16;

/// What the floats of a computation mean.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Arithmetic {
    Float,
    /// Integers of least size modulo a prime of `modular_terms::PRIMES` that does not divide N.
    Modular(u64),
    /// The integers of `Bernoulli::scaled`, where `moments::suits` holds. The kernel then gives the sum of each term by itself.
    Integers,
}

/// The rows of a = 0, by the value that they give to b_1(0). They start the table.
#[derive(Clone, Copy)]
pub(crate) enum ZeroRow {
    Mean,
    FromAbove,
    FromBelow,
}

pub(crate) struct BernoulliTable {
    pub(crate) arithmetic: Arithmetic,
    pub(crate) modulus: u64,
    /// The table starts at `storage[start]`, on a cache line.
    storage: Vec<f64>,
    start: usize,
    /// The distance from the rows of b_l to those of b_{l+1}. Each row starts at least `width` before
    /// the end of its plane.
    pub(crate) plane: usize,
    pub(crate) planes: usize,
    pub(crate) width: usize,
    /// Where the rows start in a plane, as in `Windows`.
    pub(crate) offsets: Vec<u32>,
}

/// A bound on |b_l| on \[0, 1\]. A float entry is off by at most (3l + 3)·roundoff times it: 3 roundings
/// for a coefficient, l for the powers of the argument, and 2l for Horner's rule.
pub(crate) fn row_bound(l: usize) -> f64 {
    bernoulli::centered_floats(l).iter().rev().fold(0.0, |bound, c| bound / 2.0 + c.abs())
}

impl BernoulliTable {
    pub(crate) fn new(scalars: &Scalars, planes: usize, arithmetic: Arithmetic) -> Self {
        let modulus = scalars.modulus;
        // The kernel rounds a row of more than two vectors up to one of its widths.
        let width = scalars.width().next_multiple_of(if scalars.width() > 2 * LANES { BATCH } else { LANES });
        let is_small = scalars.width() > 1 && modulus as usize * LANES * planes <= ALIGNED_FLOATS;
        let Windows { residues, offsets } =
            Windows::new(scalars, 3 * width, if is_small { LANES } else { 1 });
        let plane = (residues.len() + width).next_multiple_of(LANES);
        let mut storage = vec![0.0; planes * plane + LANES];
        let start = storage.as_ptr().align_offset(size_of::<[f64; LANES]>()).min(LANES);
        let values = bernoulli_values(planes, modulus, arithmetic);
        for ((rows, values), l) in storage[start..].chunks_exact_mut(plane).zip(values).zip(1..) {
            rows.iter_mut().zip(&residues).for_each(|(entry, &a)| *entry = values[a as usize]);
            if l == 1 {
                rows[ZeroRow::Mean as usize * width..][..width].fill(0.0);
                rows[ZeroRow::FromBelow as usize * width..][..width].fill(-values[0]);
            }
        }
        Self { arithmetic, modulus, storage, start, plane, planes, width, offsets }
    }

    pub(crate) fn entries(&self) -> &[f64] {
        &self.storage[self.start..][..self.planes * self.plane]
    }

    pub(crate) fn zero_row(&self, row: ZeroRow) -> u32 {
        (row as usize * self.width) as u32
    }
}

/// For each l from 1 to `planes`, the b_l(a/N) for 0 ≤ a < N.
fn bernoulli_values(planes: usize, modulus: u64, arithmetic: Arithmetic) -> impl Iterator<Item = Vec<f64>> {
    let modular = match arithmetic {
        Arithmetic::Float | Arithmetic::Integers => None,
        Arithmetic::Modular(p) => Some((p, bernoulli::Modular::new(planes, p))),
    };
    (1..=planes).map(move |l| match &modular {
        None if arithmetic == Arithmetic::Float => float_values(l, modulus),
        None => scaled_values(l, modulus),
        Some((p, polynomials)) => {
            polynomials.values(l, modulus).map(|value| centered(value, *p) as f64).collect()
        }
    })
}

fn scaled_values(l: usize, modulus: u64) -> Vec<f64> {
    let polynomial = bernoulli::polynomial(l);
    (0..modulus).map(|a| polynomial.scaled(&a.into(), &modulus.into()).to_f64()).collect()
}

fn float_values(l: usize, modulus: u64) -> Vec<f64> {
    let coefficients = bernoulli::centered_floats(l);
    let argument = |a: u64| (2.0 * a as f64 - modulus as f64) / (2.0 * modulus as f64);
    (0..modulus)
        .map(argument)
        .map(|y| coefficients.iter().rev().fold(0.0, |value, c| value * y + c))
        .collect()
}

/// The floats in one vector.
pub(crate) const LANES: usize = 8;

/// The points whose residues are found together.
pub(crate) const BATCH: usize = 48;
