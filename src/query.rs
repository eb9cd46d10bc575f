//! Questions about one field and modulus that need no database.

use std::sync::Arc;

use crate::arith::Rational;
use crate::arith::abelian::Word;
use crate::engine::{Classes, Engines, Job, JobSize, Method, Scope, Workload};
use crate::error::{Result, reject};
use crate::field::{ClassFunction, Field, Ideal, Modulus, Prime, RayClassGroup};
use crate::input::{IdealText, Typos};
use crate::lseries::lvalues::{LValue, LValues, Selection};
use crate::lseries::stickelberger::stickelberger;
use crate::progress::Share;

pub(crate) struct Query<'a> {
    pub(crate) group: RayClassGroup<'a>,
}

impl<'a> Query<'a> {
    pub(crate) fn new(field: &'a Field, modulus: Modulus) -> Result<Self> {
        RayClassGroup::new(field, modulus).map(|group| Self { group })
    }

    pub(crate) fn of_text(field: &'a Field, modulus: &IdealText) -> Result<Self> {
        warn_of_typos(field, [modulus]);
        Self::new(field, modulus.modulus(&field.order)?)
    }

    /// Engines that are prepared for the jobs of this modulus at some k.
    pub(crate) fn engines(&self, method: Method, ks: &[usize], scope: Scope) -> Engines {
        let sizes = ks.iter().map(|&k| (JobSize::of(&Job::new(&self.group, k, scope)), 1.0));
        Engines::for_workload(method.engine, method.budget, &Workload::new(sizes))
    }

    fn check_coprime(&self, what: &str, ideal: &Ideal) -> Result<()> {
        match self.group.modulus.common_prime(ideal) {
            Some(prime) => reject!(
                "{what} is not prime to the modulus {}: {} divides both",
                self.group.modulus.text,
                prime.text
            ),
            None => Ok(()),
        }
    }

    /// Powers are taken in the class group, so their exponents cost nothing.
    pub(crate) fn class_of(&self, ideal: &IdealText) -> Result<Word> {
        warn_of_typos(self.group.field, [ideal]);
        let mut class = self.group.group().zero();
        for (base, exponent) in ideal.factors(&self.group.field.order)? {
            self.check_coprime("the ideal", &base)?;
            self.group.group().add_multiple(&mut class, exponent, &self.group.class_of(&base)?);
        }
        Ok(class)
    }

    pub(crate) fn value(
        &self,
        engines: &Engines,
        k: usize,
        class: Word,
        progress: &Share,
    ) -> Result<Rational> {
        Ok(engines
            .compute(&Job { group: &self.group, k, classes: Classes::One(class), progress })?
            .values
            .remove(0))
    }

    pub(crate) fn lvalues(
        &self,
        engines: &Engines,
        k: usize,
        primitive: bool,
        selection: &Selection,
        progress: &Share,
    ) -> Result<Vec<LValue>> {
        LValues { engines, group: &self.group, k, primitive, selection }.compute(progress)
    }

    /// The element, smoothed at the different primes that divide any of the ideals.
    pub(crate) fn stickelberger(
        &self,
        engines: &Engines,
        k: usize,
        smoothing: &[IdealText],
        progress: &Share,
    ) -> Result<ClassFunction> {
        warn_of_typos(self.group.field, smoothing);
        let (order, mut primes) = (&self.group.field.order, Vec::<Arc<Prime>>::new());
        for text in smoothing {
            for (ideal, _) in text.factors(order)? {
                self.check_coprime("T", &ideal)?;
                let mut divisors = order.prime_divisors(&ideal)?;
                divisors.retain(|divisor| primes.iter().all(|known| known.ideal != divisor.ideal));
                primes.extend(divisors);
            }
        }
        stickelberger(engines, &self.group, k, &primes, progress)
    }
}

fn warn_of_typos<'a>(field: &Field, ideals: impl IntoIterator<Item = &'a IdealText>) {
    let typos = Typos::default();
    typos.check(&field.order, ideals);
    typos.warn();
}
