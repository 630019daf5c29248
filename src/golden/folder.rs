//! What a golden folder holds.

use std::fs;
use std::io;
use std::path::Path;

use crate::error::{Error, Result};

/// The largest table or plot, in bytes.
pub(super) const LARGEST_FILE: u64 = 1_000_000_000;

/// The tables and plots in a study's golden folder that are not among `made`.
///
/// Any other file, such as a note or a file manager's index, is the user's own.
pub(super) fn stale_files(golden_dir: &Path, made: &[String]) -> Result<Vec<String>> {
    let names = visible_names(golden_dir, Path::is_file).map_err(|cause| Error::io("read", golden_dir, cause))?;
    let is_result = |name: &String| name.ends_with(".csv") || name.ends_with(".png");
    Ok(names.into_iter().filter(|name| is_result(name) && !made.contains(name)).collect())
}

/// The names of the folders in `golden_root` that belong to none of the studies, sorted.
pub(crate) fn orphans(golden_root: &Path, study_names: &[String]) -> Vec<String> {
    let mut folders = visible_names(golden_root, Path::is_dir).unwrap_or_default();
    folders.retain(|name| !study_names.contains(name));
    folders
}

fn visible_names(folder: &Path, is_wanted: fn(&Path) -> bool) -> io::Result<Vec<String>> {
    let mut names = Vec::new();
    for entry in fs::read_dir(folder)? {
        let entry = entry?;
        let name = entry.file_name().to_string_lossy().into_owned();
        if !name.starts_with('.') && is_wanted(&entry.path()) {
            names.push(name);
        }
    }
    names.sort();
    Ok(names)
}
