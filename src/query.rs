//! Questions about one field and modulus that need no database.

use std::sync::Arc;

use crate::arith::Rational;
use crate::arith::abelian::Word;
use crate::engine::{Classes, Engines, Job, JobSize, Method, Scope, Workload};
use crate::error::{Result, reject};
use crate::field::{ClassFunction, Field, Ideal, Prime, RayClassGroup};
use crate::input::limits::check_s;
use crate::input::{IdealText, Typos};
use crate::lseries::lvalues::{LValue, lvalues};
use crate::lseries::stickelberger::stickelberger;
use crate::progress::{Progress, Share};

pub(crate) struct Query<'a> {
    pub(crate) group: RayClassGroup<'a>,
    k: usize,
    method: Method,
    progress: Progress,
}

impl<'a> Query<'a> {
    pub(crate) fn new(
        field: &'a Field,
        modulus: &IdealText,
        s: i64,
        method: Method,
        progress: &Progress,
    ) -> Result<Self> {
        warn_of_typos(field, [modulus]);
        Ok(Self {
            k: check_s(s)?,
            group: RayClassGroup::new(field, modulus.modulus(&field.order)?)?,
            method,
            progress: progress.clone(),
        })
    }

    fn stage(&self) -> Share {
        self.progress.stage("computing")
    }

    fn engines(&self, scope: Scope) -> Engines {
        let size = JobSize::of(&Job::new(&self.group, self.k, scope));
        Engines::for_workload(self.method.engine, self.method.budget, &Workload::new([(size, 1.0)]))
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
    fn class_of(&self, ideal: &IdealText) -> Result<Word> {
        let mut class = self.group.group().zero();
        for (base, exponent) in ideal.factors(&self.group.field.order)? {
            self.check_coprime("the ideal", &base)?;
            self.group.group().add_multiple(&mut class, exponent, &self.group.class_of(&base)?);
        }
        Ok(class)
    }

    pub(crate) fn value(&self, ideal: &IdealText) -> Result<Rational> {
        warn_of_typos(self.group.field, [ideal]);
        let job = Job {
            group: &self.group,
            k: self.k,
            classes: Classes::One(self.class_of(ideal)?),
            progress: &self.stage(),
        };
        Ok(self.engines(Scope::Principal).compute(&job)?.values.remove(0))
    }

    pub(crate) fn lvalues(&self, primitive: bool) -> Result<Vec<LValue>> {
        lvalues(&self.engines(Scope::All), &self.group, self.k, primitive, &self.stage())
    }

    /// The element, smoothed at the different primes that divide any of the ideals.
    pub(crate) fn stickelberger(&self, smoothing: &[IdealText]) -> Result<ClassFunction> {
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
        stickelberger(&self.engines(Scope::All), &self.group, self.k, &primes, &self.stage())
    }
}

fn warn_of_typos<'a>(field: &Field, ideals: impl IntoIterator<Item = &'a IdealText>) {
    let typos = Typos::default();
    typos.check(&field.order, ideals);
    typos.warn();
}
