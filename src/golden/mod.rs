//! Comparison of a folder of new files with a folder of blessed ones.
//!
//! Tables are compared cell by cell and plots pixel by pixel, each with room for round-off and no more.
//! Only [`GoldenFolder::bless`] writes.

mod bless;
mod compare;
mod folder;
mod picture;
mod plot;
mod release;
mod table;
#[cfg(test)]
mod tests;
mod tolerance;

#[cfg(test)]
pub(crate) use compare::Evidence;
pub(crate) use compare::{Comparison, Difference};
pub(crate) use folder::GoldenFolder;
pub(crate) use tolerance::Floors;

/// The largest table or plot, in bytes.
const LARGEST_FILE: u64 = 1_000_000_000;

fn is_plot(name: &str) -> bool {
    name.ends_with(".png")
}
