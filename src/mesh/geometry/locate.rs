//! Which cell holds a point.

use std::f64::consts::PI;

use super::{Bounds, BoxTree, distance_to_segment, fan};
use crate::mesh::lists::sides;
use crate::mesh::topology::{Mesh, Point};

/// A point this far outside the domain, over the size of a cell, is on its boundary: files round their coordinates.
const ON_BOUNDARY: f64 = 1e-6;

impl Mesh {
    /// A cell that holds the point, its boundary included.
    pub(crate) fn locate(&self, point: &Point) -> Option<usize> {
        let near = self.cells_meeting(&[*point]);
        let touches = |cell: usize| self.is_on_cell_boundary(cell, point, ON_BOUNDARY * self.cell_diameter(cell));
        let enclosing = near.iter().copied().find(|&cell| self.encloses(cell, point));
        enclosing.or_else(|| near.into_iter().find(|&cell| touches(cell)))
    }

    /// The cells whose bounding boxes meet that of the points.
    pub(crate) fn cells_meeting(&self, points: &[Point]) -> Vec<usize> {
        let bounds = |cell| {
            let corners = self.cell_vertices(cell).iter().map(|&vertex| self.vertices[vertex]);
            Bounds::of(corners).widened(ON_BOUNDARY * self.cell_diameter(cell))
        };
        let tree = self.cell_tree.get_or_init(|| BoxTree::new((0..self.cell_count()).map(bounds)));
        tree.meeting(&Bounds::of(points.iter().copied()))
    }

    /// Whether the cell's boundary winds round the point. On the boundary itself either answer may come.
    pub(in crate::mesh) fn encloses(&self, cell: usize, point: &Point) -> bool {
        if self.dimension == 2 {
            let corners = self.cell_corners(cell);
            let crosses_ray = |[a, b]: &[Point; 2]| {
                (a.y > point.y) != (b.y > point.y) && point.x - a.x < (point.y - a.y) / (b.y - a.y) * (b.x - a.x)
            };
            return sides(&corners).filter(crosses_ray).count() % 2 == 1;
        }
        let angles = self.cell_surface(cell).map(|triangle| solid_angle(triangle.map(|v| self.vertices[v] - point)));
        angles.sum::<f64>() > 2.0 * PI
    }

    pub(in crate::mesh) fn is_on_cell_boundary(&self, cell: usize, point: &Point, tolerance: f64) -> bool {
        if self.dimension == 2 {
            let corners = self.cell_corners(cell);
            return sides(&corners).any(|side| distance_to_segment(point, &side) <= tolerance);
        }
        self.cell_surface(cell)
            .any(|triangle| distance_to_triangle(point, triangle.map(|v| self.vertices[v])) <= tolerance)
    }

    /// Outward triangles that tile the surface of a polyhedron.
    pub(in crate::mesh) fn cell_surface(&self, cell: usize) -> impl Iterator<Item = [usize; 3]> {
        let faces = self.cell_faces(cell).iter();
        faces.flat_map(|face| self.polygon_triangles(face.polygon).into_iter().map(|part| face.turn_outward(part)))
    }
}

/// The signed solid angle of a triangle seen from the origin, by Van Oosterom and Strackee's formula.
fn solid_angle([a, b, c]: [Point; 3]) -> f64 {
    let [la, lb, lc] = [a.norm(), b.norm(), c.norm()];
    2.0 * libm::atan2(a.cross(&b).dot(&c), la * lb * lc + a.dot(&b) * lc + b.dot(&c) * la + c.dot(&a) * lb)
}

/// The distance to a segment, or to a convex polygon.
pub(in crate::mesh) fn distance_to_facet(point: &Point, corners: &[Point]) -> f64 {
    if let [a, b] = *corners {
        return distance_to_segment(point, &[a, b]);
    }
    fan(corners).map(|triangle| distance_to_triangle(point, triangle)).fold(f64::INFINITY, f64::min)
}

fn distance_to_triangle(point: &Point, triangle: [Point; 3]) -> f64 {
    let normal = (triangle[1] - triangle[0]).cross(&(triangle[2] - triangle[0])).normalize();
    if sides(&triangle).all(|[a, b]| (b - a).cross(&(point - a)).dot(&normal) >= 0.0) {
        return (point - triangle[0]).dot(&normal).abs();
    }
    sides(&triangle).map(|side| distance_to_segment(point, &side)).fold(f64::INFINITY, f64::min)
}
