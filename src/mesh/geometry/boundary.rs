//! The boundary of the domain: its measure, its parts, and whether it is convex.

use super::Bounds;
use crate::mesh::lists::{DisjointSets, sides};
use crate::mesh::topology::{Mesh, OrientedFace, Point};

/// A bend of fewer radians than this is a straight boundary with rounded coordinates.
const STRAIGHT: f64 = 1e-4;
/// How far rounding may have moved a vertex, over the size of the domain.
const ROUNDING: f64 = 1e-8;

/// Where a boundary facet meets the next: a vertex in 2D, an edge in 3D.
struct Ridge {
    index: usize,
    /// The facet's position among the boundary facets.
    facet: usize,
    /// The facet's normal turns about this axis, by the right hand, on the way to a convex neighbour's.
    axis: Point,
}

impl Mesh {
    pub(crate) fn boundary_measure(&self) -> f64 {
        (0..self.boundary_facets.len()).map(|position| self.boundary_area_vector(position).norm()).sum()
    }

    /// A connected boundary that is convex at every ridge encloses a convex domain.
    pub(crate) fn is_convex_domain(&self) -> bool {
        let rounding = ROUNDING * Bounds::of(self.vertices.iter().copied()).size().max();
        let is_convex = |meeting: &[Ridge]| {
            let [first, second] = meeting else { return false };
            let [a, b] = [first, second].map(|ridge| self.boundary_area_vector(ridge.facet));
            let least_measure = a.norm().min(b.norm());
            let width = if self.dimension == 2 { least_measure } else { least_measure.sqrt() };
            a.normalize().cross(&b.normalize()).dot(&first.axis) >= -STRAIGHT - rounding / width
        };
        self.boundary_part_count() == 1 && self.ridges().chunk_by(|a, b| a.index == b.index).all(is_convex)
    }

    /// Holes in 2D, by Euler's formula, which also counts those that touch another rim at a vertex; cavities in 3D.
    pub(in crate::mesh) fn hole_count(&self) -> usize {
        if self.dimension == 3 {
            return self.boundary_part_count().saturating_sub(self.piece_count);
        }
        let mut parts = DisjointSets::new(self.vertices.len());
        self.edges.iter().for_each(|&[a, b]| parts.join(a, b));
        (parts.count() + self.edges.len()).saturating_sub(self.vertices.len() + self.cell_count())
    }

    /// The number of connected parts of the boundary.
    fn boundary_part_count(&self) -> usize {
        let mut parts = DisjointSets::new(self.boundary_facets.len());
        for pair in self.ridges().windows(2).filter(|pair| pair[0].index == pair[1].index) {
            parts.join(pair[0].facet, pair[1].facet);
        }
        parts.count()
    }

    pub(crate) fn outward_area_vector(&self, face: OrientedFace) -> Point {
        self.polygon_area_vector(face.polygon) * if face.outward { 1.0 } else { -1.0 }
    }

    /// The outward normal of the boundary facet at `position`, times its measure.
    pub(crate) fn boundary_area_vector(&self, position: usize) -> Point {
        let facet = self.boundary_facets[position];
        let vector = match self.dimension {
            2 => (self.vertices[self.edges[facet][1]] - self.vertices[self.edges[facet][0]]).cross(&Point::z()),
            _ => self.polygon_area_vector(facet),
        };
        vector * self.boundary_sign(position)
    }

    /// 1 if the facet's own order of vertices gives the outward normal, and −1 if not.
    pub(in crate::mesh) fn boundary_sign(&self, position: usize) -> f64 {
        let (facet, cell) = (self.boundary_facets[position], self.boundary_cells[position]);
        let outward = match self.dimension {
            2 => sides(self.cell_vertices(cell)).any(|side| side == self.edges[facet]),
            _ => self.cell_faces(cell).contains(&OrientedFace { polygon: facet, outward: true }),
        };
        if outward { 1.0 } else { -1.0 }
    }

    fn ridges(&self) -> Vec<Ridge> {
        let mut ridges = Vec::new();
        for (position, &facet) in self.boundary_facets.iter().enumerate() {
            let sign = self.boundary_sign(position);
            let mut add = |index, axis: Point| ridges.push(Ridge { index, facet: position, axis: axis * sign });
            if self.dimension == 2 {
                add(self.edges[facet][0], -Point::z());
                add(self.edges[facet][1], Point::z());
            } else {
                for (&edge, [a, b]) in self.polygon_edges(facet).iter().zip(sides(self.polygon_vertices(facet))) {
                    add(edge, (self.vertices[b] - self.vertices[a]).normalize());
                }
            }
        }
        ridges.sort_by_key(|ridge| ridge.index);
        ridges
    }
}
