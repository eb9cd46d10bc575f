//! Waiting for another program's lock on a database. SQLite calls these until they return false.

use std::cell::Cell;
use std::time::{Duration, Instant};

use crate::runtime::interrupt;

const PATIENCE: Duration = Duration::from_secs(60);
const PAUSE: Duration = Duration::from_millis(5);

/// A wait of so many pauses is longer than a commit or a quick query, and is announced.
const SILENT_PAUSES: i32 = 50;

pub(super) fn for_a_writer(pauses: i32) -> bool {
    keep_waiting(pauses, "another program that is writing to the database")
}

pub(super) fn for_anyone(pauses: i32) -> bool {
    keep_waiting(
        pauses,
        "another program that is reading or writing the database, such as sqlite3 or an export into a pipe",
    )
}

fn keep_waiting(pauses: i32, whom: &str) -> bool {
    thread_local!(static STARTED: Cell<Instant> = Cell::new(Instant::now()));
    match pauses {
        0 => STARTED.set(Instant::now()),
        SILENT_PAUSES => tracing::warn!("waiting up to {} s for {whom}", PATIENCE.as_secs()),
        _ => {}
    }
    std::thread::sleep(PAUSE);
    STARTED.get().elapsed() < PATIENCE && interrupt::check().is_ok()
}
