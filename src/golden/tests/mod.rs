mod folders;
mod plots;
mod tables;

use std::fs;
use std::path::{Path, PathBuf};

use super::*;
use crate::error::Result;

/// A folder of new files and a golden folder.
struct Folders {
    root: tempfile::TempDir,
    new: PathBuf,
    golden: PathBuf,
}

impl Folders {
    fn empty() -> Self {
        let root = tempfile::tempdir().unwrap();
        let (new, golden) = (root.path().join("reports/study"), root.path().join("golden/study"));
        Self { root, new, golden }
    }

    /// One file, which was blessed and has then changed.
    fn with(name: &str, golden: impl AsRef<[u8]>, new: impl AsRef<[u8]>) -> Self {
        let folders = Self::empty();
        folders.make(name, golden);
        folders.bless(&[name]).unwrap();
        folders.make(name, new);
        folders
    }

    fn make(&self, name: &str, contents: impl AsRef<[u8]>) {
        crate::files::write(&self.new.join(name), contents).unwrap();
    }

    fn bless(&self, files: &[&str]) -> Result<()> {
        GoldenFolder::open(&self.golden)?.bless(&self.new, &owned(files), Path::new(""), None)
    }

    fn compare(&self, files: &[&str], floors: &Floors) -> Result<Option<Comparison>> {
        GoldenFolder::open(&self.golden)?.compare(&self.new, &owned(files), floors)
    }

    fn differences(&self, files: &[&str], floors: &Floors) -> Vec<Difference> {
        self.compare(files, floors).unwrap().expect("there are golden files").differences
    }
}

fn owned(names: &[&str]) -> Vec<String> {
    names.iter().map(|name| name.to_string()).collect()
}
