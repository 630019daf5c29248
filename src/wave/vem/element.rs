//! A cell's stiffness and mass matrices: a part that is exact on polynomials, and a stabilisation on the rest.
//!
//! ```text
//! a(v, w) = (μ ∇Π^∇v, ∇Π^∇w) + σ_A μ̄ h^(d−2) Σ dofᵢ(v − Π^∇v) dofᵢ(w − Π^∇w)
//! m(v, w) = (ρ Π⁰v, Π⁰w)     + σ_M ρ̄ |E|     Σ dofᵢ(v − Π⁰v)  dofᵢ(w − Π⁰w)
//! ```
//!
//! A bar is the mean over the cell. Where μ varies, Π⁰ₖ₋₁∇ takes the place of ∇Π^∇, which loses the rate from k = 3.

use faer::{MatMut, MatRef};

use super::forms::OnCell;
use super::projectors::Element;
use crate::wave::linalg::{Matrix, MatrixExt, Update, multiply};

impl Element {
    /// Writes the stiffness matrix into `target`. `stabilisation` is σ_A h^(d−2).
    pub(super) fn stiffness(&self, target: &mut [f64], mu: &OnCell, measure: f64, stabilisation: f64) {
        let cell = &self.projectors;
        let slopes = match mu.gram {
            None => &cell.gradient.times(&cell.energy),
            Some(_) => &self.gradient_projector,
        };
        let fluxes = mu.times(slopes, cell.basis.count_below(cell.basis.degree)) * measure;
        let missed = self.missed_by(&cell.energy, cell.energy.ncols(), (stabilisation * mu.mean).sqrt());
        write_form(target, slopes, &fluxes, missed.faer());
    }

    /// Writes the mass matrix into `target`. `l2` is Π⁰, and `stabilisation` is σ_M.
    pub(super) fn mass(&self, target: &mut [f64], l2: &Matrix, rho: &OnCell, measure: f64, stabilisation: f64) {
        let momenta = rho.times(l2, l2.nrows()) * measure;
        // Π⁰ keeps the moments, so only the unknowns on the boundary are left to stabilise.
        let on_boundary = l2.ncols() - self.projectors.basis.moment_count();
        let missed = self.missed_by(l2, on_boundary, (stabilisation * rho.mean * measure).sqrt());
        write_form(target, l2, &momenta, missed.faer());
    }

    /// `scale` times (I − DΠ)ᵀ: dofᵢ(φⱼ − Πφⱼ) in row j and column i, for i below `count`.
    fn missed_by(&self, projector: &Matrix, count: usize, scale: f64) -> Matrix {
        let mut missed = Matrix::zeros(projector.ncols(), count);
        missed.fill_diagonal(scale);
        let d = self.unknowns_of_polynomials.faer().subrows(0, count);
        multiply(missed.faer_mut(), Update::Subtract, (projector * scale).faer().transpose(), d.transpose());
        missed
    }
}

/// target = leftᵀ right + missed missedᵀ.
fn write_form(target: &mut [f64], left: &Matrix, right: &Matrix, missed: MatRef<'_, f64>) {
    let mut form = MatMut::from_column_major_slice_mut(target, left.ncols(), left.ncols());
    multiply(form.as_mut(), Update::Replace, left.faer().transpose(), right.faer());
    multiply(form, Update::Add, missed, missed.transpose());
}
