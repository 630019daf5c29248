//! Tables of errors from any solver, as people have them.
//!
//! [`Table::read`] finds the separator, the header and the rows. [`Selection`] then picks the columns,
//! and gives one [`Series`] of numbers per curve. Whatever could be read in two ways is an error.

mod cells;
mod labelled;
mod layout;
mod names;
mod number;
mod select;
mod series;
mod sheet;

#[cfg(test)]
mod tests;

pub(crate) use labelled::labelled_values;
pub(crate) use names::{names_aside, names_error};
pub(crate) use number::{is_rounded_to_zero, plain_number};
pub(crate) use select::Selection;
pub(crate) use series::Series;
pub(crate) use sheet::Table;
