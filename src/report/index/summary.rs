//! What the shared pages need of one study, kept in its folder so that it outlives the run.

use std::path::Path;

use serde::{Deserialize, Serialize};

use crate::error::{Error, Result};
use crate::files;
use crate::golden::Difference;
use crate::report::folder::{Picture, Written};
use crate::report::manifest;
use crate::report::runs::{series_name, shown_norms};
use crate::report::table::{Notation, Table};
use crate::report::verdicts::{Finding, findings};
use crate::study::StudyResults;

const NAME: &str = "summary.json";
const LIMIT: u64 = 1 << 28;

/// How a study's results stand to its golden files.
#[derive(Clone, Debug)]
pub(crate) enum GoldenStatus {
    /// There are none, which fails only if they are `required`.
    Missing {
        required: bool,
    },
    Matches,
    /// This run made them.
    Blessed,
    Differs {
        differences: Vec<Difference>,
        bless_command: String,
    },
}

/// A study's result, in the order of the pages.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Status {
    Error,
    Failed,
    Passed,
}

#[derive(Debug, Default, Serialize, Deserialize)]
pub(super) struct Summary {
    pub name: String,
    pub title: String,
    /// Why the study could not run. Then there is nothing else.
    pub error: Option<String>,
    pub problem: Vec<(String, String)>,
    pub warnings: Vec<String>,
    pub findings: Vec<Finding>,
    pub errors: Table,
    pub receiver_errors: Option<Table>,
    pub pictures: Vec<Picture>,
    /// The files to link to.
    pub files: Vec<String>,
    pub golden: GoldenCheck,
}

#[derive(Debug, Default, Serialize, Deserialize)]
pub(super) struct GoldenCheck {
    /// A word or two.
    pub state: String,
    /// `None` if there was nothing to check.
    pub passed: Option<bool>,
    pub mismatches: Vec<Mismatch>,
    /// What to do, and the command that does it if it is known.
    pub advice: String,
    pub command: Option<String>,
}

#[derive(Debug, Serialize, Deserialize)]
pub(super) struct Mismatch {
    pub file: String,
    pub message: String,
    /// Old, new and difference.
    pub pictures: Option<[String; 3]>,
}

/// Leaves the summary of a study that ran.
pub(crate) fn record(results: &StudyResults, written: &Written, golden: &GoldenStatus, folder: &Path) -> Result<()> {
    let summary = Summary {
        name: results.name.clone(),
        title: results.title.clone(),
        error: None,
        problem: results.problem.clone(),
        warnings: results.warnings.clone(),
        findings: findings(results),
        errors: Table::of_errors(results, &shown_norms(results), Notation::Typeset),
        receiver_errors: Table::of_receiver_errors(results, Notation::Typeset),
        pictures: written.pictures.clone(),
        files: written.files.iter().filter(|name| !name.contains('/')).cloned().collect(),
        golden: GoldenCheck::new(golden),
    };
    summary.write(folder)
}

/// Leaves the summary of a study that could not run. The files of its last run stay, but no page shows them.
pub(crate) fn record_error(name: &str, message: &str, folder: &Path) -> Result<()> {
    Summary { name: name.to_owned(), error: Some(message.to_owned()), ..Summary::default() }.write(folder)
}

impl Summary {
    /// The summary in `folder`, if it has one.
    pub fn read(folder: &Path) -> Result<Option<Self>> {
        let path = folder.join(NAME);
        let bytes = match files::read(&path, LIMIT) {
            Ok(bytes) => bytes,
            Err(_) if !path.exists() => return Ok(None),
            Err(error) => return Err(error),
        };
        let unreadable =
            |_| Error::new("this summary is damaged or from another version; run its study again").in_file(&path);
        serde_json::from_slice(&bytes).map_err(unreadable)
    }

    fn write(&self, folder: &Path) -> Result<()> {
        let path = folder.join(NAME);
        let pictures = self.golden.mismatches.iter().flat_map(|mismatch| mismatch.pictures.iter().flatten().cloned());
        manifest::extend(folder, pictures.chain([NAME.to_owned()]))?;
        files::write(&path, serde_json::to_vec(self).map_err(|cause| Error::io("write", &path, cause))?)
    }

    pub fn status(&self) -> Status {
        let failed = self.findings.iter().any(|finding| !finding.passed) || self.golden.passed == Some(false);
        match (&self.error, failed) {
            (Some(_), _) => Status::Error,
            (None, true) => Status::Failed,
            (None, false) => Status::Passed,
        }
    }

    /// Each verdict with its count and whether it passes, failures first.
    pub fn verdict_counts(&self) -> Vec<(String, bool)> {
        let mut verdicts: Vec<(bool, &str)> =
            self.findings.iter().map(|finding| (finding.passed, &*finding.verdict)).collect();
        verdicts.sort_unstable();
        verdicts.chunk_by(|a, b| a == b).map(|same| (format!("{} {}", same.len(), same[0].1), same[0].0)).collect()
    }

    /// A line for each thing that fails.
    pub fn failures(&self) -> Vec<String> {
        let rates = self.findings.iter().filter(|finding| !finding.passed);
        let rates = rates.map(|Finding { series, norm, verdict, reason, .. }| {
            let series = series_name(series).map(|name| format!(" for {name}")).unwrap_or_default();
            format!("{norm}{series} is {verdict}: {reason}")
        });
        self.error.iter().cloned().chain(rates).chain(self.golden.failures()).collect()
    }
}

impl Status {
    pub fn name(self) -> &'static str {
        ["ERROR", "FAIL", "PASS"][self as usize]
    }
}

impl GoldenCheck {
    fn new(status: &GoldenStatus) -> Self {
        let check = |state: &str, passed, advice: &str| Self {
            state: state.into(),
            passed,
            advice: advice.into(),
            ..Self::default()
        };
        match status {
            GoldenStatus::Missing { required: false } => {
                check("none", None, "This study has no golden files; dgvem bless makes them.")
            }
            GoldenStatus::Missing { required: true } => check(
                "missing",
                Some(false),
                "This study has no golden files, and this run requires them; dgvem bless makes them.",
            ),
            GoldenStatus::Matches => check("match", Some(true), "The tables and plots match the golden files."),
            GoldenStatus::Blessed => check("blessed", Some(true), "These results are now the golden files."),
            GoldenStatus::Differs { differences, bless_command } => Self {
                mismatches: differences.iter().map(Mismatch::new).collect(),
                command: Some(bless_command.clone()),
                ..check("differ", Some(false), "If the new results are right, make them the golden files:")
            },
        }
    }

    /// A line for each mismatch, then what to do. Nothing unless the check fails.
    pub fn failures(&self) -> Vec<String> {
        let mismatches =
            self.mismatches.iter().map(|mismatch| format!("golden {}: {}", mismatch.file, mismatch.message));
        let advice = [&self.advice].into_iter().chain(&self.command).cloned().collect::<Vec<_>>().join(" ");
        mismatches.chain((self.passed == Some(false)).then_some(advice)).collect()
    }
}

impl Mismatch {
    fn new(difference: &Difference) -> Self {
        Self {
            file: difference.file.clone(),
            message: difference.message.clone(),
            pictures: difference.pictures.clone(),
        }
    }
}
