//! Sparse LU with pivoting for unsymmetric sums of Kronecker products Σ Tᵢ ⊗ Kᵢ.

use faer::MatMut;
use faer::linalg::solvers::SolveCore;
use faer::sparse::linalg::solvers::Lu;
use faer::sparse::{SparseColMat, SymbolicSparseColMat};

use super::{CellMatrix, Matrix};
use crate::error::{Error, Result};
use crate::timing::Phase;

pub(crate) struct KroneckerLu {
    /// `None` if no unknown is free.
    factors: Option<Lu<usize, f64>>,
    free: usize,
}

impl KroneckerLu {
    /// Factors the sum on the free unknowns. The Tᵢ are small and square, and the Kᵢ share a pattern.
    pub(crate) fn new(terms: &[(&Matrix, &CellMatrix)]) -> Result<Self> {
        let (width, free) = (terms[0].0.nrows(), terms[0].1.pattern.free);
        let assembled: Vec<_> = terms.iter().map(|(_, matrix)| matrix.assembled()).collect();
        let (mut starts, mut rows, mut values) = (vec![0], Vec::new(), Vec::new());
        for dof in 0..free {
            let columns: Vec<_> = assembled.iter().map(|matrix| matrix.col(dof)).collect();
            for j in 0..width {
                for (entry, row) in columns[0].row_indices().iter().enumerate() {
                    let value =
                        |i| terms.iter().zip(&columns).map(|((t, _), k)| t[(i, j)] * k.values()[entry]).sum::<f64>();
                    rows.extend(row * width..(row + 1) * width);
                    values.extend((0..width).map(value));
                }
                starts.push(rows.len());
            }
        }
        let matrix = SparseColMat::new(
            SymbolicSparseColMat::new_checked(free * width, free * width, starts, None, rows),
            values,
        );
        let factors = Phase::Factorisations.time(|| (free > 0).then(|| matrix.sp_lu()).transpose());
        Ok(Self { factors: factors.map_err(|cause| Error::new(format!("the coupled solve failed: {cause}")))?, free })
    }

    /// The X with Σ Kᵢ X Tᵢᵀ = B on the free unknowns, and zero on the others.
    pub(crate) fn solve(&self, b: &Matrix) -> Matrix {
        let mut interleaved = b.rows(0, self.free).transpose();
        if let Some(factors) = &self.factors {
            let column = MatMut::from_column_major_slice_mut(interleaved.as_mut_slice(), self.free * b.ncols(), 1);
            Phase::Solves.time(|| factors.solve_in_place_with_conj(faer::Conj::No, column));
        }
        interleaved.transpose().resize_vertically(b.nrows(), 0.0)
    }
}
