//! Discontinuous Galerkin in time, solved for the velocity alone.
//!
//! Testing with a constant makes u continuous. What remains, for u̇ = Σ vⱼLⱼ on a slab of length τ, is
//!
//! ```text
//! Σⱼ (Pᵢⱼ M + τ δᵢⱼ D + Qᵢⱼ A) vⱼ = τ ∫ F Lᵢ ds + Lᵢ(0) M u̇(t₀⁻) − τ δᵢ₀ A u(t₀⁻)
//! Pᵢⱼ = ∫ Lᵢ Lⱼ′ ds + Lᵢ(0) Lⱼ(0)        Qᵢⱼ = τ² ∫ Lᵢ(s) ∫₀ˢ Lⱼ ds
//! ```
//!
//! If D = νM, then ντI joins P, and a Schur form splits the system.

use super::factor_cache::FactorCache;
use super::schur::SchurSolver;
use super::system::lifted;
use super::{Damping, State, Step, Stepper, System};
use crate::error::Result;
use crate::timing::Phase;
use crate::wave::legendre;
use crate::wave::linalg::{Matrix, MatrixExt, Update, multiply};

/// The main path, for D = νM.
pub(crate) struct Split<'a> {
    system: System<'a>,
    nu: f64,
    solvers: FactorCache<SchurSolver<'a>>,
}

impl<'a> Split<'a> {
    pub(crate) fn new(system: System<'a>, nu: f64) -> Self {
        Self { system, nu, solvers: FactorCache::new() }
    }
}

impl Stepper for Split<'_> {
    fn velocity(&mut self, before: &State, step: &Step) -> Result<Matrix> {
        let System { mass, stiffness, order, .. } = self.system;
        let lifting = self.system.lifting(before, step)?;
        let b = right_hand_side(&self.system, before, step, lifting.as_ref())?;
        let (p, q) = slab_matrices(self.nu, step);
        let factor = || SchurSolver::new(order, &[stiffness, mass], &p, &q, step.recurrences + 1);
        let inside = self.solvers.get(step, factor)?.solve(&b)?;
        Ok(lifted(inside, lifting))
    }
}

/// P + ντI, and Q.
pub(crate) fn slab_matrices(nu: f64, step: &Step) -> (Matrix, Matrix) {
    let (r, tau) = (step.degree, step.length);
    let at_start = legendre::values(r, &[0.0]);
    let p = legendre::derivative(r) + Matrix::identity(r, r) * (nu * tau) + &at_start * at_start.transpose();
    (p, legendre::antiderivative(r).remove_row(r) * (tau * tau))
}

/// The right-hand side, less what the known vⱼ on the boundary, `lifting`, add to the left one.
pub(crate) fn right_hand_side(
    system: &System<'_>,
    before: &State,
    step: &Step,
    lifting: Option<&Matrix>,
) -> Result<Matrix> {
    let (r, tau) = (step.degree, step.length);
    let mut b = system.data.load(&step.times(), &(legendre::moments(r, step.rule()) * tau))?;
    Phase::Products.time(|| {
        let momentum = system.mass.apply(&before.velocity);
        multiply(b.faer_mut(), Update::Add, momentum.faer(), legendre::values(r, &[0.0]).faer().transpose());
        b.column_mut(0).axpy(-tau, &system.stiffness.apply(&before.displacement).column(0), 1.0);
        if let Some(lifting) = lifting {
            b -= left_hand_side(system, step, lifting);
        }
    });
    Ok(b)
}

fn left_hand_side(system: &System<'_>, step: &Step, v: &Matrix) -> Matrix {
    let with_damping = |nu: f64| {
        let (p, q) = slab_matrices(nu, step);
        system.mass.apply(v).times_transpose(&p) + system.stiffness.apply(v).times_transpose(&q)
    };
    match system.damping {
        Damping::Proportional(nu) => with_damping(nu),
        Damping::General(damping) => with_damping(0.0) + damping.apply(v) * step.length,
    }
}
