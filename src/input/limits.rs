//! The limits on input and on the size of a job. `docs/limits.md` lists them.

use crate::arith::{MAX_DEGREE, Poly};
use crate::engine::cost::{FieldSize, JobSize};
use crate::engine::{Scope, orbit_size};
use crate::error::{Result, reject};
use crate::field::{Order, RayClassGroup};

pub(crate) const NESTING: usize = 32;
pub(crate) const COEFFICIENT_DIGITS: u64 = 60;
pub(crate) const LIST_BYTES: u64 = 1 << 28;
pub(crate) const LABEL_CHARACTERS: usize = 200;
pub(crate) const LARGEST_K: u64 = 200;

/// The most that `--max-discriminant` may be.
pub(crate) const LARGEST_DISCRIMINANT: u64 = 10_000_000_000_000;

/// The limits that a flag can raise.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Limits {
    pub(crate) degree: usize,
    pub(crate) discriminant: u64,
    pub(crate) jobs: u64,
    /// Estimated seconds of one core for one job.
    pub(crate) seconds: f64,
    /// Estimated megabytes for one job.
    pub(crate) megabytes: f64,
}

impl Limits {
    pub(crate) const DEFAULT: Self = Self {
        degree: 8,
        discriminant: 100_000_000_000,
        jobs: 100_000_000,
        seconds: 86_400.0,
        megabytes: 1500.0,
    };

    /// For fields that are stored already, and so were once within the limits.
    pub(crate) const HIGHEST: Self =
        Self { degree: MAX_DEGREE, discriminant: LARGEST_DISCRIMINANT, ..Self::DEFAULT };

    /// The ring of integers of a monic polynomial within the limits.
    pub(crate) fn order(&self, poly: &Poly) -> Result<Order> {
        if poly.degree() > self.degree {
            reject!(
                "degree {} is past the limit of {}; --max-degree raises it up to {MAX_DEGREE}",
                poly.degree(),
                self.degree
            );
        }
        let is_long =
            |c: &crate::arith::Int| c.bits() > 63 && c.abs().to_string().len() as u64 > COEFFICIENT_DIGITS;
        if poly.coefficients().iter().any(is_long) {
            reject!("a coefficient of the monic polynomial is past the limit of {COEFFICIENT_DIGITS} digits");
        }
        let order = Order::maximal(poly)?;
        if order.discriminant > self.discriminant.into() {
            reject!(
                "the discriminant {} is past the limit of {:e}; --max-discriminant raises it up to {LARGEST_DISCRIMINANT:e}",
                order.discriminant,
                self.discriminant
            );
        }
        Ok(order)
    }

    pub(crate) fn check_size(&self, field: FieldSize, job: JobSize, classes: f64) -> Result<()> {
        let seconds = (field.job_nanoseconds(job) + field.expansion_nanoseconds(job)) / 1e9;
        if seconds > self.seconds {
            reject!(
                "the estimated cost of {seconds:.1e} seconds of one core is past the limit of {} for one job; --max-cost raises it",
                self.seconds
            );
        }
        let megabytes = field.job_bytes(job, classes) / 1e6;
        if megabytes > self.megabytes {
            reject!(
                "the estimated memory of {megabytes:.1} MB is past the limit of {} for one job; --max-memory raises it",
                self.megabytes
            );
        }
        Ok(())
    }

    /// Checks a job whose group is known, and returns its size.
    pub(crate) fn check_job(&self, group: &RayClassGroup, k: usize, scope: Scope) -> Result<JobSize> {
        let (modulus, is_one) = (&group.modulus, scope == Scope::Principal);
        let job =
            JobSize { k, norm: modulus.norm, least: modulus.least, orbit: is_one.then(|| orbit_size(group)) };
        let classes = if is_one { 1 } else { group.group().order() };
        let place = |error: crate::error::Error| {
            error.at(format_args!("modulus {} at s = {}", modulus.text, -(k as i64)))
        };
        self.check_size(FieldSize::of(&group.field.order), job, classes as f64).map_err(place)?;
        if u32::try_from(classes).is_err() {
            reject!("modulus {} has {classes} classes, past the limit of 2^32 for one job", modulus.text);
        }
        Ok(job)
    }
}

/// The k of s = −k.
pub(crate) fn check_s(s: i64) -> Result<usize> {
    if s > 0 {
        reject!("s = {s} is positive; the values are rational only at s = 0, -1, -2, ...");
    }
    if s.unsigned_abs() > LARGEST_K {
        reject!("s = {s} is past the limit of -{LARGEST_K}");
    }
    Ok(s.unsigned_abs() as usize)
}
