//! The analytic engine: the functional equation in ball arithmetic, at any s = −k. `docs/analytic.md` has the proofs.
//!
//! ```text
//! ζ_f(b, −k) = (1/|G|)·Σ_χ conj(χ(b))·L(χ, −k)·Π (1 − χ(P)·Norm(P)^k),
//! ```
//!
//! with L primitive, and P over the primes of f outside the conductor. The characters of one conductor add up to a
//! rational, which its ball decides. From there on all is exact.

mod gamma;
mod piece;
mod series;
mod table;

mod ideals;
mod ray_primes;
mod splitting;
mod traces;

mod euler;
mod rounding;
mod sums;
mod tail;
mod tolerances;

mod conductor;
mod cost;
mod real;
mod single;

#[cfg(test)]
mod tests;

use std::sync::Arc;

use self::conductor::Characters;
use self::gamma::Gamma;
use self::ray_primes::{Generators, RayPrimes};
use self::real::RealCharacter;
use self::rounding::FIRST_SPARE_BITS;
pub(crate) use self::single::LFunction;
use self::splitting::Splitting;
use super::bounds::denominator_multiple;
use super::interface::Engine;
use super::{Cost, Job, JobSize, simd};
use crate::arith::abelian::mixed_radix;
use crate::arith::{Int, Rational};
use crate::field::{ClassFunction, RayClassGroup, steps_in};
use crate::runtime::error::{Result, certify, reject};
use crate::runtime::memo::Memo;
use crate::runtime::progress::Share;

/// The parts of the conductors with at most so many classes are kept for other moduli.
const KEPT_CLASSES: u64 = 1 << 12;

pub(super) struct AnalyticEngine {
    spare: f64,
    generators: Generators,
    /// By the conductor and k: its part, unless it has no character.
    parts: Memo<(String, usize), Option<Arc<ClassFunction>>>,
}

impl AnalyticEngine {
    pub(super) fn new() -> Self {
        Self { spare: FIRST_SPARE_BITS, generators: Generators::default(), parts: Memo::default() }
    }

    fn part(&self, group: &RayClassGroup, k: usize, progress: &Share) -> Result<Option<Arc<ClassFunction>>> {
        let compute = || Ok(self.new_part(group, k, progress)?.map(Arc::new));
        match group.group().order() <= KEPT_CLASSES {
            true => self.parts.try_get((group.modulus.text.clone(), k), compute),
            false => compute(),
        }
    }

    fn new_part(&self, group: &RayClassGroup, k: usize, progress: &Share) -> Result<Option<ClassFunction>> {
        let order = &group.field.order;
        let gamma = Gamma { degree: group.field.degree(), k };
        let constant =
            |value: Rational| Some(ClassFunction::new(&vec![value; group.group().order() as usize]));
        if (gamma.degree, k, group.modulus.norm) == (1, 0, 1) {
            return Ok(constant(single::riemann_at_zero()));
        }
        let Some(characters) = Characters::new(group, gamma) else { return Ok(None) };
        if characters.quotient.group.order() > 1 {
            let source = RayPrimes::new(group, &characters.quotient, &self.generators);
            return characters.part(&source, self.spare, progress).map(Some);
        }
        let source = &Splitting::new(order, None, simd::level()?);
        let trivial = RealCharacter {
            source,
            gamma,
            conductor: characters.conductor(),
            volume: Some(characters.volume()),
        };
        trivial.value(self.spare, 1.0, progress).map(constant)
    }

    /// |G| times the values, by class number.
    fn sum_of_parts(&self, job: &Job) -> Result<ClassFunction> {
        let group = job.group;
        let modulus = &job.group.modulus;
        let radices = || modulus.factors.iter().map(|(_, e)| *e as u64 + 1);
        let divisor = |number| {
            modulus.divisor(
                &group.field.order,
                &mixed_radix(number, radices()).map(|e| e as usize).collect::<Vec<_>>(),
            )
        };
        let divisors: Vec<_> = (0..radices().product()).map(divisor).collect::<Result<_>>()?;
        let work: f64 = divisors.iter().map(|divisor| (divisor.norm as f64).sqrt()).sum();
        let mut total = ClassFunction {
            numerators: vec![Int::ZERO; group.group().order() as usize],
            denominator: Int::ONE,
        };
        for divisor in divisors {
            let share = job.progress.part((divisor.norm as f64).sqrt() / work);
            let coarse = RayClassGroup::new(group.field, divisor)?;
            let Some(mut part) = self.part(&coarse, job.k, &share)?.map(Arc::unwrap_or_clone) else {
                continue;
            };
            part.remove_euler_factors(&coarse, modulus, job.k)?;
            let denominator = total.denominator.lcm(&part.denominator);
            let old = &denominator / &total.denominator;
            let new = &denominator / &part.denominator;
            let by_index = coarse.by_index(&part.numerators);
            let images = coarse.group().indices(&coarse.group().zero(), &steps_in(group, &coarse)?);
            for (sum, image) in total.numerators.iter_mut().zip(images) {
                *sum = &*sum * &old + &by_index[image as usize] * &new;
            }
            total.denominator = denominator;
        }
        Ok(total)
    }
}

impl Engine for AnalyticEngine {
    fn estimate(&self, size: &JobSize) -> Result<Cost> {
        if size.order > f64::from(u32::MAX) {
            reject!(
                "the analytic engine computes all classes at once, and {} are past the limit of 2^32",
                size.order
            );
        }
        cost::estimate(size)
    }

    fn least_nanoseconds(&self, size: &JobSize) -> f64 {
        cost::least_nanoseconds(size)
    }

    fn values(&self, job: &Job) -> Result<Vec<Rational>> {
        let mut total = self.sum_of_parts(job)?;
        total.denominator *= Int::from(job.group.group().order());
        let values: Vec<Rational> = (0..total.numerators.len()).map(|class| total.value(class)).collect();
        let w = denominator_multiple(&job.group.field.order, &job.group.modulus, job.k);
        certify!(
            values.iter().all(|value| value.denom().divides(&w)),
            "a value is no multiple of 1/{w}; please report it"
        );
        Ok(job.select(values))
    }

    fn forget(&self, k: usize) {
        self.parts.retain(|(_, own)| *own != k);
    }
}
