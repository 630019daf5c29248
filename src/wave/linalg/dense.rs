//! Dense matrices: `nalgebra` stores them, and their products work on `faer`'s views.

use faer::{Accum, MatMut, MatRef, Par};

use super::thin;
use crate::simd;

pub(crate) type Matrix = nalgebra::DMatrix<f64>;

pub(crate) trait MatrixExt {
    /// A view for [`multiply`], which can be cut and transposed at no cost.
    fn faer(&self) -> MatRef<'_, f64>;
    fn faer_mut(&mut self) -> MatMut<'_, f64>;
    fn column_slice(&self, column: usize) -> &[f64];
    /// The largest absolute value, or NaN if there is one.
    fn largest(&self) -> f64;
    /// self · other.
    fn times(&self, other: &Matrix) -> Matrix {
        product(self.faer(), other.faer())
    }
    /// selfᵀ · other.
    fn transpose_times(&self, other: &Matrix) -> Matrix {
        product(self.faer().transpose(), other.faer())
    }
    /// self · otherᵀ.
    fn times_transpose(&self, other: &Matrix) -> Matrix {
        product(self.faer(), other.faer().transpose())
    }
}

impl MatrixExt for Matrix {
    #[inline]
    fn faer(&self) -> MatRef<'_, f64> {
        MatRef::from_column_major_slice(self.as_slice(), self.nrows(), self.ncols())
    }

    fn faer_mut(&mut self) -> MatMut<'_, f64> {
        let (rows, columns) = self.shape();
        MatMut::from_column_major_slice_mut(self.as_mut_slice(), rows, columns)
    }

    #[inline]
    fn column_slice(&self, column: usize) -> &[f64] {
        &self.as_slice()[column * self.nrows()..][..self.nrows()]
    }

    fn largest(&self) -> f64 {
        // Without its sign, a number's bits sort as the number does, with NaN on top.
        let values = self.as_slice();
        f64::from_bits(simd::vectorised(
            #[inline(always)]
            || values.iter().fold(0, |largest, value| value.abs().to_bits().max(largest)),
        ))
    }
}

/// What a product does to its target.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Update {
    Replace,
    Add,
    Subtract,
}

/// Replaces `target` by left · right, or adds or subtracts that.
#[inline]
pub(crate) fn multiply(mut target: MatMut<'_, f64>, update: Update, left: MatRef<'_, f64>, right: MatRef<'_, f64>) {
    if !thin::multiply(target.as_mut(), update, left, right) {
        multiply_large(target, update, left, right);
    }
}

pub(crate) fn product(left: MatRef<'_, f64>, right: MatRef<'_, f64>) -> Matrix {
    let mut target = Matrix::zeros(left.nrows(), right.ncols());
    multiply(target.faer_mut(), Update::Replace, left, right);
    target
}

/// By `faer`, or by plain loops if vector instructions are switched off.
fn multiply_large(mut target: MatMut<'_, f64>, update: Update, left: MatRef<'_, f64>, right: MatRef<'_, f64>) {
    let sign = if update == Update::Subtract { -1.0 } else { 1.0 };
    if simd::enabled() {
        let accumulate = if update == Update::Replace { Accum::Replace } else { Accum::Add };
        return faer::linalg::matmul::matmul(target, accumulate, left, right, sign, Par::Seq);
    }
    if update == Update::Replace {
        target.fill(0.0);
    }
    for column in 0..target.ncols() {
        for inner in 0..left.ncols() {
            let factor = sign * right[(inner, column)];
            (0..target.nrows()).for_each(|row| target[(row, column)] += left[(row, inner)] * factor);
        }
    }
}
