//! Convex cells, cut out of the unit square or cube by one plane after another.

use crate::mesh::geometry::{area_and_centroid, fan, volume_and_centroid};
use crate::mesh::lists::{Lists, sides};
use crate::mesh::topology::Point;

pub(super) trait ConvexCell: Default {
    const DIMENSION: usize;

    /// Starts again from the whole square or cube.
    fn reset(&mut self);
    /// Keeps the part where `height`, an affine function, is not positive.
    fn clip(&mut self, height: impl Fn(&Point) -> f64);
    fn corners(&self) -> &[Point];
    /// The polygon, or the faces, as positions in `corners`.
    fn cycles(&self) -> Lists<usize>;
    fn centroid(&self) -> Point;
}

/// Where the height is zero. A coordinate that both ends share, such as a wall's, is kept exactly.
fn crossing(from: Point, from_height: f64, to: Point, to_height: f64) -> Point {
    from + (to - from) * (from_height / (from_height - to_height))
}

#[derive(Default)]
pub(super) struct ConvexPolygon {
    corners: Vec<Point>,
    spare: Vec<Point>,
}

impl ConvexCell for ConvexPolygon {
    const DIMENSION: usize = 2;

    fn reset(&mut self) {
        self.corners.clear();
        self.corners.extend([Point::zeros(), Point::x(), Point::new(1.0, 1.0, 0.0), Point::y()]);
    }

    fn clip(&mut self, height: impl Fn(&Point) -> f64) {
        if self.corners.iter().all(|corner| height(corner) <= 0.0) {
            return;
        }
        self.spare.clear();
        for [from, to] in sides(&self.corners) {
            let (from_height, to_height) = (height(&from), height(&to));
            if from_height <= 0.0 {
                self.spare.push(from);
            }
            if (from_height <= 0.0) != (to_height <= 0.0) {
                self.spare.push(crossing(from, from_height, to, to_height));
            }
        }
        std::mem::swap(&mut self.corners, &mut self.spare);
    }

    fn corners(&self) -> &[Point] {
        &self.corners
    }

    fn cycles(&self) -> Lists<usize> {
        std::iter::once(0..self.corners.len()).collect()
    }

    fn centroid(&self) -> Point {
        area_and_centroid(&self.corners).1
    }
}

/// Each corner lies in three planes, listed in turn round it. An edge is a pair of planes (a, b) at one end and (b, a)
/// at the other, so clipping needs no geometry to stay consistent.
#[derive(Default)]
pub(super) struct ConvexPolyhedron {
    corners: Vec<Point>,
    planes: Vec<[usize; 3]>,
    plane_count: usize,
    cut_off: Vec<(Point, [usize; 3])>,
}

/// The plane after `plane` round a corner, if the corner lies in it.
fn after(planes: [usize; 3], plane: usize) -> Option<usize> {
    planes.iter().position(|&other| other == plane).map(|at| planes[(at + 1) % 3])
}

impl ConvexCell for ConvexPolyhedron {
    const DIMENSION: usize = 3;

    fn reset(&mut self) {
        self.corners.clear();
        self.planes.clear();
        self.plane_count = 6;
        for [x, y, z] in (0..8).map(|corner: usize| [corner & 1, corner >> 1 & 1, corner >> 2]) {
            self.corners.push(Point::new(x as f64, y as f64, z as f64));
            self.planes.push(if (x + y + z) % 2 == 0 { [x, 2 + y, 4 + z] } else { [x, 4 + z, 2 + y] });
        }
    }

    fn clip(&mut self, height: impl Fn(&Point) -> f64) {
        self.cut_off.clear();
        for corner in (0..self.corners.len()).rev() {
            if height(&self.corners[corner]) > 0.0 {
                self.cut_off.push((self.corners.swap_remove(corner), self.planes.swap_remove(corner)));
            }
        }
        // Each edge from a lost corner to a kept one gets a new corner, on the new plane.
        let kept = self.corners.len();
        for &(lost, planes) in &self.cut_off {
            for [a, b] in sides(&planes) {
                if let Some(end) = self.planes[..kept].iter().position(|&other| after(other, b) == Some(a)) {
                    self.corners.push(crossing(self.corners[end], height(&self.corners[end]), lost, height(&lost)));
                    self.planes.push([a, b, self.plane_count]);
                }
            }
        }
        self.plane_count += usize::from(!self.cut_off.is_empty());
    }

    fn corners(&self) -> &[Point] {
        &self.corners
    }

    fn cycles(&self) -> Lists<usize> {
        let mut faces = Lists::new();
        let mut face: Vec<(usize, usize)> = Vec::new();
        for plane in 0..self.plane_count {
            face.clear();
            face.extend(
                self.planes.iter().enumerate().filter_map(|(corner, &planes)| Some((corner, after(planes, plane)?))),
            );
            // Puts the corners in turn: the next is the one at the other end of the edge along the plane `beside`.
            for placed in 1..face.len() {
                let beside = face[placed - 1].1;
                let follows = |&at: &usize| after(self.planes[face[at].0], beside) == Some(plane);
                let next = (placed..face.len()).find(follows).unwrap_or(placed);
                face.swap(placed, next);
            }
            if !face.is_empty() {
                faces.push(face.iter().map(|&(corner, _)| corner));
            }
        }
        faces
    }

    fn centroid(&self) -> Point {
        let faces = self.cycles();
        let triangles = faces.iter().flat_map(fan).map(|triangle| triangle.map(|corner| self.corners[corner]));
        volume_and_centroid(self.corners[0], triangles).1
    }
}
