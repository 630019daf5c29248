//! Discontinuous Galerkin in time, solved for the velocity alone.
//!
//! Testing with a constant makes u continuous. What remains, for u̇ = Σ vⱼLⱼ on a slab of length τ, is
//!
//! ```text
//! Σⱼ (Pᵢⱼ M + Qᵢⱼ A) vⱼ = τ ∫ F Lᵢ ds + Lᵢ(0) M u̇(t₀⁻) − τ δᵢ₀ A u(t₀⁻)
//! Pᵢⱼ = ∫ Lᵢ (Lⱼ′ + ντ Lⱼ) ds + Lᵢ(0) Lⱼ(0)        Qᵢⱼ = τ² ∫ Lᵢ(s) ∫₀ˢ Lⱼ ds
//! ```

use super::factor_cache::FactorCache;
use super::schur::SchurSolver;
use super::{State, Step, Stepper, System};
use crate::error::Result;
use crate::timing::Phase;
use crate::wave::legendre;
use crate::wave::linalg::{Matrix, MatrixExt, Update, multiply};

/// The main path. It needs a constant ν.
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
        let (system, (p, q)) = (self.system, slab_matrices(self.nu, step));
        let mut b = right_hand_side(&system, before, step)?;
        let lifting = system.lifting(before, step)?;
        if let Some(lifting) = &lifting {
            b -= Phase::Products.time(|| {
                system.mass.apply(lifting).times_transpose(&p) + system.stiffness.apply(lifting).times_transpose(&q)
            });
        }
        let inside = self.solvers.with(step, || SchurSolver::new(system, &p, &q), |solver| solver.solve(&b))?;
        Ok(lifting.into_iter().fold(inside, |sum, lifting| sum + lifting))
    }
}

/// P and Q.
pub(crate) fn slab_matrices(nu: f64, step: &Step) -> (Matrix, Matrix) {
    let (r, tau) = (step.degree, step.length);
    let at_start = legendre::values(r, &[0.0]);
    let p = legendre::derivative(r) + Matrix::identity(r, r) * (nu * tau) + &at_start * at_start.transpose();
    (p, legendre::antiderivative(r).remove_row(r) * (tau * tau))
}

pub(crate) fn right_hand_side(system: &System<'_>, before: &State, step: &Step) -> Result<Matrix> {
    let (r, tau) = (step.degree, step.length);
    let mut b = system.data.load(&step.times(), &(legendre::moments(r, step.rule()) * tau))?;
    Phase::Products.time(|| {
        let momentum = system.mass.apply(&before.velocity);
        multiply(b.faer_mut(), Update::Add, momentum.faer(), legendre::values(r, &[0.0]).faer().transpose());
        b.column_mut(0).axpy(-tau, &system.stiffness.apply(&before.displacement).column(0), 1.0);
    });
    Ok(b)
}
