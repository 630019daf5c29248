//! Whether points lie in one plane.

use super::Bounds;
use crate::mesh::topology::Point;

/// How far a vertex may stand from the plane, over the size of the mesh: six significant digits are common.
const FLAT: f64 = 1e-5;

/// The plane through three points that are far apart, and the point farthest from it.
pub(in crate::mesh) struct PlaneFit {
    /// A unit vector that does not point down.
    pub normal: Point,
    pub farthest: Point,
    pub distance: f64,
}

impl PlaneFit {
    /// There is none if the points lie on a line.
    pub fn of(points: &[Point]) -> Option<Self> {
        let origin = *points.first()?;
        let farthest_by = |distance: &dyn Fn(Point) -> f64| {
            let offsets = points.iter().map(|point| point - origin);
            offsets.max_by(|&a, &b| distance(a).total_cmp(&distance(b)))
        };
        let along = farthest_by(&|offset| offset.norm())?;
        let normal = along.cross(&farthest_by(&|offset| offset.cross(&along).norm())?);
        let normal = (normal * normal.z.signum()).try_normalize(0.0)?;
        let highest = farthest_by(&|offset| offset.dot(&normal).abs())?;
        Some(Self { normal, farthest: origin + highest, distance: highest.dot(&normal).abs() })
    }
}

/// How far from their plane the vertices of a flat mesh within these bounds may be.
pub(in crate::mesh) fn flatness_tolerance(bounds: &Bounds) -> f64 {
    FLAT * bounds.size().max() + bounds.resolution()
}

pub(in crate::mesh) fn is_flat(points: &[Point]) -> bool {
    let tolerance = flatness_tolerance(&Bounds::of(points.iter().copied()));
    PlaneFit::of(points).is_none_or(|plane| plane.distance <= tolerance)
}
