//! The smoothed values Z of one job: the kernel over the walk, a few hundred symbols at a time.

use std::time::Instant;

use fearless_simd::Level;
use rayon::prelude::*;

use super::kernel::call::{Call, Cone, LARGEST_BLOCK, MOST_CONES, Shape};
use super::kernel::{Kernel, Layout, Vectors, Work};
use super::plan::{Plan, Symbol};
use super::table::plane_length;
use crate::arith::MAX_DEGREE;
use crate::cocycle::FramesModulo;
use crate::engine::walk::{Orbits, Scalars, Start, Walk};
use crate::runtime::error::{Result, certify};
use crate::runtime::progress::Share;

/// A call of the kernel costs about as much as putting so many units into the block.
const UNITS_FOR_A_CALL: f64 = 100.0;

/// For each class, the weighted sum of scale·(Z⁺ + Z⁻) over the walk. There is a plan for each wide class.
pub(super) fn sums(
    orbits: &Orbits,
    plans: &[Plan],
    ell: u64,
    level: Level,
    progress: &Share,
) -> Result<Vec<i128>> {
    let modulus = &orbits.job.group.modulus;
    let degree = orbits.job.group.field.degree();
    let walk = Walk::new(orbits, Scalars::all(modulus.least), largest_block(orbits))?;
    let symbols: Vec<&Symbol> = plans.iter().flat_map(|plan| &plan.symbols).collect();
    // Each point adds two entries of each table, padding and carries add less than the same on one block of 2^12,
    // and a sum is a difference of two.
    let mass: f64 = symbols.iter().map(|symbol| symbol.largest + 256.0).sum();
    certify!(mass * (walk.pairs + LARGEST_BLOCK as f64) < 2f64.powi(120), "the sums could pass 127 bits");

    let digits: usize = symbols.iter().map(|symbol| symbol.digits.len()).sum();
    let planes = (digits / plane_length(ell)) as f64 / symbols.len().max(1) as f64;
    let work = Work { units: walk.block.len() as f64, scalars: walk.scalars.values.len() as f64, planes };
    let shape = Shape::new(degree, modulus.least, ell);
    let (layout, symbol_nanoseconds) = Layout::fastest(shape, Vectors::of(level), work);
    let kernel = Kernel::new(shape, level, layout, &walk.scalars, (&walk.block, walk.short_length), &symbols);

    let frames_at = |start: &Start| plans[start.lattice].frames.modulo(&start.multiples, modulus.least);
    let frames: Vec<FramesModulo> = orbits.starts.iter().map(frames_at).collect();
    let longest = plans.iter().map(|plan| plan.symbols.len()).max().unwrap_or(0);
    let parts = longest.div_ceil(MOST_CONES).max(1);
    let sums_of_part = |part: usize| {
        let cones_at = |(start, frames): (&Start, &FramesModulo)| -> Vec<Cone> {
            let symbols = plans[start.lattice].symbols.chunks(MOST_CONES).nth(part).unwrap_or_default();
            symbols.iter().map(|symbol| cone(symbol, frames, degree)).collect()
        };
        let cones: Vec<Vec<Cone>> = orbits.starts.iter().zip(&frames).map(cones_at).collect();
        let nanoseconds = 1e3 + symbol_nanoseconds * longest.min(MOST_CONES) as f64;
        walk.sums(nanoseconds, &progress.part(1.0 / parts as f64), |start, translate| {
            kernel.run(&Call {
                cones: &cones[start],
                multiples: &translate.multiples,
                is_short: translate.is_short,
            })
        })
    };
    let started = Instant::now();
    let sums = if parts == 1 {
        sums_of_part(0)
    } else {
        (0..parts).into_par_iter().panic_fuse().map(sums_of_part).reduce(Vec::new, add)
    };
    let seconds = started.elapsed().as_secs_f64();
    tracing::debug!(
        modulus = modulus.text,
        ell,
        ?layout,
        symbols = symbols.len(),
        planes,
        pairs = walk.pairs,
        seconds,
        "kernel"
    );
    Ok(sums)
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
fn add(mut sums: Vec<i128>, others: Vec<i128>) -> Vec<i128> {
    sums.resize(sums.len().max(others.len()), 0);
    sums.iter_mut().zip(others).for_each(|(sum, other)| *sum += other);
    sums
}
