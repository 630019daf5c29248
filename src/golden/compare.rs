//! The differences between a study's report folder and its golden folder.

use std::fs;
use std::path::Path;

use super::folder::{LARGEST_FILE, stale_files};
use super::picture::Picture;
use super::table::Table;
use super::{Floors, plot, table};
use crate::error::{Error, Result};
use crate::files;

/// The outcome of a golden check.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Comparison {
    /// The study has never been blessed.
    NoGolden,
    /// The check passes if the list is empty.
    Compared(Vec<Difference>),
}

/// One way in which a file differs from its golden one.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Difference {
    pub file: String,
    pub message: String,
    /// For a plot: the golden one, the new one and their difference, as names in the report folder.
    pub pictures: Option<[String; 3]>,
}

impl Difference {
    fn new(file: &str, message: impl Into<String>) -> Self {
        Self { file: file.into(), message: message.into(), pictures: None }
    }

    /// A damaged golden file is a difference rather than an error, since `bless` mends it.
    fn damaged(file: &str, cause: &Error) -> Self {
        Self::new(file, format!("the golden file is damaged: {cause}"))
    }
}

/// Compares `files`, the tables and PNG plots that this run made, with the golden ones.
pub(crate) fn compare(report_dir: &Path, golden_dir: &Path, files: &[String], floors: &Floors) -> Result<Comparison> {
    for name in files.iter().filter(|name| is_plot(name)) {
        remove_old_evidence(report_dir, name);
    }
    if !golden_dir.try_exists().map_err(|cause| Error::io("read", golden_dir, cause))? {
        return Ok(Comparison::NoGolden);
    }
    let mut differences = Vec::new();
    for name in files {
        if !golden_dir.join(name).is_file() {
            differences.push(Difference::new(name, "the golden file is missing"));
            continue;
        }
        let golden = files::read(&golden_dir.join(name), LARGEST_FILE)?;
        let new = files::read(&report_dir.join(name), LARGEST_FILE)?;
        let found = if is_plot(name) {
            compare_plots(report_dir, name, &golden, &new)
        } else {
            compare_tables(name, &golden, &new, floors)
        };
        differences.extend(found.map_err(|error| error.in_file(&report_dir.join(name)))?);
    }
    for name in stale_files(golden_dir, files)? {
        differences.push(Difference::new(&name, "the study no longer makes this golden file"));
    }
    Ok(Comparison::Compared(differences))
}

fn is_plot(name: &str) -> bool {
    name.ends_with(".png")
}

fn compare_tables(name: &str, golden: &[u8], new: &[u8], floors: &Floors) -> Result<Vec<Difference>> {
    let golden = match Table::parse(golden) {
        Ok(table) => table,
        Err(cause) => return Ok(vec![Difference::damaged(name, &cause)]),
    };
    let messages = table::differences(&golden, &Table::parse(new)?, &|row, column| floors.get(name, row, column));
    Ok(messages.into_iter().map(|message| Difference::new(name, message)).collect())
}

fn compare_plots(report_dir: &Path, name: &str, golden: &[u8], new: &[u8]) -> Result<Vec<Difference>> {
    if golden == new {
        return Ok(Vec::new());
    }
    let golden_picture = match Picture::decode(golden) {
        Ok(picture) => picture,
        Err(cause) => return Ok(vec![Difference::damaged(name, &cause)]),
    };
    let Some((message, picture)) = plot::difference(&golden_picture, &Picture::decode(new)?) else {
        return Ok(Vec::new());
    };
    let [old_name, difference_name] = evidence_names(name);
    files::write(&report_dir.join(&old_name), golden)?;
    files::write(&report_dir.join(&difference_name), picture.encode()?)?;
    Ok(vec![Difference { file: name.into(), message, pictures: Some([old_name, name.into(), difference_name]) }])
}

/// The copy of the golden plot, and the picture of the difference.
fn evidence_names(plot: &str) -> [String; 2] {
    let stem = plot.strip_suffix(".png").unwrap_or(plot);
    [format!("{stem}.golden.png"), format!("{stem}.diff.png")]
}

fn remove_old_evidence(report_dir: &Path, plot: &str) {
    for name in evidence_names(plot) {
        // As a rule there is none.
        fs::remove_file(report_dir.join(name)).ok();
    }
}
