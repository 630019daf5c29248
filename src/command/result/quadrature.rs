//! Gauss rules on the reference cells, which lie in the unit cube with a corner at the origin.

use nalgebra::DMatrix;

use crate::mesh::Point;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Shape {
    Line,
    Triangle,
    Quadrilateral,
    Tetrahedron,
    Wedge,
    Hexahedron,
}

impl Shape {
    pub fn dimension(self) -> usize {
        match self {
            Self::Line => 1,
            Self::Triangle | Self::Quadrilateral => 2,
            Self::Tetrahedron | Self::Wedge | Self::Hexahedron => 3,
        }
    }

    /// The cell is a simplex in its first so many coordinates, times the unit interval in the others.
    pub fn simplex_dimension(self) -> usize {
        match self {
            Self::Line | Self::Quadrilateral | Self::Hexahedron => 1,
            Self::Triangle | Self::Wedge => 2,
            Self::Tetrahedron => 3,
        }
    }

    /// Points and weights that are exact to degree 2·`count` − 1, with `count` points along each axis.
    ///
    /// A simplex is a stack of ever smaller copies of the one below it in dimension: at height s their size is 1 − s.
    pub fn rule(self, count: usize) -> Vec<(Point, f64)> {
        let mut rule = vec![(Point::zeros(), 1.0)];
        for axis in 0..self.dimension() {
            let tapers = axis < self.simplex_dimension();
            let mut stacked = Vec::new();
            for (s, layer_weight) in gauss_jacobi(count, if tapers { axis } else { 0 }) {
                let size = if tapers { 1.0 - s } else { 1.0 };
                stacked.extend(
                    rule.iter().map(|(point, weight)| (point * size + Point::ith(axis, s), weight * layer_weight)),
                );
            }
            rule = stacked;
        }
        rule
    }
}

/// The Gauss rule on [0, 1] for the weight (1 − s)^α, by Golub and Welsch: the nodes are the eigenvalues of the
/// matrix of the Jacobi polynomials' recurrence, and the weights the squares of the eigenvectors' first entries.
fn gauss_jacobi(count: usize, alpha: usize) -> Vec<(f64, f64)> {
    let alpha = alpha as f64;
    let recurrence = DMatrix::from_fn(count, count, |row, column| {
        let n = row.max(column) as f64;
        let m = 2.0 * n + alpha;
        match row.abs_diff(column) {
            0 if alpha > 0.0 => -alpha * alpha / (m * (m + 2.0)),
            1 => 2.0 * n * (n + alpha) / (m * (m * m - 1.0).sqrt()),
            _ => 0.0,
        }
    });
    let eigen = recurrence.symmetric_eigen();
    (0..count)
        .map(|i| ((1.0 + eigen.eigenvalues[i]) / 2.0, eigen.eigenvectors[(0, i)].powi(2) / (alpha + 1.0)))
        .collect()
}
