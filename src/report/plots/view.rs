//! The map from a mesh's coordinates to a panel, which keeps proportions.

use crate::mesh::{Mesh, Point};
use crate::report::figure::Spot;

/// A parallel projection that fits a mesh into a square.
pub(super) struct View {
    right: Point,
    down: Point,
    origin: Spot,
    /// Points to a unit of length.
    pub scale: f64,
    /// The size of the mesh's image.
    pub size: Spot,
}

impl View {
    /// Looks down the z axis.
    pub fn from_above(mesh: &Mesh, side: f64) -> Self {
        Self::new(mesh, Point::x(), -Point::y(), side)
    }

    /// From above for a flat mesh, and for a solid one from a side that shows three faces of a cube, with z upwards.
    pub fn of(mesh: &Mesh, side: f64) -> Self {
        if mesh.dimension() == 2 {
            return Self::from_above(mesh, side);
        }
        let eye = Point::new(0.52, -0.74, 0.43).normalize();
        let right = Point::z().cross(&eye).normalize();
        Self::new(mesh, right, right.cross(&eye), side)
    }

    fn new(mesh: &Mesh, right: Point, down: Point, side: f64) -> Self {
        let images = || mesh.vertices().iter().map(|vertex| Spot::new(vertex.dot(&right), vertex.dot(&down)));
        let origin = images().fold(Spot::repeat(f64::INFINITY), |low, image| low.inf(&image));
        let extent = images().fold(Spot::zeros(), |extent, image| extent.sup(&(image - origin)));
        let scale = side / extent.max();
        Self { right, down, origin, scale, size: extent * scale }
    }

    pub fn spot(&self, point: &Point) -> Spot {
        (Spot::new(point.dot(&self.right), point.dot(&self.down)) - self.origin) * self.scale
    }

    /// The unit vector towards the viewer.
    pub fn eye(&self) -> Point {
        self.down.cross(&self.right)
    }
}
