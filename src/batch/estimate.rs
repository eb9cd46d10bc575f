//! A dry run: the jobs and rows that are left, counted exactly, and estimates of time and disk.

use std::sync::Mutex;

use super::planner::{Finished, Schedule};
use super::worker::{FieldJobs, for_each_assignment};
use crate::engine::Scope;
use crate::error::Result;
use crate::field::RayClassGroup;
use crate::memo::lock;
use crate::store::Database;

/// What one row, and one job apart from its rows, take at s = 0.
const ROW_BYTES: f64 = 16.0;
const JOB_BYTES: f64 = 150.0;
const ROW_NANOSECONDS: f64 = 400.0;

#[derive(Clone, Copy, Default)]
pub(crate) struct Estimate {
    pub(crate) jobs: u64,
    pub(crate) rows: u64,
    /// Of one core.
    pub(crate) seconds: f64,
    pub(crate) bytes: f64,
}

pub(crate) fn estimate(schedule: &Schedule, database: Option<Database>) -> Result<Estimate> {
    let (request, database, total) =
        (&schedule.request, Mutex::new(database), Mutex::new(Estimate::default()));
    for_each_assignment(schedule, |assignment| {
        let entry = &schedule.list.entries[assignment.entry];
        let finished = &lock(&database)
            .as_ref()
            .map(|database| Finished::read(database, entry))
            .transpose()?
            .unwrap_or_default();
        let (field, size) = (entry.field()?, entry.size());
        lock(&total).seconds += size.setup_nanoseconds() / 1e9;
        let count = |modulus, k| {
            let group = RayClassGroup::new(&field, modulus)?;
            let job = request.limits.check_job(&group, k, request.scope)?;
            let rows = if request.scope == Scope::All { group.group().order() } else { 1 };
            let rows = rows - u64::from(finished.has(&group.modulus.text, k, Scope::Principal));
            let digits = k as f64 * (size.discriminant as f64 * job.norm as f64).log10();
            let mut total = lock(&total);
            (total.jobs, total.rows) = (total.jobs + 1, total.rows + rows);
            total.seconds += (size.job_nanoseconds(job)
                + size.expansion_nanoseconds(job) / request.target_count() as f64
                + ROW_NANOSECONDS * rows as f64)
                / 1e9;
            total.bytes +=
                JOB_BYTES + rows as f64 * (ROW_BYTES + if digits < 19.0 { 0.4 * digits } else { digits });
            Ok(())
        };
        FieldJobs { schedule, assignment, finished }.for_each(&field, count, |_| Ok(()), |_| ())
    })?;
    Ok(*lock(&total))
}
