//! The queue from the workers to the writer. It is bounded in rows, which bounds memory, and it wakes
//! the writer only for a full load.

use std::sync::{Condvar, Mutex, PoisonError};
use std::time::Duration;

use super::worker::Message;
use crate::error::{Error, Result};
use crate::memo::lock;

/// The rows at which the writer is woken, and those at which the workers wait: enough to keep them busy while a commit
/// is synced.
const LOAD: usize = 1 << 13;
const CAPACITY: usize = 1 << 18;

/// How long the writer sleeps at most, and so how soon it sees an interrupt.
const NAP: Duration = Duration::from_millis(50);

#[derive(Default)]
struct State {
    messages: Vec<Message>,
    rows: usize,
    /// Set by the workers when they are done, or by the writer when it gives up.
    end: Option<Result<()>>,
}

#[derive(Default)]
pub(crate) struct Mailbox {
    state: Mutex<State>,
    has_load: Condvar,
    has_room: Condvar,
}

impl Mailbox {
    pub(crate) fn send(&self, message: Message) -> Result<()> {
        let is_full = |state: &mut State| state.rows >= CAPACITY && state.end.is_none();
        let mut state =
            self.has_room.wait_while(lock(&self.state), is_full).unwrap_or_else(PoisonError::into_inner);
        if state.end.is_some() {
            return Err(Error::Interrupted);
        }
        let was_light = state.rows < LOAD;
        // A job takes about as long to write as 30 rows, apart from its own.
        state.rows += if let Message::Job(job) = &message { 30 + job.values.len() } else { 1 };
        state.messages.push(message);
        if was_light && state.rows >= LOAD {
            self.has_load.notify_one();
        }
        Ok(())
    }

    pub(crate) fn close(&self, outcome: Result<()>) {
        lock(&self.state).end.get_or_insert(outcome);
        self.has_load.notify_one();
        self.has_room.notify_all();
    }

    /// What has arrived after a short wait, and how the work ended if it has.
    pub(crate) fn receive(&self) -> (Vec<Message>, Option<Result<()>>) {
        let is_idle = |state: &mut State| state.rows < LOAD && state.end.is_none();
        let (mut state, _) = self
            .has_load
            .wait_timeout_while(lock(&self.state), NAP, is_idle)
            .unwrap_or_else(PoisonError::into_inner);
        state.rows = 0;
        self.has_room.notify_all();
        (std::mem::take(&mut state.messages), state.end.clone())
    }
}
