//! The projections Π^∇ and Π⁰ onto P_k, computed from the unknowns alone, for cells and faces alike.
//!
//! With ⟨·,·⟩ the mean over the cell, integration by parts gives ⟨∂ₐv, qᵢ⟩ = (1/|E|)∮ v qᵢ nₐ − ⟨v, ∂ₐqᵢ⟩
//! for qᵢ of degree below k, and the last term is a combination of v's moments.

use super::basis::Basis;
use crate::wave::linalg::{Matrix, MatrixExt, Update, multiply, product};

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

/// Projectors are stored with a row per unknown and a column per polynomial.
pub(super) struct Projectors {
    pub basis: Basis,
    /// Maps coefficients (columns) to those of the derivative along each axis in turn (rows).
    pub gradient: Matrix,
    pub energy: Matrix,
}

impl Projectors {
    /// `None` if the shape is degenerate to working precision.
    pub(super) fn new(shape: Shape) -> Option<(Self, Matrix)> {
        let gradient = gradient(&shape);
        let energy = energy_projector(&shape, &gradient)?;

        let finite = energy.largest().is_finite();
        finite.then_some((Self { basis: shape.basis, gradient, energy }, shape.boundary_values))
    }

    /// The enhanced space has Π⁰ = Π^∇ + Π⁰_{k−2}(I − Π^∇). In an orthonormal basis the low coefficients are the moments.
    pub(super) fn l2(&self) -> Matrix {
        let (mut projector, rows) = (self.energy.clone(), self.energy.nrows());
        let moments = rows - self.basis.count_below(self.basis.degree - 1)..rows;
        for (moment, column) in moments.zip(projector.as_mut_slice().chunks_exact_mut(rows)) {
            column.fill(0.0);
            column[moment] = 1.0;
        }
        projector
    }
}

/// ⟨∂ₐqⱼ, qᵢ⟩ is the boundary term if qᵢ has the lower degree, and otherwise zero.
fn gradient(Shape { basis, boundary_values, fluxes, .. }: &Shape) -> Matrix {
    let mut gradient = fluxes.transpose_times(boundary_values);
    let (rows, lower) = (gradient.nrows(), basis.count_below(basis.degree));
    for degree in 0..basis.degree {
        let first = basis.count_below(degree);
        for axis_part in
            gradient.as_mut_slice()[first * rows..basis.count_below(degree + 1) * rows].chunks_exact_mut(lower)
        {
            axis_part[first..].fill(0.0);
        }
    }
    gradient
}

/// Solves ⟨∇Π^∇v, ∇qⱼ⟩ = ⟨∇v, ∇qⱼ⟩, and fixes the constant by the mean over the boundary (k = 1) or the cell.
fn energy_projector(shape: &Shape, gradient: &Matrix) -> Option<Matrix> {
    let (basis, outer) = (&shape.basis, shape.boundary_values.nrows());
    let (moments, lower) = (basis.count_below(basis.degree - 1), basis.count_below(basis.degree));
    let mut derivatives = Matrix::zeros(outer + moments, gradient.nrows());
    for (index, column) in derivatives.as_mut_slice().chunks_exact_mut(outer + moments).enumerate() {
        let (axis_start, i) = (index / lower * lower, index % lower);
        column[..outer].copy_from_slice(shape.fluxes.column_slice(index));
        column[outer..]
            .iter_mut()
            .zip(&gradient.column_slice(i)[axis_start..])
            .for_each(|(entry, slope)| *entry = -slope);
    }
    let varying = gradient.faer().subcols(1, basis.len() - 1);
    let gram = product(varying.transpose(), varying).cholesky()?.unpack_dirty();
    let mut inverse = Matrix::zeros(gradient.nrows(), basis.len());
    inverse.as_mut_slice()[gradient.nrows()..].copy_from_slice(&gradient.as_slice()[gradient.nrows()..]);
    divide_by_gram(&mut inverse.as_mut_slice()[gradient.nrows()..], &gram);
    let mut projector = derivatives.times(&inverse);
    if moments > 0 {
        projector[(outer, 0)] = 1.0;
    } else {
        let means = Matrix::from_column_slice(outer, 1, &shape.boundary_means);
        let mut constant = means.clone();
        multiply(
            constant.faer_mut(),
            Update::Subtract,
            projector.faer(),
            shape.boundary_values.transpose_times(&means).faer(),
        );
        projector.set_column(0, &constant.column(0));
    }
    Some(projector)
}

/// X ← X (L Lᵀ)⁻¹, working on whole columns.
fn divide_by_gram(columns: &mut [f64], factor: &Matrix) {
    let (count, rows) = (factor.nrows(), columns.len() / factor.nrows());
    let subtract =
        |target: &mut [f64], by: f64, source: &[f64]| target.iter_mut().zip(source).for_each(|(t, s)| *t -= by * s);
    let divide = |target: &mut [f64], by: f64| target.iter_mut().for_each(|t| *t *= 1.0 / by);
    for j in 0..count {
        let (earlier, own) = columns[..(j + 1) * rows].split_at_mut(j * rows);
        earlier.chunks_exact(rows).enumerate().for_each(|(i, source)| subtract(own, factor[(j, i)], source));
        divide(own, factor[(j, j)]);
    }
    for j in (0..count).rev() {
        let (own, later) = columns[j * rows..].split_at_mut(rows);
        (j + 1..).zip(later.chunks_exact(rows)).for_each(|(i, source)| subtract(own, factor[(i, j)], source));
        divide(own, factor[(j, j)]);
    }
}
