//! A build: the planner, the worker pool, and the way of its jobs to the single writer.

mod admission;
mod depot;
mod estimate;
mod planner;
mod request;
mod run;
mod worker;

pub(crate) use admission::{MOST_JOBS, plan};
pub(crate) use depot::Outcome;
pub(crate) use estimate::{Estimate, estimate};
pub(crate) use planner::Schedule;
pub(crate) use request::{Request, Shard};
pub(crate) use run::run;
