//! How large an error round-off alone can cause.

use super::Errors;
use crate::time::Slab;
use crate::vem::Space;

/// The size of a solution, as its slabs go by.
#[derive(Default)]
pub(super) struct RoundOff {
    displacement: f64,
    velocity: f64,
    /// Σ r⁴ over the slabs.
    jumps: f64,
    duration: f64,
}

impl RoundOff {
    pub(super) fn add(&mut self, slab: &Slab) {
        let speed = slab.velocity.amax();
        self.velocity = self.velocity.max(speed);
        self.displacement = self.displacement.max(slab.before.displacement.amax() + slab.step.length * speed);
        self.jumps += (slab.velocity.ncols() as f64).powi(4);
        self.duration = slab.step.end;
    }

    pub(super) fn floors(&self, space: &Space) -> Errors {
        let trace = |blocks: &[crate::linalg::Matrix]| blocks.iter().map(|block| block.trace()).sum::<f64>();
        let squared_frequency = trace(&space.stiffness.blocks) / trace(&space.mass.blocks);
        let (measure, dimension) = (space.mesh.measure(), space.mesh.dimension() as f64);
        let unit = f64::EPSILON * measure.sqrt();
        let reach = self.duration.min(measure.powf(1.0 / dimension) / 4.0);
        Errors(
            [
                squared_frequency.sqrt() * self.displacement,
                squared_frequency * reach * self.displacement,
                self.velocity * self.jumps.sqrt(),
                self.displacement,
                reach / unit,
            ]
            .map(|v| Some(v * unit)),
        )
    }
}
