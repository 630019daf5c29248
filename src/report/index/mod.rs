//! The pages that cover every study under the output folder: `index.html`, `junit.xml` and `summary.md`.

mod html;
mod junit;
mod markdown;
mod summary;

use std::fs::{self, File};
use std::path::Path;

pub(crate) use summary::{GoldenStatus, record, record_error};

use self::summary::{Status, Summary};
use super::number::counted;
use crate::error::{Error, Result};
use crate::files;

/// A study's summary, and the name of the folder that it was found in.
struct Entry {
    folder: String,
    summary: Summary,
}

/// Builds the pages from all summaries under `root`, with `notices` at the top.
pub(crate) fn write_index(root: &Path, notices: &[String]) -> Result<()> {
    files::check_writable(root)?;
    // Whoever holds the lock last has seen every summary. A file system without locks still gets whole pages.
    let _lock = File::create(root.join(".lock")).inspect(|file| drop(file.lock()));
    let mut notices = notices.to_vec();
    let mut entries = Vec::new();
    for folder in folders(root)? {
        match Summary::read(&root.join(&folder)) {
            Ok(summary) => entries.extend(summary.map(|summary| Entry { folder, summary })),
            Err(error) => notices.push(error.to_string()),
        }
    }
    entries.sort_by_key(|entry| entry.summary.status());
    files::write(&root.join("index.html"), html::page(&entries, &notices))?;
    files::write(&root.join("junit.xml"), junit::report(&entries))?;
    files::write(&root.join("summary.md"), markdown::page(&entries, &notices))
}

/// The names of the folders in `root`, in order.
fn folders(root: &Path) -> Result<Vec<String>> {
    let entries = fs::read_dir(root).map_err(|cause| Error::io("read", root, cause))?;
    let folders = entries.flatten().filter(|entry| entry.path().is_dir());
    let mut names: Vec<String> = folders.filter_map(|entry| entry.file_name().into_string().ok()).collect();
    names.sort();
    Ok(names)
}

/// As in "3 studies: 1 failed, 2 passed".
fn tally(entries: &[Entry]) -> String {
    let kinds = [(Status::Error, "could not run"), (Status::Failed, "failed"), (Status::Passed, "passed")];
    let counts =
        kinds.map(|(status, words)| (entries.iter().filter(|entry| entry.summary.status() == status).count(), words));
    let parts: Vec<String> =
        counts.iter().filter(|(count, _)| *count > 0).map(|(count, words)| format!("{count} {words}")).collect();
    let studies = counted(entries.len(), "study", "studies");
    if parts.is_empty() { studies } else { format!("{studies}: {}", parts.join(", ")) }
}
