//! The integers w·ζ from their residues modulo primes that split completely, under a proved bound on their size.

use std::sync::{Arc, Mutex, OnceLock};

use rustc_hash::FxHashMap;

use super::horner::{HornerScheme, Shape};
use super::modular_terms::{Expander, PRIMES, SplitPrime};
use super::moments::{self, Moments};
use super::plan::Plan;
use super::summation::Summation;
use super::table::Arithmetic;
use crate::arith::Int;
use crate::arith::ball::log2;
use crate::arith::modular::{self, centered};
use crate::arith::remainders::{SPARE_BITS, lift};
use crate::engine::bounds::size_bits;
use crate::engine::walk::{WEIGHT_DENOMINATOR, characters};
use crate::engine::{Job, JobSize};
use crate::field::Order;
use crate::runtime::error::{Error, Result, certify};
use crate::runtime::memo::{Memo, lock};
use crate::runtime::parallel;
use crate::runtime::progress::Share;

/// The schemes of all plans modulo a prime, unless it divides a denominator.
type Schemes = Arc<OnceLock<Option<Vec<HornerScheme>>>>;

#[derive(PartialEq, Eq, Hash)]
struct SchemeKey {
    k: usize,
    shape: Shape,
    p: u64,
}

/// The split primes of a field, and its plans modulo them, as far as they have been needed.
#[derive(Default)]
pub(super) struct Modular {
    /// In decreasing order.
    primes: Mutex<Vec<Arc<SplitPrime>>>,
    schemes: Mutex<FxHashMap<SchemeKey, Schemes>>,
    /// By k and the primes.
    moments: Memo<(usize, Vec<u64>), Arc<Moments>>,
}

impl Modular {
    pub(super) fn forget(&self, k: usize) {
        lock(&self.schemes).retain(|key, _| key.k != k);
        self.moments.retain(|key| key.0 != k);
    }

    /// The integers w·ζ, by the Chinese remainder theorem.
    pub(super) fn numerators(&self, plans: &[Plan], summation: &Summation, w: &Int) -> Result<Vec<Int>> {
        let orbits = summation.walk.orbits;
        let order = &orbits.job.group.field.order;
        let norm = orbits.job.group.modulus.norm as f64;
        let size = size_bits(order.degree(), order.discriminant.to_f64(), norm, orbits.job.k);
        // A value is a mean over all characters, and only those with the right signs add to it.
        let share =
            characters(orbits.job.group, orbits.job.k) as f64 / orbits.job.group.group().order() as f64;
        let bits = (size + share.log2() + log2(w)).ceil().max(0.0) as u64;
        let mut values = vec![Int::ZERO; orbits.classes.group.order() as usize];
        let mut product = Int::ONE;
        let mut used = 0;
        while let Some(missing) = (bits + SPARE_BITS).checked_sub(product.bits()) {
            let count = missing as usize / PRIMES.end.ilog2() as usize + 1;
            let primes: Vec<_> =
                (used..used + count).map(|position| self.prime(order, position)).collect::<Result<_>>()?;
            used += count;
            for (p, residues) in self.residues(plans, summation, &primes) {
                let factors = [
                    w.residue(p),
                    modular::pow(orbits.job.group.modulus.norm, orbits.job.k as u64, p),
                    orbits.weight,
                    modular::pow(WEIGHT_DENOMINATOR, p - 2, p),
                ];
                let factor = factors.into_iter().fold(1, |product, x| modular::mul(product, x, p));
                lift(&mut values, &product, residues.into_iter().map(|sum| u64::from(sum) * factor % p), p);
                product *= Int::from(p);
            }
        }
        certify!(
            values.iter().all(|value| value.bits() <= bits),
            "a value is larger than the functional equation allows"
        );
        Ok(values)
    }

    fn prime(&self, order: &Order, position: usize) -> Result<Arc<SplitPrime>> {
        let mut primes = lock(&self.primes);
        while primes.len() <= position {
            let next = SplitPrime::below(order, primes.last().map_or(PRIMES.end, |last| last.p));
            primes.push(Arc::new(next.ok_or_else(|| {
                Error::Unproved("too few primes below 2^23 split in the field for values this large".into())
            })?));
        }
        Ok(primes[position].clone())
    }

    fn schemes(&self, plans: &[Plan], job: &Job, prime: &SplitPrime, progress: &Share) -> Schemes {
        let k = job.k;
        let p = prime.p;
        let shape = if job.group.modulus.least <= 2 { Shape::Even } else { Shape::Plain };
        let cell = lock(&self.schemes).entry(SchemeKey { k, shape, p }).or_default().clone();
        let compile = |(plan, coefficients): (&Plan, Vec<u32>)| {
            let coefficient =
                |position: usize, _: &[usize]| centered(coefficients[position].into(), p) as f64;
            HornerScheme::new(plan, weight(job), shape, coefficient)
        };
        cell.get_or_init(|| {
            Some(plans.iter().zip(coefficients(plans, job, prime, progress)?).map(compile).collect())
        });
        cell
    }

    /// The sums of `Summation` modulo those of the primes that divide neither N nor a denominator of a plan.
    fn residues(
        &self,
        plans: &[Plan],
        summation: &Summation,
        primes: &[Arc<SplitPrime>],
    ) -> Vec<(u64, Vec<u32>)> {
        let job = summation.walk.orbits.job;
        let least = job.group.modulus.least;
        let primes: Vec<&SplitPrime> =
            primes.iter().map(|prime| &**prime).filter(|prime| !least.is_multiple_of(prime.p)).collect();
        let round = job.progress.rest();
        let each = 1.0 / primes.len() as f64;
        let reduced = |(p, sums): (u64, Vec<i128>)| {
            (p, sums.iter().map(|sum| sum.rem_euclid(p.into()) as u32).collect())
        };
        if job.k > 0 && moments::suits(weight(job), least, summation.walk.block.len()) {
            let expand =
                |prime: &&SplitPrime| Some((prime.p, coefficients(plans, job, prime, &round.uncounted())?));
            let make = || {
                Arc::new(Moments::new(
                    plans,
                    weight(job),
                    &primes.iter().filter_map(expand).collect::<Vec<_>>(),
                ))
            };
            let moments = self.moments.get((job.k, primes.iter().map(|prime| prime.p).collect()), make);
            return moments
                .primes
                .iter()
                .copied()
                .zip(moments.sums(summation, &round))
                .map(reduced)
                .collect();
        }
        let pass = |prime: &&SplitPrime| {
            let share = round.part(each);
            let cell = self.schemes(plans, job, prime, &share);
            let sums = summation.sums(Arithmetic::Modular(prime.p), cell.get()?.as_ref()?, &share.rest());
            Some(reduced((prime.p, sums)))
        };
        parallel::each(&primes, pass).into_iter().flatten().collect()
    }
}

/// Σ l_j in every term.
fn weight(job: &Job) -> usize {
    job.group.field.degree() * (job.k + 1)
}

/// Those of each plan, unless the prime divides a denominator.
fn coefficients(plans: &[Plan], job: &Job, prime: &SplitPrime, progress: &Share) -> Option<Vec<Vec<u32>>> {
    let cost = super::cost::estimate(&JobSize::of(job));
    let share = progress.part(cost.per_k / cost.nanoseconds());
    let expander = Expander::new(&job.group.field.order, prime, job.k);
    plans.iter().map(|plan| expander.coefficients(plan, &share.part(1.0 / plans.len() as f64))).collect()
}
