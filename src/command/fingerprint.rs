//! What a solver's results depend on, so that the cache never answers for a solver that has been edited.

use std::collections::{BTreeSet, HashMap};
use std::fs::{self, File};
use std::io::Read;
use std::path::{Path, PathBuf};
use std::sync::{Mutex, PoisonError};
use std::time::SystemTime;

use sha2::{Digest, Sha256};

use super::placeholders::{Places, here};
use super::settings::Settings;
use crate::error::{Error, Result};
use crate::study::Case;
use crate::study::file::Value;

const MOST_INPUTS: usize = 100_000;

/// What may stand before and after a path inside a word, as in `--data=PATH` and `sh -c "make -f PATH; …"`.
const SEPARATORS: &[char] = &[' ', '\t', '\n', '=', ',', ';', ':', '\'', '"', '(', ')', '<', '>', '&', '|'];

/// The hashes of files by path, length and time of change, so that each is read once for all cases.
#[derive(Default)]
pub(super) struct Digests(Mutex<HashMap<(PathBuf, u64, SystemTime), String>>);

impl Digests {
    /// The contents of every file that the solver is known to read. The commands and the formulas are the study's own
    /// text, which the cache covers already. Paths count from the study, so that a project can be moved.
    pub(super) fn fingerprint(&self, settings: &Settings, case: &Case) -> Result<String> {
        let here = here(case)?;
        // What is read from the result depends on the norms that are asked for.
        let mut lines = BTreeSet::from([format!("{:?}\n", settings.norms)]);
        for file in named_files(settings, case)?.into_iter().chain(input_files(settings, case)?) {
            let name = file.strip_prefix(&here).unwrap_or(Path::new("")).display();
            lines.insert(format!("{name} {}\n", self.of(&file).map_err(|cause| Error::io("read", &file, cause))?));
        }
        Ok(lines.into_iter().collect())
    }

    fn of(&self, path: &Path) -> std::io::Result<String> {
        let metadata = fs::metadata(path)?;
        let key = (path.to_owned(), metadata.len(), metadata.modified()?);
        let mut known = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some(digest) = known.get(&key) {
            return Ok(digest.clone());
        }
        let (mut file, mut hash, mut buffer) =
            (File::open(path)?.take(metadata.len()), Sha256::new(), vec![0; 1 << 16]);
        while let count @ 1.. = file.read(&mut buffer)? {
            hash.update(&buffer[..count]);
        }
        Ok(known.entry(key).or_insert(format!("{:x?}", hash.finalize().as_slice())).clone())
    }
}

/// The programs of both commands, and the files that their words name.
pub(super) fn named_files(settings: &Settings, case: &Case) -> Result<Vec<PathBuf>> {
    let mut files = Vec::new();
    for command in [&settings.command, &settings.build] {
        let words = Places::before_running(case).fill_all(command)?;
        files.extend(words.first().and_then(|program| on_path(Path::new(program))));
        for word in &words {
            files.extend(Some(PathBuf::from(word)).filter(|path| is_absolute_file(path)));
            files.extend(files_inside(&word.to_string_lossy()));
        }
    }
    Ok(files)
}

/// A relative path would start in the case's new folder, which holds nothing of the user's.
fn is_absolute_file(path: &Path) -> bool {
    path.is_absolute() && path.is_file()
}

fn on_path(program: &Path) -> Option<PathBuf> {
    let folders = std::env::var_os("PATH").filter(|_| program.components().count() == 1)?;
    std::env::split_paths(&folders).map(|folder| folder.join(program)).find(|path| is_absolute_file(path))
}

/// The files whose paths are parts of a word. A path may itself hold separators, such as spaces.
pub(super) fn files_inside(word: &str) -> Vec<PathBuf> {
    const LONGEST_PATH: usize = 1024;
    let mut files = Vec::new();
    for (start, _) in word.match_indices('/') {
        // The middle of a path starts no other, but `-I/path` and `@/path` do.
        if word[..start].rsplit(SEPARATORS).next().is_some_and(|before| before.contains('/')) {
            continue;
        }
        let rest = &word[start..];
        let ends = rest.match_indices(SEPARATORS).map(|(end, _)| end).chain([rest.len()]);
        let paths = ends.take_while(|&end| end <= LONGEST_PATH).map(|end| PathBuf::from(&rest[..end]));
        files.extend(paths.filter(|path| path.is_file()));
    }
    files
}

/// The files that `inputs` names: directly, by a pattern, or by their folder.
pub(super) fn input_files(settings: &Settings, case: &Case) -> Result<Vec<PathBuf>> {
    let mut files = Vec::new();
    for input in &settings.inputs {
        let mut pending = matches(input, case)?;
        if pending.is_empty() {
            let error = input.error(format!("no file matches `{}` of `inputs`", input.written()));
            return Err(error.with_help("paths are relative to the study file"));
        }
        while let Some(path) = pending.pop() {
            if path.is_file() {
                files.push(path);
            } else if path.is_dir() {
                let entries = fs::read_dir(&path).map_err(|cause| Error::io("read", &path, cause))?;
                pending.extend(entries.flatten().map(|entry| entry.path()).filter(|path| is_source(path)));
            }
            if files.len() + pending.len() > MOST_INPUTS {
                return Err(input.error(format!("`inputs` names more files than the limit of {MOST_INPUTS}")));
            }
        }
    }
    Ok(files)
}

fn matches(input: &Value, case: &Case) -> Result<Vec<PathBuf>> {
    input.text()?;
    let (here, written) = (here(case)?, PathBuf::from(Places::before_running(case).fill(input)?));
    let path = here.join(&written);
    if path.exists() {
        return Ok(vec![path]);
    }
    // The study's own folder is no pattern, whatever its name.
    let root = glob::Pattern::escape(&here.to_string_lossy());
    let pattern = Path::new(&root).join(written.strip_prefix(&here).unwrap_or(&written));
    let found = glob::glob(&pattern.to_string_lossy())
        .map_err(|cause| input.expected(format_args!("a pattern ({})", cause.msg)))?;
    Ok(found.flatten().filter(|path| !path.iter().any(|part| part == "__pycache__")).collect())
}

/// Hidden files and Python's caches change by themselves, and a linked folder could lead in a circle.
fn is_source(path: &Path) -> bool {
    let name = path.file_name().unwrap_or_default().to_string_lossy();
    !(name.starts_with('.') || name == "__pycache__" || (path.is_symlink() && path.is_dir()))
}
