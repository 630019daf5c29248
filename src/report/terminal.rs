//! A study's results as the terminal shows them.

use super::escape::line;
use super::runs::{notes, shown_norms};
use super::table::{Notation, STAR_NOTE, Table};
use super::verdicts::{Finding, findings};
use crate::results::Results;

const BOLD: &str = "1";
const GREEN: &str = "1;32";
const RED: &str = "1;31";

/// The table of errors and pair rates, the receivers' errors, and the verdicts with their reasons.
pub(crate) fn terminal(results: &Results, colour: bool) -> String {
    let paint = |style: &str, text: &str| if colour { format!("\x1b[{style}m{text}\x1b[0m") } else { text.to_owned() };
    let name = line(&results.name);
    let untitled = results.title.is_empty() || results.title == results.name;
    let heading = if untitled { name.clone() } else { format!("{name}: {}", line(&results.title)) };
    let mut lines = vec![paint(BOLD, &heading)];
    lines.extend(aligned(&Table::of_errors(results, &shown_norms(results), Notation::Plain)));
    if let Some(table) = Table::of_receiver_errors(results, Notation::Plain) {
        lines.push("  Largest error at each receiver, relative to the reference's peak:".to_owned());
        lines.extend(aligned(&table));
    }
    lines.extend(notes(results).iter().map(|note| format!("  Note: {}", line(note))));
    let findings = findings(results);
    let widest = |text: fn(&Finding) -> &str| findings.iter().map(|finding| width(text(finding))).max().unwrap_or(0);
    let (series_width, norm_width) = (widest(|finding| &finding.series), widest(|finding| &finding.norm));
    for Finding { series, norm, verdict, passed, reason, .. } in &findings {
        let status = if *passed { paint(GREEN, "PASS") } else { paint(RED, "FAIL") };
        let (series, reason) = (line(series), line(reason));
        // The first sentence says what happened, and the rest why and what to do.
        let (what, why) = reason.find(". ").map_or((&*reason, ""), |stop| (&reason[..=stop], &reason[stop + 2..]));
        lines.push(format!("{status}  {name}  {series:series_width$}  {norm:norm_width$}  {verdict}: {what}"));
        lines.extend((!why.is_empty()).then(|| format!("      {why}")));
    }
    lines.join("\n") + "\n"
}

/// Labels to the left of their column, and numbers to the right.
fn aligned(table: &Table) -> Vec<String> {
    let rows = || [&table.header].into_iter().chain(table.groups.iter().flatten());
    let widest = |column: usize| rows().map(|row| width(&row[column])).max().unwrap_or(0);
    let widths: Vec<usize> = (0..table.header.len()).map(widest).collect();
    let pad = |(column, cell): (usize, &String)| match widths[column] {
        width if column == 0 && table.labelled => format!("  {cell:<width$}"),
        width => format!("  {cell:>width$}"),
    };
    let lines = rows().map(|row| row.iter().enumerate().map(pad).collect::<String>().trim_end().to_owned());
    lines.chain(table.starred.then(|| format!("  * {STAR_NOTE}"))).collect()
}

/// A longer cell juts out, so that one long label does not push every row off the screen.
fn width(text: &str) -> usize {
    text.chars().count().min(60)
}
