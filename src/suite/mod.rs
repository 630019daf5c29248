//! A run of several studies, from paths and options to an outcome. It knows no terminal.
//!
//! [`select`] finds the studies. Each is checked by [`Folders::prepare`] before it is solved, and reported and compared
//! or blessed by [`Folders::publish`] after. [`Folders::finish`] then writes the pages of the run.

mod folders;
mod pages;
mod publish;
mod run;
mod selection;
mod solvers;

pub(crate) use folders::Folders;
pub(crate) use pages::{Ending, Status};
pub(crate) use publish::{Blessing, Mode, Published};
pub(crate) use run::{Examination, Finished, Listener, Suite};
pub(crate) use selection::{StudyFile, select};
pub(crate) use solvers::Solvers;

pub(crate) const DEFAULT_STUDIES: &str = "studies";
pub(crate) const DEFAULT_REPORTS: &str = "reports";
pub(crate) const DEFAULT_GOLDEN: &str = "golden";
