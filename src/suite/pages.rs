//! The end of a run: its pages, its status and its last line, all from the same list of studies.

use std::fmt;
use std::path::PathBuf;
use std::sync::{Mutex, PoisonError};

use super::publish::Published;
use super::selection::studies_under;
use super::{DEFAULT_STUDIES, Folders, Mode, StudyFile};
use crate::error::{Error, Result};
use crate::golden::GoldenFolder;
use crate::report::{self, GoldenStatus, Listed, counted, one_line};
use crate::{files, paths};

/// How a study or a run ended, with its exit status. The worst of several is the greatest.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Status {
    Passed = 0,
    Failed = 1,
    Unfinished = 2,
}

impl Status {
    pub fn of(passed: bool) -> Self {
        if passed { Self::Passed } else { Self::Failed }
    }
}

/// One study of a run, and what became of it.
#[derive(Clone, Debug)]
pub(crate) struct Ending {
    pub study: StudyFile,
    pub result: Result<Published>,
}

impl Ending {
    pub fn status(&self) -> Status {
        self.result.as_ref().map_or(Status::Unfinished, |published| Status::of(published.passed()))
    }
}

/// How a run ended. It prints as the run's last line.
#[derive(Clone, Debug)]
pub(crate) struct RunSummary {
    /// One for each folder of golden files that no study makes.
    pub warnings: Vec<String>,
    statuses: Vec<(String, Status)>,
    /// Sentences on the golden checks that could not be made.
    unchecked: Vec<String>,
    page: PathBuf,
}

impl Folders {
    /// Writes the pages of a run, whose studies were selected from `paths`.
    pub fn finish(&self, endings: &[Ending], paths: &[PathBuf]) -> Result<RunSummary> {
        // A test program may finish its studies one by one, and its exit status depends on them all.
        static FINISHED: Mutex<Vec<(PathBuf, Listed)>> = Mutex::new(Vec::new());
        let mut finished = FINISHED.lock().unwrap_or_else(PoisonError::into_inner);
        let root = paths::resolve(&self.reports);
        finished.retain(|(root, study)| study.error.is_some() || report::has_summary(&root.join(&study.name)));
        for Ending { study, result } in endings {
            let error = result.as_ref().err().map(Error::to_string);
            if let Some(message) = &error {
                self.record_error(study, message)?;
            }
            finished.retain(|(other_root, other)| (other_root, &other.name) != (&root, &study.name));
            finished.push((root.clone(), Listed { name: study.name.clone(), error }));
        }
        let here = finished.iter().filter(|(other_root, _)| *other_root == root);
        let listed: Vec<Listed> = here.map(|(_, study)| study.clone()).collect();
        let (warnings, unchecked) = (self.orphans(paths), self.unchecked(endings));
        report::write_pages(&self.reports, &listed, &[&unchecked[..], &warnings].concat())?;
        let statuses = endings.iter().map(|ending| (ending.study.name.clone(), ending.status())).collect();
        Ok(RunSummary { warnings, statuses, unchecked, page: self.reports.join(report::INDEX) })
    }

    /// Puts the `error` that stopped a whole run on the pages of an earlier one, which would else stand for it.
    pub fn stopped(&self, error: &Error) {
        if report::PAGES.iter().any(|page| self.reports.join(page).exists()) {
            let run = Listed { name: "(this run)".to_owned(), error: Some(error.to_string()) };
            // The user hears of `error`, which is also the likely cause if this fails.
            report::write_pages(&self.reports, &[run], &[]).ok();
        }
    }

    /// Keeps a study's error for the pages of later runs, if the study has a folder of its own.
    fn record_error(&self, study: &StudyFile, message: &str) -> Result<()> {
        let folder = self.reports.join(&study.name);
        if self.prepare(study, Mode::Write).is_err() {
            return Ok(());
        }
        let _lock = files::lock(&folder);
        report::record_error(&study.name, message, &folder)
    }

    /// Only a run of whole folders can tell that no study makes some golden files.
    fn orphans(&self, paths: &[PathBuf]) -> Vec<String> {
        if paths.is_empty() || !paths.iter().all(|path| path.is_dir()) {
            return Vec::new();
        }
        let studies = studies_under([paths, &[DEFAULT_STUDIES.into()]].concat());
        let is_orphan = |folder: &GoldenFolder| {
            let is_named = |study: &StudyFile| folder.path().ends_with(&study.name);
            let owner = folder.study().and_then(|file| StudyFile::new(&file).ok());
            folder.is_blessed() && !studies.iter().chain(&owner).any(is_named)
        };
        let warning = |folder: GoldenFolder| {
            format!("no study makes the golden files in {}; delete them if the study is gone", folder.path().display())
        };
        let folders = paths::visible_entries(&self.golden).unwrap_or_default();
        folders.iter().filter_map(|path| GoldenFolder::open(path).ok()).filter(is_orphan).map(warning).collect()
    }

    fn unchecked(&self, endings: &[Ending]) -> Vec<String> {
        let statuses = || endings.iter().flat_map(|ending| &ending.result).map(|published| published.golden.status);
        let missing = statuses().filter(|status| matches!(status, GoldenStatus::Missing { .. })).count();
        let outdated = statuses().filter(|status| *status == GoldenStatus::PlotsOutdated).count();
        let mut sentences = Vec::new();
        if missing > 0 {
            let (studies, golden) = (counted(missing, "study was", "studies were"), self.golden.display());
            let cause = if self.golden.is_dir() {
                format!("no golden files in {golden}")
            } else {
                format!("the golden folder {golden} is missing")
            };
            sentences.push(format!("{studies} compared with nothing: {cause}."));
        }
        if outdated > 0 {
            let studies = counted(outdated, "study has", "studies have");
            sentences.push(format!("{studies} golden plots of an earlier format: bless to update."));
        }
        sentences
    }
}

impl RunSummary {
    pub fn status(&self) -> Status {
        self.statuses.iter().map(|(_, status)| *status).max().unwrap_or(Status::Passed)
    }
}

impl fmt::Display for RunSummary {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let kinds = [(Status::Passed, "passed"), (Status::Failed, "failed"), (Status::Unfinished, "could not run")];
        let mut tallies = Vec::new();
        for (kind, verb) in kinds {
            let of_this_kind = self.statuses.iter().filter(|(_, status)| *status == kind);
            let names: Vec<&str> = of_this_kind.map(|(name, _)| name.as_str()).collect();
            match (names.len(), kind) {
                (0, _) => {}
                (count, Status::Passed) => tallies.push(format!("{count} {verb}")),
                (count, _) => tallies.push(format!("{count} {verb} ({})", names.join(", "))),
            }
        }
        let unchecked: String = self.unchecked.iter().map(|sentence| format!(" {sentence}")).collect();
        let line = format!("Studies: {}.{unchecked} The report is {}", tallies.join(", "), self.page.display());
        writeln!(out, "{}", one_line(&line))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn studies_that_one_process_finishes_in_turn_are_one_run() {
        let root = tempfile::tempdir().unwrap();
        let folders = Folders::new(&root.path().join("reports"), &root.path().join("golden")).unwrap();
        for name in ["a", "b", "a"] {
            let study = StudyFile { name: name.into(), file: PathBuf::new() };
            folders.finish(&[Ending { study, result: Err(Error::new("no solver")) }], &[]).unwrap();
        }
        let page = std::fs::read_to_string(root.path().join("reports/summary.md")).unwrap();
        assert!(page.contains("2 studies: 2 could not run") && !page.contains("Earlier"), "{page}");
    }
}
