//! Discontinuous Galerkin in time as the paper writes it: one system for all r + 1 coefficients of u.
//!
//! ```text
//! ∫ (M ü + D u̇ + A u − F)·ẇ dt + M[u̇]·ẇ(t₀⁺) + A[u]·w(t₀⁺) = 0   for all w of degree r
//! ```
//!
//! It is the reference for the faster solves, and what they fall back on.

use super::factor_cache::FactorCache;
use super::system::lifted;
use super::{State, Step, Stepper, System};
use crate::error::Result;
use crate::wave::legendre;
use crate::wave::linalg::{CellMatrix, KroneckerLu, Matrix, MatrixExt};

pub(crate) struct Coupled<'a> {
    system: System<'a>,
    solvers: FactorCache<KroneckerLu>,
}

impl<'a> Coupled<'a> {
    pub(crate) fn new(system: System<'a>) -> Self {
        Self { system, solvers: FactorCache::new() }
    }
}

/// The slab's bilinear form as Σ Tᵢ ⊗ Kᵢ, for Legendre coefficients. Rows belong to w, and columns to u.
pub(super) fn slab_form<'a>(system: &System<'a>, step: &Step) -> [(Matrix, &'a CellMatrix); 3] {
    let (slope, tau) = (legendre::derivative(step.degree + 1) / step.length, step.length);
    let at_start = legendre::values(step.degree + 1, &[0.0]);
    let slope_at_start = slope.tr_mul(&at_start);
    let (nu, damping) = system.damping_term();
    [
        (slope.tr_mul(&(&slope * &slope)) * tau + &slope_at_start * slope_at_start.transpose(), system.mass),
        (slope.tr_mul(&slope) * (nu * tau), damping),
        (slope.transpose() * tau + &at_start * at_start.transpose(), system.stiffness),
    ]
}

/// What the state before the slab adds to the right-hand side, through the jumps.
pub(super) fn inflow(system: &System<'_>, before: &State, step: &Step) -> Matrix {
    let at_start = legendre::values(step.degree + 1, &[0.0]);
    let slope_at_start = legendre::derivative(step.degree + 1).tr_mul(&at_start) / step.length;
    system.mass.apply(&before.velocity).times_transpose(&slope_at_start)
        + system.stiffness.apply(&before.displacement).times_transpose(&at_start)
}

impl Stepper for Coupled<'_> {
    fn velocity(&mut self, before: &State, step: &Step) -> Result<Matrix> {
        let (system, r) = (self.system, step.degree);
        let (form, slope) = (slab_form(&system, step), legendre::derivative(r + 1));
        // The unknown is the change from a known part: u(t₀⁻), and the motion of the boundary.
        let mut known = before.displacement.clone().resize_horizontally(r + 1, 0.0);
        let lifting = system.lifting(before, step)?;
        if let Some(lifting) = &lifting {
            known += lifting.times_transpose(&legendre::antiderivative(r)) * step.length;
        }
        let load = system.data.load(&step.times(), &(legendre::moments(r + 1, step.rule()) * &slope))?;
        let mut b = load + inflow(&system, before, step);
        for (time, space) in &form {
            b -= space.apply(&known).times_transpose(time);
        }
        let change = self.solvers.get(step, || factor(form, step))?.solve(&b);
        let inside = change.times_transpose(&slope.remove_row(r)) / step.length;
        Ok(lifted(inside, lifting))
    }
}

/// Without a Dirichlet side, `A[u] = 0` leaves u free to jump by a constant. The further term `M[u]·w(t₀⁺)/τ²` rules
/// that out, and changes nothing else, since it vanishes for a continuous u.
fn factor(mut form: [(Matrix, &CellMatrix); 3], step: &Step) -> Result<KroneckerLu> {
    let at_start = legendre::values(step.degree + 1, &[0.0]) / step.length;
    form[0].0 += &at_start * at_start.transpose();
    KroneckerLu::new(&form.each_ref().map(|(time, space)| (time, *space)))
}
