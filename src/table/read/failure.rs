//! Lines in which a solver says that it failed.

use super::Layout;
use super::cells::is_comment;

#[rustfmt::skip]
const FAILURES: &[&str] = &[
    "diverged", "diverges", "divergence detected", "blew up", "not converge", "not converged", "didn t converge",
    "no convergence", "unconverged", "singular matrix", "nan detected", "nan encountered", "nan in", "is nan", "failed",
    "fatal", "aborted", "aborting", "crashed", "killed", "cancelled", "timed out", "segmentation fault", "segfault",
    "traceback", "panicked", "out of memory", "core dumped", "runtime error", "error stop", "nan at", "nans",
    "divergence at", "iterations reached", "iterations exceeded", "exploded",
];
/// These may be the subject of a study, so they do not count in the lines above its first row.
#[rustfmt::skip]
const FAILURES_OR_SUBJECTS: &[&str] = &[
    "diverge", "diverging", "unstable", "instability detected", "blow up", "blowup", "overflow", "fail", "failure", "abort",
    "terminated", "exception", "breakdown", "stagnated", "stalled",
];
/// As in "0 failed".
const DENIALS_BEFORE: [&str; 5] = ["0", "no", "not", "never", "without"];
/// As in "diverged: false" and "terminated normally".
const DENIALS_AFTER: [&str; 5] = ["0", "false", "none", "normally", "successfully"];
const SUCCESS_COLUMNS: [&str; 4] = ["converged", "success", "ok", "stable"];
const FAILURE_COLUMNS: [&str; 2] = ["failed", "diverged"];

/// Where a table says that a run failed.
pub(in crate::table) struct Failure {
    /// The row that it is in or follows.
    pub row: usize,
    pub sentence: String,
}

pub(in crate::table) fn failures(text: &str, layout: &Layout) -> Vec<Failure> {
    let mut failures = Vec::new();
    for (number, line) in (1..).zip(text.lines()).filter(|_| !layout.is_json) {
        let is_above_table = Some(number) < layout.records[0].line;
        // A person sets a row aside by making it a comment.
        let is_former_row =
            line.trim_start_matches(|c: char| !c.is_alphanumeric()).starts_with(|c: char| c.is_ascii_digit());
        let is_set_aside = is_comment(line) && (is_above_table || is_former_row);
        if !is_set_aside
            && layout.header_lines.binary_search(&number).is_err()
            && tells_of_failure(line, is_above_table)
        {
            let row = layout.records.partition_point(|record| record.line <= Some(number)).saturating_sub(1);
            let sentence = format!("Line {number} says `{:.80}`.", line.trim().replace(char::is_control, " "));
            failures.push(Failure { row, sentence });
        }
    }
    for (column, name) in layout.names.iter().enumerate() {
        let is_named = |names: &[&str]| names.iter().any(|known| known.eq_ignore_ascii_case(name));
        for (row, record) in layout.records.iter().enumerate() {
            let cell = record.cells[column].to_lowercase();
            let is_failure = match cell.as_str() {
                "false" | "f" | "no" | "n" | "0" => is_named(&SUCCESS_COLUMNS),
                "true" | "t" | "yes" | "y" | "1" => is_named(&FAILURE_COLUMNS),
                _ => layout.is_json && tells_of_failure(&cell, false),
            };
            if is_failure {
                failures.push(Failure { row, sentence: format!("In row {}, `{name}` is `{cell:.80}`.", row + 1) });
            }
        }
    }
    failures
}

fn tells_of_failure(line: &str, is_above_table: bool) -> bool {
    let line = line.to_lowercase();
    // Numbers stay whole, so that the 0 of "1.0" denies nothing.
    let words = line.split(|c: char| !c.is_alphanumeric() && c != '.').map(|word| word.trim_matches('.'));
    let words: Vec<&str> = words.filter(|word| !word.is_empty()).collect();
    let is_said_at = |at: usize, phrase: &str| {
        if !phrase.starts_with(words[at]) {
            return false;
        }
        let end = at + phrase.split(' ').count();
        words.get(at..end).is_some_and(|found| found.iter().copied().eq(phrase.split(' ')))
            && !words[..at].last().is_some_and(|before| DENIALS_BEFORE.contains(before))
            && !words.get(end).is_some_and(|after| DENIALS_AFTER.contains(after))
    };
    let says = |phrases: &[&str]| (0..words.len()).any(|at| phrases.iter().any(|phrase| is_said_at(at, phrase)));
    says(FAILURES) || (!is_above_table && (says(FAILURES_OR_SUBJECTS) || is_error_message(&line)))
}

/// "Error: matrix is singular" is one, and "error: 0.25" is not.
fn is_error_message(line: &str) -> bool {
    let message = line.trim_start().strip_prefix("error:").unwrap_or_default();
    message.split_whitespace().take(2).filter(|word| word.len() > 1 && word.chars().all(char::is_alphabetic)).count()
        == 2
}
