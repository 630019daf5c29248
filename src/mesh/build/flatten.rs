//! Lays a flat mesh in the plane z = 0, keeping every length.

use super::Draft;
use crate::error::{Error, Result};
use crate::mesh::show::show;
use crate::mesh::topology::Point;

/// How far a vertex may stand from the plane, over the size of the mesh: six significant digits are common.
const FLAT: f64 = 1e-5;

impl Draft {
    pub(super) fn flatten(&mut self) -> Result<()> {
        let bounds = self.bounds();
        let tolerance = FLAT * bounds.size().max() + bounds.resolution();
        let thinnest = (0..3).rev().min_by(|&a, &b| bounds.size()[a].total_cmp(&bounds.size()[b])).unwrap_or(2);
        let [across, up] = if bounds.size()[thinnest] <= tolerance {
            self.axes_beside(thinnest, bounds.low[thinnest].abs().max(bounds.high[thinnest].abs()) > bounds.round_off())
        } else {
            self.axes_of_tilted_plane(tolerance)?
        };
        for vertex in &mut self.vertices {
            *vertex = Point::new(vertex.dot(&across), vertex.dot(&up), 0.0);
        }
        Ok(())
    }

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
        let origin = self.vertices[0];
        let farthest = |distance: &dyn Fn(Point) -> f64| {
            let offsets = self.vertices.iter().map(|vertex| vertex - origin);
            offsets.max_by(|&a, &b| distance(a).total_cmp(&distance(b))).unwrap_or_default()
        };
        let along = farthest(&|offset| offset.norm());
        let normal = along.cross(&farthest(&|offset| offset.cross(&along).norm()));
        let Some(normal) = (normal * normal.z.signum()).try_normalize(0.0) else {
            return Err(self.cells[0].label.error("has no area: the whole mesh lies on a line"));
        };
        let highest = farthest(&|offset| offset.dot(&normal).abs());
        if highest.dot(&normal).abs() > tolerance {
            let (place, height) = (show(&(origin + highest), 3), highest.dot(&normal).abs());
            let cause = format!("the polygons are not in one plane: the vertex at {place} stands {height:.2e} from it");
            return Err(Error::new(cause).with_help(
                "curved surfaces cannot be solved on: set z = 0 for a 2D problem, or mesh the volume for a 3D one",
            ));
        }
        self.notes.push(format!("turned the mesh from the plane with normal {} into z = 0", show(&normal, 3)));
        Ok([0, 1].map(|axis| Point::ith(axis, 1.0) - (normal + Point::z()) * normal[axis] / (1.0 + normal.z)))
    }
}
