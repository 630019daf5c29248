//! Tables, plots and pages made from results.
//!
//! A study's folder is written first, then compared with its golden files, then summarised.
//! The pages of a run are built from the summaries alone. Nothing here knows which solver made the results.

mod check;
mod csv;
mod escape;
mod figure;
mod floors;
mod folder;
mod index;
mod latex;
mod manifest;
mod number;
mod plots;
mod runs;
mod sensitivity;
mod table;
mod terminal;
#[cfg(test)]
mod tests;
mod verdicts;
mod vtk;

pub(crate) use check::{GoldenCheck, GoldenStatus, pictures};
pub(crate) use escape::line as one_line;
pub(crate) use floors::floors;
pub(crate) use folder::{Written, write_study};
pub(crate) use index::{INDEX, Listed, PAGES, check_pages, has_summary, record, record_error, write_pages};
pub(crate) use manifest::{claim, study_of};
pub(crate) use number::counted;
pub(crate) use plots::draw_mesh;
pub(crate) use sensitivity::write_sensitivity;
pub(crate) use terminal::terminal;
pub(crate) use verdicts::predicted;
