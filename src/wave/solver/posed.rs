//! A problem on a space: its damping matrix, loads, boundary values and initial state.

use super::defect::Defect;
use super::field::{Field, Role};
use super::problem::Problem;
use crate::error::Result;
use crate::formula::{Coordinate, Formula, Program};
use crate::timing::Phase;
use crate::wave::linalg::{CellMatrix, Matrix, MatrixExt};
use crate::wave::time::{Damping, Data, State, System};
use crate::wave::vem::Space;

/// Given initial values are cut to zero on Dirichlet sides if they are below this share of their peak there.
const NEGLIGIBLE_ON_BOUNDARY: f64 = 1e-3;

pub(crate) struct Posed<'a> {
    pub problem: &'a Problem,
    pub space: &'a Space,
    pub(super) initial: State,
    /// u, u_t and ∇u. Without a known solution, the first two are the initial values and the last is zero.
    pub(super) displacement: Field<'a>,
    pub(super) velocity: Field<'a>,
    pub(super) gradient: [Field<'a>; 3],
    pub(super) defect: Defect,
    forcing: Field<'a>,
    /// μ∇u and u_t, if there are open sides with g ≠ 0.
    boundary_data: Option<Program>,
    damping: Damping<CellMatrix>,
}

impl<'a> Posed<'a> {
    /// `space` must come from [`Problem::space`].
    pub(crate) fn new(problem: &'a Problem, space: &'a Space) -> Result<Self> {
        Phase::Data.time(|| {
            let [u, u_t] = problem.initial_values().map(|formula| (formula, Role::Interpolant));
            let [u_x, u_y, u_z] = Coordinate::SPACE.map(|axis| match problem.solution() {
                Some(u) => (u.derivative(axis).named(format!("u_{}", axis.name()), u.line()), Role::Norm),
                None => (Formula::number(0.0), Role::Norm),
            });
            let (f, ramp) = ((problem.forcing(), Role::Load), (Defect::ramp(&space.mesh), Role::Interpolant));
            let [displacement, velocity, forcing, ramp, gradient @ ..] =
                Field::all(space, [u, u_t, f, ramp, u_x, u_y, u_z]);

            let start = |field: &Field<'_>| match problem.solution() {
                Some(_) => field.interpolant(0.0),
                None => held_on_boundary(space, &field.formula, field.interpolant(0.0)?),
            };
            let damping = match problem.damping_ratio() {
                Some(ratio) => Damping::Proportional(ratio),
                None => Damping::General(space.damping(&problem.nu)?),
            };
            Ok(Self {
                problem,
                space,
                initial: State { displacement: start(&displacement)?, velocity: start(&velocity)? },
                displacement,
                velocity,
                gradient,
                defect: Defect::measure(space, &ramp)?,
                forcing,
                boundary_data: problem.boundary_data().filter(|_| space.has_open_sides()).map(Program::new),
                damping,
            })
        })
    }

    pub(super) fn system(&self) -> System<'_> {
        let Space { mass, stiffness, order, .. } = self.space;
        System { mass, damping: self.damping.as_ref(), stiffness, order, data: self }
    }
}

impl Data for Posed<'_> {
    fn load(&self, times: &[f64], weights: &Matrix) -> Result<Matrix> {
        Phase::Data.time(|| {
            let mut load = self.forcing.load(times, weights)?;
            if let Some(data) = &self.boundary_data {
                load += self.space.boundary_load(data, times)?.times(weights);
            }
            Ok(load)
        })
    }

    fn boundary_velocity(&self, times: &[f64]) -> Result<Matrix> {
        let pattern = self.space.pattern();
        match self.problem.solution() {
            Some(_) => Phase::Data.time(|| self.velocity.boundary_values(times)),
            None => Ok(Matrix::zeros(pattern.size - pattern.free, times.len())),
        }
    }
}

/// The initial values with their Dirichlet unknowns set to zero. More than a trace there is an error.
fn held_on_boundary(space: &Space, formula: &Formula, mut values: Matrix) -> Result<Matrix> {
    let largest = space.boundary_nodes().iter().max_by(|a, b| values[a.0].abs().total_cmp(&values[b.0].abs()));
    if let Some(&(dof, point)) = largest
        && values[dof].abs() > NEGLIGIBLE_ON_BOUNDARY * values.largest()
        && space.pattern().free > 0
    {
        let error = formula.bad_value(values[dof] as f32, [0.0, point.x, point.y, point.z]);
        return Err(error.with_help("without `u` the boundary is held at 0, so the initial values must vanish there"));
    }
    values.as_mut_slice()[space.pattern().free..].fill(0.0);
    Ok(values)
}
