//! Readers of mesh files. Each lists what its file says in a `Draft`, and leaves mending and checking to `build`.

mod off;
mod words;

use std::path::Path;

use super::build::Draft;
use crate::error::Result;
use crate::text;

const MAX_FILE_BYTES: u64 = 4_000_000_000;

pub(super) fn file(path: &Path) -> Result<Draft> {
    off::read(&text::read(path, MAX_FILE_BYTES)?)
}
