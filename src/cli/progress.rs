//! Showing progress: a bar on a terminal, and otherwise a log line now and then.

use std::io::{self, Write};
use std::sync::{LazyLock, Mutex};
use std::time::{Duration, Instant};

use indicatif::{ProgressBar, ProgressDrawTarget, ProgressStyle};

use crate::runtime::memo::lock;
use crate::runtime::progress::{Progress, Snapshot, duration};

const TICK: Duration = Duration::from_millis(100);

/// A quicker command shows no bar.
const FIRST_BAR: Duration = Duration::from_millis(500);
const FIRST_LINE: Duration = Duration::from_secs(5);
const LINE_INTERVAL: Duration = Duration::from_secs(10);

/// The length of the bar.
const STEPS: f64 = 1e6;

enum Bar {
    NotYet,
    Shown(ProgressBar),
    Gone,
}

static BAR: LazyLock<Mutex<Bar>> = LazyLock::new(|| Mutex::new(Bar::NotYet));

/// Shows a command's progress until the process ends.
pub(crate) fn watch(progress: Progress) {
    let is_terminal = !ProgressDrawTarget::stderr().is_hidden();
    std::thread::spawn(move || {
        let started = Instant::now();
        std::thread::sleep(if is_terminal { FIRST_BAR } else { FIRST_LINE });
        loop {
            match progress.snapshot() {
                Some(stage) if is_terminal => draw(&stage, started),
                Some(stage) => tracing::info!("{}", line(&stage)),
                None => {}
            }
            std::thread::sleep(if is_terminal { TICK } else { LINE_INTERVAL });
        }
    });
}

fn draw(stage: &Snapshot, started: Instant) {
    let mut state = lock(&BAR);
    if matches!(*state, Bar::NotYet) {
        let style = ProgressStyle::with_template("{elapsed_precise} {wide_bar} {msg}");
        let bar = ProgressBar::new(STEPS as u64).with_elapsed(started.elapsed());
        *state = Bar::Shown(bar.with_style(style.unwrap_or_else(|_| ProgressStyle::default_bar())));
    }
    if let Bar::Shown(bar) = &*state {
        bar.set_position((stage.fraction * STEPS) as u64);
        bar.set_message(line(stage));
    }
}

/// Takes the bar off the terminal for good.
pub(crate) fn clear() {
    if let Bar::Shown(bar) = std::mem::replace(&mut *lock(&BAR), Bar::Gone) {
        bar.finish_and_clear();
    }
}

fn line(stage: &Snapshot) -> String {
    let mut parts = vec![match stage.fraction {
        0.0 => format!("for {}", duration(stage.seconds)),
        fraction => format!("{:.1}% done", 100.0 * fraction),
    }];
    parts.extend((!stage.detail.is_empty()).then(|| stage.detail.clone()));
    parts.extend(
        stage
            .seconds_left(rayon::current_num_threads())
            .map(|seconds| format!("about {} left", duration(seconds))),
    );
    format!("{}: {}", stage.name, parts.join(", "))
}

/// Standard error, for messages. They go above the bar.
pub(crate) struct Messages;

impl Write for Messages {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        let write = || io::stderr().write_all(bytes).map(|()| bytes.len());
        match &*lock(&BAR) {
            Bar::Shown(bar) => bar.suspend(write),
            _ => write(),
        }
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}
