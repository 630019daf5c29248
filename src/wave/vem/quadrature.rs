//! Quadrature on polygons and polyhedra: Gauss rules mapped onto quadrilaterals, triangles and cones.

use crate::mesh::{Mesh, Point};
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

impl Rule {
    /// A rule that is exact for polynomials up to `degree`.
    pub(super) fn on_cell(mesh: &Mesh, cell: usize, degree: usize) -> Self {
        if mesh.dimension() == 2 {
            Self::on_polygon(mesh, cell, degree)
        } else {
            Self::on_polyhedron(mesh, cell, degree)
        }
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

    /// Cones over the faces. Their signed sum is exact for any apex; one that sees the whole cell keeps the
    /// points inside, and a vertex also saves the faces that meet there.
    fn on_polyhedron(mesh: &Mesh, cell: usize, degree: usize) -> Self {
        let faces = mesh.cell_faces(cell);
        let share = |apex: &Point, face: &crate::mesh::OrientedFace| {
            let reach = mesh.vertices()[mesh.polygon_vertices(face.polygon)[0]] - apex;
            let volume = reach.dot(&mesh.polygon_area_vector(face.polygon)) / 3.0;
            (if face.outward { volume } else { -volume }) / mesh.cell_measure(cell)
        };
        let vertex = mesh.vertices()[mesh.cell_vertices(cell)[0]];
        let apex = if faces.iter().all(|face| share(&vertex, face) > -FLAT) {
            vertex
        } else {
            mesh.star_centre(cell).unwrap_or(vertex)
        };
        let line = gauss((degree + 4) / 2);
        let mut rule = Self::empty(apex, 0);
        for face in faces.iter().filter(|face| share(&apex, face).abs() > f64::EPSILON) {
            let (base, share) = (Self::on_polygon(mesh, face.polygon, degree), share(&apex, face));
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

    /// Values at the points, a row each, times the weights.
    pub(super) fn weighted(&self, values: &Matrix) -> Matrix {
        scale_rows(values.clone(), &self.weights)
    }
}

pub(super) fn scale_rows(mut values: Matrix, factors: &[f64]) -> Matrix {
    for column in values.as_mut_slice().chunks_exact_mut(factors.len()) {
        column.iter_mut().zip(factors).for_each(|(value, factor)| *value *= factor);
    }
    values
}
