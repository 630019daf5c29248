//! One small matrix per cell, all in one array, so that a pass over the cells reads memory straight through.
//! Cells that are copies of each other share theirs.

use faer::MatRef;

use super::Matrix;
use super::zeroed::Zeroed;

pub(crate) struct Blocks {
    values: Zeroed<f64>,
    places: Vec<Place>,
}

#[derive(Clone, Copy)]
struct Place {
    start: usize,
    rows: usize,
    columns: usize,
    original: usize,
}

impl Blocks {
    /// Zero blocks. Each cell has that of its original, which is itself or an earlier cell.
    /// `shape` gives an original's rows and columns.
    pub(crate) fn new(originals: &[usize], shape: impl Fn(usize) -> (usize, usize)) -> Self {
        let (mut places, mut length) = (Vec::with_capacity(originals.len()), 0);
        for (cell, &original) in originals.iter().enumerate() {
            if original == cell {
                let (rows, columns) = shape(cell);
                places.push(Place { start: length, rows, columns, original });
                length += rows * columns;
            } else {
                places.push(places[original]);
            }
        }
        Self { values: Zeroed::lasting(length), places }
    }

    pub(crate) fn len(&self) -> usize {
        self.places.len()
    }

    /// The first cell that has the same block.
    pub(crate) fn original(&self, cell: usize) -> usize {
        self.places[cell].original
    }

    #[inline]
    pub(crate) fn get(&self, cell: usize) -> MatRef<'_, f64> {
        let Place { rows, columns, .. } = self.places[cell];
        MatRef::from_column_major_slice(self.entries(cell), rows, columns)
    }

    /// A block's entries, column after column.
    #[inline]
    pub(super) fn entries(&self, cell: usize) -> &[f64] {
        let Place { start, rows, columns, .. } = self.places[cell];
        &self.values.values()[start..][..rows * columns]
    }

    pub(crate) fn matrix(&self, cell: usize) -> Matrix {
        let Place { rows, columns, .. } = self.places[cell];
        Matrix::from_column_slice(rows, columns, self.entries(cell))
    }

    /// The entries of each original's block, to be filled.
    pub(crate) fn entries_mut(&mut self) -> Vec<&mut [f64]> {
        let mut rest = self.values.values_mut();
        let originals = self.places.iter().enumerate().filter(|(cell, place)| place.original == *cell);
        originals.filter_map(|(_, place)| rest.split_off_mut(..place.rows * place.columns)).collect()
    }
}

#[cfg(test)]
impl From<Vec<Matrix>> for Blocks {
    fn from(matrices: Vec<Matrix>) -> Self {
        let each_its_own: Vec<usize> = (0..matrices.len()).collect();
        let mut blocks = Self::new(&each_its_own, |cell| matrices[cell].shape());
        for (entries, matrix) in blocks.entries_mut().into_iter().zip(matrices) {
            entries.copy_from_slice(matrix.as_slice());
        }
        blocks
    }
}
