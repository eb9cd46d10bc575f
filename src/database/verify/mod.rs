//! Checking a database: its structure, its checksums, identities that no engine builds in, and a sample
//! recomputed by a second engine.

mod field_check;
mod sample;

use std::collections::BTreeMap;
use std::sync::Mutex;

pub(crate) use sample::Sample;

use super::store::Database;
use crate::runtime::error::Result;
use crate::runtime::memo::lock;
use crate::runtime::progress::Progress;

/// The most faults that are kept for the report.
const LISTED_FAULTS: usize = 200;

/// What was checked, what was not, and what is wrong.
#[derive(Default)]
pub(crate) struct Report {
    pub(crate) fields: u64,
    pub(crate) jobs: u64,
    pub(crate) rows: u64,
    pub(crate) relations: u64,
    pub(crate) integral_rows: u64,
    /// Jobs that only have class 0, to which no identity applies.
    pub(crate) principal_only: u64,
    /// Complete jobs with no stored divisor of their modulus.
    pub(crate) without_divisor: u64,
    pub(crate) recorded_failures: u64,
    pub(crate) sampled: u64,
    /// How many of those each engine recomputed.
    pub(crate) sampled_by: BTreeMap<&'static str, u64>,
    pub(crate) fault_count: u64,
    pub(crate) faults: Vec<String>,
}

impl Report {
    fn fault(&mut self, fault: impl ToString) {
        self.fault_count += 1;
        if self.faults.len() < LISTED_FAULTS {
            self.faults.push(fault.to_string());
        }
    }
}

pub(crate) fn verify(database: Database, sample: Sample, progress: &Progress) -> Result<Report> {
    let _structure = progress.stage("checking the file");
    let mut report = Report::default();
    database.structural_faults()?.into_iter().for_each(|fault| report.fault(fault));
    database.for_each_failure(|_| {
        report.recorded_failures += 1;
        Ok(())
    })?;
    let (stage, jobs) = (progress.stage("checking the jobs"), database.job_count()?);
    let after_job = || stage.advance(1.0 / jobs as f64);
    let (database, report, last) = (Mutex::new(database), Mutex::new(report), Mutex::new(i64::MIN));
    let next = || {
        let mut last = lock(&last);
        let field = lock(&database).field_after(*last).transpose()?;
        *last = field.as_ref().map_or(i64::MAX, |field| field.id);
        Some(field)
    };
    rayon::broadcast(|_| {
        for field in std::iter::from_fn(next) {
            if let Err(error) =
                field.and_then(|field| field_check::check(&database, &field, &report, &after_job))
            {
                lock(&report).fault(error);
            }
        }
    });
    if let Err(error) = sample::check(&database, sample, &report, &progress.stage("recomputing the sample")) {
        lock(&report).fault(error);
    }
    let mut report = std::mem::take(&mut *lock(&report));
    report.faults.sort();
    Ok(report)
}
