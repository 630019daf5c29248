//! Dense products, matrices stored cell by cell, and the factorisation of their combinations.
//!
//! The factorisation reads from the top down: [`cholesky`] walks the tree of fronts that [`dissection`] has laid out,
//! [`frontal_matrix`] assembles each front, [`elimination`] factors it, and [`substitution`] solves with the result.
//! Their vector arithmetic is in [`pack`].

mod bisection;
mod blocks;
mod cell_matrix;
mod cholesky;
mod complex_solver;
mod dense;
mod dissection;
mod elimination;
mod frontal_matrix;
mod lanes;
mod pack;
mod pattern;
mod repeats;
mod scalar;
mod sparse_lu;
mod substitution;
#[cfg(test)]
mod tests;
mod thin;
mod vectors;
mod zeroed;

pub(crate) use blocks::Blocks;
pub(crate) use cell_matrix::CellMatrix;
pub(crate) use cholesky::Cholesky;
pub(crate) use complex_solver::ComplexSolver;
pub(crate) use dense::{Matrix, MatrixExt, Update, multiply, product};
pub(crate) use dissection::Dissection;
pub(crate) use pattern::{Pattern, add_up, in_chunks};
pub(crate) use scalar::Complex;
pub(crate) use sparse_lu::KroneckerLu;
pub(crate) use vectors::{add_column_dots, dot, subtract_multiple};
pub(crate) use zeroed::keep_freed_memory;
