//! Combinations of symbols \[w_1, ..., w_n\], and their reduction to unimodular ones.
//!
//! A symbol is alternating, vanishes with its determinant, ignores the scale of each vector, and
//! equals its translate by a unit. The reciprocity law says that for any y it is the sum of the n
//! symbols with y in the place of one w_j.

use std::collections::BTreeMap;

use super::{Grid, Points, Simplex};
use crate::arith::Int;
use crate::dedekind::ash_rudolph::splitting_vector;
use crate::field::Units;
use crate::progress::Share;

/// Canonical symbols with their multiplicities.
pub(crate) type Chain = Vec<(Simplex, i64)>;

/// The cycle of the units on a grid, as unimodular symbols. Fails if the grid does, or if it needs
/// more than `most_steps` uses of the reciprocity law.
pub(crate) fn unimodular_cycle(
    points: &mut Points,
    units: &Units,
    grid: &Grid,
    most_steps: usize,
    progress: &Share,
) -> Option<Chain> {
    let mut by_index = BTreeMap::new();
    grid.symbols(points, units, &progress.part(0.6), |points, simplex, sign| {
        add(&mut by_index, points, simplex, sign)
    })?;
    let (mut chain, mut steps) = (Vec::new(), 0);
    while let Some(((index, simplex), multiplicity)) = by_index.pop_last() {
        if multiplicity == 0 {
            continue;
        }
        if index.is_one() {
            chain.push((simplex, multiplicity));
            continue;
        }
        steps += 1;
        // A step passes each multiplicity on to at most 9 symbols, so 2^32 keeps every sum in a word.
        if steps > most_steps.min(1 << 24) || multiplicity.abs() > 1 << 32 {
            return None;
        }
        let y = points.point(points[simplex[0]].ideal, splitting_vector(&points.matrix(&simplex)));
        for j in 0..simplex.len() {
            let mut part = simplex;
            part[j] = y;
            add(&mut by_index, points, &part, multiplicity);
        }
    }
    Some(chain)
}

fn add(
    by_index: &mut BTreeMap<(Int, Simplex), i64>,
    points: &mut Points,
    simplex: &Simplex,
    multiplicity: i64,
) {
    let index = points.matrix(simplex).determinant().abs();
    if !index.is_zero() {
        let canonical = points.canonical(simplex);
        *by_index.entry((index, canonical.simplex)).or_default() += multiplicity * canonical.permutation_sign;
    }
}
