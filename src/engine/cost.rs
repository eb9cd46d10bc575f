//! Estimates of the time and memory of a job, from the degree and discriminant alone.
//!
//! Shards are cut by these numbers, so they use only operations that every machine rounds alike.
//! The constants were fitted on one core with AVX-512.

use super::bernoulli::exact::SPARE_BITS;
use crate::arith::MAX_DEGREE;
use crate::arith::monomials::count;
use crate::field::Order;

/// By degree: the symbols in the plans of all classes, over √D. By the class number formula, h·R is
/// about proportional to √D.
const SYMBOLS: [f64; MAX_DEGREE] = [1.0, 0.4, 0.25, 0.15, 0.1, 0.1, 0.12, 0.5, 2.0];

/// By degree: the nanoseconds that one try of a grid takes for each symbol.
const GRID_NANOSECONDS: [f64; MAX_DEGREE] = [1e3, 5e3, 1e4, 1.5e4, 2e4, 3e4, 5e4, 1e5, 2e5];

#[derive(Clone, Copy)]
pub(crate) struct FieldSize {
    pub(crate) degree: usize,
    pub(crate) discriminant: u64,
}

#[derive(Clone, Copy)]
pub(crate) struct JobSize {
    pub(crate) k: usize,
    pub(crate) norm: u64,
    /// The least positive integer in the modulus.
    pub(crate) least: u64,
    /// For one class, the size of its orbit if it is known.
    pub(crate) orbit: Option<f64>,
}

impl FieldSize {
    pub(crate) fn of(order: &Order) -> Self {
        Self { degree: order.degree(), discriminant: order.discriminant.to_u64().unwrap_or(u64::MAX) }
    }

    fn symbols(self) -> f64 {
        1.0 + SYMBOLS[self.degree - 1] * (self.discriminant as f64).sqrt()
    }

    fn terms(self, k: usize) -> f64 {
        // Symbols share more of their terms the higher the degree, and fewer at negative s.
        let share = if k == 0 { 1.4 / self.degree as f64 } else { 0.6 };
        share * self.symbols() * count(self.degree, self.degree * (k + 1)) as f64
    }

    /// The passes of the kernel: one in floats, or one for each prime.
    fn passes(self, job: JobSize) -> f64 {
        if job.k == 0 {
            return 1.0;
        }
        let log = |x: u64| f64::from(x.max(1).ilog2()) + 0.5;
        let (k, gamma) = (job.k as f64, (log(job.k as u64) - 4.0).max(0.0));
        let bits = (k + 0.5) * (log(self.discriminant) + log(job.norm)) + self.degree as f64 * k * gamma;
        ((bits + log(job.least) + 8.0 + SPARE_BITS) / 23.0).ceil()
    }

    /// The units, the class group and the plans.
    pub(crate) fn setup_nanoseconds(self) -> f64 {
        1e5 + 3.0 * self.symbols() * GRID_NANOSECONDS[self.degree - 1]
    }

    /// The coefficients at a negative s, which the jobs at that s share.
    pub(crate) fn expansion_nanoseconds(self, job: JobSize) -> f64 {
        let n = self.degree as f64;
        self.terms(job.k) * self.passes(job) * n * n * (4.0 + 2.0 * job.k as f64)
    }

    pub(crate) fn job_nanoseconds(self, job: JobSize) -> f64 {
        let lanes = job
            .orbit
            .map_or_else(|| 0.4 * job.norm as f64 * (1.0 + 16.0 / job.least as f64), |orbit| 16.0 * orbit);
        4e4 + self.passes(job)
            * (if job.k == 0 { 0.06 } else { 0.15 } * lanes * (self.terms(job.k) + 2.0)
                + 20.0 * self.terms(0)
                + 200.0 * job.least as f64)
    }

    /// The bytes for the programs, the table of rows, and the values of so many classes.
    pub(crate) fn job_bytes(self, job: JobSize, classes: f64) -> f64 {
        let (passes, planes) = (self.passes(job), (self.degree * (job.k + 1)) as f64);
        // Below N = 3 the terms with an odd exponent are left out.
        let kept = if job.least <= 2 { 2.0 / (1u64 << self.degree) as f64 } else { 1.0 };
        self.terms(job.k) * (16.0 + 24.0 * kept * passes)
            + job.least as f64 * (10.0 * planes + 24.0)
            + classes * (100.0 + 8.0 * passes)
    }

    /// How many grids to try when jobs of this cost are ahead: a small share of their time, since
    /// further tries gain less and less.
    pub(crate) fn grid_tries(self, nanoseconds: f64) -> usize {
        let one_try = self.symbols() * GRID_NANOSECONDS[self.degree - 1];
        ((0.08 * nanoseconds / one_try) as usize).clamp(1, 200)
    }
}
