//! `junit.xml`: a suite for each study, with a case for each verdict and one for the golden files.

use super::Entry;
use super::summary::Summary;
use crate::report::escape::{line, markup};

/// A test case's name, its element unless it passes, and its message.
struct Case {
    name: String,
    outcome: Option<&'static str>,
    message: String,
}

pub(super) fn report(entries: &[Entry]) -> String {
    let suites: Vec<(&Summary, Vec<Case>)> =
        entries.iter().map(|entry| (&entry.summary, cases(&entry.summary))).collect();
    let totals = counts(suites.iter().flat_map(|(_, cases)| cases));
    let body: String = suites.iter().map(|(summary, cases)| suite(summary, cases)).collect();
    format!("<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<testsuites name=\"dgvem\" {totals}>\n{body}</testsuites>\n")
}

fn cases(summary: &Summary) -> Vec<Case> {
    if let Some(error) = &summary.error {
        return vec![Case { name: "run".to_owned(), outcome: Some("error"), message: error.clone() }];
    }
    let rates = summary.findings.iter().map(|finding| Case {
        name: format!("{}, {}", finding.series, finding.norm),
        outcome: (!finding.passed).then_some("failure"),
        message: format!("{}: {}", finding.verdict, finding.reason),
    });
    let (outcome, message) = match summary.golden.passed {
        Some(true) => (None, summary.golden.advice.clone()),
        Some(false) => (Some("failure"), summary.golden.failures().join("\n")),
        None => (Some("skipped"), summary.golden.advice.clone()),
    };
    rates.chain([Case { name: "golden files".to_owned(), outcome, message }]).collect()
}

fn suite(summary: &Summary, cases: &[Case]) -> String {
    let (study, title) = (markup(&line(&summary.name)), markup(&line(&summary.title)));
    let element = |case: &Case| {
        let (first_line, text) = (markup(case.message.lines().next().unwrap_or("")), markup(&case.message));
        let detail = match case.outcome {
            Some(tag) => format!("<{tag} message=\"{first_line}\">{text}</{tag}>"),
            None => format!("<system-out>{text}</system-out>"),
        };
        format!("    <testcase classname=\"{study}\" name=\"{}\">{detail}</testcase>\n", markup(&line(&case.name)))
    };
    let (totals, body) = (counts(cases.iter()), cases.iter().map(element).collect::<String>());
    format!(
        "  <testsuite name=\"{study}\" {totals}>\n    <properties><property name=\"title\" value=\"{title}\"/></properties>\n\
         {body}  </testsuite>\n"
    )
}

fn counts<'a>(cases: impl Iterator<Item = &'a Case> + Clone) -> String {
    let [failures, errors, skipped] =
        ["failure", "error", "skipped"].map(|tag| cases.clone().filter(|case| case.outcome == Some(tag)).count());
    format!("tests=\"{}\" failures=\"{failures}\" errors=\"{errors}\" skipped=\"{skipped}\"", cases.count())
}
