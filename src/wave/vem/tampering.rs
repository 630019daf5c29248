//! Mistakes in the elements, for the tests that the harness catches them.

use super::{Piecewise, Space};

impl Space {
    /// Assembles as if every cell walked its edges in their own direction.
    pub(crate) fn forget_edge_directions(&mut self) {
        let (mesh, k) = (&self.mesh, self.k);
        for blocks in [&mut self.stiffness.blocks, &mut self.mass.blocks] {
            let reversed = |cell: usize| {
                let mut block = blocks.matrix(cell);
                let sides = mesh.polygon_vertices(cell).iter().zip(mesh.polygon_edges(cell)).enumerate();
                for (side, _) in sides.filter(|(_, (vertex, edge))| mesh.edges()[**edge][0] != **vertex) {
                    for (a, b) in (1..k.div_ceil(2)).map(|i| (side * k + i, (side + 1) * k - i)) {
                        block.swap_rows(a, b);
                        block.swap_columns(a, b);
                    }
                }
                block
            };
            *blocks = (0..mesh.cell_count()).map(reversed).collect::<Vec<_>>().into();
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
