//! The slab system of [`super::split`] for a D that is no multiple of M, by preconditioned conjugate gradients.
//!
//! No change of basis in time splits P ⊗ M + τI ⊗ D + Q ⊗ A. But Q is τ²P⁻¹ in all but its last entry:
//!
//! ```text
//! τ²P⁻¹ = Q + κ eeᵀ,   with κ = τ²/(4r − 2) and e the last unit vector.
//! ```
//!
//! With τ²P⁻¹ in Q's place the system, R, is that of the Radau IIA method. It is a polynomial in the one matrix P, so
//! P's Schur form splits it whatever D is. The slab system is R − κ eeᵀ ⊗ A, so after a solve with R the residual
//! lies in the last column alone. Reduced to that column, both systems are symmetric and positive definite. Mode by
//! mode their ratio lies between ½ and 1 for any damping, frequency and τ, so an iteration gains a factor of 5.8 or more.

use super::factor_cache::FactorCache;
use super::schur::SchurSolver;
use super::split::{right_hand_side, slab_matrices};
use super::system::lifted;
use super::{Coupled, State, Step, Stepper, System};
use crate::error::Result;
use crate::timing::Phase;
use crate::wave::linalg::{CellMatrix, Matrix, MatrixExt};

/// Twice what the factor of 5.8 needs to reach the tolerance.
const MOST_ITERATIONS: usize = 40;
/// Solves with R for each slab of a smooth solution.
pub(crate) const USUAL_ITERATIONS: usize = 8;

pub(crate) struct Iterative<'a> {
    system: System<'a>,
    damping: &'a CellMatrix,
    radau_solvers: FactorCache<SchurSolver<'a>>,
    pub(super) most_iterations: usize,
    /// Takes over for good once the iteration has stalled.
    direct: Option<Coupled<'a>>,
}

impl<'a> Iterative<'a> {
    pub(crate) fn new(system: System<'a>, damping: &'a CellMatrix) -> Self {
        Self { system, damping, radau_solvers: FactorCache::new(), most_iterations: MOST_ITERATIONS, direct: None }
    }

    /// The vⱼ on the free unknowns, or `None` if the iteration stalls.
    fn iterate(&mut self, b: &Matrix, step: &Step) -> Result<Option<Matrix>> {
        let System { mass, stiffness, order, .. } = self.system;
        let (r, tau) = (step.degree, step.length);
        let kappa = tau * tau / (4 * r - 2) as f64;
        let e = Matrix::from_fn(r, 1, |i, _| f64::from(i + 1 == r));
        let radau = self.radau_solvers.get(step, || {
            let q = slab_matrices(0.0, step).1 + &e * e.transpose() * kappa;
            let (p, solves) = (Matrix::identity(r, r) * tau, (step.recurrences + 1) * USUAL_ITERATIONS);
            SchurSolver::new(order, &[stiffness, self.damping, mass], &p, &q, solves)
        })?;
        // The last column of R V less that of the slab system.
        let excess = |v: &Matrix| Phase::Products.time(|| stiffness.apply(&v.times(&e)) * kappa);

        let first_guess = radau.solve(b)?;
        // Scaled to a size of 1, the faint start of a pulse does not underflow in the products.
        let size = first_guess.largest();
        if !size.is_normal() {
            return Ok(Some(first_guess));
        }
        let mut v = first_guess / size;
        let mut residual = excess(&v);
        // The direction of search, and the last column of R times it.
        let (mut direction, mut radau_image) = (Matrix::zeros(b.nrows(), r), Matrix::zeros(b.nrows(), 1));
        let mut last_product = f64::INFINITY;
        for _ in 0..self.most_iterations {
            let correction = radau.solve(&residual.times_transpose(&e))?;
            if correction.largest() <= tolerance(r) {
                // The error is one to two times the correction, so this leaves at most a third of it.
                return Ok(Some((v + correction * (4.0 / 3.0)) * size));
            }
            let product = correction.column(r - 1).dot(&residual);
            let beta = product / last_product;
            direction = correction + direction * beta;
            radau_image = &residual + radau_image * beta;
            let image = &radau_image - excess(&direction);
            let alpha = product / direction.column(r - 1).dot(&image);
            v += &direction * alpha;
            residual -= image * alpha;
            last_product = product;
        }
        Ok(None)
    }
}

/// The share of the solution below which a correction is lost in the round-off of a direct solve, which grows as r².
fn tolerance(r: usize) -> f64 {
    16.0 * f64::EPSILON * r.max(2).pow(2) as f64
}

impl Stepper for Iterative<'_> {
    fn velocity(&mut self, before: &State, step: &Step) -> Result<Matrix> {
        if self.direct.is_none() {
            let lifting = self.system.lifting(before, step)?;
            let b = right_hand_side(&self.system, before, step, lifting.as_ref())?;
            if let Some(inside) = self.iterate(&b, step)? {
                return Ok(lifted(inside, lifting));
            }
            self.radau_solvers = FactorCache::new();
        }
        self.direct.get_or_insert_with(|| Coupled::new(self.system)).velocity(before, step)
    }

    fn warning(&self) -> Option<&'static str> {
        self.direct.as_ref().map(|_| "the iteration for a slab stalled, so the slower coupled solve took over")
    }
}
