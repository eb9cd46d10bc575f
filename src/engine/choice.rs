//! The choice of an engine for each job, by estimated cost and within a budget.

use super::bernoulli::BernoulliEngine;
use super::interface::Engine;
use super::reference::ReferenceEngine;
use super::{Cost, Job, JobSize};
use crate::arith::Rational;
use crate::error::{Error, Result, reject};

/// The engines that a user allows.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Choice {
    Fast,
    Reference,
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

    fn admit(&self, cost: Cost) -> Result<Cost> {
        let (seconds, megabytes) = (cost.nanoseconds() / 1e9, cost.bytes / 1e6);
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
        Ok(cost)
    }
}

/// The values of a job by class number, and the name of the engine that gave them.
pub(crate) struct Answer {
    pub(crate) engine: &'static str,
    pub(crate) values: Vec<Rational>,
}

struct Candidate {
    /// As a database records it.
    name: &'static str,
    engine: Box<dyn Engine>,
}

/// The engines of one field. They do no work until a job needs it.
pub(crate) struct Engines {
    candidates: Vec<Candidate>,
    budget: Budget,
}

impl Engines {
    /// `work_ahead` is the estimated nanoseconds of all the jobs to come, which decides how much preparation
    /// pays.
    pub(crate) fn new(choice: Choice, budget: Budget, work_ahead: f64) -> Self {
        let candidate = match choice {
            Choice::Fast => Candidate { name: "fast", engine: Box::new(BernoulliEngine::new(work_ahead)) },
            Choice::Reference => {
                Candidate { name: "reference", engine: Box::new(ReferenceEngine::new(budget.seconds)) }
            }
        };
        Self { candidates: vec![candidate], budget }
    }

    /// The candidate of least time among those that `admit` lets through, or else the first refusal.
    fn cheapest(&self, size: &JobSize, admit: impl Fn(Cost) -> Result<Cost>) -> Result<(&Candidate, Cost)> {
        let offers = self.candidates.iter().map(|one| Ok((one, admit(one.engine.estimate(size)?)?)));
        let time =
            |offer: &Result<(_, Cost)>| offer.as_ref().map_or(f64::INFINITY, |(_, cost)| cost.nanoseconds());
        offers.min_by(|a, b| time(a).total_cmp(&time(b))).expect("every choice has an engine")
    }

    /// What a job of this size costs, whatever the budget.
    pub(crate) fn estimate(&self, size: &JobSize) -> Result<Cost> {
        self.cheapest(size, Ok).map(|(_, cost)| cost)
    }

    pub(crate) fn can_afford(&self, size: &JobSize) -> bool {
        self.cheapest(size, |cost| self.budget.admit(cost)).is_ok()
    }

    fn choose(&self, job: &Job) -> Result<(&Candidate, Cost)> {
        let modulus = &job.group.modulus.text;
        let place = |error: Error| error.at(format_args!("modulus {modulus} at s = {}", -(job.k as i64)));
        let chosen = self.cheapest(&JobSize::of(job), |cost| self.budget.admit(cost)).map_err(place)?;
        if u32::try_from(job.count()).is_err() {
            reject!("modulus {modulus} has {} classes, past the limit of 2^32 for one job", job.count());
        }
        Ok(chosen)
    }

    /// The cost of a job. It is an input error if no engine can do it within the budget.
    pub(crate) fn admit(&self, job: &Job) -> Result<Cost> {
        self.choose(job).map(|(_, cost)| cost)
    }

    pub(crate) fn compute(&self, job: &Job) -> Result<Answer> {
        let (chosen, _) = self.choose(job)?;
        Ok(Answer { engine: chosen.name, values: chosen.engine.values(job)? })
    }

    /// Frees what was kept for the values at one k.
    pub(crate) fn forget(&self, k: usize) {
        self.candidates.iter().for_each(|candidate| candidate.engine.forget(k));
    }
}
