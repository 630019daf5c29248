//! Functions that are a polynomial on each cell.

use crate::wave::linalg::{Matrix, MatrixExt};

/// Several such functions, by their coefficients in bases that are orthonormal in L²: each cell's qᵢ/√|E|.
/// Their L² norms are therefore those of their coefficients.
#[derive(Clone)]
pub(crate) struct Piecewise {
    /// A row per function. Each cell has `width` columns, so that its block is contiguous.
    pub(super) coefficients: Matrix,
    pub(super) width: usize,
}

impl Piecewise {
    pub(crate) fn count(&self) -> usize {
        self.coefficients.nrows()
    }

    /// A row per function, a column per polynomial.
    pub(super) fn on_cell(&self, cell: usize) -> faer::MatRef<'_, f64> {
        self.coefficients.faer().subcols(cell * self.width, self.width)
    }

    /// The combinations of the functions that the columns of `weights` give.
    pub(crate) fn combined(&self, weights: &Matrix) -> Self {
        Self { coefficients: weights.transpose_times(&self.coefficients), width: self.width }
    }

    /// One of the functions.
    pub(crate) fn function(&self, index: usize) -> Self {
        Self { coefficients: self.coefficients.rows(index, 1).into_owned(), width: self.width }
    }

    /// The difference, in the larger of the two degrees. The bases of one mesh agree as far as both go.
    pub(crate) fn minus(self, other: &Self) -> Self {
        let mut difference = self.widened(other.width);
        let block = |of: &Self| of.width * of.count();
        let (own, others) = (block(&difference), other.coefficients.as_slice().chunks_exact(block(other)));
        for (own, other) in difference.coefficients.as_mut_slice().chunks_exact_mut(own).zip(others) {
            own.iter_mut().zip(other).for_each(|(own, other)| *own -= other);
        }
        difference
    }

    fn widened(self, width: usize) -> Self {
        if width <= self.width {
            return self;
        }
        let mut coefficients = Matrix::zeros(self.count(), self.coefficients.ncols() / self.width * width);
        let blocks = self.coefficients.as_slice().chunks_exact(self.width * self.count());
        for (wide, narrow) in coefficients.as_mut_slice().chunks_exact_mut(width * self.count()).zip(blocks) {
            wide[..narrow.len()].copy_from_slice(narrow);
        }
        Self { coefficients, width }
    }

    /// The square of each function's L² norm.
    pub(crate) fn squared_norms(&self) -> Vec<f64> {
        let mut sums = vec![0.0; self.count()];
        for column in self.coefficients.as_slice().chunks_exact(self.count()) {
            sums.iter_mut().zip(column).for_each(|(sum, coefficient)| *sum += coefficient * coefficient);
        }
        sums
    }
}
