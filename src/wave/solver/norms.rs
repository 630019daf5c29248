//! The five error norms, summed slab by slab. Since u_h does not jump, the error w has
//!
//! ```text
//! |||w|||² = Σ ∫ d(ẇ, ẇ) dt + ½ Σ ‖√ρ [ẇ]‖² + E(w(0⁺)) + E(w(T⁻))
//! d(ẇ, ẇ)  = ‖√ν ẇ‖² + ∫ √(ρμ) ẇ² over the absorbing sides        E(w) = ½ (‖√ρ ẇ‖² + ‖√μ ∇w‖²)
//! ```
//!
//! Each term is taken in two ways: against u itself through Π⁰ and Π^∇, and against the interpolant of u through
//! the matrices.

use super::truth::{Instant, Quantity, Truth};
use super::{Errors, Posed};
use crate::error::Result;
use crate::formula::Formula;
use crate::wave::legendre;
use crate::wave::linalg::{CellMatrix, Matrix};
use crate::wave::time::{Damping, Slab, State};
use crate::wave::vem::Squares;

pub(super) struct ErrorIntegrator<'a> {
    posed: &'a Posed<'a>,
    /// |||w|||² so far, if the scheme defines it.
    triple: Option<Squares>,
    pub errors: Errors,
}

impl<'a> ErrorIntegrator<'a> {
    /// Without `space_time`, only the norms at the final time are taken.
    pub(super) fn new(posed: &'a Posed<'a>, space_time: bool) -> Self {
        Self { posed, triple: space_time.then_some(Squares::ZERO), errors: Errors::default() }
    }

    /// Adds a slab. The last one completes `errors`.
    pub(super) fn add(&mut self, slab: &Slab, truth: &dyn Truth) -> Result<()> {
        if let Some(so_far) = self.triple {
            let (dissipation, jump) = self.dissipation_and_jump(slab, truth)?;
            // At t = 0 the whole error takes the jump's place.
            let opening = match slab.step.start {
                0.0 => self.energy(&slab.state_at(0.0), Instant::Start, truth)?.0,
                _ => jump * 0.5,
            };
            self.triple = Some(so_far + opening + dissipation * slab.step.length);
        }
        if slab.step.end >= self.posed.problem.end {
            self.errors = self.at_the_end(&slab.state_at(1.0), truth)?;
        }
        Ok(())
    }

    fn at_the_end(&self, last: &State, truth: &dyn Truth) -> Result<Errors> {
        let (space, one) = (self.posed.space, Formula::number(1.0));
        let (energy, weighted_h1) = self.energy(last, Instant::End, truth)?;
        let h1 = match space.medium.mu.constant() {
            Some(mu) => weighted_h1 / mu,
            None => truth.gradient_distance(Instant::End, &one, space.projected_gradient(&last.displacement))?,
        };
        let l2 = self.errors(&last.displacement, Quantity::Displacement(Instant::End), &one, &space.mass, truth)?[0];
        let triple = self.triple.map(|so_far| so_far + energy);
        let (continuous, discrete) = (triple.map(|sum| sum.continuous), triple.and_then(|sum| sum.discrete));
        let squares = [continuous, discrete, Some(energy.continuous), Some(h1), Some(l2.continuous)];
        Ok(Errors(squares.map(|square| square.map(f64::sqrt))))
    }

    /// E(w), and ‖√μ ∇w‖².
    fn energy(&self, state: &State, instant: Instant, truth: &dyn Truth) -> Result<(Squares, f64)> {
        let space = self.posed.space;
        let kinetic =
            self.errors(&state.velocity, Quantity::Velocity(instant), &space.medium.rho, &space.mass, truth)?;
        let sampled = self.sampled(&state.displacement, Quantity::Displacement(instant), &space.stiffness, truth)?;
        let gradient = space.projected_gradient(&state.displacement);
        let potential = Squares {
            continuous: truth.gradient_distance(instant, &space.medium.mu, gradient)?,
            discrete: sampled.and_then(|squares| squares[0].discrete),
        };
        Ok(((kinetic[0] + potential) * 0.5, potential.continuous))
    }

    /// The mean of d(ẇ, ẇ) over the slab, and `‖√ρ [ẇ]‖²` at its start.
    fn dissipation_and_jump(&self, slab: &Slab, truth: &dyn Truth) -> Result<(Squares, Squares)> {
        let (system, rho) = (self.posed.system(), &self.posed.space.medium.rho);
        let mean = |squares: &[Squares]| {
            squares.iter().zip(&slab.step.rule().weights).fold(Squares::ZERO, |sum, (&square, &w)| sum + square * w)
        };
        if let Damping::Proportional(0.0) = system.damping {
            return Ok((Squares::ZERO, self.jump(slab)?));
        }
        if let (Damping::Proportional(ratio), Some(rho)) = (system.damping, rho.constant())
            && let Some(exact) = truth.sample(Quantity::Velocities(&slab.step))?
        {
            // Both terms have the weight ρ and the matrix M, so one pass over the cells serves.
            let (functions, weights) = ([&slab.velocity, &slab.before.velocity], nodes_and_jump(slab));
            let squares = self.posed.space.squared_errors(Some(&exact), &functions, &weights, system.mass);
            return Ok(((mean(&squares) * ratio).weighted(rho), squares[squares.len() - 1].weighted(rho)));
        }
        Ok((mean(&self.dissipation(slab, truth)?), self.jump(slab)?))
    }

    /// d(ẇ, ẇ) at the nodes of the slab's rule.
    fn dissipation(&self, slab: &Slab, truth: &dyn Truth) -> Result<Vec<Squares>> {
        let (factor, matrix) = self.posed.system().damping_term();
        let velocities = slab.velocity_at(&slab.step.rule().nodes);
        let mut squares =
            self.errors(&velocities, Quantity::Velocities(&slab.step), &self.posed.problem.nu, matrix, truth)?;
        for square in &mut squares {
            square.discrete = square.discrete.map(|discrete| factor * discrete);
        }
        if self.posed.space.absorbs() {
            for (square, absorbed) in squares.iter_mut().zip(truth.absorbed_distances(&slab.step, &velocities)?) {
                square.continuous += absorbed;
            }
        }
        Ok(squares)
    }

    /// `‖√ρ [ẇ]‖²`. Only u̇_h jumps.
    fn jump(&self, slab: &Slab) -> Result<Squares> {
        let space = self.posed.space;
        let jump = slab.velocity_at(&[0.0]) - &slab.before.velocity;
        let squares = space.squared_errors(None, &[&jump], &Matrix::identity(1, 1), &space.mass)[0];
        if let Some(rho) = space.medium.rho.constant() {
            return Ok(squares.weighted(rho));
        }
        let (zero, projection) = (Formula::number(0.0), space.l2_projection(&jump));
        Ok(Squares {
            continuous: space.weighted_distances(&space.medium.rho, &zero, &[0.0], &projection)?[0],
            ..squares
        })
    }

    /// The error of each function against the quantity: in L² with the weight c, and through `matrix`.
    fn errors(
        &self,
        functions: &Matrix,
        quantity: Quantity<'_>,
        c: &Formula,
        matrix: &CellMatrix,
        truth: &dyn Truth,
    ) -> Result<Vec<Squares>> {
        let sampled = self.sampled(functions, quantity, matrix, truth)?;
        if let (Some(sampled), Some(c)) = (&sampled, c.constant()) {
            return Ok(sampled.iter().map(|squares| squares.weighted(c)).collect());
        }
        let distances = truth.distances(quantity, c, self.posed.space.l2_projection(functions))?;
        let discrete = |i: usize| sampled.as_ref()?[i].discrete;
        Ok(distances
            .into_iter()
            .enumerate()
            .map(|(i, continuous)| Squares { continuous, discrete: discrete(i) })
            .collect())
    }

    /// The same without a weight, if the truth lives on this mesh.
    fn sampled(
        &self,
        functions: &Matrix,
        quantity: Quantity<'_>,
        matrix: &CellMatrix,
        truth: &dyn Truth,
    ) -> Result<Option<Vec<Squares>>> {
        let each = Matrix::identity(functions.ncols(), functions.ncols());
        let exact = truth.sample(quantity)?;
        Ok(exact.map(|exact| self.posed.space.squared_errors(Some(&exact), &[functions], &each, matrix)))
    }
}

/// Maps a slab's vⱼ and the velocity before it (rows) to u̇ at each node of its rule, and last to the jump (columns).
fn nodes_and_jump(slab: &Slab) -> Matrix {
    let (nodes, count) = (&slab.step.rule().nodes, slab.velocity.ncols());
    let mut weights = legendre::values(count, &[&nodes[..], &[0.0]].concat()).resize_vertically(count + 1, 0.0);
    weights[(count, nodes.len())] = -1.0;
    weights
}
