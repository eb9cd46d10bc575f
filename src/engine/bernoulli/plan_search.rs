//! Choosing a small plan. Every grid gives the same values, so the choice affects only speed.

use super::float_terms::FloatTerms;
use super::plan::Plan;
use crate::cocycle::{Chain, Grid, Points, unimodular_cycle};
use crate::error::{Error, Result};
use crate::field::{Field, Ideal};
use crate::progress::Share;

/// The further grids that are tried while none has closed the cycle.
const SPARE_TRIES: usize = 20;

/// How many of the shortest chains are expanded, for each ten tries, to compare their terms.
const FINALISTS_IN_TEN: usize = 2;

/// The plan with the fewest terms from the first grids.
pub(crate) fn best_plan(field: &Field, lattice: &Ideal, tries: usize, progress: &Share) -> Result<Plan> {
    let (mut points, mut chains) = (Points::new(&field.order, lattice), Vec::<Chain>::new());
    for (attempt, grid) in Grid::candidates(&field.units).enumerate().take(tries + SPARE_TRIES) {
        if attempt >= tries && !chains.is_empty() {
            break;
        }
        let share = progress.part(0.7 / tries as f64);
        let most_steps = chains.first().map_or(usize::MAX, |shortest| 2 * shortest.len());
        if let Some(chain) = unimodular_cycle(&mut points, &field.units, &grid, most_steps, &share)
            .filter(|chain| !chains.contains(chain))
        {
            chains.insert(chains.partition_point(|known| known.len() <= chain.len()), chain);
            chains.truncate(1 + tries * FINALISTS_IN_TEN / 10);
        }
    }
    let terms =
        |plan: &Plan| FloatTerms::new(&field.order, plan).coefficients.iter().filter(|&&c| c != 0.0).count();
    let plans = chains.iter().map(|chain| Plan::of_chain(field, &mut points, chain));
    let best = plans.min_by_key(|plan| if chains.len() > 1 { terms(plan) } else { 0 });
    best.ok_or_else(|| Error::Unproved("no grid closed the cycle of units".into()))
}
