//! `zetadb build`

use std::time::Instant;

use clap::{ArgGroup, Args, ValueEnum};
use indicatif::DecimalBytes;

use super::options::{Classes, DatabaseOption, EngineFlag, FieldSources, JobLimits, ListFlags};
use super::progress::duration;
use crate::batch::{self, MOST_JOBS, Request, Schedule, Shard};
use crate::engine::Scope;
use crate::error::{Error, Result};
use crate::input::limits::check_s;
use crate::input::{IdealText, Ranges};
use crate::parallel;
use crate::progress::Progress;
use crate::store::{Database, Journal};

/// Compute values and store them in a database
///
/// A job is one field, one modulus and one s. It is stored whole or not at all, so the same command
/// resumes after any stop, and a wider one computes only what is new.
///
/// Example: zetadb build --fields cubic --N 1..100
#[derive(Args)]
#[command(group = ArgGroup::new("any modulus").args(["rational", "modulus", "norm"]).required(true).multiple(true))]
pub(crate) struct Build {
    #[command(flatten)]
    sources: FieldSources,
    /// The moduli N*O_K, such as 1..100 or 2,3,10..20
    #[arg(long = "N", value_name = "RANGES", allow_hyphen_values = true)]
    rational: Vec<Ranges>,
    /// An ideal as the modulus, such as '3*(11,x+3)^2'
    #[arg(long, value_name = "IDEAL", allow_hyphen_values = true, value_parser = IdealText::of_flag("--modulus"))]
    modulus: Vec<IdealText>,
    /// Every ideal with a norm in these ranges as a modulus
    #[arg(long, value_name = "RANGES", allow_hyphen_values = true)]
    norm: Vec<Ranges>,
    /// The arguments s <= 0, such as -3..0
    #[arg(long, value_name = "RANGES", default_value = "0", allow_hyphen_values = true)]
    s: Vec<Ranges>,
    /// Which classes to compute
    #[arg(long, default_value = "all")]
    classes: Classes,
    #[command(flatten)]
    database: DatabaseOption,
    #[command(flatten)]
    engine: EngineFlag,
    /// Compute each job by two engines. It fails if they differ, or if there is no second one
    #[arg(long)]
    double_check: bool,
    /// Do only part I of COUNT parts of about equal cost, with I from 1
    #[arg(long, value_name = "I/COUNT", default_value = "1/1")]
    shard: Shard,
    /// Print the jobs and rows that are left, with estimates of time, disk and memory, and write nothing
    #[arg(long)]
    dry_run: bool,
    /// How SQLite protects the file while it is written
    #[arg(long, default_value = "wal")]
    journal: JournalName,
    #[command(flatten)]
    list: ListFlags,
    #[command(flatten)]
    limits: JobLimits,
    /// The most jobs in one command, over all shards
    #[arg(long, value_name = "COUNT", default_value_t = MOST_JOBS, help_heading = "Limits")]
    max_jobs: u64,
}

#[derive(Clone, Copy, ValueEnum)]
enum JournalName {
    /// A write-ahead log, so that others can query during the build
    Wal,
    /// A rollback journal, for a network file system
    Rollback,
}

impl Build {
    fn request(&self, progress: &Progress) -> Result<Request> {
        let method = self.engine.options(&self.limits, progress).method();
        let ks: Vec<usize> = Ranges::union(&self.s).iter().rev().map(check_s).collect::<Result<_>>()?;
        Ok(Request {
            rational: Ranges::union(&self.rational),
            ideals: self.modulus.clone(),
            norms: Ranges::union(&self.norm),
            ks,
            scope: if self.classes == Classes::All { Scope::All } else { Scope::Principal },
            engine: method.engine,
            double_check: self.double_check,
            shard: self.shard,
            budget: method.budget,
            most_jobs: self.max_jobs,
        })
    }

    pub(crate) fn run(self, progress: &Progress) -> Result<()> {
        let (started, request, path) = (Instant::now(), self.request(progress)?, &self.database.db);
        let options = self.list.options(self.limits.limits());
        let (schedule, database) = batch::plan(request, self.sources.open(), options, path, progress)?;
        if self.dry_run {
            return dry_run(&schedule, database, progress);
        }
        drop(database);
        let journal =
            if matches!(self.journal, JournalName::Wal) { Journal::WriteAhead } else { Journal::Rollback };
        let pool = parallel::pool(rayon::current_num_threads()).build().map_err(parallel::cannot_start)?;
        let outcome = batch::run(schedule, pool, path, journal, progress);
        if outcome.as_ref().is_err_and(|error| *error == Error::Interrupted) {
            tracing::warn!(
                "the finished jobs are in {}; run the same command again to resume",
                path.display()
            );
        }
        let (outcome, elapsed) = (outcome?, duration(started.elapsed().as_secs_f64()));
        tracing::info!(
            "stored {} new jobs with {} rows in {} ({elapsed})",
            outcome.jobs,
            outcome.rows,
            path.display()
        );
        outcome.check()
    }
}

fn dry_run(schedule: &Schedule, database: Option<Database>, progress: &Progress) -> Result<()> {
    let (estimate, threads) = (batch::estimate(schedule, database, progress)?, rayon::current_num_threads());
    super::print(|out| {
        writeln!(
            out,
            "fields: {}\njobs: {}\nrows: {}",
            schedule.assignments.len(),
            estimate.jobs,
            estimate.rows
        )?;
        writeln!(
            out,
            "estimated time: {} with --jobs {threads}",
            duration(estimate.seconds / threads as f64)
        )?;
        writeln!(out, "estimated disk: {}", DecimalBytes(estimate.bytes as u64))?;
        writeln!(out, "estimated memory: {}", DecimalBytes(estimate.memory(threads) as u64))
    })
}
