//! The Bernoulli engine: every value of a modulus from one evaluation of the plans at its torsion points.
//!
//! A *plan* is the function F of `walk::Orbits` for one ideal class, as a short sum of products of Bernoulli
//! polynomials. `docs/bernoulli.md` derives it. For a known w, w·ζ is an integer of bounded size: at s = 0
//! floats find it when their proved error is small beside 1/w, and otherwise it is computed modulo primes.

mod cost;
mod float_terms;
mod floats;
mod horner;
mod kernel;
mod modular;
mod modular_terms;
mod moments;
mod plan;
mod rational;
mod summation;
mod table;

#[cfg(test)]
mod plain;
#[cfg(test)]
mod tests;

use std::sync::OnceLock;

use fearless_simd::Level;

use self::floats::Floats;
use self::horner::LARGEST_WEIGHT;
use self::modular::Modular;
use self::plan::Plan;
use self::summation::Summation;
use super::bounds::denominator_multiple;
use super::interface::Engine;
use super::walk::Orbits;
use super::{Cost, FieldSize, Job, JobSize, Workload, simd};
use crate::arith::Rational;
use crate::field::{Field, Representative};
use crate::runtime::error::{Error, Result, reject};

pub(super) struct BernoulliEngine {
    ahead: Workload,
    level: Result<Level>,
    /// The lattice Λ of each wide class, and its plan.
    lattices: OnceLock<Result<Vec<Representative>>>,
    plans: OnceLock<Result<Vec<Plan>>>,
    floats: OnceLock<Floats>,
    modular: Modular,
}

impl BernoulliEngine {
    pub(super) fn new(ahead: Workload) -> Self {
        Self {
            ahead,
            level: simd::level(),
            lattices: OnceLock::default(),
            plans: OnceLock::default(),
            floats: OnceLock::default(),
            modular: Modular::default(),
        }
    }

    fn lattices(&self, field: &Field) -> Result<&[Representative]> {
        self.lattices.get_or_init(|| field.representatives(1)).as_deref().map_err(Error::clone)
    }

    fn plans(&self, job: &Job) -> Result<&[Plan]> {
        let field = job.group.field;
        let make = || {
            let cost = cost::estimate(&JobSize::of(job));
            let share = job.progress.part(cost.per_field / (cost.per_field + cost.nanoseconds()));
            let each = 1.0 / field.class_number() as f64;
            let tries = FieldSize::of(field)
                .chains()
                .tries(self.ahead.or_only(&JobSize::of(job)).total(|job| cost::estimate(job).per_job));
            let plan = |lattice| Plan::new(field, &field.ideal_of(lattice), tries, &share.part(each));
            let plans: Vec<Plan> = self.lattices(field)?.iter().map(plan).collect::<Result<_>>()?;
            let symbols: usize = plans.iter().map(|plan| plan.symbols.len()).sum();
            tracing::debug!(field = %field.order.poly, symbols, "plan");
            Ok(plans)
        };
        self.plans.get_or_init(make).as_deref().map_err(Error::clone)
    }

    fn values_by_index(&self, orbits: &Orbits) -> Result<Vec<Rational>> {
        let group = orbits.job.group;
        let k = orbits.job.k;
        let order = &group.field.order;
        let plans = self.plans(orbits.job)?;
        let summation = Summation::new(orbits, plans, self.level.clone()?)?;
        let w = denominator_multiple(order, &group.modulus, k);
        let in_floats = match k {
            0 => self.floats.get_or_init(|| Floats::new(order, plans)).numerators(&summation, &w)?,
            _ => None,
        };
        let numerators = in_floats.map_or_else(|| self.modular.numerators(plans, &summation, &w), Ok)?;
        Ok(numerators.into_iter().map(|numerator| Rational::new(numerator, w.clone())).collect())
    }
}

impl Engine for BernoulliEngine {
    fn estimate(&self, size: &JobSize) -> Result<Cost> {
        if size.field.degree == 1 {
            return Ok(rational::estimate(size));
        }
        if size.field.degree * (size.k + 1) > LARGEST_WEIGHT {
            reject!("the Bernoulli engine needs degree*(1 - s) to be within its limit of {LARGEST_WEIGHT}");
        }
        Ok(cost::estimate(size))
    }

    fn values(&self, job: &Job) -> Result<Vec<Rational>> {
        if job.group.field.degree() == 1 {
            return Ok(rational::values(job));
        }
        Orbits::evaluate(job, self.lattices(job.group.field)?, |orbits| self.values_by_index(orbits))
    }

    fn forget(&self, k: usize) {
        self.modular.forget(k);
    }
}
