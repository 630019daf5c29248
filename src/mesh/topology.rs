//! The mesh itself: vertices, edges, polygons and polyhedra, and what joins them.

use std::sync::OnceLock;

use super::geometry::{BoxTree, Shape};
use super::lists::Lists;

/// A position. In two dimensions z = 0.
pub(crate) type Point = nalgebra::Vector3<f64>;

/// A face as one of its polyhedra sees it.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct OrientedFace {
    /// The index of the polygon.
    pub polygon: usize,
    /// Whether the polygon's right-hand normal points out of the polyhedron.
    pub outward: bool,
}

/// Boundary facets that a mesh file names together, as Gmsh's physical groups do.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct BoundaryGroup {
    pub tag: i64,
    pub name: Option<String>,
    /// Those of [`Mesh::boundary_facets`] that are in the group, in increasing order. A group inside the domain has none.
    pub facets: Vec<usize>,
}

/// A conforming mesh. Polygons are its cells in 2D, counter-clockwise, and its flat faces in 3D.
#[derive(Clone, Debug)]
pub(crate) struct Mesh {
    pub(super) dimension: usize,
    pub(super) vertices: Vec<Point>,
    pub(super) edges: Vec<[usize; 2]>,
    pub(super) polygons: Lists<usize>,
    /// Laid out like the items of `polygons`.
    pub(super) polygon_edges: Vec<usize>,
    /// Empty in 2D, like `polyhedron_vertices`.
    pub(super) polyhedra: Lists<OrientedFace>,
    pub(super) polyhedron_vertices: Lists<usize>,
    pub(super) boundary_facets: Vec<usize>,
    /// The cell of each boundary facet.
    pub(super) boundary_cells: Vec<usize>,
    pub(super) boundary_groups: Vec<BoundaryGroup>,
    pub(super) shapes: Vec<Shape>,
    pub(super) piece_count: usize,
    pub(super) cell_tree: OnceLock<BoxTree>,
}

impl Mesh {
    pub(crate) fn dimension(&self) -> usize {
        self.dimension
    }

    pub(crate) fn vertices(&self) -> &[Point] {
        &self.vertices
    }

    /// The two vertices of each edge, the lower index first.
    pub(crate) fn edges(&self) -> &[[usize; 2]] {
        &self.edges
    }

    pub(crate) fn polygon_count(&self) -> usize {
        self.polygons.len()
    }

    pub(crate) fn polygon_vertices(&self, polygon: usize) -> &[usize] {
        &self.polygons[polygon]
    }

    /// Edge i joins the polygon's vertices i and i + 1.
    pub(crate) fn polygon_edges(&self, polygon: usize) -> &[usize] {
        &self.polygon_edges[self.polygons.range(polygon)]
    }

    pub(crate) fn cell_count(&self) -> usize {
        self.shapes.len()
    }

    /// The faces of a polyhedron; none in 2D.
    pub(crate) fn cell_faces(&self, cell: usize) -> &[OrientedFace] {
        if self.dimension == 2 { &[] } else { &self.polyhedra[cell] }
    }

    /// Counter-clockwise in 2D, in increasing order in 3D.
    pub(crate) fn cell_vertices(&self, cell: usize) -> &[usize] {
        if self.dimension == 2 { &self.polygons[cell] } else { &self.polyhedron_vertices[cell] }
    }

    /// The edges in 2D, or polygons in 3D, that belong to one cell only, in increasing order.
    pub(crate) fn boundary_facets(&self) -> &[usize] {
        &self.boundary_facets
    }

    /// The file's groups of edges in 2D, or of faces in 3D, by increasing tag.
    pub(crate) fn boundary_groups(&self) -> &[BoundaryGroup] {
        &self.boundary_groups
    }

    /// The vertices of a face, turning about its outward normal.
    pub(super) fn outward_cycle(&self, face: OrientedFace) -> Vec<usize> {
        let mut cycle = self.polygons[face.polygon].to_vec();
        if !face.outward {
            cycle.reverse();
        }
        cycle
    }

    /// The vertices of an edge in 2D, or of a polygon in 3D.
    pub(crate) fn facet_vertices(&self, facet: usize) -> &[usize] {
        if self.dimension == 2 { &self.edges[facet] } else { &self.polygons[facet] }
    }

    /// The cell of the facet at `position` in [`Self::boundary_facets`].
    pub(crate) fn boundary_cell(&self, position: usize) -> usize {
        self.boundary_cells[position]
    }
}
