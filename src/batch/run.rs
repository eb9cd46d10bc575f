//! Running a schedule: the pool computes, and this thread writes and commits.

use std::path::Path;
use std::sync::{Arc, Mutex};
use std::time::{Duration, Instant};

use rayon::ThreadPool;

use super::mailbox::Mailbox;
use super::planner::{Assignment, Finished, Schedule};
use super::worker::{FieldJobs, Message, for_each_assignment};
use crate::error::{Error, Result};
use crate::interrupt;
use crate::memo::lock;
use crate::progress::{Progress, Share};
use crate::store::{Failure, Journal, Writer};

/// The most finished work that a kill can cost.
const COMMIT_INTERVAL: Duration = Duration::from_millis(200);

#[derive(Clone, Copy, Default)]
pub(crate) struct Outcome {
    pub(crate) jobs: u64,
    pub(crate) rows: u64,
    pub(crate) failures: u64,
}

impl Outcome {
    pub(crate) fn check(&self) -> Result<()> {
        match self.failures {
            0 => Ok(()),
            count => Err(Error::Failed(format!(
                "{count} of the jobs failed; `zetadb status` lists them, and the same command tries them again"
            ))),
        }
    }
}

/// The writer, which the workers also ask what is finished. It is gone once the file is closed.
type Shared = Mutex<Option<Writer>>;

fn with_writer<T>(shared: &Shared, work: impl FnOnce(&mut Writer) -> Result<T>) -> Result<T> {
    lock(shared).as_mut().map_or(Err(Error::Interrupted), work)
}

/// Returns when all is stored, or soon after an interrupt or an error. Workers that are then inside a
/// job are left to end on their own. The calling thread is the writer.
pub(crate) fn run(
    schedule: Schedule,
    pool: ThreadPool,
    path: &Path,
    journal: Journal,
    progress: &Progress,
) -> Result<Outcome> {
    let _deferred = interrupt::Deferred::begin();
    let mut writer = Writer::open(path, journal)?;
    let is_resumed = writer.database.field_after(i64::MIN)?.is_some();
    for entry in schedule.unlabelled.iter().map(|&number| &schedule.list.entries[number]) {
        writer.add_label(&entry.polynomial().to_string(), entry.label())?;
    }
    let shared = Arc::new((Mutex::new(Some(writer)), Mailbox::default()));
    let stage = progress.stage("building");
    let (pool_side, work) = (shared.clone(), stage.rest());
    std::thread::spawn(move || {
        let (writer, mailbox) = &*pool_side;
        let compute = |assignment: &Assignment, progress: &Share| {
            let read = |writer: &mut Writer| {
                Finished::read(&writer.database, &schedule.list.entries[assignment.entry])
            };
            let finished = &if is_resumed { with_writer(writer, read)? } else { Finished::default() };
            FieldJobs { schedule: &schedule, assignment, finished, progress }
                .compute(&|message| mailbox.send(message))
        };
        mailbox.close(pool.install(|| for_each_assignment(&schedule, &work, compute)));
    });
    let (writer, mailbox) = &*shared;
    let mut outcome = write_all(writer, mailbox, progress, &stage);
    mailbox.close(Ok(()));
    if let Some(mut writer) = lock(writer).take() {
        if matches!(outcome, Ok(_) | Err(Error::Interrupted)) {
            outcome = writer.commit().and(outcome);
        }
        let closed = writer.close();
        outcome = outcome.and_then(|outcome| closed.map(|()| outcome));
    }
    outcome.map_err(|error| error.at(format_args!("cannot write {}", path.display())))
}

fn write_all(writer: &Shared, mailbox: &Mailbox, progress: &Progress, stage: &Share) -> Result<Outcome> {
    let (mut outcome, mut committed) = (Outcome::default(), Instant::now());
    loop {
        let (messages, end) = mailbox.receive();
        for message in messages {
            with_writer(writer, |writer| store(writer, message, &mut outcome))?;
        }
        stage.describe(format!("{} jobs, {} rows", outcome.jobs, outcome.rows));
        if let Some(end) = end {
            return end.map(|()| outcome);
        }
        interrupt::check().and(progress.check())?;
        if committed.elapsed() >= COMMIT_INTERVAL {
            with_writer(writer, Writer::commit)?;
            committed = Instant::now();
        }
    }
}

fn store(writer: &mut Writer, message: Message, outcome: &mut Outcome) -> Result<()> {
    match message {
        Message::Job(job) => match writer.insert(&job) {
            Ok(rows) => (outcome.jobs, outcome.rows) = (outcome.jobs + 1, outcome.rows + rows as u64),
            Err(Error::Input(message)) => {
                let failure = Failure {
                    polynomial: job.field.polynomial.clone(),
                    modulus: job.modulus.text,
                    s: job.s,
                    message,
                };
                store(writer, Message::Failure(failure), outcome)?;
            }
            Err(error) => return Err(error),
        },
        Message::Failure(failure) => {
            writer.record_failure(&failure)?;
            tracing::error!("{failure}");
            outcome.failures += 1;
        }
    }
    Ok(())
}
