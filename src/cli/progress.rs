//! Progress on standard error: a bar on a terminal, and a plain line now and then in a log.

use std::io::IsTerminal;
use std::sync::{Mutex, PoisonError};
use std::time::{Duration, Instant};

use indicatif::{ProgressBar, ProgressDrawTarget, ProgressStyle};

/// Work that is done sooner shows nothing.
const BAR_AFTER: Duration = Duration::from_secs(1);
const BETWEEN_LINES: Duration = Duration::from_secs(10);
const TICKS: u64 = 1000;

pub(super) struct Progress {
    start: Instant,
    bar: Option<ProgressBar>,
    /// The share that is done, and when the next line is due.
    state: Mutex<(f64, Duration)>,
}

impl Progress {
    pub(super) fn start() -> Self {
        let bar = std::io::stderr().is_terminal().then(|| {
            let style = ProgressStyle::with_template("solving [{wide_bar}] {percent:>3}% {elapsed}")
                .unwrap_or(ProgressStyle::default_bar());
            ProgressBar::with_draw_target(Some(TICKS), ProgressDrawTarget::stderr())
                .with_style(style.progress_chars("=> "))
        });
        Self { start: Instant::now(), bar, state: Mutex::new((0.0, BETWEEN_LINES)) }
    }

    pub(super) fn advance(&self, share: f64) {
        let (mut state, elapsed) = (self.state.lock().unwrap_or_else(PoisonError::into_inner), self.start.elapsed());
        state.0 += share;
        match &self.bar {
            Some(bar) if elapsed > BAR_AFTER => bar.set_position((state.0 * TICKS as f64) as u64),
            None if elapsed > state.1 => {
                state.1 = elapsed + BETWEEN_LINES.max(elapsed / 10);
                super::tell("solving", &format_args!("{:.0}% after {} s", 100.0 * state.0, elapsed.as_secs()));
            }
            _ => {}
        }
    }
}

impl Drop for Progress {
    fn drop(&mut self) {
        self.bar.iter().for_each(ProgressBar::finish_and_clear);
    }
}
