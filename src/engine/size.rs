//! The numbers from which the cost of a job is estimated, and that cost.
//!
//! Shards are cut by estimates for guessed sizes, so those use only operations that every machine rounds alike.
//! The constants are fitted, on one core with AVX-512, to the cases of `scripts/check_estimates.py`.

use super::split_size::{Piece, SplitSize, Splits, may_pay};
use super::walk::{characters, orbit_size};
use super::{Job, Scope};
use crate::arith::factor::factor;
use crate::cocycle::ChainSize;
use crate::field::{Field, Modulus, Order, RayClassGroup};

/// Finding the units and the class group, over n²: in all, and for each unit of h·R.
const FIELD_NANOSECONDS: f64 = 2e4;
const VOLUME_NANOSECONDS: f64 = 1.5e3;

/// A ray class group, and each entry of a list of values.
const GROUP_NANOSECONDS: f64 = 6e4;
const VALUE_NANOSECONDS: f64 = 30.0;
const VALUE_BYTES: f64 = 40.0;

/// In a typical modulus, the pairs ±v over its norm, and the scalars over its least integer.
const TYPICAL_PAIRS: f64 = 0.4;
const TYPICAL_SCALARS: f64 = 0.3;

/// The N at which a kernel's tables have left the cache.
const UNCACHED_MODULUS: u64 = 1_000_000;

/// The share of the rows that a kernel must wait for.
pub(super) fn uncached_share(least: u64) -> f64 {
    least.min(UNCACHED_MODULUS) as f64 / UNCACHED_MODULUS as f64
}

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

    /// The time of the units and the class group.
    pub(crate) fn nanoseconds(&self) -> f64 {
        let n = self.degree as f64;
        n * n * (FIELD_NANOSECONDS + VOLUME_NANOSECONDS * self.volume)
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
    /// The order of the ray class group, and its exponent.
    pub(crate) order: f64,
    pub(crate) exponent: f64,
    /// The largest prime that divides it. A Fourier transform takes so many products for each class.
    pub(super) radix: f64,
    /// The pairs ±v of torsion points in one lattice, and the scalars λ among them: φ(N)/2.
    pub(crate) pairs: f64,
    pub(crate) scalars: f64,
    /// If only one class is wanted, the pairs in its orbit.
    pub(crate) orbit: Option<f64>,
    /// Those whose signs let them have a value.
    pub(crate) characters: f64,
    /// The factorizations that the integral engine may use.
    pub(super) splits: Splits,
    /// The chance that those are only imagined, since the one prime of N is inert.
    pub(super) inert_chance: f64,
}

impl JobSize {
    pub(crate) fn of(job: &Job) -> Self {
        let modulus = &job.group.modulus;
        let (residues, integers) = modulus.totients();
        let size = Self {
            field: FieldSize::of(job.group.field),
            k: job.k,
            norm: modulus.norm,
            least: modulus.least,
            order: job.group.group().order() as f64,
            exponent: job.group.group().exponent() as f64,
            radix: factor(job.group.group().exponent()).last().map_or(1.0, |&(p, _)| p as f64),
            pairs: (residues as f64 / 2.0).max(1.0),
            scalars: (integers as f64 / 2.0).max(1.0),
            orbit: (!job.is_for_all_classes()).then(|| orbit_size(job.group)),
            characters: characters(job.group, job.k) as f64,
            splits: Splits::default(),
            inert_chance: 0.0,
        };
        size.with_splits(|| Piece::all_of(modulus), Some(job.group))
    }

    fn with_splits(self, pieces: impl FnOnce() -> Vec<Piece>, group: Option<&RayClassGroup>) -> Self {
        if self.k > 0 || self.vanishes() || !may_pay(self.field.chains().symbols, self.pairs) {
            return self;
        }
        Self { splits: SplitSize::best(&pieces(), self.field.degree, group), ..self }
    }

    /// A typical job with a modulus of this norm and least integer, before its group is known.
    pub(crate) fn guess(field: FieldSize, k: usize, norm: u64, least: u64, scope: Scope) -> Self {
        let size = Self::unsplit(field, k, norm, least, scope);
        if norm != least.saturating_pow(field.degree as u32) {
            return size;
        }
        let size = size.with_splits(|| Piece::guess(least, field.degree), None);
        let has_one_prime = size.splits[0].is_some() && factor(least).len() == 1;
        Self { inert_chance: if has_one_prime { 1.0 / field.degree as f64 } else { 0.0 }, ..size }
    }

    /// The same, for a modulus whose primes are known. It is asked for only if they matter.
    pub(crate) fn knowing(self, modulus: impl FnOnce() -> Option<Modulus>) -> Self {
        let pieces = || modulus().map(|modulus| Piece::all_of(&modulus)).unwrap_or_default();
        Self { inert_chance: 0.0, ..self.with_splits(pieces, None) }
    }

    fn unsplit(field: FieldSize, k: usize, norm: u64, least: u64, scope: Scope) -> Self {
        let pairs = (TYPICAL_PAIRS * norm as f64).max(1.0);
        let scalars = (TYPICAL_SCALARS * least as f64).max(1.0);
        // The units tend to generate all residues but for the scalars.
        let orbit = (scope == Scope::Principal)
            .then_some(if norm > least { norm / least } else { norm } as f64 / 2.0);
        Self {
            field,
            k,
            norm,
            least,
            order: 4.0 * scalars,
            exponent: 2.0 * scalars,
            radix: (2.0 * scalars).sqrt(),
            pairs,
            scalars,
            orbit,
            characters: if norm == 1 { 1.0 } else { 2.0 * scalars },
            splits: Splits::default(),
            inert_chance: 0.0,
        }
    }

    /// A job that costs more than almost any with a modulus of this norm and least integer: the volume is eight
    /// times the typical one, and there are as many classes as residues and signs, 16 times over.
    pub(crate) fn generous(field: FieldSize, k: usize, norm: u64, least: u64) -> Self {
        let field = FieldSize { volume: 8.0 * field.volume, ..field };
        let order = norm as f64 * f64::from(16 << field.degree);
        Self {
            order,
            characters: order / f64::from(1 << field.degree),
            scalars: 1.0,
            ..Self::unsplit(field, k, norm, least, Scope::All)
        }
    }

    /// Whether the signs force all values to be zero.
    pub(super) fn vanishes(&self) -> bool {
        self.characters == 0.0
    }

    /// The number of values.
    pub(super) fn values(&self) -> f64 {
        if self.orbit.is_some() { 1.0 } else { self.order }
    }

    /// The cost of the ray class group and of a list of values, which is all of it if they vanish.
    pub(super) fn of_zeros(&self) -> Cost {
        Cost {
            per_job: GROUP_NANOSECONDS + VALUE_NANOSECONDS * self.values(),
            bytes: VALUE_BYTES * self.values(),
            ..Cost::default()
        }
    }
}

/// A sample of the jobs that are to come in one field, each with the number of jobs that it stands for. It decides
/// how much preparation pays.
#[derive(Clone, Default)]
pub(crate) struct Workload(Vec<(JobSize, f64)>);

impl Workload {
    pub(crate) fn new(sample: impl IntoIterator<Item = (JobSize, f64)>) -> Self {
        Self(sample.into_iter().collect())
    }

    /// An engine that was told of no jobs prepares for the first that it gets.
    pub(super) fn or_only(&self, job: &JobSize) -> Self {
        if self.0.is_empty() { Self::new([(*job, 1.0)]) } else { self.clone() }
    }

    pub(super) fn jobs(&self) -> impl Iterator<Item = &JobSize> {
        self.0.iter().map(|(job, _)| job)
    }

    pub(super) fn total(&self, of_job: impl Fn(&JobSize) -> f64) -> f64 {
        self.0.iter().map(|(job, count)| count * of_job(job)).sum()
    }

    /// Those that cost the most.
    pub(super) fn costliest(&self, count: usize, cost: impl Fn(&JobSize) -> f64) -> Self {
        let mut costs: Vec<(f64, usize)> = self.jobs().map(cost).zip(0..).collect();
        costs.sort_unstable_by(|a, b| b.0.total_cmp(&a.0));
        Self::new(costs.into_iter().take(count).map(|(_, job)| self.0[job]))
    }

    /// The jobs at some positions.
    pub(super) fn filter(&self, keep: impl Fn(usize) -> bool) -> Self {
        Self::new((0..self.0.len()).filter(|&job| keep(job)).map(|job| self.0[job]))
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

    /// The time of the job, if it is the first of its field.
    pub(crate) fn with_setup(&self) -> f64 {
        self.per_field + self.nanoseconds()
    }
}
