//! The time and memory of the Bernoulli engine. The constants were fitted on one core with AVX-512.

use crate::arith::monomials::count;
use crate::engine::{Cost, FieldSize, JobSize};

fn terms(field: FieldSize, k: usize) -> f64 {
    // Symbols share more of their terms the higher the degree, and fewer at negative s.
    let share = if k == 0 { 1.4 / field.degree as f64 } else { 0.6 };
    share * field.chains().symbols * count(field.degree, field.degree * (k + 1)) as f64
}

/// Whether the error bound of floats is likely to be below 1/w. That is about N, and a class has so many terms.
fn suits_floats(job: &JobSize) -> bool {
    let points = job.orbit.unwrap_or(job.pairs / job.characters);
    job.k == 0 && points * terms(job.field, 0) / job.field.class_number * (job.least as f64) < 1e12
}

/// The passes of the kernel: one in floats, or one for each prime.
fn passes(job: &JobSize) -> f64 {
    if suits_floats(job) {
        return 1.0;
    }
    let log = |x: u64| f64::from(x.max(1).ilog2()) + 0.5;
    let k = job.k as f64;
    let gamma = (log(job.k as u64) - 4.0).max(0.0);
    let bits = (k + 0.5).max(1.0) * (log(job.field.discriminant) + log(job.norm))
        + job.field.degree as f64 * k * gamma;
    ((bits + log(job.least) + 8.0 + SPARE_BITS as f64) / 23.0).ceil()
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
    let table = least * (150.0 + planes * (10.0 + planes));
    let kernel = kernel_nanoseconds(job, kept * terms);
    Cost {
        per_field: 3e5 + 3.0 * job.field.chains().one_try,
        per_k: if job.k == 0 {
            30.0 * n * terms
        } else {
            passes * (terms * n * n * (6.0 + 1.5 * k) + 15.0 * planes * planes * symbols)
        },
        per_job: job.of_zeros().per_job
            + passes * (kernel + table + 100.0 * n * n * symbols)
            + 50.0 * passes * passes * job.values(),
        bytes: symbols * (2500.0 + 20.0 * f64::from(1 << job.field.degree))
            + terms * (16.0 + 24.0 * kept * passes)
            + least * (10.0 * planes + 24.0)
            + job.values() * (70.0 + 8.0 * passes),
    }
}

/// One pass. A point costs at least a vector for each term, and a few more to find its rows.
fn kernel_nanoseconds(job: &JobSize, terms: f64) -> f64 {
    let (points, scalars, terms) = match job.orbit {
        Some(orbit) => (orbit, 1.0, terms / job.field.class_number),
        None => (job.pairs / job.scalars, job.scalars, terms),
    };
    // Each coset of the units, and each block, costs a pass over the classes of the scalars.
    let calls = (job.values() / scalars).max(1.0) + points / 768.0;
    // With no scalars beside it, each form waits for its row, which at large N is outside the cache.
    let forms = job.field.degree as f64 * job.field.chains().symbols / job.field.class_number;
    let waiting =
        job.orbit.map_or(0.0, |points| points * forms * (1.5 + job.least.min(1_000_000) as f64 / 7e4));
    (terms + 5.0) * (10.0 + points * (scalars + 10.0) * if job.k == 0 { 0.09 } else { 0.13 })
        + 10.0 * calls * scalars
        + waiting
}

/// The product of the primes passes the bound on w·ζ by this many bits, which a fault would fill.
pub(super) const SPARE_BITS: u64 = 20;
