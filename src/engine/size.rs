//! The numbers from which the cost of a job is estimated, and that cost.
//!
//! Shards are cut by estimates for guessed sizes, so those use only operations that every machine rounds alike.

use super::walk::{orbit_size, vanishes};
use super::{Job, Scope};
use crate::cocycle::ChainSize;
use crate::field::{Field, Order};

#[derive(Clone, Copy)]
pub(crate) struct FieldSize {
    pub(crate) degree: usize,
    pub(crate) discriminant: u64,
    pub(crate) class_number: f64,
    /// h·R, the volume that the cycles of all classes fill.
    pub(crate) volume: f64,
}

impl FieldSize {
    pub(crate) fn of(field: &Field) -> Self {
        let class_number = field.class_number() as f64;
        Self { class_number, volume: class_number * field.units.regulator, ..Self::of_order(&field.order) }
    }

    pub(super) fn chains(&self) -> ChainSize {
        ChainSize::new(self.degree, self.class_number, self.volume)
    }

    pub(crate) fn of_order(order: &Order) -> Self {
        Self::guess(order.degree(), order.discriminant.to_u64().unwrap_or(u64::MAX))
    }

    /// By the class number formula, with a typical residue: the larger the degree, the fewer small primes split.
    pub(crate) fn guess(degree: usize, discriminant: u64) -> Self {
        let volume = (discriminant as f64).sqrt() * 2.0 / (degree << (degree - 1)) as f64;
        Self { degree, discriminant, class_number: 1.0, volume }
    }
}

#[derive(Clone, Copy)]
pub(crate) struct JobSize {
    pub(crate) field: FieldSize,
    pub(crate) k: usize,
    pub(crate) norm: u64,
    /// The least positive integer N in the modulus.
    pub(crate) least: u64,
    pub(crate) scope: Scope,
    /// The number of values.
    pub(crate) classes: f64,
    /// The pairs ±v of torsion points that a cocycle must visit in one lattice. None if the signs force zero.
    pub(crate) pairs: f64,
    /// The number of scalars λ among those points: φ(N)/2, or 1 for one class.
    pub(crate) scalars: f64,
}

impl JobSize {
    pub(crate) fn of(job: &Job) -> Self {
        let (modulus, is_all) = (&job.group.modulus, job.is_for_all_classes());
        let (residues, integers) = modulus.totients();
        let pairs = match vanishes(job.group, job.k) {
            true => 0.0,
            false if is_all => (residues as f64 / 2.0).max(1.0),
            false => orbit_size(job.group),
        };
        Self {
            field: FieldSize::of(job.group.field),
            k: job.k,
            norm: modulus.norm,
            least: modulus.least,
            scope: if is_all { Scope::All } else { Scope::Principal },
            classes: job.count() as f64,
            pairs,
            scalars: if is_all { (integers as f64 / 2.0).max(1.0) } else { 1.0 },
        }
    }

    /// A typical job with a modulus of this norm and least integer, before the field is set up.
    pub(crate) fn guess(field: FieldSize, k: usize, norm: u64, least: u64, scope: Scope) -> Self {
        let scalars = (0.3 * least as f64).max(1.0);
        let (classes, pairs, scalars) = match scope {
            Scope::All => (4.0 * scalars, 0.4 * norm as f64, scalars),
            // The units tend to generate all residues but for the scalars.
            Scope::Principal => (1.0, if norm > least { norm / least } else { norm } as f64 / 2.0, 1.0),
        };
        Self { field, k, norm, least, scope, classes, pairs, scalars }
    }

    /// A job that costs more than almost any with a modulus of this norm and least integer: the volume is eight
    /// times the typical one, and there are as many classes as residues and signs, 16 times over.
    pub(crate) fn generous(field: FieldSize, k: usize, norm: u64, least: u64) -> Self {
        let field = FieldSize { volume: 8.0 * field.volume, ..field };
        let classes = norm as f64 * f64::from(16 << field.degree);
        Self { classes, scalars: 1.0, ..Self::guess(field, k, norm, least, Scope::All) }
    }

    /// The share of the ideal classes that the job visits.
    pub(crate) fn share_of_lattices(&self) -> f64 {
        if self.scope == Scope::All { 1.0 } else { 1.0 / self.field.class_number }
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
