//! The differences between a folder of new files and a golden folder.

use std::path::Path;

use super::folder::{FORMAT, Origin, RECORD};
use super::picture::Picture;
use super::table::Table;
use super::{Floors, GoldenFolder, LARGEST_FILE, is_plot, plot, table};
use crate::error::{Error, Result};
use crate::files;

/// What a golden check found. It passes if there are no differences.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Comparison {
    pub differences: Vec<Difference>,
    /// Whether plots were passed over, because the golden ones are drawn in an earlier format.
    pub has_outdated_plots: bool,
}

/// One way in which a file differs from its golden one.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Difference {
    pub file: String,
    pub message: String,
    /// For a plot.
    pub evidence: Option<Evidence>,
}

/// PNG files that show how a plot changed.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Evidence {
    pub golden: Vec<u8>,
    /// The new plot, with the changes marked.
    pub marked: Vec<u8>,
}

impl GoldenFolder {
    /// Compares the tables and PNG plots `names` in the folder `new` with the golden ones, if there are any.
    pub fn compare(&self, new: &Path, names: &[String], floors: &Floors) -> Result<Option<Comparison>> {
        if !self.is_blessed() && !names.iter().any(|name| self.path.join(name).exists()) {
            return Ok(None);
        }
        let mut comparison = Comparison::default();
        if let Origin::Damaged(cause) = &self.origin {
            comparison.add_damage(RECORD, cause);
        }
        for name in names {
            let (golden_file, new_file) = (self.path.join(name), new.join(name));
            if !golden_file.is_file() {
                comparison.add(name, "the golden file is missing");
                continue;
            }
            let (golden, new) = (files::read(&golden_file, LARGEST_FILE)?, files::read(&new_file, LARGEST_FILE)?);
            let compared = if !is_plot(name) {
                comparison.add_tables(name, &golden, &new, floors)
            } else if self.record.format < FORMAT {
                comparison.has_outdated_plots = true;
                Ok(())
            } else {
                comparison.add_plots(name, golden, &new)
            };
            compared.map_err(|error: Error| error.in_file(&new_file))?;
        }
        for name in self.stale_files(names) {
            comparison.add(name, "the study no longer makes this golden file");
        }
        Ok(Some(comparison))
    }
}

impl Comparison {
    fn add(&mut self, file: &str, message: &str) {
        self.differences.push(Difference { file: file.into(), message: message.into(), evidence: None });
    }

    /// A damaged golden file is a difference rather than an error, since `bless` mends it.
    fn add_damage(&mut self, file: &str, cause: &dyn std::fmt::Display) {
        self.add(file, &format!("the golden file is damaged: {cause}"));
    }

    fn add_tables(&mut self, name: &str, golden: &[u8], new: &[u8], floors: &Floors) -> Result<()> {
        match Table::parse(golden) {
            Err(cause) => self.add_damage(name, &cause),
            Ok(golden) => {
                let floor = |column: &str, row| floors.get(name, column, row);
                for message in table::differences(&golden, &Table::parse(new)?, &floor) {
                    self.add(name, &message);
                }
            }
        }
        Ok(())
    }

    fn add_plots(&mut self, name: &str, golden: Vec<u8>, new: &[u8]) -> Result<()> {
        if golden == new {
            return Ok(());
        }
        match Picture::decode(&golden) {
            Err(cause) => self.add_damage(name, &cause),
            Ok(picture) => {
                if let Some((message, marked)) = plot::difference(&picture, &Picture::decode(new)?) {
                    let evidence = Some(Evidence { golden, marked: marked.encode()? });
                    self.differences.push(Difference { file: name.into(), message, evidence });
                }
            }
        }
        Ok(())
    }
}
