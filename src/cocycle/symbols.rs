//! Combinations of symbols \[w_1, ..., w_n\], and their reduction to unimodular ones.
//!
//! A symbol is alternating, vanishes with its determinant, ignores the scale of each vector, and
//! equals its translate by a unit. The reciprocity law says that for any y it is the sum of the n
//! symbols with y in the place of one w_j.

use std::collections::BTreeMap;

use super::{Chain, Grid, Points, Simplex, cell};
use crate::arith::Int;
use crate::dedekind::ash_rudolph::{Split, split};
use crate::field::Units;
use crate::runtime::parallel;
use crate::runtime::progress::Share;

/// The splitting vectors that are held at one time, and those that are worth a thread.
const SPLITS_AT_ONCE: usize = 1 << 14;
const SPLITS_IN_A_TASK: usize = 100;

/// The cycle of the units on a grid, as unimodular symbols. Fails if the grid does, or if it needs
/// more than `most_steps` uses of the reciprocity law.
pub(crate) fn unimodular_cycle(
    points: &mut Points,
    units: &Units,
    grid: &Grid,
    most_steps: usize,
    progress: &Share,
) -> Option<Chain> {
    let mut pending = Pending::default();
    for (simplex, multiplicity) in grid.symbols(points, units, &progress.part(0.6))? {
        pending.add(points.index(&simplex), simplex, multiplicity);
    }
    let mut steps = 0;
    while let Some((index, symbols)) = pending.take_largest() {
        if index.is_one() {
            return Some(symbols);
        }
        steps += symbols.len();
        // A step passes each multiplicity on to at most 10 symbols, so 2^32 keeps every sum in a word.
        if steps > most_steps.min(1 << 24)
            || symbols.iter().any(|(_, multiplicity)| multiplicity.abs() > 1 << 32)
        {
            return None;
        }
        for batch in symbols.chunks(SPLITS_AT_ONCE) {
            let splits = parallel::map(batch, SPLITS_IN_A_TASK, |(simplex, _)| {
                split(&points.matrix(simplex), |y| points.is_allowed(points[simplex[0]].ideal, y))
            });
            batch.iter().zip(splits).for_each(|(symbol, split)| pending.add_parts(points, symbol, split));
        }
    }
    Some(Chain::new())
}

/// The symbols that are still to be reduced, by their index.
#[derive(Default)]
struct Pending(BTreeMap<Int, Chain>);

impl Pending {
    fn add(&mut self, index: Int, canonical: Simplex, multiplicity: i64) {
        self.0.entry(index).or_default().push((canonical, multiplicity));
    }

    fn take_largest(&mut self) -> Option<(Int, Chain)> {
        self.0.pop_last().map(|(index, symbols)| (index, cell::add_up(symbols)))
    }

    /// The right side of the reciprocity law.
    fn add_parts(&mut self, points: &mut Points, &(simplex, multiplicity): &(Simplex, i64), split: Split) {
        let y = points.point(points[simplex[0]].ideal, split.vector);
        for (j, index) in split.indices.into_iter().enumerate().filter(|(_, index)| !index.is_zero()) {
            let mut part = simplex;
            part[j] = y;
            let canonical = points.canonical(&part);
            self.add(index, canonical.simplex, multiplicity * canonical.permutation_sign);
        }
    }
}
