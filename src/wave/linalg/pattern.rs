//! Which unknowns each cell touches, and parallel loops over cells whose results do not depend on the threads.

use std::ops::Range;

use faer::{MatMut, MatRef};
use rayon::prelude::*;

use super::{Matrix, MatrixExt};

/// Sums are formed chunk by chunk, so this fixes their rounding.
const CHUNK: usize = 32;

/// Does `work` on consecutive ranges of `0..count` in parallel, and returns the results in order.
pub(crate) fn in_chunks<R: Send>(count: usize, work: impl Fn(Range<usize>) -> R + Sync) -> Vec<R> {
    (0..count.div_ceil(CHUNK))
        .into_par_iter()
        .map(|chunk| work(chunk * CHUNK..count.min((chunk + 1) * CHUNK)))
        .collect()
}

/// Adds lists of `length` numbers entry by entry.
pub(crate) fn add_up(length: usize, parts: &[Vec<f64>]) -> Vec<f64> {
    (0..length).map(|entry| parts.iter().map(|part| part[entry]).sum()).collect()
}

/// The unknowns of every cell. The free ones are numbered first, and those fixed by boundary values last.
#[derive(Clone, Debug)]
pub(crate) struct Pattern {
    pub cells: Vec<Vec<usize>>,
    pub free: usize,
    pub size: usize,
}

impl Pattern {
    pub(super) fn free_on(&self, cell: usize) -> impl Iterator<Item = usize> {
        self.cells[cell].iter().copied().filter(|&dof| dof < self.free)
    }

    /// The rows that belong to a cell, of all columns of `matrices`, copied into `buffer`.
    pub(crate) fn gather<'a>(&self, cell: usize, matrices: &[&Matrix], buffer: &'a mut Vec<f64>) -> MatRef<'a, f64> {
        let (dofs, columns) = (&self.cells[cell], matrices.iter().map(|matrix| matrix.ncols()).sum());
        if buffer.len() < dofs.len() * columns {
            buffer.resize(dofs.len() * columns, 0.0);
        }
        let mut filled = 0;
        for matrix in matrices {
            for column in 0..matrix.ncols() {
                let values = matrix.column_slice(column);
                for (target, &dof) in buffer[filled..].iter_mut().zip(dofs) {
                    *target = values[dof];
                }
                filled += dofs.len();
            }
        }
        MatRef::from_column_major_slice(&buffer[..filled], dofs.len(), columns)
    }

    /// Adds up the vectors that `local` writes for each cell. It is lent a buffer.
    pub(crate) fn assemble(
        &self,
        columns: usize,
        local: impl Fn(usize, MatMut<'_, f64>, &mut Vec<f64>) + Sync,
    ) -> Matrix {
        let chunks = in_chunks(self.cells.len(), |cells| {
            let mut values = vec![0.0; columns * self.cells[cells.clone()].iter().map(Vec::len).sum::<usize>()];
            let (mut rest, mut buffer) = (&mut values[..], Vec::new());
            for cell in cells.clone() {
                let rows = self.cells[cell].len();
                let own;
                (own, rest) = rest.split_at_mut(rows * columns);
                local(cell, MatMut::from_column_major_slice_mut(own, rows, columns), &mut buffer);
            }
            (cells, values)
        });
        let mut sum = Matrix::zeros(self.size, columns);
        let mut sum_columns: Vec<&mut [f64]> = sum.as_mut_slice().chunks_exact_mut(self.size).collect();
        for (cells, values) in chunks {
            let mut rest = &values[..];
            for dofs in &self.cells[cells] {
                for column in &mut sum_columns {
                    for (&dof, value) in dofs.iter().zip(rest) {
                        column[dof] += value;
                    }
                    rest = &rest[dofs.len()..];
                }
            }
        }
        sum
    }
}
