//! The time and memory of the reference engine, and the work that it may do in a given time.

use crate::arith::MAX_DEGREE;
use crate::dedekind::TERM_LIMIT;
use crate::engine::{Cost, JobSize};

/// One term handled in the reduction, and one product of Bernoulli values.
const TERM_NANOSECONDS: f64 = 7e3;
const PRODUCT_NANOSECONDS: f64 = 100.0;

/// The terms that are handled for each that is left.
const HANDLED_TERMS: f64 = 3.0;

const VALUE_BYTES: f64 = 100.0;

/// By degree: the unimodular sums of all classes, over h·R.
const SUMS: [f64; MAX_DEGREE] = [1.0, 4.0, 100.0, 2e3, 5e4, 2e6, 1e8, 1e10, 1e12, 1e14];

pub(super) fn estimate(job: &JobSize) -> Cost {
    let sums = SUMS[job.field.degree - 1] * job.field.volume;
    let points = job.orbit.map_or(job.pairs.max(job.order), |orbit| orbit / job.field.class_number);
    Cost {
        per_field: HANDLED_TERMS * sums * TERM_NANOSECONDS,
        per_k: 0.0,
        per_job: sums * points * PRODUCT_NANOSECONDS,
        bytes: VALUE_BYTES * job.values(),
    }
}

pub(super) fn most_terms(seconds: f64) -> u64 {
    ((seconds * 1e9 / TERM_NANOSECONDS) as u64).min(3 * TERM_LIMIT)
}

pub(super) fn most_products(seconds: f64) -> u64 {
    (seconds * 1e9 / PRODUCT_NANOSECONDS) as u64
}
