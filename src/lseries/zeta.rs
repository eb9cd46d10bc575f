//! The zeta function of a field, at the integers where it is a rational or a rational times a power of π.

use std::sync::Arc;

use crate::arith::{Int, Rational, factorial};
use crate::engine::{Choice, Engines, FieldSize, Job, JobSize, Kind, LFunction, Method, Scope};
use crate::error::{Result, reject};
use crate::field::{Field, Modulus, Order, RayClassGroup};
use crate::memo::Memo;
use crate::progress::Share;

/// The k for which ζ_K(−k) gives the value at s.
pub(crate) fn reflected(s: i64) -> Result<u64> {
    match s {
        ..=0 => Ok(s.unsigned_abs()),
        1 => reject!("s = 1 is the pole of the zeta function"),
        _ if s % 2 == 1 => {
            reject!("s = {s} is odd and positive, where the value is no known rational times a power of Pi")
        }
        _ => Ok(s.unsigned_abs() - 1),
    }
}

pub(crate) struct Zeta<'a> {
    order: &'a Order,
    method: Method,
    /// How many fields share the tables of the analytic engine.
    sharing: f64,
    analytic: LFunction<'a>,
    /// Only the cocycle needs the units and the class group.
    field: Memo<(), Arc<Field>>,
}

impl<'a> Zeta<'a> {
    pub(crate) fn new(order: &'a Order, method: Method, sharing: usize) -> Self {
        Self {
            order,
            method,
            sharing: sharing as f64,
            analytic: LFunction::of_field(order),
            field: Memo::default(),
        }
    }

    /// The engines that are to find ζ_K(−k) as a sum over the classes, unless the analytic one finds it alone. It is an
    /// input error if none can within the budget.
    pub(crate) fn admit(&self, k: usize) -> Result<Option<Engines>> {
        let (size, Method { engine, budget }) = (FieldSize::of_order(self.order), self.method);
        if LFunction::trivial_value(size.degree, k).is_some() {
            return Ok(None);
        }
        let analytic = LFunction::estimate(size.degree, size.discriminant as f64, k, self.sharing)
            .and_then(|cost| budget.admit(cost).map(|()| cost.nanoseconds()));
        let engines = Engines::new(if engine == Choice::Auto { Choice::Fast } else { engine }, budget);
        let cocycle = || {
            let cost = engines.estimate(&JobSize::guess(size, k, 1, 1, Scope::All))?.cost;
            budget.admit(cost).map(|()| size.nanoseconds() + cost.per_field + cost.nanoseconds())
        };
        let is_cocycle = match engine {
            Choice::Only(Kind::Analytic) => analytic.map(|_| false),
            Choice::Auto => match cocycle() {
                Ok(time) => Ok(!analytic.is_ok_and(|own| own <= time)),
                Err(_) => analytic.map(|_| false),
            },
            _ => cocycle().map(|_| true),
        };
        Ok(is_cocycle.map_err(|error| error.at(format_args!("s = -{k}")))?.then_some(engines))
    }

    /// For s ≤ 0 it is ζ_K(s), and for even s > 0 it is ζ_K(s)·√D/π^(n·s).
    pub(crate) fn rational_part(&self, s: i64, progress: &Share) -> Result<Rational> {
        let k = reflected(s)? as usize;
        let value = match self.admit(k)? {
            Some(engines) => self.sum_over_classes(&engines, k, progress)?,
            None => self.analytic.value(k, self.sharing, progress)?,
        };
        if s <= 0 {
            return Ok(value);
        }
        // The functional equation.
        let (n, signed_power) = (self.order.degree(), Int::from(-4).pow(s as usize / 2) / Int::from(2));
        Ok(value * Rational::new(signed_power.pow(n), factorial(k).pow(n) * self.order.discriminant.pow(k)))
    }

    fn sum_over_classes(&self, engines: &Engines, k: usize, progress: &Share) -> Result<Rational> {
        let field = self.field.try_get((), || Field::new(Order::maximal(&self.order.poly)?).map(Arc::new))?;
        let group = RayClassGroup::new(&field, Modulus::rational(&field.order, 1)?)?;
        Ok(engines.compute(&Job { progress, ..Job::new(&group, k, Scope::All) })?.values.into_iter().sum())
    }
}
