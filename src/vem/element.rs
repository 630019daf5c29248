//! A cell's stiffness and mass matrices: a part that is exact on polynomials, and a stabilisation on the rest.
//!
//! ```text
//! a(v, w) = (∇Π^∇v, ∇Π^∇w) + h^(d−2) Σ dofᵢ(v − Π^∇v) dofᵢ(w − Π^∇w)
//! m(v, w) = (Π⁰v, Π⁰w)     + |E|     Σ dofᵢ(v − Π⁰v)  dofᵢ(w − Π⁰w)
//! ```

use super::projectors::Projectors;
use crate::linalg::{Matrix, MatrixExt, Update, multiply, product};

/// The weights in the stabilisation of the stiffness.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) enum Stabilisation {
    /// h^(d−2) for every unknown.
    #[default]
    Plain,
    /// The diagonal of the consistent part, where that is larger.
    Diagonal,
}

/// `weight` is h^(d−2).
pub(super) fn stiffness(
    cell: &Projectors,
    boundary_values: &Matrix,
    measure: f64,
    weight: f64,
    recipe: Stabilisation,
) -> Matrix {
    let mut slopes = cell.energy.times_transpose(&cell.gradient);
    slopes *= measure.sqrt();
    let mut missed = remainder(&cell.energy, boundary_values);
    match recipe {
        Stabilisation::Plain => missed *= weight.sqrt(),
        Stabilisation::Diagonal => {
            for (mut column, slope) in missed.column_iter_mut().zip(slopes.row_iter()) {
                column *= slope.norm_squared().max(weight).sqrt();
            }
        }
    }
    sum_of_squares(slopes.faer(), missed.faer())
}

pub(super) fn mass(cell: &Projectors, boundary_values: &Matrix, measure: f64) -> Matrix {
    // Π⁰ keeps the moments, so only the unknowns on the boundary are left to stabilise.
    let missed = remainder(&cell.l2, boundary_values);
    sum_of_squares(cell.l2.faer(), missed.faer().subcols(0, boundary_values.nrows())) * measure
}

/// dofᵢ(φ − Πφ), with a row per unknown's function φ and a column per i.
fn remainder(projector: &Matrix, boundary_values: &Matrix) -> Matrix {
    let (size, outer) = (projector.nrows(), boundary_values.nrows());
    let mut missed = Matrix::zeros(size, size);
    multiply(
        missed.faer_mut().subcols_mut(0, outer),
        Update::Subtract,
        projector.faer(),
        boundary_values.faer().transpose(),
    );
    missed.as_mut_slice()[outer * size..]
        .iter_mut()
        .zip(projector.as_slice())
        .for_each(|(entry, moment)| *entry = -moment);
    missed.as_mut_slice().iter_mut().step_by(size + 1).for_each(|entry| *entry += 1.0);
    missed
}

/// a aᵀ + b bᵀ.
fn sum_of_squares(a: faer::MatRef<'_, f64>, b: faer::MatRef<'_, f64>) -> Matrix {
    let mut sum = product(a, a.transpose());
    multiply(sum.faer_mut(), Update::Add, b, b.transpose());
    sum
}
