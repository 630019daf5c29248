//! The study files that a command's paths name.

use std::fs;
use std::path::{Path, PathBuf};

use crate::error::{Error, Result};
use crate::paths;
use crate::study::Study;

/// How deep to look for studies that own golden files.
const DEEPEST_FOLDER: usize = 4;

/// A study's file, and the name that its report and golden folders have.
#[derive(Clone, Debug)]
pub(crate) struct StudyFile {
    pub name: String,
    pub file: PathBuf,
}

impl StudyFile {
    pub fn new(file: &Path) -> Result<Self> {
        Ok(Self { name: Study::name_of(file)?, file: file.to_owned() })
    }

    /// Whether it has this name, on a file system that may ignore letter case.
    pub(super) fn is_named(&self, name: &str) -> bool {
        self.name.to_lowercase() == name.to_lowercase()
    }

    /// The refusal of a study whose name is taken, for the reason given.
    pub(super) fn name_is_taken(&self, cause: String) -> Error {
        Error::new(cause).in_file(&self.file).with_help("rename one: a study's reports and golden files go by its name")
    }
}

/// The files among `paths`, and those directly in the folders among them. No two have the same name.
pub(crate) fn select(paths: &[PathBuf]) -> Result<Vec<StudyFile>> {
    let mut studies: Vec<StudyFile> = Vec::new();
    for path in paths {
        for file in files_at(path)? {
            let study = StudyFile::new(&file)?;
            match studies.iter().find(|other| other.is_named(&study.name)) {
                None => studies.push(study),
                Some(other) if paths::is_same(&other.file, &file) => {}
                Some(other) => {
                    return Err(
                        study.name_is_taken(format!("this study has the same name as {}", other.file.display()))
                    );
                }
            }
        }
    }
    Ok(studies)
}

fn files_at(path: &Path) -> Result<Vec<PathBuf>> {
    let start = "`dgvem init` writes studies to start from";
    let metadata = fs::metadata(path).map_err(|cause| Error::io("read", path, cause).with_help(start))?;
    if !metadata.is_dir() {
        return Ok(vec![path.to_owned()]);
    }
    let mut files = paths::visible_entries(path).map_err(|cause| Error::io("read", path, cause))?;
    files.retain(|entry| is_study(entry));
    if files.is_empty() {
        return Err(Error::new("this folder has no .toml files").in_file(path).with_help(start));
    }
    Ok(files)
}

fn is_study(path: &Path) -> bool {
    !path.is_dir() && path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("toml"))
}

/// All studies in and under `folders`, whether they run or not.
pub(super) fn studies_under(mut folders: Vec<PathBuf>) -> Vec<StudyFile> {
    let mut studies = Vec::new();
    for _ in 0..DEEPEST_FOLDER {
        let found: Vec<PathBuf> =
            folders.iter().flat_map(|folder| paths::visible_entries(folder).unwrap_or_default()).collect();
        studies.extend(found.iter().filter(|entry| is_study(entry)).filter_map(|file| StudyFile::new(file).ok()));
        folders = found.into_iter().filter(|entry| entry.is_dir()).collect();
    }
    studies
}
