//! The pages of a run: `index.html`, `junit.xml` and `summary.md`.
//!
//! Only the run's own studies count. Those of earlier runs are shown apart, for as long as their files exist.

mod junit;
mod markdown;
mod summary;
mod template;

use std::path::Path;

use minijinja::context;
use minijinja::value::Serde;
use serde::Serialize;

pub(crate) use summary::{has_summary, record, record_error};

use self::summary::{Status, Summary};
use super::manifest::study_of;
use super::number::counted;
use super::table::STAR_NOTE;
use crate::error::{Error, Result};
use crate::{files, paths, text};

/// The page to start from.
pub(crate) const INDEX: &str = "index.html";
const JUNIT: &str = "junit.xml";
const MARKDOWN: &str = "summary.md";

/// The names that no study's folder can have.
pub(crate) const PAGES: [&str; 3] = [INDEX, JUNIT, MARKDOWN];

const LARGEST_PAGE: u64 = 1 << 30;

/// A study of the run. Unless it ended in an `error`, its folder holds its summary.
#[derive(Clone)]
pub(crate) struct Listed {
    pub name: String,
    pub error: Option<String>,
}

/// A study on the pages.
#[derive(Serialize)]
struct Entry {
    folder: String,
    /// Whether it is left from an earlier run.
    earlier: bool,
    status: Status,
    verdict_counts: Vec<(String, bool)>,
    failures: Vec<String>,
    #[serde(flatten)]
    summary: Summary,
}

impl Entry {
    fn new(folder: &str, summary: Summary, earlier: bool) -> Self {
        let (status, verdict_counts, failures) = (summary.status(), summary.verdict_counts(), summary.failures());
        Self { folder: folder.to_owned(), earlier, status, verdict_counts, failures, summary }
    }
}

/// Fails if the pages cannot be written into `root`, or would replace files of the user's own.
pub(crate) fn check_pages(root: &Path) -> Result<()> {
    files::check_writable(root)?;
    for page in PAGES.map(|name| root.join(name)) {
        let is_ours = || page.is_file() && text::read(&page, LARGEST_PAGE).is_ok_and(|text| is_our_page(&text));
        if paths::is_taken(&page) && !is_ours() {
            return Err(files::not_ours(&page));
        }
    }
    Ok(())
}

/// Every version's pages begin in these ways.
fn is_our_page(text: &str) -> bool {
    let names_dgvem =
        |line: &str| line.starts_with("<title>dgvem: ") || line.starts_with(r#"<testsuites name="dgvem""#);
    text.is_empty() || text.lines().take(8).any(names_dgvem) || markdown::is_our_page(text)
}

/// Writes the pages of a run of `studies` into `root`, with `notices` at the top.
pub(crate) fn write_pages(root: &Path, studies: &[Listed], notices: &[String]) -> Result<()> {
    check_pages(root)?;
    // Of simultaneous runs, the one that holds the lock last has seen every summary.
    let _lock = files::lock(root);
    let mut notices = notices.to_vec();
    let mut entries = Vec::new();
    for Listed { name, error } in studies {
        let summary = match error {
            Some(message) => Summary::of_error(name, message),
            None => Summary::read(&root.join(name))?,
        };
        entries.push(Entry::new(name, summary, false));
    }
    for name in earlier_studies(root, studies)? {
        match Summary::read(&root.join(&name)) {
            Ok(summary) => entries.push(Entry::new(&name, summary, true)),
            Err(error) => notices.push(error.to_string()),
        }
    }
    entries.sort_by_key(|entry| (entry.earlier, entry.status));
    files::write(&root.join(INDEX), html(&entries, &notices)?)?;
    files::write(&root.join(JUNIT), junit::report(&entries)?)?;
    files::write(&root.join(MARKDOWN), markdown::page(&entries, &notices))
}

/// The folders in `root` with the summary of a study that is not in this run, and is not known to be gone.
fn earlier_studies(root: &Path, studies: &[Listed]) -> Result<Vec<String>> {
    let mut folders = paths::visible_entries(root).map_err(|cause| Error::io("read", root, cause))?;
    folders.retain(|folder| has_summary(folder) && study_of(folder).is_none_or(|file| file.exists()));
    let names = folders.iter().filter_map(|folder| folder.file_name()?.to_str());
    Ok(names.filter(|name| studies.iter().all(|study| study.name != *name)).map(str::to_owned).collect())
}

fn html(entries: &[Entry], notices: &[String]) -> Result<String> {
    let values = context! {
        tally => tally(entries),
        entries => Serde(entries),
        notices => Serde(notices),
        star_note => STAR_NOTE,
        style => include_str!("style.css"),
    };
    template::render(INDEX, include_str!("index.html"), values)
}

/// As in "3 studies: 1 failed, 2 passed".
fn tally(entries: &[Entry]) -> String {
    let statuses: Vec<Status> = entries.iter().filter(|entry| !entry.earlier).map(|entry| entry.status).collect();
    let mut parts = Vec::new();
    for kind in [Status::Error, Status::Fail, Status::Pass] {
        let count = statuses.iter().filter(|status| **status == kind).count();
        if count > 0 {
            parts.push(format!("{count} {}", kind.verb()));
        }
    }
    let studies = counted(statuses.len(), "study", "studies");
    if parts.is_empty() { studies } else { format!("{studies}: {}", parts.join(", ")) }
}
