//! A golden folder, and its record of the files that dgvem put there. All other files are the user's own.

use std::path::{Path, PathBuf};

use serde::{Deserialize, Serialize};

use super::{LARGEST_FILE, release};
use crate::error::{Error, Result};
use crate::{paths, text};

/// The name of the record.
pub(super) const RECORD: &str = "dgvem.json";

/// Raise it when the same results are drawn differently. Plots of an earlier format then ask to be blessed again.
pub(super) const FORMAT: u32 = 2;

#[derive(Serialize, Deserialize)]
pub(super) struct Record {
    pub format: u32,
    /// The way from the folder to the file that the results came from.
    pub study: Option<String>,
    pub files: Vec<String>,
}

/// A golden folder as it was found. It need not exist.
pub(crate) struct GoldenFolder {
    pub(super) path: PathBuf,
    pub(super) record: Record,
    pub(super) origin: Origin,
}

/// How the folder's files are known.
pub(super) enum Origin {
    Recorded,
    /// By their names and first bytes, since there is no record.
    Recognised,
    /// In the same way, since the record cannot be read for this cause.
    Damaged(String),
}

impl GoldenFolder {
    pub fn open(path: &Path) -> Result<Self> {
        let file = path.join(RECORD);
        let recognised = || Record { format: release::FORMAT, study: None, files: release::files(path) };
        // A folder that cannot be searched must not pass for an empty one.
        let (mut record, origin) = if file.try_exists().map_err(|cause| Error::io("read", path, cause))? {
            match serde_json::from_str::<Record>(&text::read(&file, LARGEST_FILE)?) {
                Ok(record) => (record, Origin::Recorded),
                Err(cause) => (recognised(), Origin::Damaged(cause.to_string())),
            }
        } else {
            (recognised(), Origin::Recognised)
        };
        if record.format > FORMAT {
            let cause =
                format!("these golden files have format {}, and this dgvem knows up to {FORMAT}", record.format);
            return Err(Error::new(cause).in_file(&file).with_help("update dgvem"));
        }
        record.files.retain(|name| paths::leads_inwards(name) && !name.contains(std::path::is_separator));
        Ok(Self { path: path.to_owned(), record, origin })
    }

    pub fn path(&self) -> &Path {
        &self.path
    }

    /// Whether dgvem is known to have written anything here.
    pub fn is_blessed(&self) -> bool {
        !matches!(self.origin, Origin::Recognised) || !self.record.files.is_empty()
    }

    /// The file that the folder was blessed from, if that is recorded and still exists.
    pub fn study(&self) -> Option<PathBuf> {
        self.record.study.as_ref().map(|way| self.path.join(way)).filter(|file| file.is_file())
    }

    /// The files that dgvem wrote here, and that are not among `made`.
    pub(super) fn stale_files<'a>(&'a self, made: &'a [String]) -> impl Iterator<Item = &'a String> {
        self.record.files.iter().filter(|name| !made.contains(name) && self.path.join(name).is_file())
    }

    /// Whether writing this file would cost the user nothing.
    pub(super) fn may_write(&self, name: &String) -> bool {
        let unrecorded = !matches!(self.origin, Origin::Recorded) && self.is_blessed();
        !paths::is_taken(&self.path.join(name))
            || self.record.files.contains(name)
            || (unrecorded && release::USUAL_FILES.contains(&name.as_str()))
    }
}
