//! Hanging nodes that the larger cell does not list. Left alone, they would open a slit in the domain.
//!
//! Both sides of the slit pass for boundary, so only the boundary is searched.

use std::collections::BTreeMap;

use super::weld::rim;
use super::{Draft, MENDABLE_GAP};
use crate::mesh::geometry::{Bounds, BoxTree, distance_to_segment, distance_to_triangle, gather};
use crate::mesh::lists::{distinct, sides};
use crate::mesh::topology::Mesh;

/// Near the end of an edge, a vertex lies along it only if seen from that end within this angle.
/// Otherwise it is the far end of a short edge.
const ALONG_EDGE: f64 = 0.05;

impl Draft {
    /// Inserts each boundary vertex that lies within a boundary edge wherever that edge is listed, and counts them.
    pub(super) fn insert_hanging_nodes(&mut self, mesh: &Mesh) -> usize {
        let nodes = hanging_nodes(mesh, self.bounds().round_off());
        if nodes.is_empty() {
            return 0;
        }
        let from_start = |[a, b]: [usize; 2]| {
            let mut between = nodes.get(&[a.min(b), a.max(b)]).cloned().unwrap_or_default();
            if a > b {
                between.reverse();
            }
            [a].into_iter().chain(between)
        };
        for cell in &mut self.cells {
            cell.cycles = cell.cycles.iter().map(|cycle| sides(cycle).flat_map(from_start)).collect();
        }
        distinct(nodes.into_values().flatten()).len()
    }

    /// Replaces each boundary face that smaller ones cover by those, and counts the faces replaced.
    /// The faces must be listed as the mesh has them.
    pub(super) fn divide_covered_faces(&mut self, mesh: &Mesh) -> usize {
        let round_off = self.bounds().round_off();
        let bounds = |&face: &usize| Bounds::of(gather(&mesh.vertices, mesh.polygon_vertices(face)));
        let tree = BoxTree::new(mesh.boundary_facets.iter().map(bounds));
        let mut covers: BTreeMap<usize, Vec<usize>> = BTreeMap::new();
        for (position, (face, &cell)) in mesh.boundary_facets.iter().zip(&mesh.boundary_cells).enumerate() {
            let (outward, reach) =
                (mesh.boundary_area_vector(position), MENDABLE_GAP * mesh.cell_thickness(cell) + round_off);
            let triangles = mesh.polygon_triangles(*face);
            let is_on_face = |&vertex: &usize| {
                let corners = triangles.iter().map(|triangle| triangle.map(|corner| mesh.vertices[corner]));
                corners.into_iter().any(|triangle| distance_to_triangle(&mesh.vertices[vertex], triangle) <= reach)
            };
            let mut parts = tree.meeting(&bounds(face).widened(reach));
            parts.retain(|&part| {
                mesh.boundary_cells[part] != cell
                    && mesh.boundary_area_vector(part).dot(&outward) < 0.0
                    && mesh.polygon_vertices(mesh.boundary_facets[part]).iter().all(is_on_face)
            });
            let uncovered = parts.iter().fold(outward, |rest, &part| rest + mesh.boundary_area_vector(part));
            if parts.len() > 1 && uncovered.norm() <= 10.0 * MENDABLE_GAP * outward.norm() {
                covers.insert(*face, parts.into_iter().map(|part| mesh.boundary_facets[part]).collect());
            }
        }
        self.list_faces(mesh, &covers);
        covers.len()
    }

    /// Lists each cell's faces as the mesh has them, which is flat, but for those that have `replacements`.
    pub(super) fn list_faces(&mut self, mesh: &Mesh, replacements: &BTreeMap<usize, Vec<usize>>) {
        for (index, cell) in self.cells.iter_mut().enumerate() {
            let faces = mesh.cell_faces(index).iter().map(|face| &face.polygon);
            let faces = faces.flat_map(|face| replacements.get(face).map_or(std::slice::from_ref(face), Vec::as_slice));
            cell.cycles = faces.map(|&face| mesh.polygon_vertices(face).iter().copied()).collect();
        }
    }
}

/// For each edge that has any, the vertices within it, in order from its lower end.
fn hanging_nodes(mesh: &Mesh, round_off: f64) -> BTreeMap<[usize; 2], Vec<usize>> {
    let (rim, tree) = rim(mesh);
    let mut found = BTreeMap::new();
    for (&facet, &cell) in mesh.boundary_facets.iter().zip(&mesh.boundary_cells) {
        let reach = MENDABLE_GAP * mesh.cell_thickness(cell);
        let edges = if mesh.dimension == 2 { &[facet] } else { mesh.polygon_edges(facet) };
        for ends in edges.iter().map(|&edge| mesh.edges[edge]) {
            let [a, b] = ends.map(|vertex| mesh.vertices[vertex]);
            let near = tree.meeting(&Bounds::of([a, b]).widened(reach + round_off)).into_iter().map(|i| &rim[i]);
            let within = near.filter(|node| {
                let point = mesh.vertices[node.vertex];
                let (gap, to_end) = (distance_to_segment(&point, &[a, b]), (point - a).norm().min((point - b).norm()));
                gap <= reach.min(node.reach) + round_off && gap < ALONG_EDGE * to_end
            });
            let mut nodes: Vec<usize> = within.map(|node| node.vertex).collect();
            nodes.retain(|node| !mesh.cell_vertices(cell).contains(node));
            let along = |node: &usize| (mesh.vertices[*node] - a).dot(&(b - a));
            nodes.sort_by(|first, second| along(first).total_cmp(&along(second)));
            if !nodes.is_empty() {
                found.insert(ends, nodes);
            }
        }
    }
    found
}
