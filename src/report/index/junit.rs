//! `junit.xml`: a suite for each study, with a case for each verdict and one for the golden files.
//!
//! The crate `quick-junit` is no use here: it always counts skipped tests on the root, which Jenkins refuses.

use minijinja::context;
use minijinja::value::Serde;
use serde::Serialize;

use super::summary::Summary;
use super::{Entry, JUNIT, template};
use crate::error::Result;

#[derive(Serialize)]
struct Suite<'a> {
    name: &'a str,
    title: &'a str,
    count: Count,
    cases: Vec<Case>,
}

#[derive(Serialize)]
struct Case {
    name: String,
    outcome: Outcome,
    message: String,
}

/// All but the first are the names of elements.
#[derive(Clone, Copy, PartialEq, Serialize)]
#[serde(rename_all = "lowercase")]
enum Outcome {
    Passed,
    Failure,
    Error,
    Skipped,
}

#[derive(Serialize)]
struct Count {
    tests: usize,
    failures: usize,
    errors: usize,
    skipped: usize,
}

pub(super) fn report(entries: &[Entry]) -> Result<String> {
    let suites: Vec<Suite> = entries.iter().map(suite).collect();
    let total = count(suites.iter().flat_map(|suite| &suite.cases));
    template::render(JUNIT, include_str!("junit.xml"), context! { total => Serde(total), suites => Serde(suites) })
}

fn suite(entry: &Entry) -> Suite<'_> {
    let mut cases = cases(&entry.summary);
    if entry.earlier {
        for case in &mut cases {
            case.message.insert_str(0, "Not part of this run. An earlier one found: ");
            if case.outcome != Outcome::Passed {
                case.outcome = Outcome::Skipped;
            }
        }
    }
    Suite { name: &entry.summary.name, title: &entry.summary.title, count: count(cases.iter()), cases }
}

fn cases(summary: &Summary) -> Vec<Case> {
    if let Some(error) = &summary.error {
        return vec![Case { name: "run".to_owned(), outcome: Outcome::Error, message: error.clone() }];
    }
    let rates = summary.findings.iter().map(|finding| Case {
        name: format!("{}, {}", finding.series, finding.norm),
        outcome: if finding.passed { Outcome::Passed } else { Outcome::Failure },
        message: format!("{}: {}", finding.verdict, finding.reason),
    });
    let blindness =
        summary.blindness().map(|message| Case { name: "sensitivity".to_owned(), outcome: Outcome::Failure, message });
    let golden = Case {
        name: "golden files".to_owned(),
        outcome: match summary.golden.passed {
            Some(true) => Outcome::Passed,
            Some(false) => Outcome::Failure,
            None => Outcome::Skipped,
        },
        message: summary.golden.lines().join("\n"),
    };
    rates.chain(blindness).chain([golden]).collect()
}

fn count<'a>(cases: impl Iterator<Item = &'a Case> + Clone) -> Count {
    let with = |outcome| cases.clone().filter(|case| case.outcome == outcome).count();
    let (failures, errors, skipped) = (with(Outcome::Failure), with(Outcome::Error), with(Outcome::Skipped));
    Count { tests: cases.count(), failures, errors, skipped }
}
