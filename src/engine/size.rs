//! The numbers from which the cost of a job is estimated, and that cost.
//!
//! Shards are cut by estimates for guessed sizes, so those use only operations that every machine rounds alike.

use super::walk::orbit_size;
use super::{Job, Scope};
use crate::field::Order;

#[derive(Clone, Copy)]
pub(crate) struct FieldSize {
    pub(crate) degree: usize,
    pub(crate) discriminant: u64,
}

impl FieldSize {
    pub(crate) fn of(order: &Order) -> Self {
        Self { degree: order.degree(), discriminant: order.discriminant.to_u64().unwrap_or(u64::MAX) }
    }
}

#[derive(Clone, Copy)]
pub(crate) struct JobSize {
    pub(crate) field: FieldSize,
    pub(crate) k: usize,
    pub(crate) norm: u64,
    /// The least positive integer N in the modulus.
    pub(crate) least: u64,
    /// For one class, the size of its orbit.
    pub(crate) orbit: Option<f64>,
    /// The number of values.
    pub(crate) classes: f64,
}

impl JobSize {
    pub(crate) fn of(job: &Job) -> Self {
        let modulus = &job.group.modulus;
        Self {
            field: FieldSize::of(&job.group.field.order),
            k: job.k,
            norm: modulus.norm,
            least: modulus.least,
            orbit: (!job.is_for_all_classes()).then(|| orbit_size(job.group)),
            classes: job.count() as f64,
        }
    }

    /// A typical job with a modulus of this norm and least integer, before the field is set up.
    pub(crate) fn guess(field: FieldSize, k: usize, norm: u64, least: u64, scope: Scope) -> Self {
        // The units tend to generate all residues but for the scalars.
        let orbit = if norm > least { norm / least } else { norm } as f64 / 2.0;
        Self { field, k, norm, least, orbit: (scope == Scope::Principal).then_some(orbit), classes: 1.0 }
    }

    /// A job that costs more than almost any with a modulus of this norm and least integer: it has as many
    /// classes as there are residues and signs, 16 times over.
    pub(crate) fn generous(field: FieldSize, k: usize, norm: u64, least: u64) -> Self {
        Self { field, k, norm, least, orbit: None, classes: norm as f64 * f64::from(16 << field.degree) }
    }
}

/// Times are nanoseconds of one core.
#[derive(Clone, Copy, Default)]
pub(crate) struct Cost {
    /// The time that all jobs of the field share.
    pub(crate) per_field: f64,
    /// The time that its jobs at this k share.
    pub(crate) per_k: f64,
    pub(crate) per_job: f64,
    pub(crate) bytes: f64,
}

impl Cost {
    /// The time of the job, once the field is set up.
    pub(crate) fn nanoseconds(&self) -> f64 {
        self.per_k + self.per_job
    }
}
