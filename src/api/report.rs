//! What a study found, and its reports and golden files.

use std::fmt;
use std::path::Path;

use crate::error::Result;
use crate::rates::{Prediction, Verdict};
use crate::report;
use crate::results::Results;
use crate::suite::{Ending, Folders, Mode, Published, StudyFile};

/// The results of a study. It prints as the table that `dgvem run` shows.
#[derive(Clone)]
pub struct Report(pub(super) Results);

/// The error of one level of one series in one norm.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct LevelError {
    /// The series' parameters, as in "p = 2".
    pub series: String,
    /// Counted from 0, in the order of `[refine]`.
    pub level: usize,
    /// The step size or the degree that rates are fitted against. A study without `[refine]` has none.
    pub step: Option<f64>,
    /// The name of the norm.
    pub norm: String,
    /// The error.
    pub error: f64,
}

/// The verdict on one series in one norm.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct NormVerdict {
    /// The series' parameters, as in "p = 2".
    pub series: String,
    /// The name of the norm.
    pub norm: String,
    /// How the error should fall.
    pub predicted: Option<Prediction>,
    /// The fitted rate, if there were levels to fit.
    pub observed: Option<f64>,
    /// How the two compare.
    pub verdict: Verdict,
    /// Whether the verdict passes.
    pub passed: bool,
    /// Why, and what to do.
    pub reason: String,
}

/// How a study fared with its golden files. It prints as the lines that `dgvem run` shows about them.
#[derive(Clone)]
#[must_use = "use `passed` to fail a test"]
pub struct GoldenOutcome(Published);

impl Report {
    /// Whether every verdict passes.
    pub fn passed(&self) -> bool {
        self.0.passed()
    }

    /// Every error, in the order of `errors.csv`.
    pub fn errors(&self) -> Vec<LevelError> {
        let mut errors = Vec::new();
        for series in &self.0.series {
            for (level, case) in series.levels.iter().enumerate() {
                for norm in &self.0.norms {
                    let (series, norm) = (series.label.clone(), norm.name.clone());
                    let error = case.measurement.error(&norm);
                    errors.extend(error.map(|error| LevelError { series, level, step: case.x, norm, error }));
                }
            }
        }
        errors
    }

    /// Every verdict, in the order of `rates.csv`.
    pub fn verdicts(&self) -> Vec<NormVerdict> {
        let judged = self.0.series.iter().flat_map(|series| series.rates.iter().map(move |rate| (series, rate)));
        let verdicts = judged.map(|(series, rate)| NormVerdict {
            series: series.label.clone(),
            norm: rate.norm.clone(),
            predicted: rate.judgement.prediction,
            observed: rate.judgement.observed,
            verdict: rate.judgement.verdict,
            passed: rate.judgement.passed,
            reason: rate.judgement.reason.clone(),
        });
        verdicts.collect()
    }

    /// Writes the tables and plots into `folder`.
    pub fn write(&self, folder: impl AsRef<Path>) -> Result<()> {
        report::write_study(&self.0, folder.as_ref()).map(drop)
    }

    /// Writes the report into `reports/NAME` and compares it with `golden/NAME`, where NAME is the study's.
    /// A study that has no golden files does not pass.
    pub fn compare(&self, reports: impl AsRef<Path>, golden: impl AsRef<Path>) -> Result<GoldenOutcome> {
        self.publish(reports.as_ref(), golden.as_ref(), Mode::Check { require_golden: true })
    }

    /// Writes the report into `reports/NAME` and makes it the golden files in `golden/NAME`, unless a verdict fails.
    pub fn bless(&self, reports: impl AsRef<Path>, golden: impl AsRef<Path>) -> Result<GoldenOutcome> {
        self.publish(reports.as_ref(), golden.as_ref(), Mode::Bless)
    }

    fn publish(&self, reports: &Path, golden: &Path, mode: Mode) -> Result<GoldenOutcome> {
        let folders = Folders::new(reports, golden)?;
        let published = folders.publish(&self.0, mode)?;
        folders.finish(&[Ending { study: StudyFile::new(&self.0.file)?, result: Ok(published.clone()) }], &[])?;
        Ok(GoldenOutcome(published))
    }
}

impl GoldenOutcome {
    /// Whether every verdict passes, and the golden files match or have been blessed.
    pub fn passed(&self) -> bool {
        self.0.passed()
    }
}

impl fmt::Display for Report {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(&report::terminal(&self.0, false))
    }
}

// The results hold whole meshes, which no one wants in a failed assertion.
impl fmt::Debug for Report {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, out)
    }
}

impl fmt::Display for GoldenOutcome {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(out)
    }
}

impl fmt::Debug for GoldenOutcome {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, out)
    }
}
