//! `summary.md`, for a CI job's page or a pull request.

use super::summary::Status;
use super::{Entry, tally};
use crate::report::escape::markdown;

const HEADING: &str = "# Convergence studies\n\n";

pub(super) fn page(entries: &[Entry], notices: &[String]) -> String {
    let (earlier, current): (Vec<&Entry>, Vec<&Entry>) = entries.iter().partition(|entry| entry.earlier);
    let mut page = format!("{HEADING}{}.\n\n", tally(entries));
    for notice in notices {
        page += &format!("> **Note:** {}\n\n", markdown(notice));
    }
    page += &overview(&current, Status::name);
    for entry in current.iter().filter(|entry| entry.status != Status::Pass) {
        page += &format!("\n## {} {}\n\n", entry.status.name(), markdown(&entry.summary.name));
        page.extend(entry.failures.iter().map(|failure| format!("- {}\n", markdown(failure))));
    }
    if current.iter().any(|entry| !entry.summary.findings.is_empty()) {
        page += &format!("\n## Rates\n\n{}", rates(&current));
    }
    if !earlier.is_empty() {
        page += "\n## Earlier runs\n\nThese studies were not part of this run.\n\n";
        page += &overview(&earlier, Status::verb);
    }
    page
}

/// Whether a text begins with the heading and a tally.
pub(super) fn is_our_page(text: &str) -> bool {
    let tally = text.strip_prefix(HEADING).and_then(|rest| rest.split_once(' '));
    tally.is_some_and(|(count, rest)| count.parse::<usize>().is_ok() && rest.starts_with("stud"))
        && text.contains("\n| Result | Study | Title |")
}

fn overview(entries: &[&Entry], result: fn(Status) -> &'static str) -> String {
    let mut table = "| Result | Study | Title | Rates | Golden files |\n|---|---|---|---|---|\n".to_owned();
    for Entry { summary, status, verdict_counts, .. } in entries {
        let verdicts: Vec<&str> = verdict_counts.iter().map(|(count, _)| count.as_str()).collect();
        let title = if summary.title == summary.name { "" } else { &summary.title };
        table += &row(&[result(*status), &summary.name, title, &verdicts.join(", "), &summary.golden.state]);
    }
    table
}

fn rates(entries: &[&Entry]) -> String {
    let mut table =
        "| Study | Series | Norm | Predicted | Observed | Verdict |\n|---|---|---|--:|--:|---|\n".to_owned();
    for Entry { summary, .. } in entries {
        for found in &summary.findings {
            table +=
                &row(&[&summary.name, &found.series, &found.norm, &found.predicted, &found.observed, &found.verdict]);
        }
    }
    table
}

fn row(cells: &[&str]) -> String {
    format!("| {} |\n", cells.iter().map(|cell| markdown(cell)).collect::<Vec<_>>().join(" | "))
}
