//! Combining databases, in one transaction.

use std::path::{Path, PathBuf};

use super::{Database, Journal, Writer};
use crate::engine::Scope;
use crate::error::{Error, Result, reject};
use crate::interrupt;

/// Adds the jobs of the parts to the target, all or none, and returns the number of new rows.
pub(crate) fn merge(target: &Path, parts: &[PathBuf]) -> Result<usize> {
    parts.iter().try_for_each(|part| Database::open(part).map(drop))?;
    let (existed, _deferred) = (target.exists(), interrupt::Deferred::begin());
    let mut writer = Writer::open(target, Journal::Rollback)?;
    let outcome = add_parts(&mut writer, parts)
        .and_then(|rows| writer.commit().map(|()| rows).map_err(|error| error.at(target.display())));
    if outcome.is_err() && !existed {
        let _ = std::fs::remove_file(target);
    }
    let closed = writer.close();
    outcome.and_then(|rows| closed.map(|()| rows))
}

fn add_parts(writer: &mut Writer, parts: &[PathBuf]) -> Result<usize> {
    let (mut rows, mut damaged, target) = (0, None, writer.database.path.canonicalize().ok());
    // A pattern such as *.db may name the target too.
    for path in parts.iter().filter(|path| path.canonicalize().ok() != target) {
        let mut add = |part: Database| {
            part.for_each_field(|field| {
                part.for_each_job(&field, |stored| {
                    interrupt::check()?;
                    let job = part.load(&stored)?;
                    if job.checksum() != stored.checksum {
                        // Going on may find the part that disagrees with it, and so the row.
                        damaged.get_or_insert_with(|| format!("{}: {}", path.display(), job.name()));
                    }
                    rows += writer.insert(&job)?;
                    Ok(())
                })
            })?;
            part.for_each_failure(|failure| {
                let finished = writer
                    .database
                    .field(&failure.polynomial)?
                    .map(|field| writer.database.finished(&field))
                    .transpose()?;
                let is_done = finished.is_some_and(|jobs| {
                    failure.modulus.is_empty()
                        || jobs.get(&(failure.modulus.clone(), failure.s)) == Some(&Scope::All)
                });
                if is_done { Ok(()) } else { writer.record_failure(&failure) }
            })
        };
        add(Database::open(path)?)
            .map_err(|error: Error| error.at(format_args!("nothing was merged: {}", path.display())))?;
    }
    match damaged {
        Some(job) => reject!(
            "nothing was merged: {job}: the values disagree with their checksum; `zetadb verify` names the row"
        ),
        None => Ok(rows),
    }
}
