//! What the pages need of one study, kept in its folder so that it outlives the run.

use std::path::Path;

use serde::{Deserialize, Serialize};

use crate::error::{Error, Result};
use crate::files;
use crate::report::check::{GoldenCheck, GoldenStatus, pictures};
use crate::report::folder::{Picture, Written};
use crate::report::manifest::Manifest;
use crate::report::runs::{notes, shown_norms};
use crate::report::table::{Notation, Table};
use crate::report::verdicts::{Finding, findings};
use crate::results::{Results, Sensitivity};

const NAME: &str = "summary.json";
const LARGEST_SUMMARY: u64 = 1 << 28;

/// A study's result, in the order of the pages.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize)]
#[serde(rename_all = "UPPERCASE")]
pub(super) enum Status {
    Error,
    Fail,
    Pass,
}

#[derive(Debug, Default, Serialize, Deserialize)]
pub(super) struct Summary {
    pub name: String,
    pub title: String,
    /// Why the study could not run. Then there is nothing else.
    pub error: Option<String>,
    problem: Vec<(String, String)>,
    warnings: Vec<String>,
    pub findings: Vec<Finding>,
    errors: Table,
    receiver_errors: Option<Table>,
    pictures: Vec<Picture>,
    /// The files to link to.
    files: Vec<String>,
    pub golden: GoldenSummary,
    #[serde(default)]
    sensitivity: Vec<SensitivityRow>,
    #[serde(default)]
    blind_terms: Vec<String>,
}

#[derive(Debug, Default, Serialize, Deserialize)]
pub(super) struct GoldenSummary {
    /// A word or two.
    pub state: String,
    /// `None` if there was nothing to check.
    pub passed: Option<bool>,
    mismatches: Vec<Mismatch>,
    /// What to do, and the command that does it.
    advice: String,
    command: Option<String>,
}

#[derive(Debug, Serialize, Deserialize)]
struct Mismatch {
    file: String,
    message: String,
    /// Old, new and difference.
    pictures: Option<[String; 3]>,
}

#[derive(Debug, Serialize, Deserialize)]
struct SensitivityRow {
    series: String,
    term: String,
    smallest: Option<String>,
    remark: String,
}

/// Leaves the summary of a study that ran, and the pictures of any plot that changed.
pub(crate) fn record(results: &Results, written: &Written, golden: &GoldenCheck, folder: &Path) -> Result<()> {
    golden.write_evidence(folder)?;
    let is_linked = |name: &&String| !name.contains('/') && !name.starts_with('.');
    let summary = Summary {
        name: results.name.clone(),
        title: results.title.clone(),
        error: None,
        problem: results.problem.clone(),
        warnings: [results.warnings.clone(), notes(results)].concat(),
        findings: findings(results),
        errors: Table::of_errors(results, &shown_norms(results), Notation::Typeset),
        receiver_errors: Table::of_receiver_errors(results, Notation::Typeset),
        pictures: written.pictures.clone(),
        files: written.files.iter().filter(is_linked).cloned().collect(),
        golden: GoldenSummary::new(golden),
        sensitivity: written.sensitivity.iter().map(SensitivityRow::new).collect(),
        blind_terms: written.blind_terms.clone(),
    };
    summary.write(folder)
}

/// Leaves the summary of a study that could not run. The files of its last run stay, but no page shows them.
pub(crate) fn record_error(name: &str, message: &str, folder: &Path) -> Result<()> {
    Summary::of_error(name, message).write(folder)
}

/// Whether dgvem left a summary in `folder`.
pub(crate) fn has_summary(folder: &Path) -> bool {
    Manifest::read(folder).contains(NAME) && folder.join(NAME).is_file()
}

impl Summary {
    pub fn of_error(name: &str, message: &str) -> Self {
        Self { name: name.to_owned(), error: Some(message.to_owned()), ..Self::default() }
    }

    pub fn read(folder: &Path) -> Result<Self> {
        let path = folder.join(NAME);
        // Another run of this study may be rewriting the folder.
        let _lock = files::lock(folder);
        let damaged = || Error::new("this summary is damaged or from another version; run its study again");
        serde_json::from_slice(&files::read(&path, LARGEST_SUMMARY)?).map_err(|_| damaged().in_file(&path))
    }

    fn write(&self, folder: &Path) -> Result<()> {
        let json = serde_json::to_vec(self).map_err(|cause| Error::io("write", &folder.join(NAME), cause))?;
        Manifest::read(folder).write(NAME, json)
    }

    pub fn status(&self) -> Status {
        match (&self.error, self.failures().is_empty()) {
            (Some(_), _) => Status::Error,
            (None, false) => Status::Fail,
            (None, true) => Status::Pass,
        }
    }

    /// Each verdict with its count, as in "3 match", and whether it passes. Failures come first.
    pub fn verdict_counts(&self) -> Vec<(String, bool)> {
        let mut verdicts: Vec<(bool, &str)> =
            self.findings.iter().map(|finding| (finding.passed, finding.verdict.as_str())).collect();
        verdicts.sort_unstable();
        let count = |same: &[(bool, &str)]| {
            let (passed, verdict) = same[0];
            (format!("{} {verdict}", same.len()), passed)
        };
        verdicts.chunk_by(|a, b| a == b).map(count).collect()
    }

    /// A line for each thing that fails.
    pub fn failures(&self) -> Vec<String> {
        let mut failures: Vec<String> = self.error.iter().cloned().collect();
        for Finding { caption, norm, verdict, reason, .. } in self.findings.iter().filter(|found| !found.passed) {
            let series = caption.as_ref().map(|caption| format!(" for {caption}")).unwrap_or_default();
            failures.push(format!("{norm}{series} is {verdict}: {reason}"));
        }
        failures.extend(self.blindness());
        if self.golden.passed == Some(false) {
            failures.extend(self.golden.lines());
        }
        failures
    }

    /// The failure of a sensitivity check, if this is the summary of one.
    pub fn blindness(&self) -> Option<String> {
        (!self.blind_terms.is_empty()).then(|| format!("every series is blind to: {}", self.blind_terms.join("; ")))
    }
}

impl Status {
    pub fn name(self) -> &'static str {
        match self {
            Self::Error => "ERROR",
            Self::Fail => "FAIL",
            Self::Pass => "PASS",
        }
    }

    pub fn verb(self) -> &'static str {
        match self {
            Self::Error => "could not run",
            Self::Fail => "failed",
            Self::Pass => "passed",
        }
    }
}

impl GoldenSummary {
    fn new(check: &GoldenCheck) -> Self {
        let mut mismatches = Vec::new();
        if check.status == GoldenStatus::Differs {
            mismatches.extend(check.differences.iter().map(|difference| Mismatch {
                file: difference.file.clone(),
                message: difference.message.clone(),
                pictures: pictures(difference),
            }));
        }
        // A picture says most.
        mismatches.sort_by_key(|mismatch| mismatch.pictures.is_none());
        let (advice, command) = check.advice();
        let (state, passed) = (check.status.name().to_owned(), check.status.passed());
        Self { state, passed, mismatches, advice, command: command.map(str::to_owned) }
    }

    /// A line for each mismatch, then what to do.
    pub fn lines(&self) -> Vec<String> {
        let mismatches = self.mismatches.iter().map(|found| format!("golden {}: {}", found.file, found.message));
        let advice = match &self.command {
            Some(command) => format!("{} {command}", self.advice),
            None => self.advice.clone(),
        };
        mismatches.chain([advice]).collect()
    }
}

impl SensitivityRow {
    fn new(row: &Sensitivity) -> Self {
        let Sensitivity { series, term, smallest, remark } = row.clone();
        Self { series, term, smallest: smallest.map(|slip| format!("{slip:e}")), remark }
    }
}
