//! Solvers with realistic mistakes, put together from the parts of the right one. Only tests have them.

use std::sync::Arc;

use super::run::Run;
use super::{Outcome, Posed, Problem, Recording, Stepping};
use crate::error::Result;
use crate::formula::Program;
use crate::mesh::Mesh;
use crate::wave::legendre;
use crate::wave::linalg::{KroneckerLu, Matrix};
use crate::wave::time::split::{right_hand_side, slab_matrices};
use crate::wave::time::{Damping, Data, Split, State, Step, Stepper, System, march};
use crate::wave::vem::Stabilisation;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Fault {
    None,
    DampingDropped,
    DampingTakenAtTheCentre,
    NoVelocityJump,
    DegreeInTimeOneShort,
    LoadSampledOncePerSlab,
    LoadOneSlabLate,
    LoadProjectedOntoConstants,
    ForcingOffByAThousandth,
    BoundaryValuesOneSlabLate,
    InitialVelocityIgnored,
    InitialDisplacementIgnored,
    EdgeUnknownsReversed,
    StabilisationDoubled,
}

impl Fault {
    pub(crate) fn solve(self, problem: &Problem, mesh: &Arc<Mesh>, k: usize, stepping: &Stepping) -> Result<Outcome> {
        let stiffness = if self == Self::StabilisationDoubled { 2.0 } else { 1.0 };
        let mut space = problem.space(mesh.clone(), k, Stabilisation { stiffness, mass: 1.0 })?;
        if self == Self::EdgeUnknownsReversed {
            space.forget_edge_directions();
        }
        let (posed, recording) = (Posed::new(problem, &space)?, Recording::default());
        let data = FaultyData { fault: self, posed: &posed, dt: stepping.slabs.longest() };
        let nu = if self == Self::DampingDropped { 0.0 } else { problem.nu.at([0.5; 4]) };
        let system = System { data: &data, damping: Damping::Proportional(nu), ..posed.system() };
        let mut initial = posed.initial.clone();
        match self {
            Self::InitialVelocityIgnored => initial.velocity.fill(0.0),
            Self::InitialDisplacementIgnored => initial.displacement.fill(0.0),
            _ => {}
        }
        let short = usize::from(self == Self::DegreeInTimeOneShort);
        let steps = stepping.slabs.clone().into_steps().map(move |step| Step { degree: step.degree - short, ..step });
        let mut run = Run::new(&posed, stepping, &recording)?;
        match self {
            Self::None | Self::StabilisationDoubled => {}
            Self::NoVelocityJump => run.slabs = march(WithoutJump { system, nu, factors: None }, initial, steps),
            _ => run.slabs = march(Split::new(system, nu), initial, steps),
        }
        run.complete(&|_| ())
    }
}

struct FaultyData<'a> {
    fault: Fault,
    posed: &'a Posed<'a>,
    dt: f64,
}

impl FaultyData<'_> {
    fn late_if(&self, fault: Fault, times: &[f64]) -> Vec<f64> {
        times.iter().map(|time| if self.fault == fault { time - self.dt } else { *time }).collect()
    }
}

impl Data for FaultyData<'_> {
    fn load(&self, times: &[f64], weights: &Matrix) -> Result<Matrix> {
        let Posed { space, problem, .. } = self.posed;
        match self.fault {
            Fault::LoadSampledOncePerSlab => {
                self.posed.load(&vec![(times[0] + times[times.len() - 1]) / 2.0; times.len()], weights)
            }
            Fault::ForcingOffByAThousandth => self.posed.load(times, &(weights * 1.001)),
            Fault::LoadProjectedOntoConstants => Ok(space.load(
                &space.project(&Program::new([problem.forcing()]), times)?.polynomials.combined(weights).means_only(),
            )),
            _ => self.posed.load(&self.late_if(Fault::LoadOneSlabLate, times), weights),
        }
    }

    fn boundary_velocity(&self, times: &[f64]) -> Result<Matrix> {
        self.posed.boundary_velocity(&self.late_if(Fault::BoundaryValuesOneSlabLate, times))
    }
}

/// DG without the term M[u̇]·ẇ(t₀⁺), on equal slabs.
struct WithoutJump<'a> {
    system: System<'a>,
    nu: f64,
    factors: Option<KroneckerLu>,
}

impl Stepper for WithoutJump<'_> {
    fn velocity(&mut self, before: &State, step: &Step) -> Result<Matrix> {
        let System { mass, stiffness, .. } = self.system;
        let ((p, q), at_start) = (slab_matrices(self.nu, step), legendre::values(step.degree, &[0.0]));
        let factor = || KroneckerLu::new(&[(&(p - &at_start * at_start.transpose()), mass), (&q, stiffness)]).unwrap();
        let at_rest = State { velocity: &before.velocity * 0.0, ..before.clone() };
        Ok(self.factors.get_or_insert_with(factor).solve(&right_hand_side(&self.system, &at_rest, step, None)?))
    }
}
