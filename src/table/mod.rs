//! Tables of errors from any solver, as people have them.
//!
//! `read` turns a file into named columns of text, a [`Table`]. A [`Selection`] then finds the step, the curves and the
//! errors, and gives a [`Series`] of numbers for each; a [`Request`] judges them.
//! What could be read in two ways is an error that names the option to add.

mod curves;
mod fit;
mod names;
mod number;
mod read;
mod select;
mod series;
mod sheet;
mod step;

#[cfg(test)]
mod tests;

pub(crate) use fit::{Finding, Fits, Request};
pub(crate) use names::{names_aside, names_error};
pub(crate) use number::{is_rounded_to_zero, plain_number, printed_number};
pub(crate) use read::labelled_values;
pub(crate) use select::Selection;
pub(crate) use series::Series;
pub(crate) use sheet::Table;
