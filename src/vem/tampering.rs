//! Mistakes in the elements, for the tests that the harness catches them.

use super::{Piecewise, Space};
use crate::linalg::MatrixExt;

impl Space {
    /// Multiplies the stabilisation of the stiffness by `factor`.
    pub(crate) fn scale_stabilisation(&mut self, factor: f64) {
        for (index, (block, cell)) in self.stiffness.blocks.iter_mut().zip(&self.cells).enumerate() {
            let slopes = cell.energy.times_transpose(&cell.gradient);
            *block =
                &*block * factor + slopes.times_transpose(&slopes) * self.mesh.cell_measure(index) * (1.0 - factor);
        }
    }

    /// Assembles as if every cell walked its edges in their own direction.
    pub(crate) fn forget_edge_directions(&mut self) {
        for cell in 0..self.cells.len() {
            let sides = self.mesh.polygon_vertices(cell).iter().zip(self.mesh.polygon_edges(cell)).enumerate();
            for (side, _) in sides.filter(|(_, (vertex, edge))| self.mesh.edges()[**edge][0] != **vertex) {
                for (a, b) in (1..self.k.div_ceil(2)).map(|i| (side * self.k + i, (side + 1) * self.k - i)) {
                    for block in [&mut self.stiffness.blocks[cell], &mut self.mass.blocks[cell]] {
                        block.swap_rows(a, b);
                        block.swap_columns(a, b);
                    }
                }
            }
        }
    }
}

impl Piecewise {
    /// The projection onto constants.
    pub(crate) fn means_only(mut self) -> Self {
        let higher = self.coefficients.column_iter_mut().enumerate().filter(|(index, _)| index % self.width != 0);
        higher.for_each(|(_, mut column)| column.fill(0.0));
        self
    }
}
