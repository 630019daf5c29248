//! One small matrix per cell, all in one array, so that a pass over the cells reads memory straight through.

use faer::MatRef;

use super::Matrix;
use super::zeroed::Zeroed;

pub(crate) struct Blocks {
    values: Zeroed<f64>,
    /// Each block's start, rows and columns.
    shapes: Vec<(usize, usize, usize)>,
}

impl Blocks {
    /// Zero blocks with these rows and columns.
    pub(crate) fn new(shapes: impl Iterator<Item = (usize, usize)>) -> Self {
        let mut length = 0;
        let place = |(rows, columns)| {
            length += rows * columns;
            (length - rows * columns, rows, columns)
        };
        let shapes = shapes.map(place).collect();
        Self { values: Zeroed::lasting(length), shapes }
    }

    pub(crate) fn len(&self) -> usize {
        self.shapes.len()
    }

    /// A block's entries, column after column.
    pub(super) fn entries(&self, index: usize) -> &[f64] {
        let (start, rows, columns) = self.shapes[index];
        &self.values.values()[start..][..rows * columns]
    }

    pub(crate) fn get(&self, index: usize) -> MatRef<'_, f64> {
        MatRef::from_column_major_slice(self.entries(index), self.shapes[index].1, self.shapes[index].2)
    }

    pub(crate) fn matrix(&self, index: usize) -> Matrix {
        Matrix::from_vec(self.shapes[index].1, self.shapes[index].2, self.entries(index).to_vec())
    }

    /// The entries of each block, to be filled.
    pub(crate) fn entries_mut(&mut self) -> Vec<&mut [f64]> {
        let mut rest = self.values.values_mut();
        self.shapes.iter().filter_map(|(_, rows, columns)| rest.split_off_mut(..rows * columns)).collect()
    }
}

impl From<Vec<Matrix>> for Blocks {
    fn from(matrices: Vec<Matrix>) -> Self {
        let mut blocks = Self::new(matrices.iter().map(Matrix::shape));
        blocks
            .entries_mut()
            .into_iter()
            .zip(matrices)
            .for_each(|(entries, matrix)| entries.copy_from_slice(matrix.as_slice()));
        blocks
    }
}
