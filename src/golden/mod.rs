//! Comparison of a study's report with its blessed files.
//!
//! Tables are compared cell by cell and plots pixel by pixel, each with room for round-off and no more.
//! Only [`bless()`] writes to the golden folder.

mod bless;
mod compare;
mod floors;
mod folder;
mod picture;
mod plot;
mod table;
mod tolerance;

#[cfg(test)]
mod tests;

pub(crate) use bless::bless;
pub(crate) use compare::{Comparison, Difference, compare};
pub(crate) use folder::orphans;
pub(crate) use tolerance::Floors;
