//! Measurements of a mesh. Sums are taken about a vertex of the cell, so that an offset costs no accuracy.

mod boundary;
mod box_tree;
mod locate;
mod plane;
mod polygon;
mod star;

pub(super) use box_tree::{Bounds, BoxTree};
pub(super) use locate::distance_to_facet;
pub(super) use plane::{PlaneFit, flatness_tolerance, is_flat};
pub(crate) use polygon::Polygon;
pub(super) use polygon::{distance_to_segment, segments_cross};

use super::topology::{Mesh, OrientedFace, Point};

/// What is measured once for every cell.
#[derive(Clone, Copy, Debug)]
pub(super) struct Shape {
    /// Negative while the cell is still inside out.
    pub measure: f64,
    pub centroid: Point,
    pub diameter: f64,
}

/// The positions of some of the vertices.
pub(super) fn gather(vertices: &[Point], indices: &[usize]) -> Vec<Point> {
    indices.iter().map(|&index| vertices[index]).collect()
}

/// The squared distance of every pair of points.
pub(super) fn squared_distances(points: &[Point]) -> impl Iterator<Item = f64> {
    points.iter().enumerate().flat_map(|(i, a)| points[..i].iter().map(move |b| (a - b).norm_squared()))
}

pub(super) fn diameter(points: &[Point]) -> f64 {
    squared_distances(points).fold(0.0, f64::max).sqrt()
}

/// The signed area and the centroid of a polygon in the plane z = 0.
pub(super) fn area_and_centroid(corners: &[Point]) -> (f64, Point) {
    let (mut area, mut moment) = (0.0, Point::zeros());
    for pair in corners[1..].windows(2) {
        let (a, b) = (pair[0] - corners[0], pair[1] - corners[0]);
        let weight = a.x * b.y - a.y * b.x;
        area += weight;
        moment += (a + b) * weight;
    }
    (area / 2.0, corners[0] + moment / (3.0 * area))
}

/// The signed volume and the centroid of what the triangles enclose, by cones from `apex`.
pub(super) fn volume_and_centroid(apex: Point, triangles: impl Iterator<Item = [Point; 3]>) -> (f64, Point) {
    let (mut volume, mut moment) = (0.0, Point::zeros());
    for [a, b, c] in triangles.map(|triangle| triangle.map(|corner| corner - apex)) {
        let weight = a.cross(&b).dot(&c);
        volume += weight;
        moment += (a + b + c) * weight;
    }
    (volume / 6.0, apex + moment / (4.0 * volume))
}

/// Signed triangles that add up to a polygon, convex or not.
pub(super) fn fan<T: Copy>(cycle: &[T]) -> impl Iterator<Item = [T; 3]> {
    cycle[1..].windows(2).map(|pair| [cycle[0], pair[0], pair[1]])
}

/// The right-hand normal of a cycle, times its area. Any surface that the cycle bounds has the same.
pub(super) fn area_vector(vertices: &[Point], cycle: &[usize]) -> Point {
    let triangles = fan(cycle).map(|triangle| triangle.map(|v| vertices[v]));
    triangles.map(|[a, b, c]| (b - a).cross(&(c - a))).sum::<Point>() / 2.0
}

impl OrientedFace {
    /// Turns a triangle of the face so that its normal points outward.
    pub(super) fn turn_outward<T>(self, [a, b, c]: [T; 3]) -> [T; 3] {
        if self.outward { [a, b, c] } else { [a, c, b] }
    }
}

impl Mesh {
    /// Triangles that tile the polygon and turn the same way.
    pub(crate) fn polygon_triangles(&self, polygon: usize) -> Vec<[usize; 3]> {
        match *self.polygon_vertices(polygon) {
            [a, b, c] => vec![[a, b, c]],
            ref cycle => {
                let triangles = Polygon::new(&gather(&self.vertices, cycle)).triangles();
                triangles.into_iter().map(|triangle| triangle.map(|corner| cycle[corner])).collect()
            }
        }
    }

    /// The right-hand normal, times the area.
    pub(crate) fn polygon_area_vector(&self, polygon: usize) -> Point {
        area_vector(&self.vertices, self.polygon_vertices(polygon))
    }

    /// The positions of [`Self::cell_vertices`].
    pub(crate) fn cell_corners(&self, cell: usize) -> Vec<Point> {
        gather(&self.vertices, self.cell_vertices(cell))
    }

    pub(crate) fn cell_diameter(&self, cell: usize) -> f64 {
        self.shapes[cell].diameter
    }

    pub(crate) fn cell_measure(&self, cell: usize) -> f64 {
        self.shapes[cell].measure
    }

    pub(crate) fn cell_centroid(&self, cell: usize) -> Point {
        self.shapes[cell].centroid
    }

    /// |E| / h_E^(d−1): about the cell's least width.
    pub(super) fn cell_thickness(&self, cell: usize) -> f64 {
        let Shape { measure, diameter, .. } = self.shapes[cell];
        if self.dimension == 2 { measure / diameter } else { measure / (diameter * diameter) }
    }

    /// The area or volume of the domain.
    pub(crate) fn measure(&self) -> f64 {
        self.shapes.iter().map(|shape| shape.measure).sum()
    }

    /// The least and the greatest x, y and z.
    pub(crate) fn extent(&self) -> [[f64; 2]; 3] {
        let Bounds { low, high } = Bounds::of(self.vertices.iter().copied());
        [0, 1, 2].map(|axis| [low[axis], high[axis]])
    }

    /// The mean diameter (Σ|E| h_E² / |Ω|)^½, against which rates are fitted.
    pub(crate) fn h(&self) -> f64 {
        let weighted: f64 = self.shapes.iter().map(|shape| shape.measure * shape.diameter * shape.diameter).sum();
        (weighted / self.measure()).sqrt()
    }

    pub(crate) fn h_max(&self) -> f64 {
        self.shapes.iter().map(|shape| shape.diameter).fold(0.0, f64::max)
    }
}
