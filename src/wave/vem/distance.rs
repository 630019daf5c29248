//! Errors in L², against given functions themselves and against their interpolants, in one pass over the cells.

use std::borrow::Cow;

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

    pub(crate) fn interpolants(&self) -> Option<Matrix> {
        self.interpolants.as_ref().map(|interpolants| interpolants.times(&self.weights))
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
        let (count, width) = (weights.ncols(), self.width());
        let widest = exact.map_or(width, |exact| exact.projection.polynomials.width.max(width));
        let parts = in_chunks(self.cells.len(), |cells| {
            let mut sums = vec![0.0; 2 * count];
            let [mut gathered, mut error, mut image, mut miss] = [(); 4].map(|()| Vec::new());
            for cell in cells {
                let (size, root) = (self.pattern().cells[cell].len(), self.mesh.cell_measure(cell).sqrt());
                let (mut on_dofs, mut on_basis) = (blank(&mut error, size, count), blank(&mut miss, widest, count));
                multiply(
                    on_dofs.as_mut(),
                    Update::Replace,
                    self.pattern().gather(cell, functions, &mut gathered),
                    weights.faer(),
                );
                multiply(on_basis.as_mut().subrows_mut(0, width), Update::Replace, self.l2.get(cell), on_dofs.as_ref());
                if let Some(Sample { projection, interpolants, weights }) = exact {
                    let known = projection.polynomials.on_cell(cell);
                    gathered.clear();
                    known.row_iter().for_each(|row| gathered.extend(row.iter().map(|coefficient| coefficient / root)));
                    let polynomials = MatRef::from_column_major_slice(&gathered, known.ncols(), known.nrows());
                    multiply(
                        on_basis.submatrix_mut(0, 0, known.ncols(), weights.ncols()),
                        Update::Subtract,
                        polynomials,
                        weights.faer(),
                    );
                    if let Some(interpolants) = interpolants {
                        let values = self.pattern().gather(cell, &[interpolants], &mut gathered);
                        multiply(
                            on_dofs.as_mut().subcols_mut(0, weights.ncols()),
                            Update::Subtract,
                            values,
                            weights.faer(),
                        );
                    }
                }
                multiply(blank(&mut image, size, count), Update::Replace, matrix.blocks.get(cell), on_dofs.as_ref());
                add_column_dots(&mut sums[..count], root * root, &miss, &miss);
                add_column_dots(&mut sums[count..], 1.0, &error, &image);
            }
            sums
        });
        let sums = add_up(2 * count, &parts);
        // What the projection leaves of u is orthogonal to the rest of the error.
        let remainders = exact.map(|exact| exact.weights.tr_mul(&(&exact.projection.remainders * &exact.weights)));
        let squares = |j: usize| Squares {
            continuous: sums[j]
                + remainders.as_ref().and_then(|gram| gram.get((j, j))).map_or(0.0, |square| square.abs()),
            discrete: exact.is_none_or(|exact| exact.interpolants.is_some()).then(|| sums[count + j].abs()),
        };
        (0..count).map(squares).collect()
    }
}

fn blank(buffer: &mut Vec<f64>, rows: usize, columns: usize) -> MatMut<'_, f64> {
    buffer.clear();
    buffer.resize(rows * columns, 0.0);
    MatMut::from_column_major_slice_mut(buffer, rows, columns)
}
