//! Checks the surfaces on which u or the medium switches from one formula to another.
//!
//! f is derived from u on each side of such a surface. That u solves the equation across it only if u is continuous
//! there, and so is its flux ρ u_t nₜ − μ∇u·n, for the normal (nₜ, n) in time and space. Otherwise f would need a source
//! on the surface, and the errors would stall whatever the solver did.

use super::Problem;
use crate::error::{Error, Result};
use crate::formula::{Coordinate, Crossing, Formula, Jump, Region, crossings};
use crate::mesh::{Mesh, Point};

/// The two sides of a surface are looked up this share of a cell's size away from it.
const ASIDE: f64 = 1e-4;

impl Problem {
    /// Refuses a u that is no solution, and returns a warning if an interface cuts through the mesh's cells.
    pub(crate) fn check_interfaces(&self, mesh: &Mesh) -> Result<Option<String>> {
        let [x, y, z] = mesh.extent();
        let region = [[0.0, self.end], x, y, z];
        let mut media = vec![("mu", &self.medium.mu)];
        match self.solution() {
            Some(u) => {
                let mut inside = crossings(&[u, &self.medium.mu], &region);
                inside.retain(|crossing| cells_beside(mesh, crossing).is_some());
                self.check_continuity(u, &inside, &region)?;
            }
            // An unknown u is less smooth where ρ jumps, too.
            None => media.push(("rho", &self.medium.rho)),
        }
        for (name, coefficient) in media {
            let size = coefficient.typical_size(&region);
            let cuts_a_cell = |crossing: &Crossing| {
                cells_beside(mesh, crossing).is_some_and(|[a, b]| a == b)
                    && crossing.is_jump_of(|place| coefficient.at(place), size)
            };
            if let Some(Crossing { surface, .. }) = crossings(&[coefficient], &region).into_iter().find(cuts_a_cell) {
                let cause = format!("`{name}` jumps across {surface}, which cuts through cells");
                return Ok(Some(format!("{cause}; the predicted rates in h need a mesh that follows the interface")));
            }
        }
        Ok(None)
    }

    fn check_continuity(&self, u: &Formula, crossings: &[Crossing], region: &Region) -> Result<()> {
        let refuse = |cause: String, help: &str| {
            let error = Error::new(format!("{cause}, so u does not solve the equation there")).with_help(help);
            Err(u.line().into_iter().fold(error, Error::on_line))
        };
        if let Some(kink) = u.kink_among(crossings, region).filter(|kink| kink.jump == Jump::Value) {
            return refuse(kink.to_string(), "make the two formulas for u agree on that surface");
        }
        let Some(crossing) = self.jump_in_flux(u, crossings, region) else { return Ok(()) };
        let balance = "a kink is right only where mu jumps too, with mu * du/dn the same on both sides";
        match u.kink_among(std::slice::from_ref(crossing), region) {
            Some(kink) if kink.jump == Jump::TimeDerivative => {
                refuse(kink.to_string(), "that takes an impulse, which f cannot hold; make u_t continuous")
            }
            Some(kink) => refuse(format!("{kink}, and its flux μ ∂ₙu is not continuous"), balance),
            None => refuse(
                format!("`mu` jumps across {} and ∇u does not: the flux μ ∂ₙu is not continuous", crossing.surface),
                "give u the kink that makes mu * du/dn the same on both sides",
            ),
        }
    }

    fn jump_in_flux<'a>(&self, u: &Formula, crossings: &'a [Crossing], region: &Region) -> Option<&'a Crossing> {
        let [x, y, z] = self.flux(u);
        let momentum = self.medium.rho.times(&u.derivative(Coordinate::T));
        let flux = [Formula::number(0.0).minus(&momentum), x, y, z];
        let sizes = flux.each_ref().map(|component| component.typical_size(region));
        let in_space = sizes[1..].iter().sum::<f64>();
        crossings.iter().find(|crossing| {
            let normal = crossing.normal;
            let across = |place| flux.iter().zip(normal).map(|(component, n)| component.at(place) * n).sum();
            crossing.is_jump_of(across, normal[0].abs() * sizes[0] + spatial(normal).norm() * in_space)
        })
    }
}

/// The cells on the two sides of a crossing. `None` if it lies outside the mesh or on its boundary, as on a slit.
fn cells_beside(mesh: &Mesh, crossing: &Crossing) -> Option<[usize; 2]> {
    let point = spatial(crossing.place);
    let step = spatial(crossing.normal) * ASIDE * mesh.cell_diameter(mesh.locate(&point)?);
    let (a, b) = (mesh.locate(&(point - step))?, mesh.locate(&(point + step))?);
    let shared = mesh.cell_vertices(a).iter().filter(|vertex| mesh.cell_vertices(b).contains(vertex));
    (shared.count() >= mesh.dimension()).then_some([a, b])
}

fn spatial([_, x, y, z]: [f64; 4]) -> Point {
    Point::new(x, y, z)
}
