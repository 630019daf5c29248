//! The solution on one slab, and the march from slab to slab.
//!
//! u is continuous, and on a slab u̇ = Σ vⱼ Lⱼ(s) with s ∈ [0, 1]. So a scheme only has to find the vⱼ.

use super::Step;
use crate::error::{Error, Result};
use crate::wave::legendre;
use crate::wave::linalg::{Matrix, MatrixExt};

/// u and u̇ at one time, each a column over all unknowns.
#[derive(Clone, Debug)]
pub(crate) struct State {
    pub displacement: Matrix,
    pub velocity: Matrix,
}

pub(crate) struct Slab {
    pub step: Step,
    /// The limit from the past at the slab's start.
    pub before: State,
    /// The vⱼ, as columns.
    pub velocity: Matrix,
    pub warning: Option<&'static str>,
}

impl Slab {
    /// u̇ at fractions s of the slab, a column each.
    pub(crate) fn velocity_at(&self, fractions: &[f64]) -> Matrix {
        self.velocity.times(&legendre::values(self.velocity.ncols(), fractions))
    }

    /// u and u̇ at a fraction s of the slab.
    pub(crate) fn state_at(&self, fraction: f64) -> State {
        let count = self.velocity.ncols();
        let integrals = legendre::antiderivative(count).tr_mul(&legendre::values(count + 1, &[fraction]));
        let displacement = self.velocity.times(&(integrals * self.step.length)) + &self.before.displacement;
        State { displacement, velocity: self.velocity_at(&[fraction]) }
    }

    /// The fraction of the slab that has passed at `time`.
    pub(crate) fn fraction(&self, time: f64) -> f64 {
        if time >= self.step.end { 1.0 } else { ((time - self.step.start) / self.step.length).clamp(0.0, 1.0) }
    }
}

/// A scheme in time.
pub(crate) trait Stepper: Send {
    /// The coefficients vⱼ on a slab.
    fn velocity(&mut self, before: &State, step: &Step) -> Result<Matrix>;

    /// What the user should know of the slabs so far.
    fn warning(&self) -> Option<&'static str> {
        None
    }
}

/// Slabs, each solved when it is asked for. None is kept, so memory does not grow with their number.
pub(crate) type Slabs<'a> = Box<dyn Iterator<Item = Result<Slab>> + Send + 'a>;

pub(crate) fn march<'a>(
    mut stepper: impl Stepper + 'a,
    mut state: State,
    steps: impl Iterator<Item = Step> + Send + 'a,
) -> Slabs<'a> {
    Box::new(steps.map(move |step| {
        let velocity = stepper.velocity(&state, &step)?;
        if !velocity.largest().is_finite() {
            let error = Error::new(format!("the solution overflows before t = {}", step.end));
            return Err(error.with_help("scale the problem so that its values are nearer to 1"));
        }
        let slab = Slab { step, before: state.clone(), velocity, warning: stepper.warning() };
        state = slab.state_at(1.0);
        Ok(slab)
    }))
}
