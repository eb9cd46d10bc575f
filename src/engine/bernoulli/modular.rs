//! The integers w·ζ from their residues modulo primes that split completely, under a proved bound on their size.

use std::sync::{Arc, Mutex, OnceLock};

use rustc_hash::FxHashMap;

use super::horner::HornerScheme;
use super::modular_terms::{Expander, PRIMES, SplitPrime};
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
use crate::runtime::memo::lock;
use crate::runtime::parallel;
use crate::runtime::progress::Share;

/// The schemes of all plans modulo a prime, unless it divides a denominator.
type Schemes = Arc<OnceLock<Option<Vec<HornerScheme>>>>;

#[derive(PartialEq, Eq, Hash)]
struct SchemeKey {
    k: usize,
    /// Whether N ≤ 2, where the terms with an odd exponent vanish.
    even_only: bool,
    p: u64,
}

/// The split primes of a field, and its plans modulo them, as far as they have been needed.
#[derive(Default)]
pub(super) struct Modular {
    /// In decreasing order.
    primes: Mutex<Vec<Arc<SplitPrime>>>,
    schemes: Mutex<FxHashMap<SchemeKey, Schemes>>,
}

impl Modular {
    pub(super) fn forget(&self, k: usize) {
        lock(&self.schemes).retain(|key, _| key.k != k);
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
            let round = orbits.job.progress.rest();
            let pass = |prime: &Arc<SplitPrime>| {
                Some((prime.p, self.residues(plans, summation, w, prime, &round.part(1.0 / count as f64))?))
            };
            for (p, residues) in parallel::each(&primes, pass).into_iter().flatten() {
                lift(&mut values, &product, residues.into_iter().map(u64::from), p);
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
        let order = &job.group.field.order;
        let k = job.k;
        let p = prime.p;
        let even_only = job.group.modulus.least <= 2;
        let cell = lock(&self.schemes).entry(SchemeKey { k, even_only, p }).or_default().clone();
        cell.get_or_init(|| {
            let cost = super::cost::estimate(&JobSize::of(job));
            let share = progress.part(cost.per_k / cost.nanoseconds());
            let expander = Expander::new(order, prime, k);
            let compile = |plan: &Plan| {
                let coefficients = expander.coefficients(plan, &share.part(1.0 / plans.len() as f64))?;
                let coefficient = |position: usize| centered(coefficients[position].into(), p) as f64;
                Some(HornerScheme::new(plan, order.degree() * (k + 1), even_only, coefficient))
            };
            plans.iter().map(compile).collect()
        });
        cell
    }

    /// The residues of w·ζ, unless the prime divides N or a denominator of a plan.
    fn residues(
        &self,
        plans: &[Plan],
        summation: &Summation,
        w: &Int,
        prime: &SplitPrime,
        progress: &Share,
    ) -> Option<Vec<u32>> {
        let orbits = summation.walk.orbits;
        let p = prime.p;
        let modulus = &orbits.job.group.modulus;
        let cell = self.schemes(plans, orbits.job, prime, progress);
        let schemes = cell.get()?.as_ref().filter(|_| !modulus.least.is_multiple_of(p))?;
        let factors = [
            w.residue(p),
            modular::pow(modulus.norm, orbits.job.k as u64, p),
            orbits.weight,
            modular::inverse(WEIGHT_DENOMINATOR, p)?,
        ];
        let factor = factors.into_iter().fold(1, |product, x| modular::mul(product, x, p));
        let sums = summation.sums(Arithmetic::Modular(p), schemes, &progress.rest());
        Some(sums.into_iter().map(|sum| (sum.rem_euclid(p.into()) as u64 * factor % p) as u32).collect())
    }
}
