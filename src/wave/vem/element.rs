//! A cell's stiffness and mass matrices: a part that is exact on polynomials, and a stabilisation on the rest.
//!
//! ```text
//! a(v, w) = (∇Π^∇v, ∇Π^∇w) + h^(d−2) Σ dofᵢ(v − Π^∇v) dofᵢ(w − Π^∇w)
//! m(v, w) = (Π⁰v, Π⁰w)     + |E|     Σ dofᵢ(v − Π⁰v)  dofᵢ(w − Π⁰w)
//! ```

use faer::{MatMut, MatRef};

use super::projectors::Projectors;
use crate::wave::linalg::{Matrix, MatrixExt, Update, multiply};

/// Writes the stiffness matrix into `target`. `weight` is h^(d−2).
pub(super) fn stiffness(target: &mut [f64], cell: &Projectors, boundary_values: &Matrix, measure: f64, weight: f64) {
    let mut slopes = cell.energy.times_transpose(&cell.gradient);
    scale(slopes.as_mut_slice(), measure.sqrt());
    let mut missed = remainder(&cell.energy, boundary_values);
    scale(missed.as_mut_slice(), weight.sqrt());
    sum_of_squares(target, slopes.faer(), missed.faer());
}

/// Writes the mass matrix into `target`.
pub(super) fn mass(target: &mut [f64], l2: &Matrix, boundary_values: &Matrix, measure: f64) {
    // Π⁰ keeps the moments, so only the unknowns on the boundary are left to stabilise.
    sum_of_squares(target, l2.faer(), remainder(l2, boundary_values).faer().subcols(0, boundary_values.nrows()));
    scale(target, measure);
}

fn scale(entries: &mut [f64], factor: f64) {
    entries.iter_mut().for_each(|entry| *entry *= factor);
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

/// target = a aᵀ + b bᵀ.
fn sum_of_squares(target: &mut [f64], a: MatRef<'_, f64>, b: MatRef<'_, f64>) {
    let mut sum = MatMut::from_column_major_slice_mut(target, a.nrows(), a.nrows());
    multiply(sum.as_mut(), Update::Replace, a, a.transpose());
    multiply(sum, Update::Add, b, b.transpose());
}
