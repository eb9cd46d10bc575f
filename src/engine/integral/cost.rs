//! The time and memory of the integral engine. The constants were fitted on one core with AVX-512.

use super::kernel::call::Shape;
use super::kernel::{Layout, Vectors, Work};
use crate::engine::{Cost, FieldSize, JobSize};

/// Estimates are made before ℓ is chosen, and are the same on every machine.
pub(super) const TYPICAL_PRIME: u64 = 19;

/// The smoothed chains, beside those with no condition.
fn inflation(field: FieldSize) -> f64 {
    if field.degree == 2 { 1.8 } else { 1.2 }
}

fn symbols(field: FieldSize) -> f64 {
    inflation(field) * field.chains().symbols
}

/// The chains and tables for one prime, from one grid.
pub(super) fn setup_nanoseconds(field: FieldSize, ell: u64) -> f64 {
    let n = field.degree as f64;
    let table = (3.0 * n + 6.0) * ell as f64;
    1e5 + inflation(field) * field.chains().one_try + symbols(field) * (1.5e3 + 10.0 * n * n * n + table)
}

/// About the planes of an average table. An entry is ℓ·(ℓ/2π)^(n−1) times the chance that all a_j·t are small.
fn planes(degree: usize, ell: u64) -> f64 {
    // A logarithm that every machine rounds alike.
    let log = f64::from((ell * ell * ell * ell).ilog2()) / 4.0 - 1.5;
    let bits = 0.42 * degree as f64 * log + 1.0;
    (bits / 8.0 + 0.4).max(1.0)
}

/// One symbol at all points of a job.
fn symbol_nanoseconds(job: &JobSize, ell: u64, vectors: Option<Vectors>) -> f64 {
    let degree = job.field.degree;
    let work = Work { units: job.pairs / job.scalars, scalars: job.scalars, planes: planes(degree, ell) };
    let n = degree as f64;
    30.0 + 3.0 * n * n
        + 0.5 * n * n * n
        + Layout::fastest(Shape::new(degree, job.least, ell), vectors, work).1
}

/// The kernel has about N bytes of tables for each residue a_j that occurs.
fn table_bytes(job: &JobSize, ell: u64) -> f64 {
    (job.field.degree as f64 * symbols(job.field)).min(ell as f64) * job.least as f64
}

/// The part of a job's time that depends on the symbols, with a given prime and vectors.
pub(super) fn kernel_nanoseconds_with(job: &JobSize, ell: u64, vectors: Option<Vectors>) -> f64 {
    // Work for which this time matters repays a search among grids, which shortens the chains from degree 4 on.
    let searched = if job.field.degree >= 4 { 0.65 } else { 1.0 };
    searched * symbols(job.field) * symbol_nanoseconds(job, ell, vectors) + 0.5 * table_bytes(job, ell)
}

pub(super) fn kernel_nanoseconds(job: &JobSize) -> f64 {
    if job.vanishes() { 0.0 } else { kernel_nanoseconds_with(job, TYPICAL_PRIME, Some(Vectors::WIDEST)) }
}

pub(super) fn estimate(job: &JobSize) -> Cost {
    if job.vanishes() {
        return job.of_zeros();
    }
    let least = job.least as f64;
    let calls = (job.order / job.scalars / 2.0).max(1.0) + (job.pairs / job.scalars).sqrt() / 10.0;
    Cost {
        per_field: setup_nanoseconds(job.field, TYPICAL_PRIME),
        per_k: 0.0,
        per_job: job.of_zeros().per_job
            + 60.0 * least
            + calls * (2e3 + 15.0 * job.scalars)
            + kernel_nanoseconds(job),
        bytes: symbols(job.field) * 1300.0
            + 20.0 * least
            + 2.0 * table_bytes(job, TYPICAL_PRIME)
            + 90.0 * job.order,
    }
}
