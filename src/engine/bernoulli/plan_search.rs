//! Choosing a small plan. Every grid gives the same values, so the choice affects only speed.

use super::float_terms::FloatTerms;
use super::plan::Plan;
use crate::cocycle::{Points, shortest_chains};
use crate::error::Result;
use crate::field::{Field, Ideal};
use crate::progress::Share;

/// How many of the shortest chains are expanded, for each ten tries, to compare their terms.
const FINALISTS_IN_TEN: usize = 2;

/// The plan with the fewest terms from the first grids.
pub(crate) fn best_plan(field: &Field, lattice: &Ideal, tries: usize, progress: &Share) -> Result<Plan> {
    let (mut points, finalists) = (Points::of_dual(&field.order, lattice), 1 + tries * FINALISTS_IN_TEN / 10);
    let chains = shortest_chains(&mut points, &field.units, (tries, finalists), &progress.part(0.5))?;
    let terms = |plan: &Result<Plan>| match plan {
        Ok(plan) if chains.len() > 1 => {
            FloatTerms::new(&field.order, plan).coefficients.iter().filter(|&&c| c != 0.0).count()
        }
        _ => usize::MAX,
    };
    chains.iter().map(|chain| Plan::of_chain(field, &mut points, chain)).min_by_key(terms).expect("a chain")
}
