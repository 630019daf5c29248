//! Making new files the golden ones.

use std::fs;
use std::io::Write;
use std::path::Path;

use super::folder::{FORMAT, RECORD, Record};
use super::{Comparison, GoldenFolder, LARGEST_FILE, is_plot};
use crate::error::{Error, Result};
use crate::{files, paths};

impl GoldenFolder {
    /// Makes the files `names` in the folder `new` golden, and removes the golden files that are no longer made.
    /// They came from the file `study`, and `comparison` says how they differ.
    ///
    /// While nothing differs the tables stay as they are, so that round-off leaves no trace in version control.
    pub fn bless(&self, new: &Path, names: &[String], study: &Path, comparison: Option<&Comparison>) -> Result<()> {
        let is_replaced = |name: &&String| match comparison {
            Some(found) if found.differences.is_empty() => is_plot(name) && found.has_outdated_plots,
            _ => true,
        };
        let study = study.is_file().then(|| paths::relative(study, &self.path));
        let record = Record { format: FORMAT, study, files: names.to_vec() };
        let record = serde_json::to_string_pretty(&record).map_err(|cause| Error::io("write to", &self.path, cause))?;
        let mut contents = vec![(RECORD, (record + "\n").into_bytes())];
        for name in names.iter().filter(is_replaced) {
            if !self.may_write(name) {
                return Err(files::not_ours(&self.path.join(name)));
            }
            contents.push((name, files::read(&new.join(name), LARGEST_FILE)?));
        }
        self.replace(&contents)?;
        for stale in self.stale_files(names).map(|name| self.path.join(name)) {
            fs::remove_file(&stale).map_err(|cause| Error::io("remove", &stale, cause))?;
        }
        Ok(())
    }

    /// Every copy is on the disk before the first golden file is replaced, and each is replaced by a rename.
    /// So a failure or an interruption leaves no file half written.
    fn replace(&self, contents: &[(&str, Vec<u8>)]) -> Result<()> {
        let failed = |cause| Error::io("write to", &self.path, cause);
        fs::create_dir_all(&self.path).map_err(failed)?;
        let staging = tempfile::Builder::new().prefix(".partial").tempdir_in(&self.path).map_err(failed)?;
        for (name, bytes) in contents {
            let mut copy = fs::File::create_new(staging.path().join(name)).map_err(failed)?;
            copy.write_all(bytes).and_then(|()| copy.sync_all()).map_err(failed)?;
        }
        for (name, _) in contents {
            let golden = self.path.join(name);
            fs::rename(staging.path().join(name), &golden).map_err(|cause| Error::io("replace", &golden, cause))?;
        }
        Ok(())
    }
}
