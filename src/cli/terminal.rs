//! Standard error: warnings, errors, and progress as a bar on a terminal or a plain line now and then in a log.

use std::io::{IsTerminal, Write};
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

use indicatif::{ProgressBar, ProgressDrawTarget, ProgressStyle};

use crate::error::Error;
use crate::suite::Listener;

/// Work that is done sooner shows nothing.
const BAR_AFTER: Duration = Duration::from_secs(1);
const BETWEEN_LINES: Duration = Duration::from_secs(10);
const TICKS: u64 = 1000;

/// Writes a warning or an error to standard error, or loses it if that is closed.
pub(super) fn tell(kind: &str, message: &dyn std::fmt::Display) {
    drop(writeln!(std::io::stderr(), "{kind}: {message}"));
}

pub(super) fn wants_colour() -> bool {
    let unset = |name| std::env::var_os(name).is_none_or(|value| value.is_empty());
    std::io::stdout().is_terminal() && unset("NO_COLOR") && std::env::var_os("TERM").is_none_or(|term| term != "dumb")
}

pub(super) struct Terminal(Mutex<Stage>);

struct Stage {
    start: Instant,
    done: f64,
    next_line: Duration,
    bar: Option<ProgressBar>,
}

impl Stage {
    fn new() -> Self {
        Self { start: Instant::now(), done: 0.0, next_line: BETWEEN_LINES, bar: None }
    }
}

impl Terminal {
    pub(super) fn new() -> Self {
        Self(Mutex::new(Stage::new()))
    }

    fn stage(&self) -> MutexGuard<'_, Stage> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

impl Listener for Terminal {
    fn warning(&self, text: &str) {
        tell("warning", &text);
    }

    fn error(&self, error: &Error) {
        tell("error", error);
    }

    fn progress(&self, share: f64) {
        let mut stage = self.stage();
        stage.done += share;
        let (done, elapsed) = (stage.done, stage.start.elapsed());
        if elapsed > BAR_AFTER && std::io::stderr().is_terminal() {
            stage.bar.get_or_insert_with(bar).set_position((done * TICKS as f64) as u64);
        } else if elapsed > stage.next_line {
            stage.next_line = elapsed + BETWEEN_LINES.max(elapsed / 10);
            tell("solving", &format_args!("{:.0}% after {} s", 100.0 * done, elapsed.as_secs()));
        }
    }

    fn stage_ends(&self) {
        if let Some(bar) = std::mem::replace(&mut *self.stage(), Stage::new()).bar {
            bar.finish_and_clear();
        }
    }
}

fn bar() -> ProgressBar {
    let style = ProgressStyle::with_template("solving [{wide_bar}] {percent:>3}% {elapsed}");
    ProgressBar::with_draw_target(Some(TICKS), ProgressDrawTarget::stderr())
        .with_style(style.unwrap_or(ProgressStyle::default_bar()).progress_chars("=> "))
}
