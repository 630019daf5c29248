//! Making a report's files the golden ones.

use std::fs;
use std::io::Write;
use std::path::Path;

use super::folder::{LARGEST_FILE, stale_files};
use crate::error::{Error, Result};
use crate::files;

/// Copies `files` from a study's report folder to its golden folder, and removes the results it no longer makes.
///
/// Every copy is on the disk before the first golden file is replaced, and each is replaced by a rename.
/// So a failure or an interruption leaves no file half written.
pub(crate) fn bless(report_dir: &Path, golden_dir: &Path, files: &[String]) -> Result<()> {
    let failed = |cause| Error::io("write to", golden_dir, cause);
    let contents = files.iter().map(|name| files::read(&report_dir.join(name), LARGEST_FILE));
    let contents = contents.collect::<Result<Vec<_>>>()?;

    fs::create_dir_all(golden_dir).map_err(failed)?;
    let staging = tempfile::Builder::new().prefix(".partial").tempdir_in(golden_dir).map_err(failed)?;
    for (name, bytes) in files.iter().zip(contents) {
        let mut copy = fs::File::create_new(staging.path().join(name)).map_err(failed)?;
        copy.write_all(&bytes).and_then(|()| copy.sync_all()).map_err(failed)?;
    }
    for name in files {
        let golden = golden_dir.join(name);
        fs::rename(staging.path().join(name), &golden).map_err(|cause| Error::io("replace", &golden, cause))?;
    }
    for name in stale_files(golden_dir, files)? {
        let stale = golden_dir.join(name);
        fs::remove_file(&stale).map_err(|cause| Error::io("remove", &stale, cause))?;
    }
    Ok(())
}
