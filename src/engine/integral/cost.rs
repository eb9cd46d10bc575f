//! The time and memory of the integral engine. The constants were fitted on one core with AVX-512.

use super::kernel::Layout;
use crate::engine::{Cost, FieldSize, JobSize};

/// The smoothed chains, beside those with no condition.
fn inflation(field: FieldSize) -> f64 {
    if field.degree == 2 { 1.8 } else { 1.2 }
}

fn symbols(field: FieldSize) -> f64 {
    inflation(field) * field.chains().symbols
}

/// The chains and tables for one prime, from one grid.
pub(super) fn setup_nanoseconds(field: FieldSize) -> f64 {
    let n = field.degree as f64;
    1e5 + inflation(field) * field.chains().one_try + symbols(field) * (2e3 + 10.0 * n * n * n)
}

/// The part of a job's time that is in proportion to the symbols.
pub(super) fn kernel_nanoseconds(job: &JobSize) -> f64 {
    if job.vanishes() {
        return 0.0;
    }
    let (n, units) = (job.field.degree as f64, job.pairs / job.scalars);
    symbols(job.field)
        * (30.0
            + 3.0 * n * n
            + 0.5 * n * n * n
            + 0.45 * Layout::typical_cycles(job.field.degree, job.least, units, job.scalars))
}

pub(super) fn estimate(job: &JobSize) -> Cost {
    if job.vanishes() {
        return job.of_zeros();
    }
    let least = job.least as f64;
    let calls = (job.order / job.scalars / 2.0).max(1.0) + (job.pairs / job.scalars).sqrt() / 10.0;
    Cost {
        per_field: setup_nanoseconds(job.field),
        per_k: 0.0,
        per_job: job.of_zeros().per_job
            + 60.0 * least
            + calls * (2e3 + 15.0 * job.scalars)
            + kernel_nanoseconds(job),
        bytes: symbols(job.field) * 1300.0 + 50.0 * least + 90.0 * job.order,
    }
}
