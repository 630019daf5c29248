//! Errors in L², against given functions themselves and against their interpolants, in one pass over the cells.

use std::borrow::Cow;
use std::ops::{Add, Mul};

use faer::{MatMut, MatRef};

use super::{Projection, Space};
use crate::wave::linalg::{CellMatrix, Matrix, MatrixExt, Update, add_column_dots, add_up, in_chunks, multiply};

/// Functions from outside the space, as combinations of a few that it has integrated.
pub(crate) struct Sample<'a> {
    pub projection: Cow<'a, Projection>,
    /// Functions of another space have none.
    pub interpolants: Option<Cow<'a, Matrix>>,
    /// A column per function.
    pub weights: Matrix,
}

impl Sample<'_> {
    /// The projected functions themselves.
    pub(crate) fn new(projection: Projection, interpolants: Option<Matrix>) -> Self {
        let weights = Matrix::identity(projection.polynomials.count(), projection.polynomials.count());
        Self { projection: Cow::Owned(projection), interpolants: interpolants.map(Cow::Owned), weights }
    }
}

/// The square of an error u − w in both readings.
#[derive(Clone, Copy)]
pub(crate) struct Squares {
    /// ‖u − Π⁰w‖².
    pub continuous: f64,
    /// eᵀKe, where e is the interpolant of u less w.
    pub discrete: Option<f64>,
}

impl Squares {
    pub(crate) const ZERO: Self = Self { continuous: 0.0, discrete: Some(0.0) };

    /// With a constant weight in the L² norm. K already has it.
    pub(crate) fn weighted(self, weight: f64) -> Self {
        Self { continuous: weight * self.continuous, ..self }
    }
}

impl Add for Squares {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        let discrete = self.discrete.zip(other.discrete).map(|(own, other)| own + other);
        Self { continuous: self.continuous + other.continuous, discrete }
    }
}

impl Mul<f64> for Squares {
    type Output = Self;

    fn mul(self, factor: f64) -> Self {
        Self { continuous: factor * self.continuous, discrete: self.discrete.map(|discrete| factor * discrete) }
    }
}

impl Space {
    /// The errors of the combinations of `functions` that the columns of `weights` give, with `matrix` as K.
    /// Each is measured against its function of the sample, or against zero once those run out.
    pub(crate) fn squared_errors(
        &self,
        exact: Option<&Sample<'_>>,
        functions: &[&Matrix],
        weights: &Matrix,
        matrix: &CellMatrix,
    ) -> Vec<Squares> {
        let count = weights.ncols();
        let widest = exact.map_or(0, |exact| exact.projection.polynomials.width).max(self.width());
        let parts = in_chunks(self.cells.len(), |cells| {
            let (mut continuous, mut discrete) = (vec![0.0; count], vec![0.0; count]);
            let [mut buffer, mut dofs, mut image, mut coefficients] = [(); 4].map(|()| Vec::new());
            for cell in cells {
                let size = self.pattern().cells[cell].len();
                // Each function by its unknowns, and its Π⁰ by its coefficients. Both then become the errors.
                let mut on_dofs = blank(&mut dofs, size, count);
                let mut on_basis = blank(&mut coefficients, widest, count);
                let local = self.pattern().gather(cell, functions, &mut buffer);
                multiply(on_dofs.as_mut(), Update::Replace, local, weights.faer());
                let projected = on_basis.as_mut().subrows_mut(0, self.width());
                multiply(projected, Update::Replace, self.l2.get(cell), on_dofs.as_ref());
                if let Some(exact) = exact {
                    self.subtract_projections(exact, cell, on_basis, &mut buffer);
                    self.subtract_interpolants(exact, cell, on_dofs.as_mut(), &mut buffer);
                }
                multiply(blank(&mut image, size, count), Update::Replace, matrix.blocks.get(cell), on_dofs.as_ref());
                add_column_dots(&mut continuous, self.mesh.cell_measure(cell), &coefficients, &coefficients);
                add_column_dots(&mut discrete, 1.0, &dofs, &image);
            }
            (continuous, discrete)
        });
        let (continuous, discrete): (Vec<_>, Vec<_>) = parts.into_iter().unzip();
        let (mut continuous, discrete) = (add_up(count, &continuous), add_up(count, &discrete));
        if let Some(Sample { projection, weights, .. }) = exact {
            // What the projection leaves of u is orthogonal to the rest of the error.
            let remainders = weights.tr_mul(&(&projection.remainders * weights));
            continuous.iter_mut().zip(&remainders.diagonal()).for_each(|(sum, square)| *sum += square.abs());
        }
        let is_interpolated = exact.is_none_or(|exact| exact.interpolants.is_some());
        let squares = |(continuous, discrete): (f64, f64)| Squares {
            continuous,
            discrete: is_interpolated.then(|| discrete.abs()),
        };
        continuous.into_iter().zip(discrete).map(squares).collect()
    }

    #[inline]
    fn subtract_projections(&self, exact: &Sample<'_>, cell: usize, target: MatMut<'_, f64>, buffer: &mut Vec<f64>) {
        let (known, root) = (exact.projection.polynomials.on_cell(cell), self.mesh.cell_measure(cell).sqrt());
        buffer.clear();
        for function in known.row_iter() {
            buffer.extend(function.iter().map(|coefficient| coefficient / root));
        }
        let polynomials = MatRef::from_column_major_slice(buffer, known.ncols(), known.nrows());
        let target = target.submatrix_mut(0, 0, known.ncols(), exact.weights.ncols());
        multiply(target, Update::Subtract, polynomials, exact.weights.faer());
    }

    #[inline]
    fn subtract_interpolants(&self, exact: &Sample<'_>, cell: usize, target: MatMut<'_, f64>, buffer: &mut Vec<f64>) {
        if let Some(interpolants) = &exact.interpolants {
            let values = self.pattern().gather(cell, &[interpolants], buffer);
            multiply(target.subcols_mut(0, exact.weights.ncols()), Update::Subtract, values, exact.weights.faer());
        }
    }
}

/// A matrix of zeros in a buffer that is used again and again.
fn blank(buffer: &mut Vec<f64>, rows: usize, columns: usize) -> MatMut<'_, f64> {
    buffer.clear();
    buffer.resize(rows * columns, 0.0);
    MatMut::from_column_major_slice_mut(buffer, rows, columns)
}
