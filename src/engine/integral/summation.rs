//! The smoothed values Z of one job: the kernel over the walk, a few hundred symbols at a time.

use std::sync::Mutex;
use std::time::Instant;

use fearless_simd::Level;

use super::kernel::call::{Call, Cone, LARGEST_BLOCK, MOST_CONES, Shape};
use super::kernel::{Kernel, Layout, Priced, Vectors, Work};
use super::plan::{Plan, Symbol};
use super::table::plane_length;
use crate::arith::MAX_DEGREE;
use crate::cocycle::FramesModulo;
use crate::engine::walk::{Orbits, Scalars, Start, Walk};
use crate::runtime::error::{Result, certify};
use crate::runtime::memo::lock;
use crate::runtime::parallel;
use crate::runtime::progress::Share;

/// A call of the kernel costs about as much as putting so many units into the block.
const UNITS_FOR_A_CALL: f64 = 100.0;

/// What a call takes apart from its symbols.
const CALL_NANOSECONDS: f64 = 1e3;

/// For each class, the weighted sum of scale·(Z⁺ + Z⁻) over the walk. There is a plan for each wide class.
pub(super) fn sums(
    orbits: &Orbits,
    plans: &[Plan],
    ell: u64,
    level: Level,
    progress: &Share,
) -> Result<Vec<i128>> {
    let modulus = &orbits.job.group.modulus;
    let walk = Walk::new(orbits, Scalars::all(modulus.least), largest_block(orbits))?;
    let symbols: Vec<&Symbol> = plans.iter().flat_map(|plan| &plan.symbols).collect();
    check_room(&symbols, &walk)?;

    let shape = Shape::new(orbits.job.group.field.degree(), modulus.least, ell);
    let Priced { layout, nanoseconds } =
        Layout::fastest(shape, Vectors::of(level), work(&symbols, &walk, ell));
    let kernel = Kernel::new(shape, level, layout, &walk.scalars, (&walk.block, walk.short_length), &symbols);
    let frames_at = |start: &Start| plans[start.lattice].frames.modulo(&start.multiples, modulus.least);
    let frames = orbits.starts.iter().map(frames_at).collect();
    let summation = Summation { walk: &walk, plans, kernel, frames, symbol_nanoseconds: nanoseconds };

    let started = Instant::now();
    let sums = summation.of_all_parts(progress);
    let seconds = started.elapsed().as_secs_f64();
    tracing::debug!(
        modulus = modulus.text,
        ell,
        ?layout,
        symbols = symbols.len(),
        pairs = walk.pairs,
        seconds,
        "kernel"
    );
    Ok(sums)
}

/// Each point adds two entries of each table, padding and carries add less than the same on one block of 2^12, and a sum is
/// a difference of two.
fn check_room(symbols: &[&Symbol], walk: &Walk) -> Result<()> {
    let mass: f64 = symbols.iter().map(|symbol| symbol.largest + 256.0).sum();
    certify!(mass * (walk.pairs + LARGEST_BLOCK as f64) < 2f64.powi(120), "the sums could pass 127 bits");
    Ok(())
}

fn work(symbols: &[&Symbol], walk: &Walk, ell: u64) -> Work {
    let digits: usize = symbols.iter().map(|symbol| symbol.digits.len()).sum();
    let planes = (digits / plane_length(ell)) as f64 / symbols.len().max(1) as f64;
    Work { units: walk.block.len() as f64, scalars: walk.scalars.values.len() as f64, planes }
}

/// A *part* is as many symbols of each plan as one call of the kernel takes.
struct Summation<'a> {
    walk: &'a Walk<'a>,
    plans: &'a [Plan],
    kernel: Kernel<'a>,
    /// For each start.
    frames: Vec<FramesModulo<'a>>,
    symbol_nanoseconds: f64,
}

impl Summation<'_> {
    fn of_all_parts(&self, progress: &Share) -> Vec<i128> {
        let longest = self.plans.iter().map(|plan| plan.symbols.len()).max().unwrap_or(0);
        match longest.div_ceil(MOST_CONES) {
            ..=1 => self.of_part(0, progress),
            parts => {
                let of_part = |part| self.of_part(part, &progress.part(1.0 / parts as f64));
                let total = Mutex::new(Vec::new());
                parallel::for_each(parts, &|part| {
                    let sums = of_part(part);
                    add(&mut lock(&total), sums);
                });
                std::mem::take(&mut lock(&total))
            }
        }
    }

    fn of_part(&self, part: usize, progress: &Share) -> Vec<i128> {
        let cones: Vec<Vec<Cone>> = (0..self.frames.len()).map(|start| self.cones(start, part)).collect();
        let most = cones.iter().map(Vec::len).max().unwrap_or(0);
        let nanoseconds = CALL_NANOSECONDS + self.symbol_nanoseconds * most as f64;
        self.walk
            .sums(1, nanoseconds, progress, |start, translate| {
                self.kernel.run(&Call {
                    cones: &cones[start],
                    multiples: &translate.multiples,
                    is_short: translate.is_short,
                })
            })
            .remove(0)
    }

    fn cones(&self, start: usize, part: usize) -> Vec<Cone<'_>> {
        let orbits = self.walk.orbits;
        let symbols =
            self.plans[orbits.starts[start].lattice].symbols.chunks(MOST_CONES).nth(part).unwrap_or_default();
        symbols
            .iter()
            .map(|symbol| cone(symbol, &self.frames[start], orbits.job.group.field.degree()))
            .collect()
    }
}

/// The size that balances making the block against the calls on its translates.
fn largest_block(orbits: &Orbits) -> usize {
    let (residues, integers) = orbits.job.group.modulus.totients();
    let balanced = (UNITS_FOR_A_CALL * (residues / integers) as f64).sqrt() as usize;
    balanced.next_multiple_of(256).clamp(256, LARGEST_BLOCK)
}

fn cone<'a>(symbol: &'a Symbol, frames: &FramesModulo, degree: usize) -> Cone<'a> {
    let mut forms = [[0; MAX_DEGREE]; MAX_DEGREE];
    for (form, coordinates) in forms.iter_mut().zip(symbol.forms.chunks_exact(degree)) {
        *form = frames.form(symbol.ideal, coordinates.iter().copied()).map(|x| x as u32);
    }
    Cone { symbol, forms }
}

/// An empty list counts as zeros.
fn add(sums: &mut Vec<i128>, others: Vec<i128>) {
    sums.resize(sums.len().max(others.len()), 0);
    sums.iter_mut().zip(others).for_each(|(sum, other)| *sum += other);
}
