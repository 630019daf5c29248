//! Lays a flat mesh in the plane z = 0, keeping every length.

use super::Draft;
use super::groups::TaggedFacet;
use crate::error::{Error, Result};
use crate::mesh::geometry::{PlaneFit, flatness_tolerance};
use crate::mesh::show::show;
use crate::mesh::topology::Point;

impl Draft {
    /// The tagged edges move with the mesh.
    pub(super) fn flatten(&mut self, tagged: &mut [TaggedFacet]) -> Result<()> {
        let bounds = self.bounds();
        let tolerance = flatness_tolerance(&bounds);
        let thinnest = (0..3).rev().min_by(|&a, &b| bounds.size()[a].total_cmp(&bounds.size()[b])).unwrap_or(2);
        let [across, up] = if bounds.size()[thinnest] <= tolerance {
            let is_shifted = bounds.low[thinnest].abs().max(bounds.high[thinnest].abs()) > bounds.round_off();
            self.axes_beside(thinnest, is_shifted)
        } else {
            self.axes_of_tilted_plane(tolerance)?
        };
        for point in self.vertices.iter_mut().chain(tagged.iter_mut().flat_map(|edge| &mut edge.corners)) {
            *point = Point::new(point.dot(&across), point.dot(&up), 0.0);
        }
        Ok(())
    }

    /// The two axes other than the one along which the mesh is `constant`.
    fn axes_beside(&mut self, constant: usize, is_shifted: bool) -> [Point; 2] {
        let kept = [[1, 2], [0, 2], [0, 1]][constant];
        if constant != 2 || is_shifted {
            let [name, x, y] = [constant, kept[0], kept[1]].map(|axis| ["x", "y", "z"][axis]);
            self.notes.push(format!("the mesh lies in a plane of constant {name}; its ({x}, {y}) is taken as (x, y)"));
        }
        kept.map(|axis| Point::ith(axis, 1.0))
    }

    /// The axes that the least rotation of the plane takes to x and y.
    fn axes_of_tilted_plane(&mut self, tolerance: f64) -> Result<[Point; 2]> {
        let Some(PlaneFit { normal, farthest, distance }) = PlaneFit::of(&self.vertices) else {
            return Err(self.cells[0].label.error("has no area: the whole mesh lies on a line"));
        };
        if distance > tolerance {
            let place = show(&farthest, 3);
            let cause =
                format!("the polygons are not in one plane: the vertex at {place} stands {distance:.2e} from it");
            return Err(Error::new(cause).with_help(
                "curved surfaces cannot be solved on: set z = 0 for a 2D problem, or mesh the volume for a 3D one",
            ));
        }
        self.notes.push(format!("turned the mesh from the plane with normal {} into z = 0", show(&normal, 3)));
        Ok([0, 1].map(|axis| Point::ith(axis, 1.0) - (normal + Point::z()) * normal[axis] / (1.0 + normal.z)))
    }
}
