//! Hanging nodes that the larger cell does not list. Left alone, they would open a slit in the domain.
//!
//! Both sides of the slit pass for boundary, so only the boundary is searched. Faces are taken as the cells list them:
//! the triangles of a twisted face do not lie where its smaller neighbours do.

use std::collections::BTreeMap;

use super::Draft;
use super::connect::{Connected, OuterFacet};
use super::polyhedra::canonical;
use super::weld::rim;
use crate::mesh::geometry::{Bounds, BoxTree, Polygon, distance_to_facet, distance_to_segment, gather};
use crate::mesh::lists::{Lists, distinct, sides};
use crate::mesh::topology::Point;

/// Near the end of an edge, a vertex lies along it only if seen from that end within this angle.
/// Otherwise it is the far end of a short edge.
const ALONG_EDGE: f64 = 0.05;
/// The share of a face's area by which the faces that cover it may differ from it.
const UNCOVERED: f64 = 1e-3;

impl Draft {
    /// Inserts each boundary vertex that lies within a boundary edge wherever that edge is listed, and counts them.
    pub(super) fn insert_hanging_nodes(&mut self, connected: &Connected) -> usize {
        let nodes = self.hanging_nodes(connected);
        if nodes.is_empty() {
            return 0;
        }
        let start_and_nodes = |[a, b]: [usize; 2]| {
            let mut between = nodes.get(&[a.min(b), a.max(b)]).cloned().unwrap_or_default();
            if a > b {
                between.reverse();
            }
            [a].into_iter().chain(between)
        };
        for cell in &mut self.cells {
            cell.cycles = cell.cycles.iter().map(|cycle| sides(cycle).flat_map(start_and_nodes)).collect();
        }
        distinct(nodes.into_values().flatten()).len()
    }

    /// For each edge that has any, the vertices within it, in order from its lower end.
    fn hanging_nodes(&self, connected: &Connected) -> BTreeMap<[usize; 2], Vec<usize>> {
        let (mesh, tolerance) = (&connected.mesh, self.tolerance());
        let (rim, tree) = rim(mesh, tolerance);
        let mut found = BTreeMap::new();
        for OuterFacet { cell, cycle, .. } in connected.outer_facets() {
            let reach = tolerance.gap_beside(mesh.cell_thickness(cell));
            for ends in sides(&cycle).map(|[a, b]| [a.min(b), a.max(b)]) {
                let [a, b] = ends.map(|vertex| mesh.vertices[vertex]);
                let near = tree.meeting(&Bounds::of([a, b]).widened(reach)).into_iter().map(|index| &rim[index]);
                let within = near.filter(|node| {
                    let point = mesh.vertices[node.vertex];
                    let (gap, to_end) =
                        (distance_to_segment(&point, &[a, b]), (point - a).norm().min((point - b).norm()));
                    gap <= reach.min(node.reach) && gap < ALONG_EDGE * to_end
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

    /// Replaces each boundary face that smaller ones cover by those, and counts the faces replaced.
    pub(super) fn divide_covered_faces(&mut self, connected: &Connected) -> usize {
        let (mesh, tolerance, faces) = (&connected.mesh, self.tolerance(), connected.outer_facets());
        let tree = BoxTree::new(faces.iter().map(|face| Bounds::of(gather(&mesh.vertices, &face.cycle))));
        let mut divided = 0;
        for face in &faces {
            let reach = tolerance.gap_beside(mesh.cell_thickness(face.cell));
            let slab = Slab::round(&gather(&mesh.vertices, &face.cycle), face.area_vector.normalize(), reach);
            let is_part = |other: &&OuterFacet| {
                other.cell != face.cell
                    && other.area_vector.dot(&face.area_vector) < 0.0
                    && other.cycle.iter().all(|&vertex| slab.holds(&mesh.vertices[vertex]))
            };
            let near = tree.meeting(&slab.bounds).into_iter().map(|index| &faces[index]);
            let parts: Vec<&OuterFacet> = near.filter(is_part).collect();
            let uncovered = face.area_vector + parts.iter().map(|part| part.area_vector).sum::<Point>();
            if parts.len() > 1 && uncovered.norm() <= UNCOVERED * face.area_vector.norm() {
                self.replace_face(face, &parts);
                divided += 1;
            }
        }
        divided
    }

    fn replace_face(&mut self, face: &OuterFacet, parts: &[&OuterFacet]) {
        let mut cycles = Lists::new();
        for cycle in self.cells[face.cell].cycles.iter() {
            if canonical(cycle).eq(canonical(&face.cycle)) {
                parts.iter().for_each(|part| cycles.push(part.cycle.iter().copied()));
            } else {
                cycles.push(cycle.iter().copied());
            }
        }
        self.cells[face.cell].cycles = cycles;
    }
}

/// Where a face may lie, flat or twisted: within its outline, and between the heights of its corners.
struct Slab {
    origin: Point,
    normal: Point,
    heights: std::ops::RangeInclusive<f64>,
    /// Triangles that tile the face's shadow on the plane through `origin`.
    outline: Vec<[Point; 3]>,
    reach: f64,
    bounds: Bounds,
}

impl Slab {
    fn round(corners: &[Point], normal: Point, reach: f64) -> Self {
        let origin = corners[0];
        let height = |corner: &Point| (corner - origin).dot(&normal);
        let shadow = |corner: usize| corners[corner] - normal * height(&corners[corner]);
        let (lowest, highest) =
            (corners.iter().map(height).fold(0.0, f64::min), corners.iter().map(height).fold(0.0, f64::max));
        Self {
            origin,
            normal,
            heights: lowest - reach..=highest + reach,
            outline: Polygon::new(corners).triangles().into_iter().map(|triangle| triangle.map(shadow)).collect(),
            reach,
            bounds: Bounds::of(corners.iter().copied()).widened(reach),
        }
    }

    fn holds(&self, point: &Point) -> bool {
        let height = (point - self.origin).dot(&self.normal);
        let shadow = point - self.normal * height;
        self.heights.contains(&height)
            && self.outline.iter().any(|triangle| distance_to_facet(&shadow, triangle) <= self.reach)
    }
}
