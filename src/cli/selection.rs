//! The study files that a command's paths name.

use std::fs;
use std::path::{Path, PathBuf};

use super::options::DEFAULT_STUDIES;
use crate::error::{Error, Result};
use crate::study::Study;

/// How deep to look for studies that own golden files.
const DEEPEST_FOLDER: usize = 4;

/// Each study's name and file. No two share a name, since they would share their folders.
pub(super) fn studies(paths: &[PathBuf]) -> Result<Vec<(String, PathBuf)>> {
    let mut studies: Vec<(String, PathBuf)> = Vec::new();
    for path in paths {
        for file in files_at(path)? {
            let name = Study::name_of(&file)?;
            match studies.iter().find(|(other, _)| other.to_lowercase() == name.to_lowercase()) {
                Some((_, other)) if other.canonicalize().ok() == file.canonicalize().ok() => {}
                Some((_, other)) => {
                    let error = Error::new(format!("this study has the same name as {}", other.display()));
                    return Err(error
                        .in_file(&file)
                        .with_help("rename one: a study's reports and golden files go by its name"));
                }
                None => studies.push((name, file)),
            }
        }
    }
    Ok(studies)
}

fn files_at(path: &Path) -> Result<Vec<PathBuf>> {
    let start = "`dgvem init` writes studies to start from";
    if !fs::metadata(path).map_err(|cause| Error::io("read", path, cause).with_help(start))?.is_dir() {
        return Ok(vec![path.to_owned()]);
    }
    let files: Vec<PathBuf> = entries(path)
        .map_err(|cause| Error::io("read", path, cause))?
        .into_iter()
        .filter(|entry| is_study(entry))
        .collect();
    if files.is_empty() {
        Err(Error::new("this folder has no .toml files").in_file(path).with_help(start))
    } else {
        Ok(files)
    }
}

/// The entries of a folder that are not hidden, in order.
fn entries(folder: &Path) -> std::io::Result<Vec<PathBuf>> {
    let mut entries: Vec<PathBuf> =
        fs::read_dir(folder)?.map(|entry| Ok(entry?.path())).collect::<std::io::Result<_>>()?;
    entries.retain(|entry| entry.file_name().is_some_and(|name| !name.as_encoded_bytes().starts_with(b".")));
    entries.sort();
    Ok(entries)
}

fn is_study(path: &Path) -> bool {
    !path.is_dir() && path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("toml"))
}

/// The names of all studies in and under the `folders` and the default one, whether they run or not.
pub(super) fn names_under(folders: &[PathBuf]) -> Vec<String> {
    let (mut names, mut folders) = (Vec::new(), [folders, &[DEFAULT_STUDIES.into()]].concat());
    for _ in 0..DEEPEST_FOLDER {
        let found: Vec<PathBuf> = folders.iter().flat_map(|folder| entries(folder).unwrap_or_default()).collect();
        names.extend(found.iter().filter(|entry| is_study(entry)).filter_map(|file| Study::name_of(file).ok()));
        folders = found.into_iter().filter(|entry| entry.is_dir()).collect();
    }
    names
}
