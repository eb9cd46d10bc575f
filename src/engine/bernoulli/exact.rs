//! From the kernel's sums to proved rationals.
//!
//! For a known w, w·ζ is an integer of bounded size. At s = 0 floats find it when their proved error
//! is small beside 1/w. Otherwise it is computed modulo enough primes. Either way there is room to
//! spare, and a result that falls outside what the theory allows is an error.

use std::sync::{Arc, Mutex, OnceLock};
use std::time::Instant;

use fearless_simd::Level;
use rayon::prelude::*;
use rustc_hash::FxHashMap;

use super::float_terms::{FloatTerms, ROUNDOFF};
use super::horner::HornerScheme;
use super::kernel::ROUNDINGS;
use super::modular_terms::{Expander, PRIMES, SplitPrime};
use super::plan::Plan;
use super::table::{Arithmetic, BernoulliTable};
use super::walk::{FRACTION_BITS, Source, Walk};
use crate::arith::abelian::{Projection, Word};
use crate::arith::float_lll::Reals;
use crate::arith::modular::{self, centered};
use crate::arith::{Int, Rational};
use crate::engine::Scope;
use crate::engine::bounds::{denominator_multiple, size_bits};
use crate::error::{Error, Result, certify};
use crate::field::{Order, RayClassGroup};
use crate::memo::lock;

/// The product of the primes passes the bound on w·ζ by this many bits, which a fault would fill.
pub(crate) const SPARE_BITS: f64 = 20.0;

/// The sums that one modulus needs at one k.
pub(crate) struct Job<'a> {
    pub(crate) group: &'a RayClassGroup<'a>,
    pub(crate) k: usize,
    pub(crate) scope: Scope,
    pub(crate) level: Level,
    /// The group that the sums are kept by.
    pub(crate) classes: &'a Projection,
    /// For each start: its plan, its forms and its class.
    pub(crate) sources: Vec<(usize, Vec<Reals>, Word)>,
    /// For each class, the one whose sum is subtracted from it.
    pub(crate) opposites: Option<Vec<u32>>,
    /// A value is Norm(f)^k·quarters/4 times what the walk gives. At most 2^10.
    pub(crate) quarters: u64,
}

impl Job<'_> {
    fn sums<'p>(
        &self,
        walk: &Walk,
        arithmetic: Arithmetic,
        scheme: impl Fn(usize) -> &'p HornerScheme,
    ) -> Vec<i128> {
        let sources: Vec<Source> = self
            .sources
            .iter()
            .map(|(plan, forms, class)| Source { scheme: scheme(*plan), forms, class })
            .collect();
        let table = BernoulliTable::new(&walk.scalars, self.group.field.degree() * (self.k + 1), arithmetic);
        let started = Instant::now();
        let sums = walk.sums(&table, &sources);
        tracing::debug!(
            modulus = self.group.modulus.text,
            ?arithmetic,
            terms = sources.iter().map(|source| source.scheme.terms).sum::<usize>(),
            pairs = walk.pairs,
            seconds = started.elapsed().as_secs_f64(),
            "kernel"
        );
        match &self.opposites {
            Some(opposites) => {
                sums.iter().zip(opposites).map(|(sum, &other)| sum - sums[other as usize]).collect()
            }
            None => sums,
        }
    }
}

/// A plan at s = 0 in floats, with a bound on the error that one point adds to a sum.
struct FloatScheme {
    scheme: HornerScheme,
    error: f64,
}

/// The schemes of all plans modulo a prime, unless it divides a denominator.
type ModularSchemes = Arc<OnceLock<Option<Vec<HornerScheme>>>>;

/// The plans of a field, and the schemes made from them so far.
pub(crate) struct Evaluator<'a> {
    order: &'a Order,
    pub(crate) plans: Vec<Plan>,
    floats: OnceLock<Vec<FloatScheme>>,
    /// In decreasing order.
    primes: Mutex<Vec<Arc<SplitPrime>>>,
    /// By k, by whether N ≤ 2, and by the prime.
    modular: Mutex<FxHashMap<(usize, bool, u64), ModularSchemes>>,
}

impl<'a> Evaluator<'a> {
    pub(crate) fn new(order: &'a Order, plans: Vec<Plan>) -> Self {
        tracing::debug!(field = %order.poly, symbols = plans.iter().map(|plan| plan.symbols.len()).sum::<usize>(), "plan");
        Self { order, plans, floats: OnceLock::new(), primes: Mutex::default(), modular: Mutex::default() }
    }

    /// An evaluator whose floats are never good enough.
    #[cfg(test)]
    pub(crate) fn without_floats(mut self) -> Self {
        self.float_schemes();
        self.floats.get_mut().into_iter().flatten().for_each(|float| float.error = f64::INFINITY);
        self
    }

    pub(crate) fn forget(&self, k: usize) {
        lock(&self.modular).retain(|key, _| key.0 != k);
    }

    /// The values by their index in the job's classes.
    pub(crate) fn values(&self, job: &Job) -> Result<Vec<Rational>> {
        let w = denominator_multiple(self.order, &job.group.modulus, job.k);
        let n = self.order.degree();
        let terms =
            self.plans[0].symbols.len().saturating_mul(crate::arith::monomials::count(n, n * (job.k + 1)));
        let walk = Walk::new(job.group, job.classes, job.k, job.scope, terms / 2 + 1, job.level)?;
        let in_floats = if job.k == 0 { self.in_floats(job, &walk, &w)? } else { None };
        let numerators = in_floats.map_or_else(|| self.modulo_primes(job, &walk, &w), Ok)?;
        Ok(numerators.into_iter().map(|numerator| Rational::new(numerator, w.clone())).collect())
    }

    fn float_schemes(&self) -> &[FloatScheme] {
        let n = self.order.degree();
        let compile = |plan: &Plan| {
            let terms = FloatTerms::new(self.order, plan);
            let scheme = HornerScheme::new(plan, n, false, |position| terms.coefficients[position]);
            // A term passes through 6n roundings in its rows and those of the kernel. Then it is cut to
            // fixed point. The factor 1.02 covers the higher orders, and the rounding of the bound itself.
            let roundings = 6 * n + ROUNDINGS;
            let error = 1.02 * (terms.error + roundings as f64 * ROUNDOFF * terms.mass)
                + 0.5f64.powi(FRACTION_BITS as i32);
            FloatScheme { scheme, error: if error.is_nan() { f64::INFINITY } else { error } }
        };
        self.floats.get_or_init(|| self.plans.iter().map(compile).collect())
    }

    /// The integers w·ζ, unless the error bound is too weak.
    fn in_floats(&self, job: &Job, walk: &Walk, w: &Int) -> Result<Option<Vec<Int>>> {
        let schemes = self.float_schemes();
        let worst = job.sources.iter().map(|source| schemes[source.0].error).fold(0.0, f64::max);
        // The points are spread evenly over the classes modulo signs.
        let shares = job.classes.group.order() as f64 / if job.opposites.is_some() { 2.0 } else { 1.0 };
        let points = walk.pairs * job.sources.len() as f64 / shares;
        let error = points * worst * (job.quarters as f64 / 2.0) * w.to_f64();
        let Some(w) = w.to_i64().filter(|_| error < 1.0 / 8.0) else { return Ok(None) };
        // The error is at least 2^−53·|w·ζ|, so the products below are under 2^(50 + 50).
        let (bits, factor) = (FRACTION_BITS + 2, i128::from(w) * i128::from(job.quarters));
        let tolerance = (error * 2f64.powi(bits as i32)) as i128;
        let round = |sum: i128| {
            let nearest = (sum * factor + (1 << (bits - 1))) >> bits;
            certify!(
                (sum * factor - (nearest << bits)).abs() <= tolerance,
                "a value is not within its error bound of a multiple of 1/{w}"
            );
            Ok(Int::from(nearest))
        };
        job.sums(walk, Arithmetic::Float, |plan| &schemes[plan].scheme)
            .into_iter()
            .map(round)
            .collect::<Result<_>>()
            .map(Some)
    }

    fn prime(&self, position: usize) -> Result<Arc<SplitPrime>> {
        let mut primes = lock(&self.primes);
        while primes.len() <= position {
            let next = SplitPrime::below(self.order, primes.last().map_or(PRIMES.end, |last| last.p));
            primes.push(Arc::new(next.ok_or_else(|| {
                Error::Unproved("too few primes below 2^23 split in the field for values this large".into())
            })?));
        }
        Ok(primes[position].clone())
    }

    /// The residues of w·ζ, unless the prime divides a denominator of a plan.
    fn residues(&self, job: &Job, walk: &Walk, w: &Int, prime: &SplitPrime) -> Option<Vec<u32>> {
        let (p, k, modulus) = (prime.p, job.k, &job.group.modulus);
        let even_only = modulus.least <= 2;
        let cell = lock(&self.modular).entry((k, even_only, p)).or_default().clone();
        let schemes = cell.get_or_init(|| {
            let expander = Expander::new(self.order, prime, k);
            let compile = |plan: &Plan| {
                let coefficients = expander.coefficients(plan)?;
                Some(HornerScheme::new(plan, self.order.degree() * (k + 1), even_only, |i| {
                    centered(coefficients[i].into(), p) as f64
                }))
            };
            self.plans.iter().map(compile).collect()
        });
        let schemes = schemes.as_ref().filter(|_| modulus.least % p != 0)?;
        let factor = w.residue(p) * modular::pow(modulus.norm, k as u64, p) % p * job.quarters % p
            * modular::inverse(4, p)?
            % p;
        let sums = job.sums(walk, Arithmetic::Modular(p), |plan| &schemes[plan]);
        Some(sums.into_iter().map(|sum| (sum.rem_euclid(p.into()) as u64 * factor % p) as u32).collect())
    }

    /// The integers w·ζ, by the Chinese remainder theorem.
    fn modulo_primes(&self, job: &Job, walk: &Walk, w: &Int) -> Result<Vec<Int>> {
        let (discriminant, norm) = (self.order.discriminant.to_f64(), job.group.modulus.norm as f64);
        let bits =
            size_bits(self.order.degree(), discriminant, norm, job.k).ceil().max(0.0) as u64 + w.bits();
        let (mut values, mut product, mut next) =
            (vec![Int::ZERO; job.classes.group.order() as usize], Int::ONE, 0);
        while let Some(missing) = (bits + SPARE_BITS as u64).checked_sub(product.bits()) {
            let count = missing as usize / PRIMES.end.ilog2() as usize + 1;
            let primes: Vec<_> =
                (next..next + count).map(|position| self.prime(position)).collect::<Result<_>>()?;
            next += count;
            let all: Vec<_> = primes
                .par_iter()
                .filter_map(|prime| Some((prime.p, self.residues(job, walk, w, prime)?)))
                .collect();
            for (p, residues) in all {
                let step = modular::pow(product.residue(p), p - 2, p);
                for (value, residue) in values.iter_mut().zip(residues) {
                    // Digits of least size keep the value the representative of least size.
                    let digit = centered(modular::sub(residue.into(), value.residue(p), p) * step % p, p);
                    value.add_product(&product, &digit.into());
                }
                product *= Int::from(p);
            }
        }
        certify!(
            values.iter().all(|value| value.bits() <= bits),
            "a value is larger than the functional equation allows"
        );
        Ok(values)
    }
}
