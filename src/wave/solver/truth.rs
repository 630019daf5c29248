//! What errors are measured against: the formula for u, or a finer run.

use super::Posed;
use super::field::Field;
use crate::error::Result;
use crate::formula::Formula;
use crate::wave::linalg::Matrix;
use crate::wave::time::{State, Step};
use crate::wave::vem::{Overlay, Piecewise, Sample, Space};

/// The functions that the norms need.
#[derive(Clone, Copy)]
pub(super) enum Quantity<'a> {
    Displacement(Instant),
    Velocity(Instant),
    /// u_t at each node of a slab's rule.
    Velocities(&'a Step),
}

#[derive(Clone, Copy)]
pub(super) enum Instant {
    Start,
    End,
}

pub(super) trait Truth {
    /// The quantity's projections onto the measured run's cells. A run on another mesh has none.
    fn sample(&self, quantity: Quantity<'_>) -> Result<Option<Sample<'_>>>;
    /// ∫ c (vᵢ − pᵢ)² for each function vᵢ of the quantity.
    fn distances(&self, quantity: Quantity<'_>, c: &Formula, p: Piecewise) -> Result<Vec<f64>>;
    /// ∫ c |∇u − p|².
    fn gradient_distance(&self, instant: Instant, c: &Formula, p: Piecewise) -> Result<f64>;
    /// ∫ √(ρμ) (u_t − wᵢ)² over the absorbing sides, at each node of a slab's rule.
    fn absorbed_distances(&self, step: &Step, w: &Matrix) -> Result<Vec<f64>>;
}

impl Posed<'_> {
    fn time_of(&self, instant: Instant) -> f64 {
        match instant {
            Instant::Start => 0.0,
            Instant::End => self.problem.end,
        }
    }

    fn field_and_times(&self, quantity: Quantity<'_>) -> (&Field<'_>, Vec<f64>) {
        match quantity {
            Quantity::Displacement(instant) => (&self.displacement, vec![self.time_of(instant)]),
            Quantity::Velocity(instant) => (&self.velocity, vec![self.time_of(instant)]),
            Quantity::Velocities(step) => (&self.velocity, step.times()),
        }
    }
}

impl Truth for Posed<'_> {
    fn sample(&self, quantity: Quantity<'_>) -> Result<Option<Sample<'_>>> {
        let (field, times) = self.field_and_times(quantity);
        field.sample(&times).map(Some)
    }

    fn distances(&self, quantity: Quantity<'_>, c: &Formula, p: Piecewise) -> Result<Vec<f64>> {
        let (field, times) = self.field_and_times(quantity);
        field.distances(&times, c, p)
    }

    fn gradient_distance(&self, instant: Instant, c: &Formula, p: Piecewise) -> Result<f64> {
        let along = |axis: usize| Ok(self.gradient[axis].distances(&[self.time_of(instant)], c, p.function(axis))?[0]);
        (0..p.count()).map(along).sum()
    }

    fn absorbed_distances(&self, step: &Step, w: &Matrix) -> Result<Vec<f64>> {
        self.space.absorbed_distances(&self.velocity.program, &step.times(), w)
    }
}

/// A reference's space, and that of a run which is measured against it.
pub(super) struct Comparison<'a> {
    reference: &'a Space,
    measured: &'a Space,
    same_mesh: bool,
    /// Needed unless the two share their mesh, and the norms have constant weights and no sides.
    overlay: Option<Overlay<'a>>,
}

impl<'a> Comparison<'a> {
    pub(super) fn new(reference: &'a Posed<'a>, measured: &'a Space) -> Result<Self> {
        let Posed { problem, space: reference, .. } = *reference;
        let same_mesh = std::sync::Arc::ptr_eq(&reference.mesh, &measured.mesh);
        let weights = problem.weights();
        let is_plain = same_mesh && !measured.absorbs() && weights.iter().all(|weight| weight.constant().is_some());
        let overlay = if is_plain { None } else { Some(Overlay::new(reference, measured, &weights)?) };
        Ok(Self { reference, measured, same_mesh, overlay })
    }

    fn distances(&self, c: &Formula, on_reference: &Piecewise, on_measured: Piecewise) -> Vec<f64> {
        match &self.overlay {
            Some(overlay) => overlay.squared_distances(c, on_reference, &on_measured),
            None => {
                let squares = on_measured.minus(on_reference).squared_norms();
                squares.into_iter().map(|square| c.at([0.0; 4]) * square).collect()
            }
        }
    }
}

/// What a finer run did during one slab of the run that is measured. Its projections stand for u.
pub(super) struct Recorded<'a> {
    pub comparison: &'a Comparison<'a>,
    pub initial: &'a State,
    /// Known once the finer run has ended.
    pub last: Option<&'a State>,
    /// u̇ at the nodes of the slab's rule.
    pub velocities: Matrix,
}

impl Recorded<'_> {
    fn functions(&self, quantity: Quantity<'_>) -> &Matrix {
        let state = |instant| match instant {
            Instant::Start => self.initial,
            Instant::End => self.last.expect("the reference has ended when a run's last slab is measured"),
        };
        match quantity {
            Quantity::Displacement(instant) => &state(instant).displacement,
            Quantity::Velocity(instant) => &state(instant).velocity,
            Quantity::Velocities(_) => &self.velocities,
        }
    }
}

impl Truth for Recorded<'_> {
    fn sample(&self, quantity: Quantity<'_>) -> Result<Option<Sample<'_>>> {
        let Comparison { reference, measured, same_mesh, .. } = self.comparison;
        let functions = self.functions(quantity);
        Ok(same_mesh.then(|| {
            let interpolants = (reference.k == measured.k).then(|| functions.clone());
            Sample::new(reference.l2_projection(functions).into(), interpolants)
        }))
    }

    fn distances(&self, quantity: Quantity<'_>, c: &Formula, p: Piecewise) -> Result<Vec<f64>> {
        let projections = self.comparison.reference.l2_projection(self.functions(quantity));
        Ok(self.comparison.distances(c, &projections, p))
    }

    fn gradient_distance(&self, instant: Instant, c: &Formula, p: Piecewise) -> Result<f64> {
        let gradient = self.comparison.reference.projected_gradient(self.functions(Quantity::Displacement(instant)));
        Ok(self.comparison.distances(c, &gradient, p).iter().sum())
    }

    fn absorbed_distances(&self, _: &Step, w: &Matrix) -> Result<Vec<f64>> {
        let overlay = self.comparison.overlay.as_ref().expect("a comparison with absorbing sides has an overlay");
        Ok(overlay.absorbed_distances(&self.velocities, w))
    }
}
