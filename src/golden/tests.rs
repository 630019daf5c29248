use std::fs;
use std::path::PathBuf;

use super::*;

/// A report folder and a golden folder.
struct Folders {
    root: tempfile::TempDir,
    report: PathBuf,
    golden: PathBuf,
}

impl Folders {
    fn new() -> Self {
        let root = tempfile::tempdir().unwrap();
        let (report, golden) = (root.path().join("reports/study"), root.path().join("golden/study"));
        fs::create_dir_all(&report).unwrap();
        Self { root, report, golden }
    }

    fn with(name: &str, golden: impl AsRef<[u8]>, new: impl AsRef<[u8]>) -> Self {
        let folders = Self::new();
        folders.put(name, golden, new);
        folders
    }

    fn put(&self, name: &str, golden: impl AsRef<[u8]>, new: impl AsRef<[u8]>) {
        crate::files::write(&self.golden.join(name), golden).unwrap();
        fs::write(self.report.join(name), new).unwrap();
    }

    fn differences(&self, files: &[&str], floors: &Floors) -> Vec<Difference> {
        match compare(&self.report, &self.golden, &names(files), floors).unwrap() {
            Comparison::Compared(differences) => differences,
            Comparison::NoGolden => panic!("no golden files"),
        }
    }
}

fn names(names: &[&str]) -> Vec<String> {
    names.iter().map(|name| name.to_string()).collect()
}

mod folders;
mod plots;
mod tables;
