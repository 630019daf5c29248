//! Bounded reads, and writes that leave either the old file or the whole new one.

use std::fs;
use std::io::{Read, Write};
use std::path::Path;

use crate::error::{Error, Result};

/// Reads a file, refusing one of more than `limit` bytes without reading it.
pub(crate) fn read(path: &Path, limit: u64) -> Result<Vec<u8>> {
    let failed = |cause| Error::io("read", path, cause);
    let metadata = fs::metadata(path).map_err(failed)?;
    let mut bytes = Vec::new();
    if metadata.len() <= limit {
        fs::File::open(path).map_err(failed)?.take(limit.saturating_add(1)).read_to_end(&mut bytes).map_err(failed)?;
    }
    if metadata.len().max(bytes.len() as u64) > limit {
        let megabytes = limit as f64 / 1e6;
        return Err(Error::new(format!("the file is larger than the limit of {megabytes} MB")).in_file(path));
    }
    Ok(bytes)
}

/// Writes beside `path` and renames, creating the folders on the way.
pub(crate) fn write(path: &Path, contents: impl AsRef<[u8]>) -> Result<()> {
    let failed = |cause| Error::io("write", path, cause);
    let folder = path.parent().filter(|parent| !parent.as_os_str().is_empty()).unwrap_or(Path::new("."));
    let mut partial = partial_file(folder).map_err(failed)?;
    partial.write_all(contents.as_ref()).map_err(failed)?;
    partial.persist(path).map_err(|error| failed(error.error))?;
    Ok(())
}

/// Checks that files can be made in `folder`, creating it if need be.
pub(crate) fn check_writable(folder: &Path) -> Result<()> {
    partial_file(folder).map(drop).map_err(|cause| Error::io("write to", folder, cause))
}

fn partial_file(folder: &Path) -> std::io::Result<tempfile::NamedTempFile> {
    fs::create_dir_all(folder)?;
    // `File::create_new` gives the usual permissions, where a temporary file would be private.
    tempfile::Builder::new().prefix(".partial").make_in(folder, |path| fs::File::create_new(path))
}

/// Waits until no other run holds `folder`, and holds it until the result is dropped.
/// Where a folder cannot be locked, each file is still written whole.
pub(crate) fn lock(folder: &Path) -> Option<fs::File> {
    fs::File::open(folder).ok().filter(|handle| handle.lock().is_ok())
}

/// The refusal to replace a file that may be the user's own.
pub(crate) fn not_ours(path: &Path) -> Error {
    Error::new("dgvem has no record of writing this, and will not replace it")
        .in_file(path)
        .with_help("move it away, or choose another folder")
}
