//! What a person needs when a program fails: the cause, its last words, and how to run it again by hand.

use std::io;
use std::path::Path;
use std::process::ExitStatus;
use std::time::{Duration, Instant};

use super::cleanup::Scratch;
use super::placeholders::here;
use super::process::{Finished, Invocation};
use crate::error::{Error, Result};
use crate::study::Case;

/// The lines that are shown of each stream, and the characters of each line.
const LAST_LINES: usize = 20;
const LONGEST_LINE: usize = 300;

/// A run of the solver or of its build.
pub(super) struct Attempt<'a> {
    pub what: &'static str,
    pub case: &'a Case,
    pub invocation: Invocation<'a>,
    /// The folders that a run by hand would need.
    pub scratch: Vec<&'a Scratch>,
}

impl Attempt<'_> {
    /// Runs the program, and returns only if it succeeds.
    pub(super) fn run(&self, timeout: Duration, wanted: &[String]) -> Result<Finished> {
        let budget = self.case.deadline.map(|deadline| deadline.saturating_duration_since(Instant::now()));
        let limit = budget.map_or(timeout, |budget| budget.min(timeout));
        let finished = self.invocation.run(limit, wanted).map_err(|cause| self.not_started(&cause))?;
        let cause = match finished.status {
            Some(status) if status.success() => return Ok(finished),
            Some(status) => ending(status),
            None if limit < timeout => {
                return Err(Error::new(format!("{} was stopped when the time ran out", self.what)));
            }
            None => format!("timed out after {} s, the `timeout` of [solver]", timeout.as_secs_f64()),
        };
        Err(self.explain(Error::new(format!("{} {cause}", self.what)), &finished))
    }

    /// Adds the last words and the command to an error, and keeps the folders.
    pub(super) fn explain(&self, error: Error, finished: &Finished) -> Error {
        self.scratch.iter().for_each(|folder| folder.keep());
        let mut details = last_words("output", &finished.output) + &last_words("errors", &finished.errors);
        details += &format!("\n  To run {} by hand:\n    {}", self.what, self.invocation.for_shell());
        let error = error.with_appendix(&details);
        match self.misplaced_file() {
            Some(help) => error.with_help(help),
            None => error,
        }
    }

    fn not_started(&self, cause: &io::Error) -> Error {
        let program = self.invocation.words[0].to_string_lossy();
        let advice = match cause.kind() {
            io::ErrorKind::NotFound if program.contains(' ') && !program.contains('/') => {
                "give the program and each argument as a word of its own"
            }
            io::ErrorKind::NotFound if !program.contains('/') => "install it, or give its path; it is not on the PATH",
            io::ErrorKind::NotFound => "check the path, and the interpreter that a script's first line names",
            _ => "make it executable, or name its interpreter first, as in [\"python3\", \"{here}/solve.py\"]",
        };
        let error = Error::new(format!("cannot start {} `{program:.200}`: {cause}", self.what));
        error.with_help(self.misplaced_file().unwrap_or_else(|| advice.to_owned()))
    }

    /// Advice for a word that names a file beside the study, where the program does not run.
    fn misplaced_file(&self) -> Option<String> {
        let here = here(self.case).ok()?;
        let is_misplaced = |path: &&Path| here.join(path).is_file() && !self.invocation.folder.join(path).exists();
        let path = self.invocation.words.iter().map(Path::new).find(is_misplaced)?;
        let path = path.strip_prefix(".").unwrap_or(path).display();
        Some(format!("each command runs in a new folder, so write \"{{here}}/{path}\" for the file beside the study"))
    }
}

fn ending(status: ExitStatus) -> String {
    match status.code() {
        Some(code) => format!("failed with exit status {code}"),
        None => format!("was killed ({status})"),
    }
}

/// The end of a stream, indented, without the control characters that could act on a terminal.
fn last_words(stream: &str, text: &str) -> String {
    let mut lines: Vec<&str> = text.lines().rev().filter(|line| !line.trim().is_empty()).take(LAST_LINES).collect();
    if lines.is_empty() {
        return String::new();
    }
    lines.reverse();
    let mut words = format!("\n  Its last {stream}:");
    for line in lines {
        words += "\n    | ";
        words.extend(line.chars().take(LONGEST_LINE).map(|c| if c.is_control() { ' ' } else { c }));
    }
    words
}

/// The error for a solver that has left no file `name` in its folder.
pub(super) fn no_result(name: &Path, folder: &Path) -> Error {
    let entries = std::fs::read_dir(folder).into_iter().flatten().flatten().take(1000);
    let mut left: Vec<String> = entries.map(|entry| entry.file_name().to_string_lossy().into_owned()).collect();
    left.retain(|name| name != "__pycache__");
    left.sort();
    let holds = if left.is_empty() { "nothing".to_owned() } else { left.join(", ") };
    Error::new(format!("the solver left no result `{}`; its folder holds {holds:.300}", name.display()))
}
