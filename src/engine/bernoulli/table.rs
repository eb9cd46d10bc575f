//! The table of the rows b_l(λ·a/N), one for each l and each residue a, with λ along the row.
//!
//! When the lanes are 1, g, g², ..., the row of a·g is that of a moved by one place. All rows are then
//! windows on a few sequences, and the table has about N entries for each l, not N times the lanes.

use super::kernel::LANES;
use crate::arith::modular::{self, Reducer, centered};
use crate::dedekind::bernoulli;
use crate::engine::walk::Scalars;

/// A table of at most this many floats keeps every row aligned to a cache line. That takes up to eight
/// shifted copies of each sequence, and pays while they stay near the core.
const ALIGNED_FLOATS: usize = 1 << 16;

/// What the floats of a computation mean.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Arithmetic {
    Float,
    /// Integers of least size modulo a prime of `modular_terms::PRIMES` that does not divide N.
    Modular(u64),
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
    /// Entry a + N/2 + 1 is where the row of a starts in a plane, for |a| ≤ N/2 + 1. Zeros
    /// pad it to a power of two.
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
        let width = scalars.width().next_multiple_of(LANES);
        let (residues, starts) = layout(scalars, width, planes);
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
        let half = modulus as i64 / 2 + 1;
        let mut offsets: Vec<u32> =
            (-half..=half).map(|a| starts[modular::residue(a, modulus) as usize]).collect();
        offsets.resize(offsets.len().next_power_of_two(), 0);
        Self { arithmetic, modulus, storage, start, plane, planes, width, offsets }
    }

    pub(crate) fn entries(&self) -> &[f64] {
        &self.storage[self.start..][..self.planes * self.plane]
    }

    pub(crate) fn zero_row(&self, row: ZeroRow) -> u32 {
        (row as usize * self.width) as u32
    }
}

/// The residue at each place of a plane, and where the row of each residue starts. The lanes beyond
/// those in use see whatever follows.
fn layout(scalars: &Scalars, width: usize, planes: usize) -> (Vec<u32>, Vec<u32>) {
    let (modulus, lanes, reducer) = (scalars.modulus, scalars.width(), Reducer::new(scalars.modulus));
    let alignment = if lanes > 1 && modulus as usize * LANES * planes <= ALIGNED_FLOATS { LANES } else { 1 };
    let (mut residues, mut starts) = (vec![0; 3 * width], vec![0; modulus as usize]);
    let (ratio, mut orbit) = (scalars.ratio(), Vec::new());
    for a in 1..modulus {
        if starts[a as usize] != 0 {
            continue;
        }
        let Some(g) = ratio else {
            starts[a as usize] = residues.len() as u32;
            residues.extend(scalars.values[..lanes].iter().map(|scalar| reducer.reduce(a * scalar) as u32));
            residues.resize(residues.len().next_multiple_of(alignment), 0);
            continue;
        };
        orbit.clear();
        orbit.extend(std::iter::successors(Some(a as u32), |&x| {
            Some(reducer.reduce(u64::from(x) * g) as u32).filter(|&y| y != a as u32)
        }));
        for phase in 0..alignment.min(orbit.len()) {
            let mut last = 0;
            for (place, &x) in orbit[phase..].iter().enumerate().step_by(alignment) {
                (starts[x as usize], last) = ((residues.len() + place) as u32, place);
            }
            residues
                .extend(orbit.iter().cycle().skip(phase).take((last + lanes).next_multiple_of(alignment)));
        }
    }
    (residues, starts)
}

/// For each l from 1 to `planes`, the b_l(a/N) for 0 ≤ a < N.
fn bernoulli_values(planes: usize, modulus: u64, arithmetic: Arithmetic) -> impl Iterator<Item = Vec<f64>> {
    let modular = match arithmetic {
        Arithmetic::Float => None,
        Arithmetic::Modular(p) => Some((p, bernoulli::Modular::new(planes, p))),
    };
    (1..=planes).map(move |l| match &modular {
        None => float_values(l, modulus),
        Some((p, polynomials)) => {
            polynomials.values(l, modulus).map(|value| centered(value, *p) as f64).collect()
        }
    })
}

fn float_values(l: usize, modulus: u64) -> Vec<f64> {
    let coefficients = bernoulli::centered_floats(l);
    let argument = |a: u64| (2.0 * a as f64 - modulus as f64) / (2.0 * modulus as f64);
    (0..modulus)
        .map(argument)
        .map(|y| coefficients.iter().rev().fold(0.0, |value, c| value * y + c))
        .collect()
}
