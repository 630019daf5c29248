//! A study's results as the terminal shows them.

use super::escape::line;
use super::runs::notes;
use super::table::{Notation, STAR_NOTE, Table};
use super::verdicts::{Finding, findings};
use crate::results::Results;

/// More norms side by side would wrap.
const NORMS_ABREAST: usize = 5;

const BOLD: &str = "1";
const GREEN: &str = "1;32";
const RED: &str = "1;31";

/// The table of errors and pair rates, the receivers' errors, and the verdicts with their reasons.
pub(crate) fn terminal(results: &Results, colour: bool) -> String {
    let has_title = !results.title.is_empty() && results.title != results.name;
    let heading = if has_title { format!("{}: {}", results.name, results.title) } else { results.name.clone() };
    let mut lines = vec![painted(&line(&heading), BOLD, colour)];
    for table in Table::of_errors_abreast(results, NORMS_ABREAST, Notation::Plain) {
        lines.extend(aligned(&table));
    }
    if let Some(table) = Table::of_receiver_errors(results, Notation::Plain) {
        lines.push("  Largest error at each receiver, relative to the reference's peak:".to_owned());
        lines.extend(aligned(&table));
    }
    lines.extend(notes(results).iter().map(|note| format!("  Note: {}", line(note))));
    lines.extend(verdicts(results, colour));
    lines.join("\n") + "\n"
}

/// For each verdict, a line with the first sentence of its reason, and one with the rest: why, and what to do.
fn verdicts(results: &Results, colour: bool) -> Vec<String> {
    let findings = findings(results);
    let series_width = findings.iter().map(|finding| width(&finding.series)).max().unwrap_or(0);
    let norm_width = findings.iter().map(|finding| width(&finding.norm)).max().unwrap_or(0);
    let mut lines = Vec::new();
    for Finding { series, norm, verdict, passed, reason, .. } in &findings {
        let status = if *passed { painted("PASS", GREEN, colour) } else { painted("FAIL", RED, colour) };
        let [name, series, norm, reason] = [&results.name, series, norm, reason].map(|text| line(text));
        let start = format!("{status}  {name}  {series:series_width$}  {norm:norm_width$}  {verdict}:");
        match reason.split_once(". ") {
            Some((first, rest)) => lines.extend([format!("{start} {first}."), format!("      {rest}")]),
            None => lines.push(format!("{start} {reason}")),
        }
    }
    lines
}

fn painted(text: &str, style: &str, colour: bool) -> String {
    if colour { format!("\x1b[{style}m{text}\x1b[0m") } else { text.to_owned() }
}

/// Labels to the left of their column, and numbers to the right.
fn aligned(table: &Table) -> Vec<String> {
    let rows: Vec<&Vec<String>> = [&table.header].into_iter().chain(table.groups.iter().flatten()).collect();
    let widest = |column: usize| rows.iter().map(|row| width(&row[column])).max().unwrap_or(0);
    let widths: Vec<usize> = (0..table.header.len()).map(widest).collect();
    let padded = |(column, cell): (usize, &String)| {
        let width = widths[column];
        if column == 0 && table.labelled { format!("  {cell:<width$}") } else { format!("  {cell:>width$}") }
    };
    let mut lines: Vec<String> =
        rows.iter().map(|row| row.iter().enumerate().map(padded).collect::<String>().trim_end().to_owned()).collect();
    if table.starred {
        lines.push(format!("  * {STAR_NOTE}"));
    }
    lines
}

/// A longer cell juts out, so that one long label does not push every row off the screen.
fn width(text: &str) -> usize {
    text.chars().count().min(60)
}
