//! The value of one real L-function: that of the field, or of a quadratic extension. The analytic engine finds it from the
//! ring of integers alone, and the cocycle as a sum over the classes of the conductor.

use std::sync::Arc;

use crate::arith::Rational;
use crate::arith::abelian::mixed_radix;
use crate::engine::{Choice, Cost, Engines, FieldSize, Job, JobSize, Kind, LFunction, Method, Scope};
use crate::field::{Field, Modulus, Order, QuadraticCharacter, RayClassGroup};
use crate::runtime::error::{Error, Result};
use crate::runtime::memo::Memo;
use crate::runtime::progress::Share;

pub(crate) struct RealSeries<'a> {
    pub(super) order: &'a Order,
    character: Option<&'a QuadraticCharacter>,
    method: Method,
    analytic: LFunction<'a>,
    /// Only the cocycle needs the units and the class group.
    field: Memo<(), Arc<Field>>,
}

impl<'a> RealSeries<'a> {
    /// `sharing` is the number of fields in this run.
    pub(crate) fn new(
        order: &'a Order,
        character: Option<&'a QuadraticCharacter>,
        method: Method,
        sharing: usize,
    ) -> Self {
        Self {
            order,
            character,
            method,
            analytic: LFunction::new(order, character, sharing),
            field: Memo::default(),
        }
    }

    /// For a field that is set up already.
    pub(crate) fn knowing(self, field: Arc<Field>) -> Self {
        self.field.get((), || field);
        self
    }

    fn field(&self, progress: &Share) -> Result<Arc<Field>> {
        self.field.try_get((), || {
            self.method.budget.set_up(Order::maximal(&self.order.poly)?, progress).map(Arc::new)
        })
    }

    fn conductor(&self) -> Result<Modulus> {
        self.character.map_or_else(|| Modulus::rational(self.order, 1), |chi| chi.modulus(self.order))
    }

    /// The engines that are to sum over the classes, unless the analytic one finds the value at −k alone. It is an input
    /// error if none can within the budget.
    pub(crate) fn admit(&self, k: usize) -> Result<Option<Engines>> {
        let size = FieldSize::of_order(self.order);
        let Method { engine, budget } = self.method;
        if self.analytic.trivial_value(k).is_some() {
            return Ok(None);
        }
        let analytic =
            self.analytic.estimate(k).and_then(|cost| budget.admit(cost).map(|()| cost.nanoseconds()));
        let engines = Engines::new(if engine == Choice::Auto { Choice::Fast } else { engine }, budget);
        let cocycle = || {
            let conductor = self.conductor()?;
            let cost =
                engines.estimate(&JobSize::guess(size, k, conductor.norm, conductor.least, Scope::All))?.cost;
            let cost = Cost { per_field: cost.per_field + size.nanoseconds(), ..cost };
            budget.admit(cost).map(|()| cost.with_setup())
        };
        let is_cocycle = match engine {
            Choice::Only(Kind::Analytic) => analytic.map(|_| false),
            Choice::Auto => match cocycle() {
                Ok(time) => Ok(!analytic.is_ok_and(|own| own <= time)),
                Err(_) => analytic.map(|_| false),
            },
            _ => cocycle().map(|_| true),
        };
        Ok(is_cocycle.map_err(|error| error.at(format_args!("s = {}", -(k as i64))))?.then_some(engines))
    }

    /// Each generator of the classes modulo the conductor, and whether it is inert. Past the limits on a modulus the
    /// classes have no numbering.
    pub(crate) fn on_generators(&self, progress: &Share) -> Result<Option<Vec<(String, bool)>>> {
        let find = || {
            let conductor = self.conductor()?;
            let field = self.field(progress)?;
            let group = RayClassGroup::new(&field, conductor)?;
            let ideals = group.generators().into_iter().map(|generator| generator.ideal);
            Ok(ideals.zip(self.inert_generators(&group)).collect())
        };
        match find() {
            Err(Error::Input(_)) => Ok(None),
            found => found.map(Some),
        }
    }

    /// The modulus must be the conductor.
    fn inert_generators(&self, group: &RayClassGroup) -> Vec<bool> {
        let is_inert = |prime| self.character.is_some_and(|chi| chi.splits(self.order, prime) == Some(false));
        group.primes.iter().flatten().map(|candidate| is_inert(&candidate.prime)).collect()
    }

    pub(crate) fn value(&self, k: usize, progress: &Share) -> Result<Rational> {
        let Some(engines) = self.admit(k)? else { return self.analytic.value(k, progress) };
        let field = self.field(&progress.uncounted())?;
        let group = RayClassGroup::new(&field, self.conductor()?)?;
        let inert = self.inert_generators(&group);
        let signed = |(value, class): (Rational, u64)| {
            let exponents = mixed_radix(class, group.numbering.iter().map(|step| step.count));
            if exponents.zip(&inert).filter(|&(e, &is_inert)| is_inert && e % 2 == 1).count() % 2 == 1 {
                -value
            } else {
                value
            }
        };
        Ok(engines
            .compute(&Job { progress, ..Job::new(&group, k, Scope::All) })?
            .values
            .into_iter()
            .zip(0..)
            .map(signed)
            .sum())
    }
}
