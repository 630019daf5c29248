//! Hanging nodes that the larger cell does not list. Left alone, they would open a slit in the domain.

use super::weld::rim;
use super::{Draft, MENDABLE_GAP};
use crate::mesh::geometry::{Bounds, distance_to_segment};
use crate::mesh::lists::{Lists, distinct, sides};
use crate::mesh::topology::Mesh;

impl Draft {
    /// Inserts each boundary vertex that lies within a boundary edge into that edge's cell, and counts them.
    pub(super) fn insert_hanging_nodes(&mut self, mesh: &Mesh) -> usize {
        if self.dimension != 2 {
            return 0;
        }
        let (rim, tree) = rim(mesh);
        let round_off = self.bounds().round_off();
        let mut inserted = 0;
        for cell in distinct(mesh.boundary_cells.iter().copied()) {
            let listed = mesh.cell_vertices(cell);
            let reach = MENDABLE_GAP * mesh.cell_thickness(cell);
            let mut cycle = Vec::new();
            for (side, edge) in sides(listed).zip(mesh.polygon_edges(cell)) {
                cycle.push(side[0]);
                if mesh.boundary_facets.binary_search(edge).is_err() {
                    continue;
                }
                let [a, b] = side.map(|vertex| mesh.vertices[vertex]);
                let along = |vertex: usize| (mesh.vertices[vertex] - a).dot(&(b - a)) / (b - a).norm_squared();
                let near = tree.meeting(&Bounds::of([a, b]).widened(reach + round_off)).into_iter().map(|i| &rim[i]);
                let on_edge = near.filter(|node| {
                    distance_to_segment(&mesh.vertices[node.vertex], &[a, b]) <= reach.min(node.reach) + round_off
                });
                let mut nodes: Vec<usize> = on_edge.map(|node| node.vertex).collect();
                nodes.retain(|&node| 0.0 < along(node) && along(node) < 1.0 && !listed.contains(&node));
                nodes.sort_by(|&first, &second| along(first).total_cmp(&along(second)));
                cycle.extend(nodes);
            }
            inserted += cycle.len() - listed.len();
            self.cells[cell].cycles = Lists::from_iter([cycle]);
        }
        inserted
    }
}
