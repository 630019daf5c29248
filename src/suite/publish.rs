//! What follows a study's verdicts: its report, and the check or the blessing of its golden files.

use std::fmt;
use std::path::{Path, PathBuf};

use super::{DEFAULT_GOLDEN, Folders, StudyFile};
use crate::error::Result;
use crate::files;
use crate::golden::{Comparison, GoldenFolder};
use crate::paths::shell_word;
use crate::report::{self, GoldenCheck, GoldenStatus, Written, one_line};
use crate::results::{Results, Sensitivity};

/// What to do about the golden files.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Mode {
    /// Nothing: only write the report.
    Write,
    /// Compare with them. A study that has none fails only if they are required.
    Check { require_golden: bool },
    /// Replace them, unless a rate fails.
    Bless,
}

/// How the user blesses a study, for the advice on its golden files.
#[derive(Clone, Debug)]
pub(crate) enum Blessing {
    /// With this program's `bless` command.
    Program(String),
    /// Through their own tests.
    Test,
    /// From their own code.
    Call,
}

/// How a study that ran has ended. It prints as the lines about its golden files.
#[derive(Clone, Debug)]
pub(crate) struct Published {
    pub golden: GoldenCheck,
    name: String,
    mode: Mode,
    rates_passed: bool,
    written: Written,
    report_folder: PathBuf,
    golden_folder: PathBuf,
}

impl Folders {
    /// Writes a study's report, and compares or blesses it.
    pub fn publish(&self, results: &Results, mode: Mode) -> Result<Published> {
        self.publish_all(results, None, mode)
    }

    /// Writes a study's report together with its sensitivity. It fails if every series is blind to some term.
    pub fn publish_sensitivity(&self, results: &Results, sensitivity: &[Sensitivity]) -> Result<Published> {
        self.publish_all(results, Some(sensitivity), Mode::Write)
    }

    fn publish_all(&self, results: &Results, sensitivity: Option<&[Sensitivity]>, mode: Mode) -> Result<Published> {
        let study = StudyFile { name: results.name.clone(), file: results.file.clone() };
        self.prepare(&study, mode)?;
        let report_folder = self.reports.join(&study.name);
        let _lock = files::lock(&report_folder);
        let mut written = report::write_study(results, &report_folder)?;
        if let Some(rows) = sensitivity {
            report::write_sensitivity(results, rows, &mut written, &report_folder)?;
        }
        let golden = self.check_or_bless(&study, results, &written.golden, mode)?;
        report::record(results, &written, &golden, &report_folder)?;
        let (golden_folder, rates_passed) = (self.golden.join(&study.name), results.passed());
        Ok(Published { golden, name: study.name, mode, rates_passed, written, report_folder, golden_folder })
    }

    /// `names` are the files of the report that are golden.
    fn check_or_bless(
        &self,
        study: &StudyFile,
        results: &Results,
        names: &[String],
        mode: Mode,
    ) -> Result<GoldenCheck> {
        let bless_command = self.bless_command(&study.file);
        if mode == Mode::Write {
            let status = GoldenStatus::NotCompared;
            return Ok(GoldenCheck { status, differences: Vec::new(), bless_command, other_study: None });
        }
        let (new, folder) = (self.reports.join(&study.name), GoldenFolder::open(&self.golden.join(&study.name))?);
        let comparison = folder.compare(&new, names, &report::floors(results))?;
        let mut status = status(comparison.as_ref(), mode);
        if mode == Mode::Bless && results.passed() {
            if status == GoldenStatus::Differs
                && let Some(other) = self.possible_owner(&folder, study)
            {
                let cause = format!("{} may hold the golden files of {other}", folder.path().display());
                return Err(study.name_is_taken(cause));
            }
            folder.bless(&new, names, &study.file, comparison.as_ref())?;
            status = match status {
                GoldenStatus::Matches => GoldenStatus::Matches,
                GoldenStatus::PlotsOutdated => GoldenStatus::PlotsUpdated,
                _ => GoldenStatus::Blessed,
            };
        }
        let differences = comparison.unwrap_or_default().differences;
        Ok(GoldenCheck { status, differences, bless_command, other_study: self.other_owner(&folder, study) })
    }

    fn bless_command(&self, study: &Path) -> String {
        let program = match &self.blessing {
            Blessing::Program(program) => program,
            Blessing::Test => return "DGVEM_BLESS=1 cargo test".to_owned(),
            Blessing::Call => return "Report::bless".to_owned(),
        };
        let mut command = format!("{program} bless {}", shell_word(study));
        if self.golden != Path::new(DEFAULT_GOLDEN) {
            command += &format!(" --golden {}", shell_word(&self.golden));
        }
        command
    }
}

fn status(comparison: Option<&Comparison>, mode: Mode) -> GoldenStatus {
    match comparison {
        None => GoldenStatus::Missing { required: mode == Mode::Check { require_golden: true } },
        Some(found) if !found.differences.is_empty() => GoldenStatus::Differs,
        Some(found) if found.has_outdated_plots => GoldenStatus::PlotsOutdated,
        Some(_) => GoldenStatus::Matches,
    }
}

impl Published {
    pub fn passed(&self) -> bool {
        self.rates_passed && self.golden.status.passed() != Some(false) && self.written.blind_terms.is_empty()
    }

    /// The first word of the first line, and the rest of it.
    fn headline(&self) -> Option<(&'static str, String)> {
        let blessed = |what: &str| ("PASS", format!("blessed into {}, {what}", self.golden_folder.display()));
        Some(match self.golden.status {
            GoldenStatus::NotCompared => return None,
            _ if self.mode == Mode::Bless && !self.rates_passed => ("FAIL", "not blessed, because a rate fails".into()),
            GoldenStatus::Missing { required } => {
                let words = format!("has no golden files; make them with: {}", self.golden.bless_command);
                (if required { "FAIL" } else { "NOTE" }, words)
            }
            GoldenStatus::Matches if self.mode == Mode::Bless => ("PASS", "golden files are unchanged".into()),
            GoldenStatus::Matches => ("PASS", "golden files match".into()),
            GoldenStatus::PlotsOutdated => ("PASS", "golden tables match".into()),
            GoldenStatus::Differs => ("FAIL", "differs from its golden files".into()),
            GoldenStatus::Blessed if self.golden.differences.is_empty() => {
                blessed(&format!("new: {}", self.written.golden.join(", ")))
            }
            GoldenStatus::Blessed => blessed("with these changes:"),
            GoldenStatus::PlotsUpdated => blessed("with the plots in today's format and the same tables"),
        })
    }

    /// A line for each difference, and what to do.
    fn details(&self) -> Vec<String> {
        let mut details = Vec::new();
        for difference in &self.golden.differences {
            let picture = report::pictures(difference).map(|[.., marked]| self.report_folder.join(marked));
            let see = picture.map(|path| format!("; see {}", path.display())).unwrap_or_default();
            details.push(format!("{}: {}{see}", difference.file, difference.message));
        }
        let wants_advice = matches!(self.golden.status, GoldenStatus::Differs | GoldenStatus::PlotsOutdated);
        if wants_advice && self.mode != Mode::Bless {
            let (advice, command) = self.golden.advice();
            details.push(format!("{advice} {}", command.unwrap_or_default()));
        }
        details
    }
}

impl fmt::Display for Published {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Some((word, headline)) = self.headline() {
            writeln!(out, "{word}  {}  {}", one_line(&self.name), one_line(&headline))?;
        }
        self.details().iter().try_for_each(|detail| writeln!(out, "      {}", one_line(detail).trim_end()))
    }
}
