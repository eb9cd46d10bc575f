//! Running a schedule: the pool computes and writes, and this thread watches and commits.

use std::path::Path;
use std::sync::Arc;
use std::sync::mpsc::{Receiver, RecvTimeoutError, channel};
use std::time::{Duration, Instant};

use rayon::ThreadPool;

use super::depot::{Depot, Outcome};
use super::planner::{Assignment, Finished, Schedule};
use super::worker::{FieldJobs, for_each_assignment};
use crate::database::store::{Journal, Syncer, Writer};
use crate::runtime::error::{Error, Result};
use crate::runtime::interrupt;
use crate::runtime::progress::{Progress, Share, guarded};

/// The most finished work that a kill can cost.
const COMMIT_INTERVAL: Duration = Duration::from_millis(200);

/// How long the watching thread sleeps, and so how soon it sees an interrupt.
const NAP: Duration = Duration::from_millis(50);

/// Returns when all is stored, or soon after an interrupt or an error. Workers that are then inside a
/// job are left to end on their own.
pub(crate) fn run(
    schedule: Schedule,
    pool: ThreadPool,
    path: &Path,
    journal: Journal,
    progress: &Progress,
) -> Result<Outcome> {
    let _deferred = interrupt::Deferred::begin();
    let mut writer = Writer::open(path, journal)?;
    let syncer = Syncer::new(&writer).map_err(|error| error.at(path.display()))?;
    let is_resumed = writer.database.field_after(i64::MIN)?.is_some();
    for entry in schedule.unlabelled.iter().map(|&number| &schedule.list.entries[number]) {
        writer.add_label(&entry.polynomial().to_string(), entry.label())?;
    }
    let depot = Arc::new(Depot::new(writer));
    let stage = progress.stage("building");
    let (sender, end) = channel();
    stage.foresee(schedule.cost());
    let pool_side = depot.clone();
    let work = stage.rest();
    std::thread::spawn(move || {
        let compute = |assignment: &Assignment, progress: &Share| {
            let read =
                |writer: &Writer| Finished::read(&writer.database, &schedule.list.entries[assignment.entry]);
            let finished = &if is_resumed { pool_side.read(read)? } else { Finished::default() };
            FieldJobs { schedule: &schedule, assignment, finished, progress }
                .compute(&|message| pool_side.send(message))
        };
        drop(sender.send(guarded(|| pool.install(|| for_each_assignment(&schedule, &work, compute)))));
    });
    let outcome = depot.close(watch(&depot, syncer.as_ref(), &end, progress, &stage), syncer);
    outcome.map_err(|error| error.at(format_args!("cannot write {}", path.display())))
}

/// Commits from time to time, until the work ends or is interrupted.
fn watch(
    depot: &Depot,
    syncer: Option<&Syncer>,
    end: &Receiver<Result<()>>,
    progress: &Progress,
    stage: &Share,
) -> Result<()> {
    let mut committed = Instant::now();
    loop {
        match end.recv_timeout(NAP) {
            Ok(result) => return result,
            Err(RecvTimeoutError::Disconnected) => return Err(Error::Failed("the workers are lost".into())),
            Err(RecvTimeoutError::Timeout) => interrupt::check().and(progress.check())?,
        }
        let is_due = committed.elapsed() >= COMMIT_INTERVAL;
        let Outcome { jobs, rows, .. } = depot.flush(is_due)?;
        stage.describe(format!("{jobs} jobs, {rows} rows"));
        if is_due {
            committed = Instant::now();
            syncer.map_or(Ok(()), Syncer::sync)?;
        }
    }
}
