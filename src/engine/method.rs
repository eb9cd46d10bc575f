//! The engines that may answer a job, and what it may cost.

use super::{Cost, FieldSize};
use crate::field::{Field, Order};
use crate::runtime::error::{Result, reject};
use crate::runtime::progress::Share;

/// The engines that a user allows.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Choice {
    /// The cheapest for each job.
    Auto,
    /// The cheaper of the Bernoulli and the integral engine.
    Fast,
    Only(Kind),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Kind {
    Analytic,
    Bernoulli,
    Integral,
    Reference,
}

impl Choice {
    pub(super) fn kinds(self) -> Vec<Kind> {
        match self {
            Self::Auto => vec![Kind::Bernoulli, Kind::Integral, Kind::Analytic],
            Self::Fast => vec![Kind::Bernoulli, Kind::Integral],
            Self::Only(kind) => vec![kind],
        }
    }
}

impl Kind {
    /// As a database records it.
    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Analytic => "analytic",
            Self::Bernoulli => "bernoulli",
            Self::Integral => "integral",
            Self::Reference => "reference",
        }
    }

    /// The engine of a stored job. Format 1 calls the Bernoulli engine `fast`.
    pub(crate) fn of_name(name: &str) -> Self {
        [Self::Analytic, Self::Integral, Self::Reference]
            .into_iter()
            .find(|kind| kind.name() == name)
            .unwrap_or(Self::Bernoulli)
    }
}

/// What one job may cost, by its estimate.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Budget {
    /// Of one core.
    pub(crate) seconds: f64,
    pub(crate) megabytes: f64,
}

impl Budget {
    pub(crate) const DEFAULT: Self = Self { seconds: 86_400.0, megabytes: 1500.0 };

    /// The units and the class group of a field, before they are looked for.
    pub(crate) fn admit_field(&self, order: &Order) -> Result<()> {
        let cost = Cost { per_field: FieldSize::of_order(order).nanoseconds(), ..Cost::default() };
        self.admit(cost).map_err(|error| error.at("the units and the class group"))
    }

    /// Finds them, if they are within the budget.
    pub(crate) fn set_up(&self, order: Order, progress: &Share) -> Result<Field> {
        self.admit_field(&order)?;
        progress.foresee(FieldSize::of_order(&order).nanoseconds());
        Field::new(order, progress)
    }

    pub(crate) fn admit(&self, cost: Cost) -> Result<()> {
        let seconds = cost.with_setup() / 1e9;
        let megabytes = cost.bytes / 1e6;
        if seconds > self.seconds {
            reject!(
                "the estimated cost of {seconds:.1e} seconds of one core is past the limit of {} for one job; --max-cost raises it",
                self.seconds
            );
        }
        if megabytes > self.megabytes {
            reject!(
                "the estimated memory of {megabytes:.1} MB is past the limit of {} for one job; --max-memory raises it",
                self.megabytes
            );
        }
        Ok(())
    }
}

/// The engines that may answer, and what they may spend.
#[derive(Clone, Copy)]
pub(crate) struct Method {
    pub(crate) engine: Choice,
    pub(crate) budget: Budget,
}
