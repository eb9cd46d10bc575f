//! The time and memory of the Bernoulli engine. The constants were fitted on one core with AVX-512.

use super::modular::SPARE_BITS;
use crate::arith::MAX_DEGREE;
use crate::arith::monomials::count;
use crate::engine::{Cost, FieldSize, JobSize};

/// By degree: the symbols in the plans of all classes, over √D. By the class number formula, h·R is
/// about proportional to √D.
const SYMBOLS: [f64; MAX_DEGREE] = [1.0, 0.4, 0.25, 0.15, 0.1, 0.1, 0.12, 0.5, 2.0];

/// By degree: the nanoseconds that one try of a grid takes for each symbol.
const GRID_NANOSECONDS: [f64; MAX_DEGREE] = [1e3, 5e3, 1e4, 1.5e4, 2e4, 3e4, 5e4, 1e5, 2e5];

fn symbols(field: FieldSize) -> f64 {
    1.0 + SYMBOLS[field.degree - 1] * (field.discriminant as f64).sqrt()
}

fn terms(field: FieldSize, k: usize) -> f64 {
    // Symbols share more of their terms the higher the degree, and fewer at negative s.
    let share = if k == 0 { 1.4 / field.degree as f64 } else { 0.6 };
    share * symbols(field) * count(field.degree, field.degree * (k + 1)) as f64
}

/// The passes of the kernel: one in floats, or one for each prime.
fn passes(job: &JobSize) -> f64 {
    if job.k == 0 {
        return 1.0;
    }
    let log = |x: u64| f64::from(x.max(1).ilog2()) + 0.5;
    let (k, gamma) = (job.k as f64, (log(job.k as u64) - 4.0).max(0.0));
    let bits =
        (k + 0.5) * (log(job.field.discriminant) + log(job.norm)) + job.field.degree as f64 * k * gamma;
    ((bits + log(job.least) + 8.0 + SPARE_BITS as f64) / 23.0).ceil()
}

pub(super) fn estimate(job: &JobSize) -> Cost {
    let (n, k, least) = (job.field.degree as f64, job.k as f64, job.least as f64);
    let (passes, terms_at_zero, terms) = (passes(job), terms(job.field, 0), terms(job.field, job.k));
    let lanes = job.orbit.map_or_else(|| 0.4 * job.norm as f64 * (1.0 + 16.0 / least), |orbit| 16.0 * orbit);
    let kernel = if job.k == 0 { 0.06 } else { 0.15 } * lanes * (terms + 2.0);
    // Below N = 3 the terms with an odd exponent are left out.
    let kept = if job.least <= 2 { 2.0 / (1u64 << job.field.degree) as f64 } else { 1.0 };
    Cost {
        per_field: 1e5 + 3.0 * symbols(job.field) * GRID_NANOSECONDS[job.field.degree - 1],
        per_k: terms * passes * n * n * (4.0 + 2.0 * k),
        per_job: 4e4 + passes * (kernel + 20.0 * terms_at_zero + 200.0 * least),
        bytes: terms * (16.0 + 24.0 * kept * passes)
            + least * (10.0 * n * (k + 1.0) + 24.0)
            + job.classes * (100.0 + 8.0 * passes),
    }
}

/// How many grids to try when jobs of this cost are ahead: a small share of their time, since
/// further tries gain less and less.
pub(super) fn grid_tries(field: FieldSize, nanoseconds: f64) -> usize {
    let one_try = symbols(field) * GRID_NANOSECONDS[field.degree - 1];
    ((0.08 * nanoseconds / one_try) as usize).clamp(1, 200)
}
