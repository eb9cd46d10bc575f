//! Removing jobs from a database. A job goes whole if a filter passes any of its rows.

use std::path::Path;

use super::filter::Filter;
use super::store::{Database, Journal, Listing, StoredField, Writer, job_name};
use crate::runtime::error::{Result, reject};
use crate::runtime::interrupt;
use crate::runtime::progress::Progress;

#[derive(Clone, Copy, Default)]
pub(crate) struct Removed {
    pub(crate) jobs: u64,
    pub(crate) rows: u64,
}

impl Removed {
    fn count(&mut self, listing: &Listing) {
        self.jobs += listing.jobs.len() as u64;
        self.rows += listing.jobs.iter().map(|job| job.rows as u64).sum::<u64>();
    }
}

fn check(filter: &Filter) -> Result<()> {
    if !filter.names_jobs() {
        reject!(
            "remove needs a filter for fields, moduli or s, such as --field or --N; to remove everything, delete the file"
        );
    }
    Ok(())
}

/// The moduli of a field that pass, each with those of its jobs that pass.
fn select(database: &Database, field: &StoredField, filter: &Filter) -> Result<Vec<Listing>> {
    let Some(accepts) = filter.moduli_of(&field.record)? else { return Ok(Vec::new()) };
    filter.typos.refuse()?;
    let mut listings = database.listings(field)?;
    listings.retain(|listing| accepts(&listing.modulus));
    let has_class =
        |rows: i64| filter.class_intervals().iter().any(|&(first, last)| first < rows && last >= 0);
    for listing in &mut listings {
        listing.jobs.retain(|job| filter.has_s(job.s) && has_class(job.rows));
    }
    Ok(listings)
}

/// Gives `show` the name of each job that `remove` would take, and changes nothing.
pub(crate) fn preview(
    path: &Path,
    filter: &Filter,
    mut show: impl FnMut(String) -> Result<()>,
) -> Result<Removed> {
    check(filter)?;
    let (database, mut removed) = (Database::open(path)?, Removed::default());
    database.for_each_field(|field| {
        for listing in select(&database, &field, filter)? {
            removed.count(&listing);
            for job in &listing.jobs {
                show(job_name(&field.record.polynomial, &listing.modulus.text, job.s))?;
            }
        }
        Ok(())
    })?;
    Ok(removed)
}

/// Removes the jobs, all or none, and then the moduli and fields among them that have no job left.
pub(crate) fn remove(path: &Path, filter: &Filter, progress: &Progress) -> Result<Removed> {
    check(filter)?;
    drop(Database::open(path)?);
    let _deferred = interrupt::Deferred::begin();
    let mut writer = Writer::open(path, Journal::Rollback)?;
    let outcome = remove_all(&mut writer, filter, progress);
    let closed = writer.close();
    let removed =
        outcome.map_err(|error| error.at(format_args!("nothing was removed from {}", path.display())))?;
    closed.map(|()| removed)
}

fn remove_all(writer: &mut Writer, filter: &Filter, progress: &Progress) -> Result<Removed> {
    // The ids that are read must still be those of the same rows when they are deleted.
    writer.begin()?;
    let (mut removed, mut last) = (Removed::default(), i64::MIN);
    let (stage, fields) = (progress.stage("removing"), writer.database.field_count()?);
    while let Some(field) = writer.database.field_after(last)? {
        for listing in select(&writer.database, &field, filter)? {
            interrupt::check()?;
            writer.delete_jobs(&listing)?;
            writer.delete_field_if_empty(&field)?;
            removed.count(&listing);
        }
        stage.advance(1.0 / fields as f64);
        last = field.id;
    }
    writer.commit_if_changed()?;
    Ok(removed)
}
