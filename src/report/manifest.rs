//! What dgvem wrote into a study's report folder, and for which study. It replaces or removes nothing else.

use std::collections::BTreeSet;
use std::fs;
use std::io::ErrorKind;
use std::path::{Path, PathBuf};

use crate::error::{Error, Result};
use crate::{files, paths, text};

/// The names of the files, one on each line.
const LIST: &str = ".written";

/// The way from the folder to the study's file.
const STUDY: &str = ".study";

const LARGEST_LIST: u64 = 1 << 28;

/// The files that dgvem may replace in one folder.
pub(super) struct Manifest<'a> {
    folder: &'a Path,
    names: BTreeSet<String>,
}

impl<'a> Manifest<'a> {
    pub fn read(folder: &'a Path) -> Self {
        let list = text::read(&folder.join(LIST), LARGEST_LIST).unwrap_or_default();
        Self { folder, names: list.lines().filter(|name| paths::leads_inwards(name)).map(str::to_owned).collect() }
    }

    pub fn contains(&self, name: &str) -> bool {
        self.names.contains(name)
    }

    /// Fails if a file has this name, and may be the user's own.
    pub fn check(&self, name: &str) -> Result<()> {
        let path = self.folder.join(name);
        if paths::is_taken(&path) && !self.contains(name) { Err(files::not_ours(&path)) } else { Ok(()) }
    }

    /// Makes room for the files `names`, and removes the listed ones that are not among them.
    pub fn replace(&mut self, names: &[String]) -> Result<()> {
        names.iter().try_for_each(|name| self.check(name))?;
        let names: BTreeSet<String> = names.iter().cloned().collect();
        for stale in self.names.difference(&names).map(|name| self.folder.join(name)) {
            match fs::remove_file(&stale) {
                Err(cause) if cause.kind() != ErrorKind::NotFound => return Err(Error::io("remove", &stale, cause)),
                _ => {}
            }
            if let Some(subfolder) = stale.parent().filter(|parent| *parent != self.folder) {
                // This fails, as it should, while the subfolder holds anything.
                fs::remove_dir(subfolder).ok();
            }
        }
        self.names = names;
        self.save()
    }

    /// Writes one more file. It is listed first, so that an interruption cannot make it look like the user's.
    pub fn write(&mut self, name: &str, contents: impl AsRef<[u8]>) -> Result<()> {
        self.check(name)?;
        self.names.insert(name.to_owned());
        self.save()?;
        files::write(&self.folder.join(name), contents)
    }

    fn save(&self) -> Result<()> {
        files::write(&self.folder.join(LIST), self.names.iter().map(|name| format!("{name}\n")).collect::<String>())
    }
}

/// The file of the study that last reported into `folder`, if that is known. It may be gone.
pub(crate) fn study_of(folder: &Path) -> Option<PathBuf> {
    let way = text::read(&folder.join(STUDY), LARGEST_LIST).ok()?;
    Some(folder.join(way.trim_end_matches('\n')))
}

/// Makes `folder` that of the file `study`, unless the user keeps a file there under a name that every report needs.
pub(crate) fn claim(folder: &Path, study: &Path) -> Result<()> {
    let manifest = Manifest::read(folder);
    ["errors.csv", "rates.csv", "summary.json"].into_iter().try_for_each(|name| manifest.check(name))?;
    files::check_writable(folder)?;
    if study.is_file() {
        files::write(&folder.join(STUDY), paths::relative(study, folder) + "\n")?;
    }
    Ok(())
}
