//! The folders of the reports and the golden files, and what keeps them apart: from each other, and study from study.

use std::fs;
use std::path::{Path, PathBuf};

use super::selection::studies_under;
use super::{Blessing, DEFAULT_STUDIES, Mode, StudyFile};
use crate::error::{Error, Result};
use crate::golden::GoldenFolder;
use crate::{files, paths, report};

/// Where a run writes its reports and finds its golden files. Each holds a folder for each study.
#[derive(Clone, Debug)]
pub(crate) struct Folders {
    pub(super) reports: PathBuf,
    pub(super) golden: PathBuf,
    pub(super) blessing: Blessing,
}

impl Folders {
    /// Refuses reports that would lie among the golden files, however the paths are spelt. It creates nothing.
    pub fn new(reports: &Path, golden: &Path) -> Result<Self> {
        if paths::is_within(reports, golden) {
            return Err(among_golden_files(reports));
        }
        Ok(Self { reports: reports.to_owned(), golden: golden.to_owned(), blessing: Blessing::Call })
    }

    pub fn blessed_by(self, blessing: Blessing) -> Self {
        Self { blessing, ..self }
    }

    /// Finds out before the solving what would stop all writing after it.
    pub fn check_writable(&self, mode: Mode) -> Result<()> {
        report::check_pages(&self.reports)?;
        if mode == Mode::Bless { files::check_writable(&self.golden) } else { Ok(()) }
    }

    /// Makes the study's report folder, unless that or its golden folder is not the study's to write.
    pub fn prepare(&self, study: &StudyFile, mode: Mode) -> Result<()> {
        if let Some(page) = report::PAGES.into_iter().find(|page| study.is_named(page)) {
            let error = Error::new(format!("the study's report folder would have the name of the page {page}"));
            return Err(error.in_file(&study.file).with_help("rename the study"));
        }
        let (reports, golden) = (self.reports.join(&study.name), self.golden.join(&study.name));
        let overlaps = |other: &PathBuf| paths::is_within(&reports, other) || paths::is_within(other, &reports);
        if overlaps(&self.golden) || overlaps(&golden) {
            return Err(among_golden_files(&reports));
        }
        if mode == Mode::Bless {
            self.check_golden_owner(study)?;
        }
        self.check_report_owner(study)?;
        report::claim(&reports, &study.file)
    }

    /// A copy of a study may take over its reports, since they can be made again.
    fn check_report_owner(&self, study: &StudyFile) -> Result<()> {
        let folder = self.reports.join(&study.name);
        let owner = report::study_of(&folder).filter(|owner| is_rival(owner, study, &self.reports));
        match owner {
            Some(owner) if fs::read(&owner).ok() != fs::read(&study.file).ok() => {
                let error = Error::new(format!("{} holds the reports of {}", folder.display(), paths::shown(&owner)));
                Err(error
                    .in_file(&study.file)
                    .with_help("rename one of the studies, give another --out, or delete that folder"))
            }
            _ => Ok(()),
        }
    }

    fn check_golden_owner(&self, study: &StudyFile) -> Result<()> {
        let folder = GoldenFolder::open(&self.golden.join(&study.name))?;
        if let Some(owner) = self.other_owner(&folder, study) {
            return Err(study.name_is_taken(format!("{} holds the golden files of {owner}", folder.path().display())));
        }
        // Golden files are checked out on other machines, where two such folders may be one.
        let is_twin = |other: &PathBuf| {
            let name = other.file_name().unwrap_or_default().to_string_lossy();
            study.is_named(&name) && other.is_dir() && !paths::is_same(other, folder.path())
        };
        match paths::visible_entries(&self.golden).unwrap_or_default().into_iter().find(is_twin) {
            Some(twin) => Err(study.name_is_taken(format!("{} has the same name but for letter case", twin.display()))),
            None => Ok(()),
        }
    }

    /// The study that a golden folder was blessed from, if that is another one.
    pub(super) fn other_owner(&self, folder: &GoldenFolder, study: &StudyFile) -> Option<String> {
        folder.study().filter(|owner| is_rival(owner, study, &self.golden)).map(|owner| paths::shown(&owner))
    }

    /// Where a golden folder names no study, any other of that name in the project's own studies may have made it.
    pub(super) fn possible_owner(&self, folder: &GoldenFolder, study: &StudyFile) -> Option<String> {
        if folder.study().is_some() {
            return None;
        }
        let studies = studies_under(vec![self.golden.with_file_name(DEFAULT_STUDIES)]);
        let namesake = studies.iter().find(|other| is_rival(&other.file, study, &self.golden))?;
        Some(paths::shown(&namesake.file))
    }
}

/// Whether `file` is another study, whose name leads to the same folder in `root`.
fn is_rival(file: &Path, study: &StudyFile, root: &Path) -> bool {
    let shares_the_folder = |other: StudyFile| paths::is_same(&root.join(other.name), &root.join(&study.name));
    let is_this_study = paths::is_same(file, &study.file);
    file.is_file() && !is_this_study && StudyFile::new(file).is_ok_and(shares_the_folder)
}

fn among_golden_files(reports: &Path) -> Error {
    Error::new("the reports would be written among the golden files")
        .in_file(reports)
        .with_help("give --out and --golden different folders")
}
