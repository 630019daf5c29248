//! The mesh itself: vertices, edges, polygons and polyhedra, and what joins them.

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

/// A conforming mesh. Polygons are its cells in 2D, counter-clockwise, and its flat faces in 3D.
#[derive(Clone, Debug)]
pub(crate) struct Mesh {
    dimension: usize,
    vertices: Vec<Point>,
}

impl Mesh {
    pub(crate) fn dimension(&self) -> usize {
        self.dimension
    }

    pub(crate) fn vertices(&self) -> &[Point] {
        &self.vertices
    }
}
