//! Progress by estimated cost: a bar on a terminal, and otherwise a log line now and then.

use std::time::{Duration, Instant};

use indicatif::{ProgressBar, ProgressStyle};

use crate::batch::{Outcome, Progress};
use crate::store::Failure;

const LOG_INTERVAL: Duration = Duration::from_secs(10);

/// The length of the bar, in which costs are counted.
const STEPS: f64 = 1e6;

pub(crate) struct Meter {
    bar: ProgressBar,
    total: f64,
    started: Instant,
    logged: Instant,
}

impl Meter {
    pub(crate) fn new(total: f64) -> Self {
        let bar = if tracing::enabled!(tracing::Level::INFO) {
            ProgressBar::new(STEPS as u64)
        } else {
            ProgressBar::hidden()
        };
        if let Ok(style) = ProgressStyle::with_template("{elapsed_precise} {wide_bar} {percent:>3}% {msg}") {
            bar.set_style(style);
        }
        Self { bar, total, started: Instant::now(), logged: Instant::now() }
    }
}

impl Progress for Meter {
    fn update(&mut self, so_far: &Outcome) {
        let share = (so_far.cost / self.total.max(1.0)).min(1.0);
        // Until enough is done to extrapolate from, the estimate itself serves.
        let left = if share > 0.01 {
            self.started.elapsed().as_secs_f64() * (1.0 / share - 1.0)
        } else {
            self.total / 1e9 / rayon::current_num_threads() as f64
        };
        let message = format!("{} jobs, {} rows, about {} left", so_far.jobs, so_far.rows, duration(left));
        if !self.bar.is_hidden() {
            self.bar.set_position((share * STEPS) as u64);
            self.bar.set_message(message);
        } else if self.logged.elapsed() >= LOG_INTERVAL {
            tracing::info!("{:.0}% done: {message}", 100.0 * share);
            self.logged = Instant::now();
        }
    }

    fn failed(&mut self, failure: &Failure) {
        self.bar.suspend(|| tracing::error!("{failure}"));
    }
}

impl Drop for Meter {
    fn drop(&mut self) {
        self.bar.finish_and_clear();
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
