//! The largest ball from every point of which a whole cell is seen.
//!
//! With facets nᵢ·x = bᵢ and unit outward normals, it solves the linear programme: maximise ρ subject to nᵢ·x + ρ ≤ bᵢ.
//! Lengths are taken from the centroid, in units of the diameter.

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
            let corners = self.cell_corners(cell);
            return sides(&corners).map(|[a, b]| plane(a, (b - a).cross(&Point::z()))).collect();
        }
        let corner = |polygon| self.vertices[self.polygon_vertices(polygon)[0]];
        self.cell_faces(cell).iter().map(|&face| plane(corner(face.polygon), self.outward_area_vector(face))).collect()
    }
}

/// The unknowns, all non-negative: x⁺, x⁻ with x = x⁺ − x⁻, and what ρ gains on its value at x = 0.
const UNKNOWNS: usize = 7;
/// The last column of the tableau holds the value of each row's variable.
const VALUE: usize = UNKNOWNS;
const LEAST_PIVOT: f64 = 1e-9;
/// The simplex method takes a few pivots for each constraint. Only round-off could make it take this many.
const MOST_PIVOTS_PER_ROW: usize = 20;

/// The centre and the radius, by the simplex method from x = 0.
fn largest_ball(planes: &[Plane]) -> (Point, f64) {
    let clearance = |centre: Point| {
        planes.iter().map(|plane| plane.distance - plane.normal.dot(&centre)).fold(f64::INFINITY, f64::min)
    };
    let mut tableau = Tableau::new(planes, clearance(Point::zeros()));
    for _ in 0..MOST_PIVOTS_PER_ROW * tableau.rows.len() {
        let Some((row, column)) = tableau.pivot() else { break };
        tableau.exchange(row, column);
    }
    let centre = Point::from_fn(|axis, _| tableau.value(axis) - tableau.value(axis + 3));
    (centre, clearance(centre))
}

/// The variables are the unknowns, then a slack for each plane.
struct Tableau {
    /// One for each plane, and last the objective.
    rows: Vec<[f64; UNKNOWNS + 1]>,
    /// The variable of each plane's row.
    basic: Vec<usize>,
    /// The variable of each column, which is 0.
    non_basic: [usize; UNKNOWNS],
}

impl Tableau {
    /// Starts from the ball of this `radius` about x = 0.
    fn new(planes: &[Plane], radius: f64) -> Self {
        let row = |Plane { normal: n, distance }: &Plane| [n.x, n.y, n.z, -n.x, -n.y, -n.z, 1.0, distance - radius];
        let objective = [0.0, 0.0, 0.0, 0.0, 0.0, 0.0, -1.0, 0.0];
        Self {
            rows: planes.iter().map(row).chain([objective]).collect(),
            basic: (UNKNOWNS..UNKNOWNS + planes.len()).collect(),
            non_basic: std::array::from_fn(|unknown| unknown),
        }
    }

    /// The next row and column by Bland's rule, which cannot cycle. There are none at the optimum.
    fn pivot(&self) -> Option<(usize, usize)> {
        let (objective, rows) = self.rows.split_last()?;
        let improving = (0..UNKNOWNS).filter(|&column| objective[column] < -LEAST_PIVOT);
        let column = improving.min_by_key(|&column| self.non_basic[column])?;
        let room = |row: usize| rows[row][VALUE].max(0.0) / rows[row][column];
        let binding = (0..rows.len()).filter(|&row| rows[row][column] > LEAST_PIVOT);
        let row = binding.min_by(|&a, &b| room(a).total_cmp(&room(b)).then(self.basic[a].cmp(&self.basic[b])))?;
        Some((row, column))
    }

    fn exchange(&mut self, pivot_row: usize, column: usize) {
        let pivot = std::mem::replace(&mut self.rows[pivot_row][column], 1.0);
        let scaled = self.rows[pivot_row].map(|entry| entry / pivot);
        for row in &mut self.rows {
            let factor = std::mem::take(&mut row[column]);
            row.iter_mut().zip(scaled).for_each(|(entry, step)| *entry -= factor * step);
        }
        self.rows[pivot_row] = scaled;
        std::mem::swap(&mut self.basic[pivot_row], &mut self.non_basic[column]);
    }

    fn value(&self, variable: usize) -> f64 {
        self.basic.iter().position(|&basic| basic == variable).map_or(0.0, |row| self.rows[row][VALUE])
    }
}
