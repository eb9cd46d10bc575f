//! How far a command has come. The work reports, and whoever started it may watch from another thread.
//!
//! A command goes through stages, one at a time. A stage is a [`Share`], which is cut into smaller ones.
//!
//! Cancelled work unwinds from its next report up to [`guarded`], so no loop needs a test of its own; a parallel one
//! needs `panic_fuse`, so that its other tasks do not start. Nothing reports while it changes what other work shares.

use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};
use std::sync::atomic::{AtomicBool, AtomicU64, Ordering};
use std::sync::{Arc, Mutex};
use std::time::Instant;

use super::error::{Error, Result};
use super::memo::lock;

/// The ticks of a whole stage.
const TICKS: u64 = 1 << 60;

/// An estimate of more seconds is announced.
const LONG_SECONDS: f64 = 60.0;

/// Once this share of an estimate has passed, the time left follows from the pace alone.
const TRIAL_SHARE: f64 = 0.1;

#[derive(Clone, Default)]
pub(crate) struct Progress {
    stage: Arc<Mutex<Option<Arc<Stage>>>>,
    is_cancelled: Arc<AtomicBool>,
}

struct Cancelled;

/// Turns a cancellation, or a panic, into an error. So a fault in one job does not take the others down.
pub(crate) fn guarded<T>(work: impl FnOnce() -> Result<T>) -> Result<T> {
    catch_unwind(AssertUnwindSafe(work)).unwrap_or_else(|cause| {
        Err(if cause.is::<Cancelled>() {
            Error::Interrupted
        } else {
            Error::Failed("an internal error; please report it".into())
        })
    })
}

struct Stage {
    name: &'static str,
    started: Instant,
    done: AtomicU64,
    detail: Mutex<String>,
    /// The longest estimate of any of its work, in seconds of one core.
    foreseen: Mutex<f64>,
    is_cancelled: Arc<AtomicBool>,
}

/// The present stage.
pub(crate) struct Snapshot {
    pub(crate) name: &'static str,
    pub(crate) seconds: f64,
    /// From 0 to 1. It stays 0 in a stage whose length nobody knows.
    pub(crate) fraction: f64,
    pub(crate) detail: String,
    foreseen: f64,
}

impl Snapshot {
    /// By the estimate at first, and then more and more by the pace. Nothing while it is too early for either.
    pub(crate) fn seconds_left(&self, threads: usize) -> Option<f64> {
        let has_pace = self.fraction > 0.01 || (self.fraction > 0.0 && self.seconds > 3.0);
        let paced = has_pace.then(|| self.seconds / self.fraction);
        let foreseen = self.foreseen / threads as f64;
        let trust = self.seconds / (TRIAL_SHARE * foreseen);
        let whole = match paced {
            Some(paced) if trust < 1.0 => paced.max(paced.powf(trust) * foreseen.powf(1.0 - trust)),
            None if trust < 1.0 => foreseen,
            _ => paced?,
        };
        Some(whole * (1.0 - self.fraction))
    }
}

impl Progress {
    /// Begins the next stage.
    pub(crate) fn stage(&self, name: &'static str) -> Share {
        let stage = Arc::new(Stage {
            name,
            started: Instant::now(),
            done: 0.into(),
            detail: Mutex::default(),
            foreseen: Mutex::default(),
            is_cancelled: self.is_cancelled.clone(),
        });
        *lock(&self.stage) = Some(stage.clone());
        Share { stage: Some(stage), worth: TICKS, left: TICKS.into() }
    }

    pub(crate) fn cancel(&self) {
        self.is_cancelled.store(true, Ordering::Relaxed);
    }

    pub(crate) fn check(&self) -> Result<()> {
        if self.is_cancelled.load(Ordering::Relaxed) { Err(Error::Interrupted) } else { Ok(()) }
    }

    pub(crate) fn snapshot(&self) -> Option<Snapshot> {
        lock(&self.stage).as_ref().map(|stage| Snapshot {
            name: stage.name,
            seconds: stage.started.elapsed().as_secs_f64(),
            fraction: stage.done.load(Ordering::Relaxed) as f64 / TICKS as f64,
            detail: lock(&stage.detail).clone(),
            foreseen: *lock(&stage.foreseen),
        })
    }
}

/// A part of a stage. What is left of it counts as done when it is dropped, so the fractions that are taken
/// from it may be rough, and need not add up to 1.
pub(crate) struct Share {
    stage: Option<Arc<Stage>>,
    worth: u64,
    left: AtomicU64,
}

/// For work that nobody watches.
pub(crate) static UNWATCHED: Share = Share { stage: None, worth: 0, left: AtomicU64::new(0) };

impl Share {
    fn take(&self, fraction: f64) -> u64 {
        let wanted = (self.worth as f64 * fraction) as u64;
        let before = self
            .left
            .fetch_update(Ordering::Relaxed, Ordering::Relaxed, |left| Some(left.saturating_sub(wanted)));
        before.unwrap_or(0).min(wanted)
    }

    pub(crate) fn part(&self, fraction: f64) -> Self {
        let worth = self.take(fraction);
        Self { stage: self.stage.clone(), worth, left: worth.into() }
    }

    /// All that has not been taken yet.
    pub(crate) fn rest(&self) -> Self {
        self.part(2.0)
    }

    /// For work that can be cancelled, and counts for nothing.
    pub(crate) fn uncounted(&self) -> Self {
        self.part(0.0)
    }

    /// Counts a fraction as done, and stops here if the work is cancelled.
    pub(crate) fn advance(&self, fraction: f64) {
        self.stop_if_cancelled();
        self.count(fraction);
    }

    pub(crate) fn stop_if_cancelled(&self) {
        if cfg!(panic = "unwind")
            && self.stage.as_ref().is_some_and(|stage| stage.is_cancelled.load(Ordering::Relaxed))
        {
            resume_unwind(Box::new(Cancelled));
        }
    }

    fn count(&self, fraction: f64) {
        if let Some(stage) = &self.stage {
            stage.done.fetch_add(self.take(fraction), Ordering::Relaxed);
        }
    }

    /// Takes note of the estimate of some work that is about to begin, and announces one that is long and new.
    pub(crate) fn foresee(&self, nanoseconds: f64) {
        let seconds = nanoseconds / 1e9;
        let Some(stage) = self.stage.as_ref().filter(|_| seconds > LONG_SECONDS) else { return };
        let mut foreseen = lock(&stage.foreseen);
        if seconds > 2.0 * *foreseen {
            tracing::info!("{}: estimated to take {} of one core", stage.name, duration(seconds));
            *foreseen = seconds;
        }
    }

    /// Sets the words that are shown beside the stage's name.
    pub(crate) fn describe(&self, detail: String) {
        if let Some(stage) = &self.stage {
            *lock(&stage.detail) = detail;
        }
    }
}

impl Drop for Share {
    fn drop(&mut self) {
        self.count(2.0);
    }
}

pub(crate) fn duration(seconds: f64) -> String {
    match seconds {
        ..10.0 => format!("{seconds:.2} s"),
        ..120.0 => format!("{seconds:.0} s"),
        ..7200.0 => format!("{:.0} min", seconds / 60.0),
        ..172_800.0 => format!("{:.1} h", seconds / 3600.0),
        _ => format!("{:.1} days", seconds / 86_400.0),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn shares_add_up_to_their_stage_however_they_are_cut() {
        let progress = Progress::default();
        let (stage, done) = (progress.stage("work"), || progress.snapshot().unwrap().fraction);
        let half = stage.part(0.5);
        half.advance(0.25);
        assert_eq!(done(), 0.125);
        (0..9).for_each(|_| half.advance(0.25));
        assert_eq!(done(), 0.5);
        stage.rest().part(0.1).advance(f64::NAN);
        assert_eq!(done(), 1.0);
    }

    #[test]
    fn the_time_left_goes_over_from_the_estimate_to_the_pace() {
        let left = |seconds, fraction, foreseen| {
            Snapshot { name: "", seconds, fraction, detail: String::new(), foreseen }.seconds_left(2)
        };
        assert_eq!(left(1.0, 0.0, 0.0), None);
        assert_eq!(left(10.0, 0.25, 0.0), Some(30.0));
        assert_eq!(left(1.0, 0.0, 32_000.0), Some(16_000.0));
        assert!(left(5.0, 0.28, 32_000.0) > Some(10_000.0));
        assert_eq!(left(2000.0, 0.5, 32_000.0), Some(2000.0));
    }
}
