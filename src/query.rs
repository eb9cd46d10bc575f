//! Questions about one field and modulus that need no database.

use crate::arith::Rational;
use crate::engine::cost::FieldSize;
use crate::engine::{Engine, Scope};
use crate::error::{Result, reject};
use crate::field::{Field, Ideal, Prime, RayClassGroup};
use crate::input::IdealText;
use crate::input::limits::{Limits, check_s};
use crate::lseries::lvalues::{LValue, lvalues};
use crate::lseries::relations::ClassFunction;

pub(crate) struct Query<'a> {
    pub(crate) group: RayClassGroup<'a>,
    k: usize,
    limits: Limits,
}

impl<'a> Query<'a> {
    pub(crate) fn new(field: &'a Field, modulus: &IdealText, s: i64, limits: Limits) -> Result<Self> {
        Ok(Self { k: check_s(s)?, group: RayClassGroup::new(field, modulus.modulus(&field.order)?)?, limits })
    }

    fn engine(&self, scope: Scope) -> Result<Engine<'a>> {
        let (job, size) =
            (self.limits.check_job(&self.group, self.k, scope)?, FieldSize::of(&self.group.field.order));
        Engine::new(
            self.group.field,
            size.grid_tries(size.job_nanoseconds(job) + size.expansion_nanoseconds(job)),
        )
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

    pub(crate) fn value(&self, ideal: &IdealText) -> Result<Rational> {
        let ideal = ideal.ideal(&self.group.field.order)?;
        self.check_coprime("the ideal", &ideal)?;
        self.engine(Scope::Principal)?.value(&self.group, self.k, &ideal)
    }

    pub(crate) fn lvalues(&self, primitive: bool) -> Result<Vec<LValue>> {
        lvalues(&self.engine(Scope::All)?, &self.group, self.k, primitive)
    }

    /// The coefficients of the \[b\]⁻¹ in Σ ζ_f(b, s)·\[b\]⁻¹ times Π (1 − Norm(P)^(1−s)·\[P\]⁻¹), over the
    /// different primes P that divide any of the ideals.
    pub(crate) fn stickelberger(&self, smoothing: &[IdealText]) -> Result<ClassFunction> {
        let (order, mut primes) = (&self.group.field.order, Vec::<std::sync::Arc<Prime>>::new());
        for text in smoothing {
            for (ideal, _) in text.factors(order)? {
                self.check_coprime("T", &ideal)?;
                let new: Vec<_> = order
                    .prime_divisors(&ideal)?
                    .into_iter()
                    .filter(|p| primes.iter().all(|q| q.ideal != p.ideal))
                    .collect();
                primes.extend(new);
            }
        }
        let mut element =
            ClassFunction::new(&self.engine(Scope::All)?.values(&self.group, self.k, Scope::All)?);
        for prime in primes {
            element.remove_factor(
                &self.group,
                &self.group.class_of(&prime.ideal)?,
                &prime.norm().pow(self.k + 1),
            );
        }
        Ok(element)
    }
}
