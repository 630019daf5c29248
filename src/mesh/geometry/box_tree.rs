//! A tree of bounding boxes, which finds what is near a place however unevenly the mesh is graded.

use rstar::primitives::{GeomWithData, Rectangle};
use rstar::{AABB, RTree};

use crate::mesh::topology::Point;

/// A box with sides along the axes.
#[derive(Clone, Copy, Debug)]
pub(in crate::mesh) struct Bounds {
    pub low: Point,
    pub high: Point,
}

impl Bounds {
    pub fn of(points: impl IntoIterator<Item = Point>) -> Self {
        let empty = Self { low: Point::repeat(f64::INFINITY), high: Point::repeat(f64::NEG_INFINITY) };
        points.into_iter().fold(empty, |all, point| Self {
            low: all.low.zip_map(&point, f64::min),
            high: all.high.zip_map(&point, f64::max),
        })
    }

    pub fn widened(self, margin: f64) -> Self {
        Self { low: self.low.add_scalar(-margin), high: self.high.add_scalar(margin) }
    }

    pub fn size(&self) -> Point {
        self.high - self.low
    }

    /// The least length that floating point can tell from zero within the box.
    pub fn resolution(&self) -> f64 {
        4.0 * f64::EPSILON * self.low.amax().max(self.high.amax())
    }

    /// The length below which a distance is put down to the round-off of the program that made the mesh.
    pub fn round_off(&self) -> f64 {
        1e-12 * self.size().max() + self.resolution()
    }

    fn envelope(&self) -> AABB<[f64; 3]> {
        AABB::from_corners(self.low.into(), self.high.into())
    }
}

/// Boxes, numbered in the order they were given.
#[derive(Clone, Debug)]
pub(in crate::mesh) struct BoxTree(RTree<GeomWithData<Rectangle<[f64; 3]>, usize>>);

impl BoxTree {
    pub fn new(boxes: impl Iterator<Item = Bounds>) -> Self {
        let numbered = boxes.enumerate().map(|(index, bounds)| GeomWithData::new(bounds.envelope().into(), index));
        Self(RTree::bulk_load(numbered.collect()))
    }

    /// The indices of the boxes that meet `region`, in increasing order.
    pub fn meeting(&self, region: &Bounds) -> Vec<usize> {
        if region.size().iter().any(|side| side.is_nan()) {
            return Vec::new();
        }
        let mut found: Vec<usize> =
            self.0.locate_in_envelope_intersecting(region.envelope()).map(|item| item.data).collect();
        found.sort_unstable();
        found
    }
}
