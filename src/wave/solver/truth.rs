//! What errors are measured against: the formula for u, or a finer run.

use super::Posed;
use crate::error::Result;
use crate::formula::Formula;
use crate::wave::linalg::Matrix;
use crate::wave::time::{State, Step};
use crate::wave::vem::{Piecewise, Projection, Sample, Space};

/// u, u_t and the derivatives of u in space, at one time.
pub(super) struct Instant<'a> {
    pub displacement: Sample<'a>,
    pub velocity: Sample<'a>,
    pub gradient: Vec<Projection>,
}

pub(super) trait Truth {
    /// At t = 0 or t = T.
    fn at(&self, time: f64) -> Result<Instant<'_>>;
    /// u_t at the nodes of the slab's rule.
    fn velocity(&self, step: &Step) -> Result<Sample<'_>>;
    /// ∫ ν (u_t − pᵢ)² at the nodes of the slab's rule.
    fn damped_distances(&self, nu: &Formula, step: &Step, p: Piecewise) -> Result<Vec<f64>>;
}

impl Truth for Posed<'_> {
    fn at(&self, time: f64) -> Result<Instant<'_>> {
        let axes = &self.gradient[..self.space.mesh.dimension()];
        Ok(Instant {
            displacement: self.displacement.sample(&[time])?,
            velocity: self.velocity.sample(&[time])?,
            gradient: axes.iter().map(|slope| slope.projection(&[time])).collect::<Result<_>>()?,
        })
    }

    fn velocity(&self, step: &Step) -> Result<Sample<'_>> {
        self.velocity.sample(&step.times())
    }

    fn damped_distances(&self, nu: &Formula, step: &Step, p: Piecewise) -> Result<Vec<f64>> {
        self.space.weighted_distances(nu, &self.velocity.formula, &step.times(), &p)
    }
}

/// What a finer run on the same mesh did during one slab of the run that is measured. Its projections stand for u.
pub(super) struct Recorded<'a> {
    pub space: &'a Space,
    pub measured_space: &'a Space,
    pub initial: &'a State,
    /// Known once the finer run has ended.
    pub last: Option<&'a State>,
    /// u̇ at the nodes of the slab's rule.
    pub velocities: Matrix,
}

impl Recorded<'_> {
    fn sample(&self, functions: &Matrix) -> Sample<'_> {
        let interpolants = (self.space.k == self.measured_space.k).then(|| functions.clone());
        Sample::new(self.space.l2_projection(functions).into(), interpolants)
    }
}

impl Truth for Recorded<'_> {
    fn at(&self, time: f64) -> Result<Instant<'_>> {
        let State { displacement, velocity } = self.last.filter(|_| time > 0.0).unwrap_or(self.initial);
        let gradient = self.space.projected_gradient(displacement).into_iter().map(Projection::from).collect();
        Ok(Instant { displacement: self.sample(displacement), velocity: self.sample(velocity), gradient })
    }

    fn velocity(&self, _: &Step) -> Result<Sample<'_>> {
        Ok(self.sample(&self.velocities))
    }

    fn damped_distances(&self, nu: &Formula, step: &Step, p: Piecewise) -> Result<Vec<f64>> {
        let difference = p.minus(&self.space.l2_projection(&self.velocities));
        let richer = if self.space.k >= self.measured_space.k { self.space } else { self.measured_space };
        richer.weighted_distances(nu, &Formula::number(0.0), &step.times(), &difference)
    }
}
