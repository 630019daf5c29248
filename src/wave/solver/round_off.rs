//! How large an error round-off alone can cause.
//!
//! With ε the unit round-off and ω² = tr A / tr M, three sources add up in the energy norm: the elements
//! reproduce polynomials to about εk²ω|u|, or worse on slivers; rounding in A acts as a load of εω²|u|;
//! and each slab adds εr²|u̇|.
//! The constants put the sum above the errors of patch tests, from k = 1 to 12 and r = 1 to 20.

use super::Errors;
use crate::error::{Error, Result};
use crate::wave::linalg::MatrixExt;
use crate::wave::time::Slab;
use crate::wave::vem::Space;

const SIZES: std::ops::Range<f64> = 1e-100..1e100;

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
        let speed = slab.velocity.largest();
        self.velocity = self.velocity.max(speed);
        self.displacement = self.displacement.max(slab.before.displacement.largest() + slab.step.length * speed);
        self.jumps += (slab.velocity.ncols() as f64).powi(4);
        self.duration = slab.step.end;
    }

    /// An error if the solution is so large or small that the squares in the norms would overflow, or vanish.
    pub(super) fn floors(&self, space: &Space) -> Result<Errors> {
        if let Some(size) =
            [self.displacement, self.velocity].into_iter().find(|&size| size != 0.0 && !SIZES.contains(&size))
        {
            let cause = format!(
                "the solution has a size of {size:.1e}, outside the limits of {:e} and {:e}",
                SIZES.start, SIZES.end
            );
            return Err(Error::new(cause).with_help("scale the problem so that its values are nearer to 1"));
        }
        let frequency = (space.stiffness.diagonals().sum::<f64>() / space.mass.diagonals().sum::<f64>()).sqrt();
        let width = libm::pow(space.mesh.measure(), 1.0 / space.mesh.dimension() as f64);
        let unit = f64::EPSILON * space.mesh.measure().sqrt();
        let aspect =
            |cell| space.mesh.cell_diameter(cell).powi(space.mesh.dimension() as i32) / space.mesh.cell_measure(cell);
        let thinness = ((0..space.mesh.cell_count()).map(aspect).fold(0.0, f64::max).sqrt() / 8.0).max(1.0);
        // Digits are also lost on the faces of polyhedra and, at high degree, at the corners of triangles.
        let k = space.k as f64;
        let faces = if space.mesh.dimension() == 3 { 8.0 } else { 1.0 };
        let elements = 20.0 * k * k * libm::pow(1.6, (k - 7.0).max(0.0)) * thinness * faces * self.displacement;
        let solves = frequency * frequency * width.min(4.0 * self.duration) * self.displacement;
        let energy = unit * (frequency * elements + solves + 30.0 * self.jumps.sqrt() * self.velocity);
        let l2 = unit * elements + energy * self.duration.min(width / 2.0);
        Ok(Errors([energy, energy, energy, energy, l2].map(Some)))
    }
}
