//! A symmetric matrix kept as the sum of its cells' dense blocks. Products and the factorisation use the blocks directly.

use std::sync::Arc;

use nalgebra_sparse::{CooMatrix, CscMatrix};

use super::{Blocks, Matrix, Pattern, Update, multiply};

pub(crate) struct CellMatrix {
    pub pattern: Arc<Pattern>,
    pub blocks: Blocks,
}

impl CellMatrix {
    /// The product with each column, on all unknowns.
    pub(crate) fn apply(&self, vectors: &Matrix) -> Matrix {
        self.pattern.assemble(vectors.ncols(), |cell, target, buffer| {
            multiply(target, Update::Replace, self.blocks.get(cell), self.pattern.gather(cell, &[vectors], buffer));
        })
    }

    /// wᵀKw for one column w. Round-off can take a vanishing seminorm below zero; unlike `max`, `abs` keeps NaN.
    pub(crate) fn squared_norm(&self, vector: &Matrix) -> f64 {
        self.apply(vector).dot(vector).abs()
    }

    /// The diagonals of all blocks. Their sum is the trace, and their largest entry stands for the norm.
    pub(crate) fn diagonals(&self) -> impl Iterator<Item = f64> {
        let diagonal = |cell: usize| self.blocks.entries(cell).iter().step_by(self.pattern.cells[cell].len() + 1);
        (0..self.blocks.len()).flat_map(diagonal).copied()
    }

    /// The assembled matrix on the free unknowns.
    pub(crate) fn assembled(&self) -> CscMatrix<f64> {
        let free = self.pattern.free;
        let mut entries = CooMatrix::new(free, free);
        for (cell, dofs) in self.pattern.cells.iter().enumerate() {
            let block = self.blocks.get(cell);
            let inside = || dofs.iter().enumerate().filter(|(_, dof)| **dof < free);
            for (j, &column) in inside() {
                inside().for_each(|(i, &row)| entries.push(row, column, block[(i, j)]));
            }
        }
        CscMatrix::from(&entries)
    }
}
