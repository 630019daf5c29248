//! `summary.md`, for a CI job's page or a pull request.

use super::summary::Status;
use super::{Entry, tally};
use crate::report::escape::markdown;

pub(super) fn page(entries: &[Entry], notices: &[String]) -> String {
    let mut page = format!("# Convergence studies\n\n{}.\n\n", tally(entries));
    page.extend(notices.iter().map(|notice| format!("> **Note:** {}\n\n", markdown(notice))));
    page += "| Result | Study | Title | Rates | Golden files |\n|---|---|---|---|---|\n";
    for Entry { summary, .. } in entries {
        let verdicts: Vec<String> = summary.verdict_counts().into_iter().map(|(count, _)| count).collect();
        let title = if summary.title == summary.name { "" } else { &summary.title };
        let cells = [summary.status().name(), &summary.name, title, &verdicts.join(", "), &summary.golden.state];
        page += &row(cells);
    }
    for Entry { summary, .. } in entries.iter().filter(|entry| entry.summary.status() != Status::Passed) {
        page += &format!("\n## {} {}\n\n", summary.status().name(), markdown(&summary.name));
        page.extend(summary.failures().iter().map(|failure| format!("- {}\n", markdown(failure))));
    }
    if entries.iter().any(|entry| !entry.summary.findings.is_empty()) {
        page += "\n## Rates\n\n| Study | Series | Norm | Predicted | Observed | Verdict |\n|---|---|---|--:|--:|---|\n";
    }
    for Entry { summary, .. } in entries {
        for found in &summary.findings {
            page +=
                &row([&summary.name, &found.series, &found.norm, &found.predicted, &found.observed, &found.verdict]
                    .map(String::as_str));
        }
    }
    page
}

fn row<const COLUMNS: usize>(cells: [&str; COLUMNS]) -> String {
    format!("| {} |\n", cells.map(markdown).join(" | "))
}
