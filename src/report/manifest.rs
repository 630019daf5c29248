//! The list of files written into a study's folder, so that a later run removes its own leftovers and nothing else.

use std::collections::BTreeSet;
use std::fs;
use std::io::ErrorKind;
use std::path::{Component, Path};

use crate::error::{Error, Result};
use crate::{files, text};

const NAME: &str = ".written";
const LIMIT: u64 = 1 << 28;

/// Removes the files on the list that are not among `names`, which become the new list.
pub(super) fn replace(folder: &Path, names: &[String]) -> Result<()> {
    let names: BTreeSet<String> = names.iter().cloned().collect();
    for stale in read(folder).difference(&names).map(|name| folder.join(name)) {
        match fs::remove_file(&stale) {
            Err(cause) if cause.kind() != ErrorKind::NotFound => return Err(Error::io("remove", &stale, cause)),
            _ => {}
        }
        if let Some(subfolder) = stale.parent().filter(|parent| *parent != folder) {
            // This fails, as it should, while the subfolder holds anything.
            let _ = fs::remove_dir(subfolder);
        }
    }
    write(folder, names)
}

/// Adds to the list.
pub(super) fn extend(folder: &Path, names: impl IntoIterator<Item = String>) -> Result<()> {
    write(folder, read(folder).into_iter().chain(names).collect())
}

/// The names on the list, but for any that leads out of the folder.
fn read(folder: &Path) -> BTreeSet<String> {
    let inside = |name: &&str| Path::new(name).components().all(|part| matches!(part, Component::Normal(_)));
    let list = text::read(&folder.join(NAME), LIMIT).unwrap_or_default();
    list.lines().filter(|name| !name.is_empty()).filter(inside).map(str::to_owned).collect()
}

fn write(folder: &Path, names: BTreeSet<String>) -> Result<()> {
    files::write(&folder.join(NAME), names.into_iter().map(|name| name + "\n").collect::<String>())
}
