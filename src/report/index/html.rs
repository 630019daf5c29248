//! `index.html`: every verdict at a glance, then each study in full. It has no script and loads only the files beside it.

use super::summary::{GoldenCheck, Status, Summary};
use super::{Entry, tally};
use crate::report::escape::{link, markup};
use crate::report::runs::series_name;
use crate::report::table::{STAR_NOTE, Table};
use crate::report::verdicts::Finding;

const STYLE: &str = include_str!("style.css");

/// A longer formula is folded away.
const LONG_FORMULA: usize = 400;

pub(super) fn page(entries: &[Entry], notices: &[String]) -> String {
    let tally = tally(entries);
    let (notices, overview, studies) = (notes(notices), each(entries, overview_row), each(entries, study));
    format!(
        r#"<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<link rel="icon" href="data:,">
<title>dgvem: {tally}</title>
<style>
{STYLE}</style>
</head>
<body>
<header id="top"><h1>Convergence studies</h1><p>{tally}.</p></header>
{notices}<table class="overview">
<thead><tr><th>Result</th><th>Study</th><th>Rates</th><th>Golden files</th></tr></thead>
<tbody>
{overview}</tbody>
</table>
{studies}</body>
</html>
"#
    )
}

fn overview_row(Entry { folder, summary }: &Entry) -> String {
    let (status, anchor, name, title) = (status_badge(summary), link(folder), markup(&summary.name), subtitle(summary));
    let verdicts = each(summary.verdict_counts(), |(count, passed)| badge(&count, Some(passed)) + " ");
    let golden =
        if summary.error.is_some() { String::new() } else { badge(&summary.golden.state, summary.golden.passed) };
    let first_failure = summary.failures().into_iter().next();
    let why =
        each(first_failure, |failure| format!("<p class=\"why\">{}</p>", markup(failure.lines().next().unwrap_or(""))));
    format!(
        "<tr><td>{status}</td><td><a href=\"#study-{anchor}\">{name}</a> {title}{why}</td><td>{verdicts}</td><td>{golden}</td></tr>\n"
    )
}

fn study(Entry { folder, summary }: &Entry) -> String {
    let body = match &summary.error {
        Some(error) => format!("<pre>{}</pre>\n", markup(error)),
        None => {
            let receivers = each(&summary.receiver_errors, |errors| {
                format!("<h3>Largest receiver errors, relative to the reference’s peak</h3>\n{}", table(errors))
            });
            let files =
                each(&summary.files, |file| format!("<a href=\"{}\">{}</a> ", path(folder, file), markup(file)));
            [
                format!("<dl>\n{}</dl>\n", each(&summary.problem, definition)),
                notes(&summary.warnings),
                verdicts(&summary.findings),
                golden(folder, &summary.golden),
                plots(folder, summary),
                format!("<h3>Results</h3>\n{}", table(&summary.errors)),
                receivers,
                format!("<h3>Files</h3>\n<p class=\"files\">{files}</p>\n"),
            ]
            .concat()
        }
    };
    let (anchor, status, name, title) = (link(folder), status_badge(summary), markup(&summary.name), subtitle(summary));
    format!(
        "<section id=\"study-{anchor}\">\n<h2>{status} {name} {title}</h2>\n{body}<p><a href=\"#top\">All studies</a></p>\n</section>\n"
    )
}

fn definition((symbol, formula): &(String, String)) -> String {
    let (length, code) = (formula.chars().count(), format!("<code>{}</code>", markup(formula)));
    let shown = if length > LONG_FORMULA {
        format!("<details><summary>{length} characters</summary>{code}</details>")
    } else {
        code
    };
    format!("<dt>{}</dt><dd>{shown}</dd>\n", markup(symbol))
}

fn verdicts(findings: &[Finding]) -> String {
    if findings.is_empty() {
        return "<p class=\"quiet\">This study has no rates to judge.</p>\n".to_owned();
    }
    let failures_first =
        [false, true].into_iter().flat_map(|passed| findings.iter().filter(move |found| found.passed == passed));
    let rows = each(failures_first, |found| {
        let series = series_name(&found.series).unwrap_or_default();
        let cells = each([&series, &found.norm, &found.predicted, &found.observed], |cell| {
            format!("<td>{}</td>", markup(cell))
        });
        format!(
            "<tr><td>{}</td>{cells}<td>{}</td></tr>\n",
            badge(&found.verdict, Some(found.passed)),
            markup(&found.reason)
        )
    });
    let header =
        each(["Verdict", "Series", "Norm", "Predicted", "Observed", "Reason"], |name| format!("<th>{name}</th>"));
    format!(
        "<h3>Rates</h3>\n<table class=\"verdicts\">\n<thead><tr>{header}</tr></thead>\n<tbody>\n{rows}</tbody>\n</table>\n"
    )
}

fn golden(folder: &str, check: &GoldenCheck) -> String {
    let mut pictures_first: Vec<_> = check.mismatches.iter().collect();
    pictures_first.sort_by_key(|mismatch| mismatch.pictures.is_none());
    let mismatches = each(pictures_first, |mismatch| {
        let pictures = each(&mismatch.pictures, |files| {
            let figures = each(["Old", "New", "Difference"].iter().zip(files), |(caption, file)| {
                let image = image(folder, file, &format!("{caption}: {}", mismatch.file), "");
                format!("<figure><figcaption>{caption}</figcaption>{image}</figure>")
            });
            format!("<div class=\"comparison\">{figures}</div>\n")
        });
        format!(
            "<p class=\"mismatch\"><b>{}</b>: {}</p>\n{pictures}",
            markup(&mismatch.file),
            markup(&mismatch.message)
        )
    });
    let command = each(&check.command, |command| format!("<pre>{}</pre>\n", markup(command)));
    format!(
        "<h3>Golden files {}</h3>\n{mismatches}<p>{}</p>\n{command}",
        badge(&check.state, check.passed),
        markup(&check.advice)
    )
}

fn plots(folder: &str, summary: &Summary) -> String {
    let images = each(&summary.pictures, |picture| {
        let (width, height) = (picture.width, picture.height);
        // Below three fifths of its size a plot cannot be read, so a narrow screen scrolls it instead.
        let size = format!(" width=\"{width}\" height=\"{height}\" style=\"min-width: {}px\"", width * 3 / 5);
        image(folder, &picture.file, &picture.description, &size) + "\n"
    });
    if images.is_empty() { images } else { format!("<h3>Plots</h3>\n<div class=\"plots\">\n{images}</div>\n") }
}

fn table(table: &Table) -> String {
    let cell = |tag: &str, text: &String| match text.strip_suffix('*') {
        Some(starred) => format!("<{tag}>{}<span class=\"star\">*</span></{tag}>", markup(starred)),
        None => format!("<{tag}>{}</{tag}>", markup(text)),
    };
    let row = |tag: &str, cells: &Vec<String>| format!("<tr>{}</tr>\n", each(cells, |text| cell(tag, text)));
    let groups = each(&table.groups, |rows| format!("<tbody>\n{}</tbody>\n", each(rows, |cells| row("td", cells))));
    let (class, header) = (if table.labelled { "numbers labelled" } else { "numbers" }, row("th", &table.header));
    let note = if table.starred { format!("<p class=\"quiet\">* {STAR_NOTE}</p>\n") } else { String::new() };
    format!("<div class=\"scroll\"><table class=\"{class}\">\n<thead>{header}</thead>\n{groups}</table></div>\n{note}")
}

/// A picture that opens at its full size.
fn image(folder: &str, file: &str, description: &str, size: &str) -> String {
    let path = path(folder, file);
    format!("<a href=\"{path}\"><img src=\"{path}\" alt=\"{}\"{size}></a>", markup(description))
}

fn path(folder: &str, file: &str) -> String {
    [folder].into_iter().chain(file.split('/')).map(link).collect::<Vec<_>>().join("/")
}

fn notes(notes: &[String]) -> String {
    each(notes, |note| format!("<p class=\"note\">{}</p>\n", markup(note)))
}

fn subtitle(summary: &Summary) -> String {
    if summary.title == summary.name {
        String::new()
    } else {
        format!("<span class=\"title\">{}</span>", markup(&summary.title))
    }
}

fn status_badge(summary: &Summary) -> String {
    badge(summary.status().name(), Some(summary.status() == Status::Passed))
}

fn badge(words: &str, passed: Option<bool>) -> String {
    let class = passed.map_or("neutral", |passed| if passed { "pass" } else { "fail" });
    format!("<span class=\"badge {class}\">{}</span>", markup(words))
}

fn each<Item>(items: impl IntoIterator<Item = Item>, render: impl FnMut(Item) -> String) -> String {
    items.into_iter().map(render).collect()
}
