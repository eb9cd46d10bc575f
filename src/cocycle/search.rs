//! Choosing a short chain. Every grid gives the same values, so the choice affects only speed.
//! The constants are fitted to the symbols that `--verbose` logs, and to the cases of `scripts/check_estimates.py`.

use super::{Chain, Grid, Points, unimodular_cycle};
use crate::arith::MAX_DEGREE;
use crate::field::Units;
use crate::runtime::error::{Error, Result};
use crate::runtime::progress::Share;

/// The further grids that are tried while none has closed the cycle.
const SPARE_TRIES: usize = 20;

/// The share of the time ahead that goes into trying grids, and the most that are tried.
const SEARCH_SHARE: f64 = 0.08;
const MOST_TRIES: usize = 200;

/// By degree: the symbols of a chain are about the first number plus the second times the regulator.
const SYMBOLS: [[f64; 2]; MAX_DEGREE] = [
    [1.0, 0.0],
    [1.0, 0.55],
    [2.0, 0.65],
    [2.0, 1.1],
    [8.0, 2.2],
    [50.0, 7.0],
    [300.0, 25.0],
    [3e3, 150.0],
    [3e4, 1.2e3],
    [4e5, 1e4],
];

/// By degree: the nanoseconds that one try of a grid takes for each symbol.
const GRID_NANOSECONDS: [f64; MAX_DEGREE] = [1e3, 5e3, 1e4, 1.5e4, 2e4, 2e4, 2e4, 2e4, 3e4, 5e4];

/// What the chains of all ideal classes of a field are expected to take.
#[derive(Clone, Copy)]
pub(crate) struct ChainSize {
    pub(crate) symbols: f64,
    /// The nanoseconds of one try.
    pub(crate) one_try: f64,
}

impl ChainSize {
    /// `volume` is h·R.
    pub(crate) fn new(degree: usize, class_number: f64, volume: f64) -> Self {
        let [least, rate] = SYMBOLS[degree - 1];
        let symbols = least * class_number + rate * volume;
        Self { symbols, one_try: symbols * GRID_NANOSECONDS[degree - 1] }
    }

    /// How many grids to try when work in proportion to the symbols is ahead: a small share of its time, since
    /// further tries gain less and less.
    pub(crate) fn tries(&self, nanoseconds: f64) -> usize {
        ((SEARCH_SHARE * nanoseconds / self.one_try) as usize).clamp(1, MOST_TRIES)
    }
}

/// The shortest chain from the first grids.
pub(crate) fn shortest_chain(
    points: &mut Points,
    units: &Units,
    tries: usize,
    progress: &Share,
) -> Result<Chain> {
    let mut shortest: Option<Chain> = None;
    for (attempt, grid) in Grid::candidates(units).enumerate().take(tries + SPARE_TRIES) {
        if attempt >= tries && shortest.is_some() {
            break;
        }
        let most_steps = shortest.as_ref().map_or(usize::MAX, |chain| 2 * chain.len());
        let chain = unimodular_cycle(points, units, &grid, most_steps, &progress.part(1.0 / tries as f64));
        shortest = shortest.into_iter().chain(chain).min_by_key(Chain::len);
    }
    shortest.ok_or_else(|| Error::Unproved("no grid closed the cycle of units".into()))
}
