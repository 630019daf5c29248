//! Newmark's average-acceleration scheme (β = ¼, γ = ½).
//!
//! With the initial acceleration taken from the equation, it is the trapezoidal rule for u and u̇.
//! For the mean velocity v = (u̇₀ + u̇₁)/2, and u₁ = u₀ + τv, that is
//!
//! ```text
//! (2M/τ + D + τA/2) v = (F₀ + F₁)/2 + 2M u̇₀/τ − A u₀
//! ```

use super::factor_cache::FactorCache;
use super::{State, Step, Stepper, System};
use crate::error::Result;
use crate::timing::Phase;
use crate::wave::legendre;
use crate::wave::linalg::{Cholesky, Matrix, MatrixExt};

pub(crate) struct Newmark<'a> {
    system: System<'a>,
    solvers: FactorCache<Cholesky<'a, f64>>,
}

impl<'a> Newmark<'a> {
    pub(crate) fn new(system: System<'a>) -> Self {
        Self { system, solvers: FactorCache::new() }
    }
}

impl Stepper for Newmark<'_> {
    fn velocity(&mut self, before: &State, step: &Step) -> Result<Matrix> {
        let (system, tau, free) = (self.system, step.length, self.system.free());
        let ends = [step.start, step.end];
        let average = Matrix::from_element(2, 1, 0.5);
        // The unknown is the change from the boundary's mean velocity.
        let mut mean = system.extended(&(system.data.boundary_velocity(&ends)? * &average));
        let mut b = system.data.load(&ends, &average)?;
        Phase::Products.time(|| {
            b += system.mass.apply(&(&before.velocity - &mean)) * (2.0 / tau);
            b -= system.stiffness.apply(&(&before.displacement + &mean * (tau / 2.0)));
            if mean.largest() > 0.0 {
                let (nu, damping) = system.damping_term();
                b -= damping.apply(&mean) * nu;
            }
        });
        let terms = [(2.0 / tau, system.mass), system.damping_term(), (tau / 2.0, system.stiffness)];
        let inside = &mut b.as_mut_slice()[..free];
        self.solvers.get(step, || Cholesky::new(system.order, &terms))?.solve(inside);
        mean.as_mut_slice()[..free].copy_from_slice(inside);
        // u̇ is linear, and passes through u̇₀ at the start.
        let slope = (&mean - &before.velocity) / legendre::values(2, &[1.0])[1];
        Ok(Matrix::from_columns(&[mean.column(0), slope.column(0)]))
    }
}
