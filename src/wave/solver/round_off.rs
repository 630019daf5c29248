//! How large an error round-off alone can cause.
//!
//! With ε the unit round-off and ω² = tr A / tr M, there are three sources.
//!
//! 1. The elements reproduce polynomials only up to their [`Defect`], which is measured.
//! 2. Rounding in A acts as a load of εω²|u|. It works until the slowest mode has turned, or until T.
//! 3. Each slab adds εr²|u̇| to the velocity, more under a heavy σ_M, and since equal slabs round their
//!    matrices alike, these add up in full. Damping weighs that error by ∫ν dt.

use super::defect::Defect;
use super::{Errors, Posed};
use crate::error::{Error, Result};
use crate::wave::linalg::{CellMatrix, MatrixExt};
use crate::wave::time::Slab;
use crate::wave::vem::Space;

const SIZES: std::ops::Range<f64> = 1e-100..1e100;
/// A larger relative defect is not round-off but a fault in the elements, and must not excuse their errors.
const LARGEST_DEFECT: f64 = 1e-8;
/// Each source is known only in order of magnitude. This margin puts their sum above the errors of patch tests.
const MARGIN: f64 = 30.0;

/// The size of a solution, as its slabs go by.
#[derive(Default)]
pub(super) struct RoundOff {
    displacement: f64,
    velocity: f64,
    /// Σ r²/2 over the slabs.
    roundings: f64,
    duration: f64,
}

impl RoundOff {
    pub(super) fn add(&mut self, slab: &Slab) {
        let velocity = slab.velocity.largest();
        self.displacement = self.displacement.max(slab.before.displacement.largest() + slab.step.length * velocity);
        self.velocity = self.velocity.max(velocity);
        self.roundings += slab.step.degree.pow(2) as f64 / 2.0;
        self.duration += slab.step.length;
    }

    /// An error if the solution is so large or small that the squares in the norms would overflow, or vanish.
    pub(super) fn floors(&self, posed: &Posed<'_>) -> Result<Errors> {
        self.check_size()?;
        let space = posed.space;
        let trace = |matrix: &CellMatrix| matrix.diagonals().sum::<f64>();
        let (factor, damping) = posed.system().damping_term();
        let decay_rate = factor * trace(damping) / trace(&space.mass);
        let frequency = (trace(&space.stiffness) / trace(&space.mass)).sqrt();
        let (rho, mu) = space.mean_medium();
        let wave_number = frequency * (rho / mu).sqrt();
        let slowest = slowest_period(space);

        let Defect { value, slope } = posed.defect;
        let value = value.clamp(f64::EPSILON, LARGEST_DEFECT);
        let slope = slope.clamp(f64::EPSILON * wave_number, LARGEST_DEFECT * wave_number);

        // Root mean squares over the domain. The first is of the gradient, and the next two of the velocity.
        let from_elements = MARGIN * slope * self.displacement;
        let from_load = f64::EPSILON * frequency.powi(2) * self.displacement * slowest.min(4.0 * self.duration);
        let from_slabs = (MARGIN + space.stabilisation.mass) * (value + f64::EPSILON * self.roundings) * self.velocity;
        let energy = mu.sqrt() * from_elements + rho.sqrt() * (from_load + from_slabs);
        let triple = energy + (rho * decay_rate * self.duration).sqrt() * from_slabs;
        let l2 = MARGIN * value * self.displacement + energy / rho.sqrt() * self.duration.min(slowest / 2.0);
        let softest = space.media.iter().map(|cell| cell.mu).fold(f64::INFINITY, f64::min);
        let h1 = (energy / softest.sqrt()).min(from_elements + wave_number * l2);
        Ok(Errors([triple, triple, energy, h1, l2].map(|floor| Some(floor * space.mesh.measure().sqrt()))))
    }

    fn check_size(&self) -> Result<()> {
        for size in [self.displacement, self.velocity] {
            if size != 0.0 && !SIZES.contains(&size) {
                let limits = format!("{:e} and {:e}", SIZES.start, SIZES.end);
                let cause = format!("the solution has a size of {size:.1e}, outside the limits of {limits}");
                return Err(Error::new(cause).with_help("scale the problem so that its values are nearer to 1"));
            }
        }
        Ok(())
    }
}

/// About the period of the slowest mode: the time that the slowest wave takes to cross the domain.
fn slowest_period(space: &Space) -> f64 {
    let width = libm::pow(space.mesh.measure(), 1.0 / space.mesh.dimension() as f64);
    let crossing = width * space.media.iter().map(|cell| (cell.rho / cell.mu).sqrt()).fold(0.0, f64::max);
    // The fewer unknowns are held, the more slowly the rest swing. With none, the mean of u drifts for ever.
    let held = (space.pattern().size - space.pattern().free) as f64;
    crossing * (1.0 + space.open_unknowns() as f64 / held)
}
