//! The largest ball from every point of which a whole cell is seen.
//!
//! With facets nᵢ·x = bᵢ and unit outward normals, it solves the linear programme: maximise ρ subject to nᵢ·x + ρ ≤ bᵢ.
//! Lengths are taken from the centroid, in units of the diameter.

use super::gather;
use crate::mesh::lists::sides;
use crate::mesh::topology::{Mesh, Point};

/// A ball smaller than this is no ball.
const LEAST_RADIUS: f64 = 1e-10;
/// The centroid serves as a centre if it keeps this far from the plane of every facet.
const CENTROID_CLEARANCE: f64 = 1e-3;

struct Plane {
    normal: Point,
    distance: f64,
}

impl Mesh {
    /// A point inside the cell that sees all of it, if there is one.
    pub(crate) fn star_centre(&self, cell: usize) -> Option<Point> {
        let planes = self.facet_planes(cell);
        if planes.iter().all(|plane| plane.distance > CENTROID_CLEARANCE) {
            return Some(self.cell_centroid(cell));
        }
        let (centre, radius) = largest_ball(&planes);
        (radius > LEAST_RADIUS).then(|| self.cell_centroid(cell) + centre * self.cell_diameter(cell))
    }

    /// The radius of the largest ball for which the cell is star-shaped, over its diameter; 0 if there is none.
    pub(in crate::mesh) fn star_ratio(&self, cell: usize) -> f64 {
        let (_, radius) = largest_ball(&self.facet_planes(cell));
        if radius > LEAST_RADIUS { radius } else { 0.0 }
    }

    fn facet_planes(&self, cell: usize) -> Vec<Plane> {
        let plane = |through: Point, normal: Point| {
            let normal = normal.normalize();
            Plane { normal, distance: normal.dot(&(through - self.cell_centroid(cell))) / self.cell_diameter(cell) }
        };
        if self.dimension == 2 {
            let corners = gather(&self.vertices, self.cell_vertices(cell));
            return sides(&corners).map(|[a, b]| plane(a, (b - a).cross(&Point::z()))).collect();
        }
        let corner = |polygon| self.vertices[self.polygon_vertices(polygon)[0]];
        self.cell_faces(cell).iter().map(|&face| plane(corner(face.polygon), self.outward_area_vector(face))).collect()
    }
}

/// The unknowns, all non-negative: x⁺, x⁻ with x = x⁺ − x⁻, and what ρ gains on its value at x = 0.
const UNKNOWNS: usize = 7;
const LEAST_PIVOT: f64 = 1e-9;

/// The simplex method from x = 0, with Bland's rule against cycling.
fn largest_ball(planes: &[Plane]) -> (Point, f64) {
    let clearance = |centre: Point| {
        planes.iter().map(|plane| plane.distance - plane.normal.dot(&centre)).fold(f64::INFINITY, f64::min)
    };
    let start = clearance(Point::zeros());
    let row = |Plane { normal: n, distance }: &Plane| [n.x, n.y, n.z, -n.x, -n.y, -n.z, 1.0, distance - start];
    let mut rows: Vec<[f64; UNKNOWNS + 1]> = planes.iter().map(row).collect();
    let objective = rows.len();
    rows.push([0.0, 0.0, 0.0, 0.0, 0.0, 0.0, -1.0, 0.0]);
    let mut at_zero: [usize; UNKNOWNS] = std::array::from_fn(|unknown| unknown);
    let mut basic: Vec<usize> = (UNKNOWNS..UNKNOWNS + objective).collect();
    for _ in 0..20 * rows.len() {
        let improving = (0..UNKNOWNS).filter(|&column| rows[objective][column] < -LEAST_PIVOT);
        let Some(column) = improving.min_by_key(|&column| at_zero[column]) else { break };
        let room = |row: usize| rows[row][UNKNOWNS].max(0.0) / rows[row][column];
        let binding = (0..objective).filter(|&row| rows[row][column] > LEAST_PIVOT);
        let Some(row) = binding.min_by(|&a, &b| room(a).total_cmp(&room(b)).then(basic[a].cmp(&basic[b]))) else {
            break;
        };
        exchange(&mut rows, row, column);
        std::mem::swap(&mut basic[row], &mut at_zero[column]);
    }
    let value = |unknown| basic.iter().position(|&other| other == unknown).map_or(0.0, |row| rows[row][UNKNOWNS]);
    let centre = Point::from_fn(|axis, _| value(axis) - value(axis + 3));
    (centre, clearance(centre))
}

fn exchange(rows: &mut [[f64; UNKNOWNS + 1]], pivot_row: usize, column: usize) {
    let pivot = std::mem::replace(&mut rows[pivot_row][column], 1.0);
    let scaled = rows[pivot_row].map(|entry| entry / pivot);
    for row in rows.iter_mut() {
        let factor = std::mem::take(&mut row[column]);
        row.iter_mut().zip(scaled).for_each(|(entry, step)| *entry -= factor * step);
    }
    rows[pivot_row] = scaled;
}
