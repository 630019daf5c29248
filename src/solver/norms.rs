//! The five error norms, summed slab by slab. For the error w,
//!
//! ```text
//! |||w|||² = Σ ∫ ‖√ν ẇ‖² dt + ½ (‖ẇ(0⁺)‖² + Σ ‖[ẇ]‖² + ‖ẇ(T⁻)‖²) + ½ (|w(0⁺)|₁² + |w(T⁻)|₁²)
//! ```
//!
//! since u_h does not jump. Each term is taken in two ways: against u itself through Π⁰ and Π^∇, and against
//! the interpolant of u through the matrices.

use super::truth::{Instant, Sample, Truth};
use super::{Errors, Posed};
use crate::error::Result;
use crate::linalg::{CellMatrix, Matrix};
use crate::time::{Damping, Slab, State};

/// A sum of squares in both readings. The discrete one is missing where there is no interpolant.
#[derive(Clone, Copy)]
struct Squares {
    continuous: f64,
    discrete: Option<f64>,
}

impl Squares {
    const ZERO: Self = Self { continuous: 0.0, discrete: Some(0.0) };

    fn add(&mut self, weight: f64, term: Self) {
        self.continuous += weight * term.continuous;
        self.discrete = self.discrete.zip(term.discrete).map(|(sum, term)| sum + weight * term);
    }
}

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
        if let Some(mut triple) = self.triple {
            triple.add(0.5, self.opening(slab, truth)?);
            triple.add(slab.step.length, self.dissipation(slab, truth)?);
            self.triple = Some(triple);
        }
        if slab.step.end >= self.posed.problem.end {
            self.finish(&slab.state_at(1.0), &truth.at(slab.step.end)?);
        }
        Ok(())
    }

    /// The terms at a slab's start: the whole error at t = 0, and later the jump in the velocity.
    fn opening(&self, slab: &Slab, truth: &dyn Truth) -> Result<Squares> {
        let (space, velocity) = (self.posed.space, slab.velocity_at(&[0.0]));
        if slab.step.start == 0.0 {
            let exact = truth.at(0.0)?;
            let mut sum = self.l2_error(&velocity, &exact.velocity);
            sum.add(1.0, self.h1_error(&slab.before.displacement, &exact));
            return Ok(sum);
        }
        let jump = velocity - &slab.before.velocity;
        Ok(Squares {
            continuous: space.l2_projection(&jump).squared_norms()[0],
            discrete: Some(space.mass.squared_norms(&jump)[0]),
        })
    }

    /// The mean over the slab of ‖√ν ẇ‖².
    fn dissipation(&self, slab: &Slab, truth: &dyn Truth) -> Result<Squares> {
        let (system, rule) = (self.posed.system(), slab.step.rule());
        let (nu, matrix) = system.damping_term();
        if nu == 0.0 {
            return Ok(Squares::ZERO);
        }
        let (velocities, exact) = (slab.velocity_at(&rule.nodes), truth.velocity(&slab.step)?);
        let projected = self.posed.space.l2_projection(&velocities);
        let continuous = match system.damping {
            Damping::Constant(_) => exact.projection.squared_distances(projected),
            Damping::Varying(_) => truth.damped_distances(&self.posed.problem.nu, &slab.step, projected)?,
        };
        let mean = |squares: Vec<f64>| {
            nu * squares.iter().zip(&rule.weights).map(|(square, weight)| square * weight).sum::<f64>()
        };
        Ok(Squares { continuous: mean(continuous), discrete: discrete_errors(matrix, &velocities, &exact).map(mean) })
    }

    fn l2_error(&self, function: &Matrix, exact: &Sample) -> Squares {
        let space = self.posed.space;
        Squares {
            continuous: exact.projection.squared_distances(space.l2_projection(function))[0],
            discrete: discrete_errors(&space.mass, function, exact).map(|squares| squares[0]),
        }
    }

    fn h1_error(&self, displacement: &Matrix, exact: &Instant) -> Squares {
        let space = self.posed.space;
        let slopes = exact.gradient.iter().zip(space.projected_gradient(displacement));
        Squares {
            continuous: slopes.map(|(exact, computed)| exact.squared_distances(computed)[0]).sum(),
            discrete: discrete_errors(&space.stiffness, displacement, &exact.displacement).map(|squares| squares[0]),
        }
    }

    fn finish(&mut self, last: &State, exact: &Instant) {
        let (h1, l2) =
            (self.h1_error(&last.displacement, exact), self.l2_error(&last.displacement, &exact.displacement));
        let mut energy = Squares::ZERO;
        energy.add(0.5, h1);
        energy.add(0.5, self.l2_error(&last.velocity, &exact.velocity));
        self.triple.iter_mut().for_each(|triple| triple.add(1.0, energy));
        let (triple, discrete) = (self.triple.map(|sum| sum.continuous), self.triple.and_then(|sum| sum.discrete));
        let squares = [triple, discrete, Some(energy.continuous), Some(h1.continuous), Some(l2.continuous)];
        self.errors = Errors(squares.map(|square| square.map(f64::sqrt)));
    }
}

fn discrete_errors(matrix: &CellMatrix, functions: &Matrix, exact: &Sample) -> Option<Vec<f64>> {
    let difference = |interpolants: &Matrix| {
        let entries =
            interpolants.as_slice().iter().zip(functions.as_slice()).map(|(exact, computed)| exact - computed);
        Matrix::from_vec(functions.nrows(), functions.ncols(), entries.collect())
    };
    exact.interpolants.as_ref().map(|interpolants| matrix.squared_norms(&difference(interpolants)))
}
