//! Quadrature on polygons and polyhedra: Gauss rules mapped onto quadrilaterals, triangles and cones.

use crate::mesh::{Mesh, OrientedFace, Point};
use crate::wave::legendre::gauss;
use crate::wave::linalg::Matrix;

/// A rule for the mean over a cell or face. Its points are offsets from a vertex, so that a far-off mesh loses no digits.
pub(super) struct Rule {
    pub origin: Point,
    pub offsets: Vec<Point>,
    /// They add up to 1.
    pub weights: Vec<f64>,
}

/// Flatness below this, relative to the size, is taken for round-off.
const FLAT: f64 = 1e-12;

/// The degree to which formulas are integrated. It changes the errors by about 1e-9 of their value, and 2k by percents.
pub(super) fn data_degree(k: usize) -> usize {
    2 * k + 4
}

impl Rule {
    /// The rule for formulas on a cell with elements of degree k.
    pub(super) fn for_data(mesh: &Mesh, cell: usize, k: usize) -> Self {
        Self::on_cell(mesh, cell, data_degree(k))
    }

    /// A rule that is exact for polynomials up to `degree`.
    pub(super) fn on_cell(mesh: &Mesh, cell: usize, degree: usize) -> Self {
        if mesh.dimension() == 2 {
            Self::on_polygon(mesh, cell, degree)
        } else {
            Self::on_polyhedron(mesh, cell, degree)
        }
    }

    /// A rule on an edge in 2D, or on a polygon in 3D.
    pub(super) fn on_facet(mesh: &Mesh, facet: usize, degree: usize) -> Self {
        if mesh.dimension() == 3 {
            return Self::on_polygon(mesh, facet, degree);
        }
        let ([start, end], line) = (mesh.edges()[facet].map(|vertex| mesh.vertices()[vertex]), gauss(degree / 2 + 1));
        let offsets = line.nodes.iter().map(|&s| (end - start) * s).collect();
        Self { origin: start, offsets, weights: line.weights.clone() }
    }

    pub(super) fn on_polygon(mesh: &Mesh, polygon: usize, degree: usize) -> Self {
        let vertices = mesh.polygon_vertices(polygon);
        let origin = mesh.vertices()[vertices[0]];
        let corner = |vertex: usize| mesh.vertices()[vertex] - origin;
        let area = mesh.polygon_area_vector(polygon);
        let per_area = area / area.norm_squared();
        let count = vertices.len();
        let turns_left = |i: usize| {
            let [a, b, c] = [i, (i + 1) % count, (i + 2) % count].map(|i| corner(vertices[i]));
            (b - a).cross(&(c - b)).dot(&per_area) > -FLAT
        };
        // A triangle is a quadrilateral with its last corner doubled.
        let pieces: Vec<[usize; 4]> = if (0..count).all(turns_left) {
            (1..count - 1).step_by(2).map(|i| [0, i, i + 1, (i + 2).min(count - 1)].map(|i| vertices[i])).collect()
        } else {
            mesh.polygon_triangles(polygon).into_iter().map(|[a, b, c]| [a, b, c, c]).collect()
        };
        // The Jacobian of a bilinear map adds one degree in each direction.
        let line = gauss((degree + 3) / 2);
        let mut rule = Self::empty(origin, pieces.len() * line.nodes.len().pow(2));
        for [a, b, c, d] in pieces.into_iter().map(|piece| piece.map(corner)) {
            let (along, across, twist) = (b - a, d - a, a - b + c - d);
            let [base, by_s, by_t] =
                [along.cross(&across), along.cross(&twist), twist.cross(&across)].map(|v| v.dot(&per_area));
            for (&t, t_weight) in line.nodes.iter().zip(&line.weights) {
                let (start, step) = (a + across * t, along + twist * t);
                rule.offsets.extend(line.nodes.iter().map(|&s| start + step * s));
                rule.weights.extend(
                    line.nodes.iter().zip(&line.weights).map(|(s, w)| w * t_weight * (base + by_s * s + by_t * t)),
                );
            }
        }
        rule
    }

    /// Cones over the faces. Their signed sum is exact for any apex.
    fn on_polyhedron(mesh: &Mesh, cell: usize, degree: usize) -> Self {
        let apex = apex(mesh, cell);
        let line = gauss((degree + 4) / 2);
        let mut rule = Self::empty(apex, 0);
        for &face in mesh.cell_faces(cell) {
            let share = cone_share(mesh, cell, face, &apex);
            if share.abs() <= f64::EPSILON {
                continue;
            }
            let base = Self::on_polygon(mesh, face.polygon, degree);
            for (&s, weight) in line.nodes.iter().zip(&line.weights) {
                rule.offsets.extend(base.offsets.iter().map(|offset| (base.origin - apex + offset) * s));
                rule.weights.extend(base.weights.iter().map(|base_weight| 3.0 * s * s * weight * share * base_weight));
            }
        }
        rule
    }

    fn empty(origin: Point, capacity: usize) -> Self {
        Self { origin, offsets: Vec::with_capacity(capacity), weights: Vec::with_capacity(capacity) }
    }

    pub(super) fn points(&self) -> impl Iterator<Item = Point> {
        self.offsets.iter().map(|offset| self.origin + offset)
    }

    pub(super) fn centroid(&self) -> Point {
        self.origin + self.offsets.iter().zip(&self.weights).map(|(offset, &weight)| offset * weight).sum::<Point>()
    }

    /// Values at the points, a row each, times the weights.
    pub(super) fn weighted(&self, values: &Matrix) -> Matrix {
        scale_rows(values.clone(), &self.weights)
    }
}

/// A point that sees the whole polyhedron, if there is one, so that cones from it stay inside.
/// A vertex also saves the faces that meet there.
pub(super) fn apex(mesh: &Mesh, cell: usize) -> Point {
    let vertex = mesh.vertices()[mesh.cell_vertices(cell)[0]];
    let sees_all = mesh.cell_faces(cell).iter().all(|&face| cone_share(mesh, cell, face, &vertex) > -FLAT);
    if sees_all { vertex } else { mesh.star_centre(cell).unwrap_or(vertex) }
}

/// The signed share of the cell that the cone over a face takes.
fn cone_share(mesh: &Mesh, cell: usize, face: OrientedFace, apex: &Point) -> f64 {
    let reach = mesh.vertices()[mesh.polygon_vertices(face.polygon)[0]] - apex;
    reach.dot(&mesh.outward_area_vector(face)) / 3.0 / mesh.cell_measure(cell)
}

pub(super) fn scale_rows(mut values: Matrix, factors: &[f64]) -> Matrix {
    for column in values.as_mut_slice().chunks_exact_mut(factors.len()) {
        column.iter_mut().zip(factors).for_each(|(value, factor)| *value *= factor);
    }
    values
}
