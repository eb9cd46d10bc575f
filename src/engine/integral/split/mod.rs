//! The smoothed values Z of a modulus f = A·B, from the points of A alone. `docs/integral.md` has the proof.
//!
//! For one symbol, count the corners of those points by their image in Q = (O_K/B) × Z/ℓ, smooth the counts, and take a running
//! sum along each σ_j. The entry at (β, 0) then belongs to the class of the points plus that of β. That is linear, so its
//! transpose serves as well: sum the indicator of each class of β backwards, and let each point add the row at its corner.

mod locate;
mod residues;
mod symbol;
mod table;

use std::sync::Mutex;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Instant;

use fearless_simd::Level;

use self::locate::{Float, Points, suits_singles};
use self::residues::Residues;
use self::symbol::{Lattice, Shared, SymbolSum};
use self::table::Lane;
use super::kernel::call::Blocks;
use super::plan::{Plan, Symbol};
use crate::engine::split_size::{Form, ROW_LANES, SPLIT_BLOCK, Setting, SplitSize};
use crate::engine::walk::{Factor, Orbits, TASK_NANOSECONDS, Walk};
use crate::runtime::error::Result;
use crate::runtime::memo::lock;
use crate::runtime::parallel;
use crate::runtime::progress::Share;

/// The translates that are kept for all symbols. Later ones are made for each, and have full blocks.
const KEPT_TRANSLATES: u64 = 1 << 14;

/// The most translates in one task. With two corners for each of 2^12 points, a count stays below 2^30.
const MOST_TRANSLATES: u64 = 1 << 16;

/// A task makes its own tables, so its points should take so many times as long.
const POINTS_OVER_TABLES: f64 = 30.0;

/// A factorization, and the form of its tables.
#[derive(Clone, Copy, Debug)]
pub(super) struct Split {
    pub(super) size: SplitSize,
    pub(super) form: Form,
}

pub(super) struct SplitJob<'a> {
    /// Those of the points of A.
    pub(super) orbits: &'a Orbits<'a>,
    pub(super) split: Split,
    pub(super) setting: Setting,
    pub(super) plans: &'a [Plan],
    pub(super) level: Level,
}

impl SplitJob<'_> {
    /// As `summation::sums`. Nothing if a table passes 52 bits.
    pub(super) fn sums(&self, visited: Factor, progress: &Share) -> Result<Option<Vec<i128>>> {
        let started = Instant::now();
        let Self { orbits, split: Split { size, form }, setting: Setting { degree, ell, .. }, .. } = *self;
        let least = visited.modulus.least;
        let summed = Factor::new(orbits, size.summed)?;
        let residues = Residues::new(orbits, &summed, least);
        let walk = Walk::of_factor(orbits, visited, SPLIT_BLOCK);
        let lattice = |start| Lattice::new(start, self.plans, least, &residues);
        let lattices: Vec<Lattice> = orbits.starts.iter().map(lattice).collect::<Result<_>>()?;

        // Each symbol adds fewer than 2·Norm(f) entries below 2^52, and a sum is a difference of two.
        let symbols: usize = self.plans.iter().map(|plan| plan.symbols.len()).sum();
        if (symbols as f64 * orbits.job.group.modulus.norm as f64).log2() > (124 - i64::SAFE_BITS) as f64 {
            return Ok(None);
        }
        let largest = residues.precision.max(ell);
        let sums = match suits_singles(degree, least, largest, ell * residues.group().order()) {
            true => self.in_floats::<f32>(&walk, &residues, &lattices, progress),
            false => self.in_floats::<f64>(&walk, &residues, &lattices, progress),
        };
        let seconds = started.elapsed().as_secs_f64();
        tracing::debug!(
            modulus = orbits.job.group.modulus.text,
            ell,
            symbols,
            summed = summed.modulus.text,
            ?form,
            ?size,
            seconds,
            "split"
        );
        Ok(sums.map(|sums| orbits.signed(sums)))
    }

    fn in_floats<F: Float>(
        &self,
        walk: &Walk,
        residues: &Residues,
        lattices: &[Lattice],
        progress: &Share,
    ) -> Option<Vec<i128>> {
        let Setting { degree, ell, .. } = self.setting;
        let shared = Shared {
            walk,
            residues,
            blocks: Blocks::new(&walk.block, walk.short_length, |units| {
                Points::<F>::new(degree, walk.scalars.modulus, units)
            }),
            kept: (0..walk.translates.min(KEPT_TRANSLATES)).map(|number| walk.translate(number)).collect(),
            form: self.split.form,
            ell,
            level: self.level,
            totals: Mutex::new(vec![0; self.orbits.classes.group.order() as usize]),
        };
        let symbols: Vec<(&Lattice, &Symbol)> = lattices
            .iter()
            .flat_map(|lattice| lattice.symbols.iter().map(move |symbol| (lattice, symbol)))
            .collect();

        // A run is one symbol at some translates, and a task has enough runs to be worth a thread.
        let length = self.run_length(walk);
        let runs_of_a_symbol = walk.translates.div_ceil(length) as usize;
        let runs = symbols.len() * runs_of_a_symbol;
        let run_nanoseconds =
            self.split.size.nanoseconds(self.split.form, self.setting) / runs_of_a_symbol as f64;
        let grain = ((TASK_NANOSECONDS / run_nanoseconds) as usize).max(1);
        let has_overflowed = AtomicBool::new(false);
        parallel::for_each(runs.div_ceil(grain), &|task| {
            for run in (task * grain..runs.min((task + 1) * grain))
                .take_while(|_| !has_overflowed.load(Ordering::Relaxed))
            {
                let (lattice, symbol) = symbols[run / runs_of_a_symbol];
                let first = (run % runs_of_a_symbol) as u64 * length;
                let share = progress.part(1.0 / runs as f64);
                let outcome = SymbolSum::new(&shared, lattice, symbol, &share)
                    .add(first..walk.translates.min(first + length));
                has_overflowed.fetch_or(outcome.is_none(), Ordering::Relaxed);
            }
        });
        (!has_overflowed.into_inner()).then(|| std::mem::take(&mut *lock(&shared.totals)))
    }

    /// The translates of a run.
    fn run_length(&self, walk: &Walk) -> u64 {
        let Split { size, form } = self.split;
        let translate = size.points_nanoseconds(form, self.setting) / walk.translates as f64;
        // With counts, each slab of cosets has a table of its own.
        let slab = if form == Form::Counts {
            ROW_LANES as u64 * walk.translates_in_a_coset
        } else {
            walk.translates
        };
        let table = size.table_nanoseconds(form, self.setting) / walk.translates.div_ceil(slab) as f64;
        let wanted = (POINTS_OVER_TABLES * table).max(TASK_NANOSECONDS);
        let length = match (wanted / translate) as u64 {
            length if length < slab => slab.div_ceil(slab.div_ceil(length.max(1))),
            _ => slab * (wanted / (table + slab as f64 * translate)).ceil() as u64,
        };
        length.clamp(1, MOST_TRANSLATES)
    }
}
