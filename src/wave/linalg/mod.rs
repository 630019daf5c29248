//! Dense products, matrices stored cell by cell, and the factorisation of their combinations.

mod bisection;
mod blocks;
mod cell_matrix;
mod cholesky;
mod dense;
mod dissection;
mod front;
mod pattern;
mod scalar;
mod sparse_lu;
#[cfg(test)]
mod tests;
mod thin;
mod zeroed;

pub(crate) use blocks::Blocks;
pub(crate) use cell_matrix::CellMatrix;
pub(crate) use cholesky::Cholesky;
pub(crate) use dense::{Matrix, MatrixExt, Update, multiply, product};
pub(crate) use dissection::Dissection;
pub(crate) use pattern::{Pattern, add_up, in_chunks};
pub(crate) use scalar::{Complex, Scalar, add_column_dots};
pub(crate) use sparse_lu::KroneckerLu;
pub(crate) use zeroed::keep_freed_memory;
