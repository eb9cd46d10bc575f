//! The time and memory of the Bernoulli engine.
//! The constants are fitted, on one core with AVX-512, to the cases of `scripts/check_estimates.py`.

use super::moments;
use crate::arith::monomials::count;
use crate::arith::remainders::SPARE_BITS;
use crate::engine::size::uncached_share;
use crate::engine::{Cost, FieldSize, JobSize};

/// The share of its terms that a symbol has to itself: this over n at s = 0, and this at negative s.
const OWN_TERMS_AT_ZERO: f64 = 1.4;
const OWN_TERMS: f64 = 0.6;

/// Floats tend to suffice while N times the terms that a class adds up is below this.
const FLOAT_REACH: f64 = 1e12;

/// The bits of a prime, and those of w beside N.
const PRIME_BITS: f64 = 23.0;
const DENOMINATOR_BITS: f64 = 8.0;

/// Making the plans: in all, and over the time of one grid.
const PLAN_NANOSECONDS: f64 = 3e5;
const PLAN_GRIDS: f64 = 3.0;

/// A coefficient: in floats, times n; modulo a prime, times n², in all and for each k.
const FLOAT_TERM_NANOSECONDS: f64 = 30.0;
const MODULAR_TERM_NANOSECONDS: f64 = 6.0;
const HORNER_NANOSECONDS: f64 = 1.5;

/// Miller's recurrence costs as much as Horner's rule at this k.
const RECURRENCE_K: f64 = 20.0;

/// A symbol in one pass: its expansion, times the square of the weight, and its forms, times n².
const EXPANSION_NANOSECONDS: f64 = 15.0;
const FORMS_NANOSECONDS: f64 = 100.0;

/// Each residue of the table, and each of its entries beside their polynomials.
const RESIDUE_NANOSECONDS: f64 = 150.0;
const ENTRY_NANOSECONDS: f64 = 10.0;

/// Lifting a value, times the square of the passes.
const LIFT_NANOSECONDS: f64 = 50.0;

/// A term of the kernel: to start it, and in each lane, in floats and modulo a prime.
const START_NANOSECONDS: f64 = 10.0;
const FLOAT_LANE_NANOSECONDS: f64 = 0.09;
const MODULAR_LANE_NANOSECONDS: f64 = 0.13;

/// Finding the rows of a point costs as much as so many terms, and so many lanes.
const LOCATING_TERMS: f64 = 5.0;
const LOCATING_LANES: f64 = 10.0;

/// The units of a block, and each scalar of one of its translates.
const BLOCK_UNITS: f64 = 768.0;
const SCALAR_NANOSECONDS: f64 = 10.0;

/// A lone row, in the cache and outside it.
const CACHED_ROW_NANOSECONDS: f64 = 1.5;
const UNCACHED_ROW_NANOSECONDS: f64 = 14.3;

/// Each entry of a longer row outside the cache.
const UNCACHED_ENTRY_NANOSECONDS: f64 = 2.0;

const SYMBOL_BYTES: f64 = 2500.0;
const FACE_BYTES: f64 = 20.0;
const TERM_BYTES: f64 = 16.0;
const SCHEME_TERM_BYTES: f64 = 24.0;
const RESIDUE_BYTES: f64 = 24.0;
const ENTRY_BYTES: f64 = 10.0;
const VALUE_BYTES: f64 = 70.0;
const VALUE_PASS_BYTES: f64 = 8.0;

fn terms(field: FieldSize, k: usize) -> f64 {
    // Symbols share more of their terms the higher the degree, and fewer at negative s.
    let share = if k == 0 { OWN_TERMS_AT_ZERO / field.degree as f64 } else { OWN_TERMS };
    share * field.chains().symbols * count(field.degree, field.degree * (k + 1)) as f64
}

/// Whether the error bound of floats is likely to be below 1/w. That is about N, and a class has so many terms.
fn suits_floats(job: &JobSize) -> bool {
    let points = job.orbit.unwrap_or(job.pairs / job.characters);
    job.k == 0 && points * terms(job.field, 0) / job.field.class_number * (job.least as f64) < FLOAT_REACH
}

/// The passes of the kernel: one in floats, or one for each prime.
fn passes(job: &JobSize) -> f64 {
    if suits_floats(job) {
        return 1.0;
    }
    let log = |x: u64| f64::from(x.max(1).ilog2()) + 0.5;
    let k = job.k as f64;
    let gamma = log(job.k as u64).max(1.0) - 4.0;
    let bits = (k + 0.5).max(1.0) * (log(job.field.discriminant) + log(job.norm))
        + job.field.degree as f64 * k * gamma;
    ((bits + log(job.least) + DENOMINATOR_BITS + SPARE_BITS as f64) / PRIME_BITS).ceil()
}

pub(super) fn estimate(job: &JobSize) -> Cost {
    if job.vanishes() {
        return job.of_zeros();
    }
    let n = job.field.degree as f64;
    let k = job.k as f64;
    let least = job.least as f64;
    let symbols = job.field.chains().symbols;
    let passes = passes(job);
    let terms = terms(job.field, job.k);
    let planes = n * (k + 1.0);
    // Below N = 3 the terms with an odd exponent are left out.
    let kept = if job.least <= 2 && job.k > 0 { 2.0 / (1u64 << job.field.degree) as f64 } else { 1.0 };
    let table = least * (RESIDUE_NANOSECONDS + planes * (ENTRY_NANOSECONDS + planes));
    let kernel = kernel_nanoseconds(job, kept * terms);
    let block = job.orbit.unwrap_or(job.pairs / job.order.max(job.scalars)).min(BLOCK_UNITS) as usize;
    let has_moments = job.k > 0 && moments::suits(planes as usize, job.least, block);
    let kernel_passes = if has_moments { 1.0 } else { passes };
    Cost {
        per_field: PLAN_NANOSECONDS + PLAN_GRIDS * job.field.chains().one_try,
        per_k: if job.k == 0 {
            FLOAT_TERM_NANOSECONDS * n * terms
        } else {
            passes
                * (terms * n * n * (MODULAR_TERM_NANOSECONDS + HORNER_NANOSECONDS * k.min(RECURRENCE_K))
                    + EXPANSION_NANOSECONDS * planes * planes * symbols)
        },
        per_job: job.of_zeros().per_job
            + kernel_passes * (kernel + table + FORMS_NANOSECONDS * n * n * symbols)
            + LIFT_NANOSECONDS * passes * passes * job.values(),
        bytes: symbols * (SYMBOL_BYTES + FACE_BYTES * f64::from(1 << job.field.degree))
            + terms * (TERM_BYTES + SCHEME_TERM_BYTES * kept * passes)
            + least * (ENTRY_BYTES * planes + RESIDUE_BYTES)
            + job.values() * (VALUE_BYTES + VALUE_PASS_BYTES * passes),
    }
}

/// One pass. A point costs at least a vector for each term, and a few more to find its rows.
fn kernel_nanoseconds(job: &JobSize, terms: f64) -> f64 {
    let (points, scalars, terms) = match job.orbit {
        Some(orbit) => (orbit, 1.0, terms / job.field.class_number),
        None => (job.pairs / job.scalars, job.scalars, terms),
    };
    // Each coset of the units, and each block, costs a pass over the classes of the scalars.
    let calls = (job.values() / scalars).max(1.0) + points / BLOCK_UNITS;
    // With no scalars beside it, each form waits for its row, which at large N is outside the cache.
    let forms = job.field.degree as f64 * job.field.chains().symbols / job.field.class_number;
    let waiting = job.orbit.map_or(
        job.pairs * forms * UNCACHED_ENTRY_NANOSECONDS * uncached_share(job.least),
        |points| {
            points * forms * (CACHED_ROW_NANOSECONDS + UNCACHED_ROW_NANOSECONDS * uncached_share(job.least))
        },
    );
    let lane = if job.k == 0 { FLOAT_LANE_NANOSECONDS } else { MODULAR_LANE_NANOSECONDS };
    (terms + LOCATING_TERMS) * (START_NANOSECONDS + points * (scalars + LOCATING_LANES) * lane)
        + SCALAR_NANOSECONDS * calls * scalars
        + waiting
}
