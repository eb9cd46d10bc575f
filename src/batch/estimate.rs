//! A dry run: the jobs and rows that are left, counted exactly, and estimates of time, disk and memory.
//! The constants are fitted, on one core with AVX-512, to the cases of `scripts/check_estimates.py`.

use std::sync::Mutex;

use super::planner::{Finished, Schedule};
use super::worker::{FieldJobs, for_each_assignment};
use crate::database::store::Database;
use crate::engine::{FieldSize, Job, Offer, Scope};
use crate::field::RayClassGroup;
use crate::runtime::error::Result;
use crate::runtime::memo::lock;
use crate::runtime::progress::{Progress, Share};

/// What one row, and one job apart from its rows, take at s = 0.
const ROW_BYTES: f64 = 16.0;
const JOB_BYTES: f64 = 150.0;
const ROW_NANOSECONDS: f64 = 600.0;

/// A number of fewer digits is stored in binary, at so much for a digit.
const WORD_DIGITS: f64 = 19.0;
const DIGIT_BYTES: f64 = 0.4;

/// A row in memory.
const WAITING_ROW_BYTES: f64 = 40.0;

/// Starting the program, and syncing a new database.
const START_SECONDS: f64 = 0.015;

/// The program itself, with SQLite's cache half full.
const BASE_MEMORY: f64 = 12e6;

/// The queue of rows and the rest of that cache, when the writer cannot keep up.
const WRITER_MEMORY: f64 = 20e6;

#[derive(Clone, Copy, Default)]
pub(crate) struct Estimate {
    pub(crate) fields: usize,
    pub(crate) jobs: u64,
    pub(crate) rows: u64,
    /// Of one core.
    pub(crate) seconds: f64,
    pub(crate) bytes: f64,
    /// The most memory that one job takes.
    job_memory: f64,
}

impl Estimate {
    /// The peak, if every thread has the largest job at once.
    pub(crate) fn memory(&self, threads: usize) -> f64 {
        BASE_MEMORY
            + (WAITING_ROW_BYTES * self.rows as f64).min(WRITER_MEMORY)
            + self.job_memory * self.jobs.min(threads as u64) as f64
    }
}

pub(crate) fn estimate(
    schedule: &Schedule,
    database: Option<Database>,
    progress: &Progress,
) -> Result<Estimate> {
    let request = &schedule.request;
    let database = Mutex::new(database);
    let total = Mutex::new(Estimate { seconds: START_SECONDS, ..Estimate::default() });
    for_each_assignment(schedule, &progress.stage("counting"), |assignment, progress| {
        let entry = &schedule.list.entries[assignment.entry];
        let finished = &lock(&database)
            .as_ref()
            .map(|database| Finished::read(database, entry))
            .transpose()?
            .unwrap_or_default();
        let jobs = FieldJobs { schedule, assignment, finished, progress };
        let field = schedule.take_field(assignment, progress)?;
        let costs = jobs.costs()?;
        let used = Mutex::new(Vec::new());
        let engines = jobs.engines(&field, &costs);
        let checkers = request.checkers();
        lock(&total).seconds += FieldSize::of(&field).nanoseconds() / 1e9;
        let count = |modulus, k, _: &Share| {
            let group = RayClassGroup::new(&field, modulus)?;
            let job = Job::new(&group, k, request.scope);
            let first = engines.admit(&job)?;
            let second =
                checkers.as_ref().map(|others| others.second_offer(&job, first.engine)).transpose()?;
            let rows = job.count() - u64::from(finished.has(&group.modulus.text, k, Scope::Principal));
            let digits = k as f64 * (field.order.discriminant.to_f64() * group.modulus.norm as f64).log10();
            let mut total = lock(&total);
            let mut used = lock(&used);
            for Offer { engine, cost } in [first].into_iter().chain(second) {
                let mut shared = cost.per_k / request.target_count() as f64;
                if cost.per_field > 0.0 && !used.contains(&engine) {
                    used.push(engine);
                    shared += cost.per_field;
                }
                total.seconds += (shared + cost.per_job) / 1e9;
                total.job_memory = total.job_memory.max(cost.bytes);
            }
            (total.jobs, total.rows) = (total.jobs + 1, total.rows + rows);
            total.seconds += ROW_NANOSECONDS * rows as f64 / 1e9;
            total.bytes += JOB_BYTES
                + rows as f64
                    * (ROW_BYTES + if digits < WORD_DIGITS { DIGIT_BYTES * digits } else { digits });
            Ok(())
        };
        jobs.for_each(&field, &costs, count, |_| ())
    })?;
    Ok(Estimate { fields: schedule.assignments.len(), ..*lock(&total) })
}
