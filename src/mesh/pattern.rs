//! A pattern such as `meshes/hexa1_*.typ2`, which names a family of mesh files.

use std::path::{Path, PathBuf};

use glob::{MatchOptions, Pattern};

use super::source::MeshSource;
use crate::error::{Error, Result};

/// Each file is read to find its h, so a pattern that has caught a whole disk is refused first.
const MAX_FILES: usize = 1000;

pub(crate) fn is_pattern(text: &str) -> bool {
    text.contains(['*', '?', '['])
}

/// The matching files from coarse to fine, named from `base_dir` as the pattern is.
pub(crate) fn expand_pattern(pattern: &str, base_dir: &Path) -> Result<Vec<String>> {
    let mut meshes = Vec::new();
    for name in matching_files(pattern, base_dir)? {
        meshes.push((MeshSource::parse(&name, base_dir)?.load()?.mesh.h(), name));
    }
    meshes.sort_by(|a, b| b.0.total_cmp(&a.0));
    Ok(meshes.into_iter().map(|(_, name)| name).collect())
}

fn matching_files(pattern: &str, base_dir: &Path) -> Result<Vec<String>> {
    if base_dir.join(pattern).is_file() {
        return Ok(vec![pattern.to_owned()]);
    }
    let base =
        std::path::absolute(Path::new(".").join(base_dir)).map_err(|cause| Error::io("read", base_dir, cause))?;
    let full = Path::new(&Pattern::escape(&base.to_string_lossy())).join(pattern);
    let options = MatchOptions { require_literal_leading_dot: true, ..MatchOptions::new() };
    let found = glob::glob_with(&full.to_string_lossy(), options)
        .map_err(|error| Error::new(format!("`{pattern}` is not a pattern: {}", error.msg)))?;
    let mut paths: Vec<PathBuf> = Vec::new();
    for path in found {
        let path = path.map_err(|error| Error::io("read", error.path(), error.error()))?;
        // The two files of an RF mesh count once.
        let is_second_half = paths.contains(&path.with_extension("ele")) && path == path.with_extension("node");
        if path.is_file() && !is_second_half {
            paths.push(path);
        }
        if paths.len() > MAX_FILES {
            return Err(Error::new(format!("`{pattern}` matches more files than the limit of {MAX_FILES}")));
        }
    }
    if paths.is_empty() {
        let help = format!("the search starts from {}", base.display());
        return Err(Error::new(format!("no file matches `{pattern}`")).with_help(help));
    }
    let name = |path: &PathBuf| {
        let relative = path.strip_prefix(&base).ok().filter(|_| Path::new(pattern).is_relative());
        relative.unwrap_or(path).to_string_lossy().replace(std::path::MAIN_SEPARATOR, "/")
    };
    Ok(paths.iter().map(name).collect())
}
