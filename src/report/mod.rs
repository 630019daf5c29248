//! Tables, plots and pages made from results.
//!
//! A study's folder is written first, then compared with its golden files, then summarised.
//! The pages that cover all studies are built from the summaries alone.

mod csv;
mod escape;
mod figure;
mod folder;
mod index;
mod latex;
mod manifest;
mod number;
mod plots;
mod runs;
mod table;
mod terminal;
#[cfg(test)]
mod tests;
mod verdicts;
mod vtk;

pub(crate) use escape::line as one_line;
pub(crate) use folder::write_study;
pub(crate) use index::{GoldenStatus, record, record_error, write_index};
pub(crate) use plots::draw_mesh;
pub(crate) use terminal::terminal;
pub(crate) use verdicts::predicted;
