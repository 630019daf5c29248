//! The projections Π^∇ and Π⁰ onto P_k, computed from the unknowns alone, for cells and faces alike.
//!
//! Write ⟨·,·⟩ for the mean over the cell, qᵢ for its orthonormal polynomials, and φⱼ for the function whose j-th
//! unknown is 1 and whose others are 0. Then
//!
//! ```text
//! Dⱼᵢ = dofⱼ(qᵢ)      Bᵢⱼ = ⟨∇qᵢ, ∇φⱼ⟩      G = BD      Π^∇ = G⁻¹B
//! ```
//!
//! The first row of B, which would be zero, fixes the constant instead. A projector has a row per polynomial and a
//! column per unknown.

use std::sync::Arc;

use super::basis::Basis;
use crate::mesh::Point;
use crate::wave::linalg::{Matrix, MatrixExt};

/// What the projectors need to know of a shape. Its moments are its last unknowns, and the others lie on its boundary.
pub(super) struct Shape {
    pub basis: Basis,
    /// The unknowns on the boundary (rows) of each polynomial (columns).
    pub boundary_values: Matrix,
    /// (1/|E|)∮ φ qᵢ nₐ: a row per boundary unknown's function φ, a column per axis a and qᵢ of degree below k.
    pub fluxes: Matrix,
    /// The mean of each such φ over the boundary.
    pub boundary_means: Vec<f64>,
}

/// What a cell or face keeps for as long as the space lives.
pub(super) struct Projectors {
    pub basis: Basis,
    /// Maps a polynomial's coefficients to those of its derivatives, along each of the basis's axes in turn.
    pub gradient: Arc<Matrix>,
    /// Π^∇.
    pub energy: Arc<Matrix>,
}

/// The projectors, with what else a cell's matrices are made of.
pub(super) struct Element {
    pub projectors: Projectors,
    /// D.
    pub unknowns_of_polynomials: Matrix,
    /// Π⁰ₖ₋₁∇, with rows like those of [`Projectors::gradient`].
    pub gradient_projector: Matrix,
}

impl Element {
    /// `None` if the shape is degenerate to working precision.
    pub(super) fn new(shape: Shape) -> Option<Self> {
        let gradient = shape.gradient();
        let gradient_projector = shape.gradient_projector(&gradient);

        let d = shape.unknowns_of_polynomials();
        let mut b = gradient.transpose_times(&gradient_projector);
        // Any multiple of the first row gives the same Π^∇. This one is as large as the others at any size of cell.
        b.set_row(0, &(shape.means() * gradient.largest().powi(2)).row(0));
        let g = b.times(&d);
        let energy = g.lu().try_inverse()?.times(&b);

        let projectors = Projectors { basis: shape.basis, gradient: Arc::new(gradient), energy: Arc::new(energy) };
        let is_finite = projectors.energy.largest().is_finite();
        is_finite.then_some(Self { projectors, unknowns_of_polynomials: d, gradient_projector })
    }
}

impl Projectors {
    /// Those of a translate of the shape, whose first corner is `anchor`.
    pub(super) fn moved_to(&self, anchor: Point) -> Self {
        Self { basis: self.basis.moved_to(anchor), gradient: self.gradient.clone(), energy: self.energy.clone() }
    }

    /// The enhanced space has Π⁰ = Π^∇ + Π⁰ₖ₋₂(I − Π^∇). In an orthonormal basis the low coefficients are the moments.
    pub(super) fn l2(&self) -> Matrix {
        let mut projector = Matrix::clone(&self.energy);
        let moments = self.basis.moment_count();
        let first_moment = projector.ncols() - moments;
        projector.rows_mut(0, moments).fill(0.0);
        projector.view_mut((0, first_moment), (moments, moments)).fill_diagonal(1.0);
        projector
    }
}

impl Shape {
    fn boundary_count(&self) -> usize {
        self.boundary_values.nrows()
    }

    fn unknown_count(&self) -> usize {
        self.boundary_count() + self.basis.moment_count()
    }

    /// D. The moments of the qᵢ are those of the identity.
    fn unknowns_of_polynomials(&self) -> Matrix {
        let mut d = Matrix::zeros(self.unknown_count(), self.basis.len());
        d.faer_mut().subrows_mut(0, self.boundary_count()).copy_from(self.boundary_values.faer());
        d.rows_range_mut(self.boundary_count()..).fill_diagonal(1.0);
        d
    }

    /// A row with the mean of each φ: over the boundary for k = 1, and otherwise over the cell.
    fn means(&self) -> Matrix {
        match self.basis.degree {
            1 => Matrix::from_row_slice(1, self.boundary_count(), &self.boundary_means),
            _ => Matrix::from_fn(1, self.unknown_count(), |_, j| f64::from(j == self.boundary_count())),
        }
    }

    /// ⟨∂ₐqⱼ, qᵢ⟩ is zero unless qᵢ has the lower degree, and then it is (1/|E|)∮ qⱼ qᵢ nₐ.
    fn gradient(&self) -> Matrix {
        let mut gradient = self.fluxes.transpose_times(&self.boundary_values);
        let basis = &self.basis;
        let per_axis = basis.count_below(basis.degree);
        for degree in 0..basis.degree {
            let (first, end) = (basis.count_below(degree), basis.count_below(degree + 1));
            for axis in 0..basis.frame.axes.len() {
                gradient.view_range_mut(axis * per_axis + first..(axis + 1) * per_axis, first..end).fill(0.0);
            }
        }
        gradient
    }

    /// By parts, ⟨∂ₐφ, qᵢ⟩ = (1/|E|)∮ φ qᵢ nₐ − ⟨φ, ∂ₐqᵢ⟩, and the last term is a combination of φ's moments.
    fn gradient_projector(&self, gradient: &Matrix) -> Matrix {
        let per_axis = self.basis.count_below(self.basis.degree);
        let mut projector = self.fluxes.transpose().resize_horizontally(self.unknown_count(), 0.0);
        for moment in 0..self.basis.moment_count() {
            for first in (0..gradient.nrows()).step_by(per_axis) {
                for i in 0..per_axis {
                    projector[(first + i, self.boundary_count() + moment)] = -gradient[(first + moment, i)];
                }
            }
        }
        projector
    }
}
