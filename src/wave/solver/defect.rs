//! How well a space reproduces a linear function, which in exact arithmetic it would do exactly.
//!
//! This one measurement takes in all that costs the elements digits: a high degree, thin cells and tiny faces,
//! faces that a file's rounding has left slightly warped, and a mesh far from the origin.

use super::field::Field;
use crate::error::Result;
use crate::formula::{Coordinate, Formula};
use crate::mesh::Mesh;
use crate::wave::vem::Space;

/// Root mean squares over the domain, for a linear function p that is about 1 in size.
#[derive(Clone, Copy, Debug)]
pub(super) struct Defect {
    /// Of p − Π⁰p.
    pub value: f64,
    /// Of ∇(p − Π^∇p).
    pub slope: f64,
}

impl Defect {
    /// p, which rises by a third across the mesh along each axis.
    pub(super) fn ramp(mesh: &Mesh) -> Formula {
        let mut ramp = Formula::number(0.6);
        for (axis, [low, high]) in Coordinate::SPACE.into_iter().zip(mesh.extent()).take(mesh.dimension()) {
            let offset = Formula::coordinate(axis).minus(&Formula::number(low));
            ramp = ramp.plus(&Formula::number(1.0 / (3.0 * (high - low))).times(&offset));
        }
        ramp
    }

    pub(super) fn measure(space: &Space, ramp: &Field<'_>) -> Result<Self> {
        let interpolant = ramp.interpolant(0.0)?;
        let value = ramp.projection(&[0.0])?.squared_distances(space.l2_projection(&interpolant))[0];
        let exact = Coordinate::SPACE.map(|axis| ramp.formula.derivative(axis).at([0.0; 4]));
        let slopes = space.projected_gradient(&interpolant).minus(&space.constants(&exact[..space.mesh.dimension()]));
        let (slope, measure) = (slopes.squared_norms().iter().sum::<f64>(), space.mesh.measure());
        Ok(Self { value: (value / measure).sqrt(), slope: (slope / measure).sqrt() })
    }
}
