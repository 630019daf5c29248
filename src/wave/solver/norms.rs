//! The five error norms, summed slab by slab. For the error w,
//!
//! ```text
//! |||w|||² = Σ ∫ ‖√ν ẇ‖² dt + ½ (‖ẇ(0⁺)‖² + Σ ‖[ẇ]‖² + ‖ẇ(T⁻)‖²) + ½ (|w(0⁺)|₁² + |w(T⁻)|₁²)
//! ```
//!
//! since u_h does not jump. Each term is taken in two ways: against u itself through Π⁰ and Π^∇, and against
//! the interpolant of u through the matrices.

use super::truth::{Instant, Truth};
use super::{Errors, Posed};
use crate::error::Result;
use crate::wave::legendre;
use crate::wave::linalg::{CellMatrix, Matrix};
use crate::wave::time::{Damping, Slab, State};
use crate::wave::vem::{Sample, Squares};

pub(super) struct ErrorIntegrator<'a> {
    posed: &'a Posed<'a>,
    /// |||w|||² so far, if the scheme defines it.
    triple: Option<Squares>,
    pub errors: Errors,
}

impl<'a> ErrorIntegrator<'a> {
    /// Without `space_time`, only the norms at the final time are taken.
    pub(super) fn new(posed: &'a Posed<'a>, space_time: bool) -> Self {
        Self { posed, triple: space_time.then(|| weighted_sum([])), errors: Errors::default() }
    }

    /// Adds a slab. The last one completes `errors`.
    pub(super) fn add(&mut self, slab: &Slab, truth: &dyn Truth) -> Result<()> {
        if let Some(so_far) = self.triple {
            let (dissipation, jump) = self.dissipation_and_jump(slab, truth)?;
            // At t = 0 the whole error takes the jump's place.
            let opening = if slab.step.start == 0.0 {
                self.energy(&slab.state_at(0.0), &truth.at(0.0)?).0
            } else {
                weighted_sum([(0.5, jump)])
            };
            self.triple = Some(weighted_sum([(1.0, so_far), (1.0, opening), (slab.step.length, dissipation)]));
        }
        if slab.step.end >= self.posed.problem.end {
            self.finish(&slab.state_at(1.0), &truth.at(slab.step.end)?);
        }
        Ok(())
    }

    /// The mean of ‖√ν ẇ‖² over the slab, and the square of the jump in ẇ at its start.
    fn dissipation_and_jump(&self, slab: &Slab, truth: &dyn Truth) -> Result<(Squares, Squares)> {
        let (space, rule, count) = (self.posed.space, slab.step.rule(), slab.velocity.ncols());
        let nodes = rule.nodes.len();
        // The velocity at each node, and last its jump, from its coefficients and the velocity before.
        let mut weights =
            legendre::values(count, &[&rule.nodes[..], &[0.0]].concat()).resize_vertically(count + 1, 0.0);
        weights[(count, nodes)] = -1.0;
        let errors = |exact: Option<&Sample<'_>>, first: usize, matrix| {
            space.squared_errors(
                exact,
                &[&slab.velocity, &slab.before.velocity],
                &weights.columns_range(first..).into_owned(),
                matrix,
            )
        };
        let mean = |nu: f64, squares: &[Squares]| {
            weighted_sum(rule.weights.iter().map(|weight| nu * weight).zip(squares.iter().copied()))
        };
        Ok(match self.posed.system().damping {
            Damping::Constant(0.0) => (weighted_sum([]), errors(None, nodes, &space.mass)[0]),
            Damping::Constant(nu) => {
                let squares = errors(Some(&truth.velocity(&slab.step)?), 0, &space.mass);
                (mean(nu, &squares), squares[nodes])
            }
            Damping::Varying(matrix) => {
                let mut squares = errors(Some(&truth.velocity(&slab.step)?), 0, matrix);
                let projected = space.l2_projection(&slab.velocity_at(&rule.nodes));
                let weighted = truth.damped_distances(&self.posed.problem.nu, &slab.step, projected)?;
                squares.iter_mut().zip(weighted).for_each(|(square, weighted)| square.continuous = weighted);
                (mean(1.0, &squares), errors(None, nodes, &space.mass)[0])
            }
        })
    }

    fn error_of(&self, function: &Matrix, exact: &Sample<'_>, matrix: &CellMatrix) -> Squares {
        self.posed.space.squared_errors(Some(exact), &[function], &Matrix::identity(1, 1), matrix)[0]
    }

    /// ½ (‖ẇ‖² + |w|₁²), and |w|₁².
    fn energy(&self, state: &State, exact: &Instant<'_>) -> (Squares, Squares) {
        let space = self.posed.space;
        let slopes = exact.gradient.iter().zip(space.projected_gradient(&state.displacement));
        let h1 = Squares {
            continuous: slopes.map(|(exact, computed)| exact.squared_distances(computed)[0]).sum(),
            ..self.error_of(&state.displacement, &exact.displacement, &space.stiffness)
        };
        (weighted_sum([(0.5, h1), (0.5, self.error_of(&state.velocity, &exact.velocity, &space.mass))]), h1)
    }

    fn finish(&mut self, last: &State, exact: &Instant<'_>) {
        let ((energy, h1), l2) =
            (self.energy(last, exact), self.error_of(&last.displacement, &exact.displacement, &self.posed.space.mass));
        let triple = self.triple.map(|so_far| weighted_sum([(1.0, so_far), (1.0, energy)]));
        let at_the_end = [energy, h1, l2].map(|squares| Some(squares.continuous));
        let squares = [
            triple.map(|sum| sum.continuous),
            triple.and_then(|sum| sum.discrete),
            at_the_end[0],
            at_the_end[1],
            at_the_end[2],
        ];
        self.errors = Errors(squares.map(|square| square.map(f64::sqrt)));
    }
}

fn weighted_sum(terms: impl IntoIterator<Item = (f64, Squares)>) -> Squares {
    terms.into_iter().fold(Squares { continuous: 0.0, discrete: Some(0.0) }, |sum, (weight, term)| Squares {
        continuous: sum.continuous + weight * term.continuous,
        discrete: sum.discrete.zip(term.discrete).map(|(sum, term)| sum + weight * term),
    })
}
