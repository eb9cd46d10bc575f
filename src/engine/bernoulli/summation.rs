//! Running the kernel over the walk of one job, in floats or modulo a prime.

use std::time::Instant;

use fearless_simd::Level;

use super::horner::HornerScheme;
use super::kernel::pass::{Batch, Pass};
use super::kernel::widest_tile;
use super::plan::Plan;
use super::table::{Arithmetic, BATCH, BernoulliTable, LANES};
use crate::arith::float_lll::Reals;
use crate::arith::modular::centered;
use crate::arith::monomials;
use crate::engine::walk::{Orbits, Scalars, Signed, Start, TASK_NANOSECONDS, Translate, Walk};
use crate::field::residue::Coordinates;
use crate::runtime::error::Result;
use crate::runtime::progress::Share;

/// The most units in the block that the kernel translates.
const BLOCK: usize = 16 * BATCH;

/// About the nanoseconds of one term in one lane.
const TERM_NANOSECONDS: f64 = 0.0625;

/// Float sums become integers in units of 2^−FRACTION_BITS, so that they add up exactly.
pub(super) const FRACTION_BITS: u32 = 48;

pub(super) struct Summation<'a> {
    pub(super) walk: Walk<'a>,
    level: Level,
    /// For each start, the forms of its plan on the multiples of v_0, modulo N.
    forms: Vec<Vec<Reals>>,
    /// The walk's block, whole and short.
    blocks: [Vec<Batch>; 2],
    points_in_lanes: bool,
    /// The estimated time of one unit of the block.
    unit_nanoseconds: f64,
}

impl<'a> Summation<'a> {
    pub(super) fn new(orbits: &'a Orbits<'a>, plans: &[Plan], level: Level) -> Result<Self> {
        let n = orbits.job.group.field.degree();
        let k = orbits.job.k;
        let modulus = orbits.job.group.modulus.least;
        let scalars =
            if orbits.job.is_for_all_classes() { Scalars::all(modulus) } else { Scalars::one(modulus) };
        // Copying a row costs about as much as eight terms that use it. It pays with few scalars, in the
        // plans where each row serves many terms.
        let few = if n >= 5 { 3 } else { 2 };
        let points_in_lanes = scalars.values.len() <= few && n + k.min(1) >= 5;
        let scalars =
            if points_in_lanes { scalars.tiled(1, 1) } else { scalars.tiled(LANES, widest_tile(level)) };

        let terms = 1.0 + plans[0].symbols.len() as f64 * monomials::count(n, n * (k + 1)) as f64 / 2.0;
        let unit_nanoseconds = TERM_NANOSECONDS * terms * scalars.values.len().max(LANES) as f64;
        let largest_block = ((TASK_NANOSECONDS / unit_nanoseconds) as usize).next_multiple_of(BATCH);
        let walk = Walk::new(orbits, scalars, largest_block.clamp(BATCH, BLOCK))?;

        let forms_at = |start: &Start| {
            let forms = plans[start.lattice].forms_modulo(&start.multiples, modulus);
            forms.iter().map(|form| form.map(|x| centered(x, modulus) as f64)).collect()
        };
        let short = if walk.short_length < walk.block.len() { walk.short_length } else { 0 };
        let blocks = [batches(n, &walk.block), batches(n, &walk.block[..short])];
        let forms = orbits.starts.iter().map(forms_at).collect();
        Ok(Self { walk, level, forms, blocks, points_in_lanes, unit_nanoseconds })
    }

    /// Twice the weighted sum of F for each class, as an integer: a residue, or in fixed point. There is a
    /// scheme for each wide class.
    pub(super) fn sums(
        &self,
        arithmetic: Arithmetic,
        schemes: &[HornerScheme],
        progress: &Share,
    ) -> Vec<i128> {
        let scale = if arithmetic == Arithmetic::Float { (1u64 << FRACTION_BITS) as f64 } else { 1.0 };
        let integers = |_, sums: &[f64], _| sums.iter().map(|sum| (sum * scale) as i128).collect();
        self.lists(arithmetic, schemes, (1, &integers), progress).remove(0)
    }

    /// So many lists of sums. `convert` makes them for one tile, from its wide class, what the kernel gives, and its length.
    pub(super) fn lists(
        &self,
        arithmetic: Arithmetic,
        schemes: &[HornerScheme],
        (lists, convert): (usize, Conversion),
        progress: &Share,
    ) -> Vec<Vec<i128>> {
        let walk = &self.walk;
        let starts = &self.walk.orbits.starts;
        let scalars = &walk.scalars;
        let table = BernoulliTable::new(scalars, schemes[0].weight, arithmetic);
        let kernel = |start: usize, translate: &Translate| {
            let lattice = starts[start].lattice;
            let mut sums = vec![0; lists * scalars.values.len()];
            for tile in &scalars.tiles {
                let pass = Pass {
                    scheme: &schemes[lattice],
                    table: &table,
                    forms: &self.forms[start],
                    batches: &self.blocks[usize::from(translate.is_short)],
                    multiplier: &multiplier(translate, scalars.values[tile.start], scalars.modulus),
                    points_in_lanes: self.points_in_lanes,
                };
                let found = convert(lattice, &pass.run(self.level, tile.len()), tile.len());
                for (sums, found) in sums.chunks_mut(scalars.values.len()).zip(found.chunks(tile.len())) {
                    sums[tile.clone()].copy_from_slice(found);
                }
            }
            sums
        };
        let started = Instant::now();
        let sums = walk.sums(lists, self.unit_nanoseconds * walk.block.len() as f64, progress, kernel);
        tracing::debug!(
            modulus = walk.orbits.job.group.modulus.text,
            ?arithmetic,
            terms = starts.iter().map(|start| schemes[start.lattice].terms).sum::<usize>(),
            pairs = walk.pairs,
            seconds = started.elapsed().as_secs_f64(),
            "kernel"
        );
        sums
    }
}

type Conversion<'a> = &'a (dyn Fn(usize, &[f64], usize) -> Vec<i128> + Sync);

/// That of a `Pass`, for a translate times a scalar.
fn multiplier(translate: &Translate, scalar: u64, modulus: u64) -> Vec<Reals> {
    let entry = |multiple: &Coordinates, i: usize| centered(multiple[i] * scalar % modulus, modulus) as f64;
    let row = |i: usize| {
        std::array::from_fn(|j| translate.multiples.get(j).map_or(0.0, |multiple| entry(multiple, i)))
    };
    (0..translate.multiples.len()).map(row).collect()
}

fn batches(degree: usize, units: &[Signed]) -> Vec<Batch> {
    let mut batches = Vec::new();
    for (sign, is_negated) in [(1.0, false), (-1.0, true)] {
        let chosen: Vec<&Signed> = units.iter().filter(|unit| unit.is_negated == is_negated).collect();
        batches.extend(chosen.chunks(BATCH).map(|chunk| {
            let mut coordinates = vec![[0.0; BATCH]; degree];
            for (i, row) in coordinates.iter_mut().enumerate() {
                row.iter_mut().zip(chunk).for_each(|(x, unit)| *x = unit.element[i].into());
            }
            Batch { length: chunk.len(), coordinates, sign }
        }));
    }
    batches
}
