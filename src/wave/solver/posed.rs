//! A problem on a space: its damping matrix, loads, boundary values and initial state.

use super::field::{Field, Role};
use super::problem::Problem;
use crate::error::Result;
use crate::formula::{Coordinate, Formula};
use crate::timing::Phase;
use crate::wave::linalg::{CellMatrix, Matrix, MatrixExt};
use crate::wave::time::{Damping, Data, State, System};
use crate::wave::vem::Space;

/// Given initial values are cut to zero on the boundary if they are below this share of their peak there.
const NEGLIGIBLE_ON_BOUNDARY: f64 = 1e-3;

pub(crate) struct Posed<'a> {
    pub problem: &'a Problem,
    pub space: &'a Space,
    pub(super) initial: State,
    /// u, u_t and ∇u. Without a known solution, the first two are the initial values and the last is zero.
    pub(super) displacement: Field<'a>,
    pub(super) velocity: Field<'a>,
    pub(super) gradient: [Field<'a>; 3],
    forcing: Field<'a>,
    varying_damping: Option<CellMatrix>,
}

impl<'a> Posed<'a> {
    pub(crate) fn new(problem: &'a Problem, space: &'a Space) -> Result<Self> {
        Phase::Data.time(|| {
            let [u, rate] = problem.initial_values().map(|formula| (formula, Role::Interpolant));
            let [by_x, by_y, by_z] = Coordinate::SPACE.map(|axis| {
                let slope =
                    problem.solution().map(|u| u.derivative(axis).named(format!("u_{}", axis.name()), u.line()));
                (slope.unwrap_or(Formula::number(0.0)), Role::Norm)
            });
            let [displacement, velocity, forcing, gradient @ ..] =
                Field::all(space, [u, rate, (problem.forcing(), Role::Load), by_x, by_y, by_z]);
            let start = |field: &Field<'_>| {
                let values = field.sample(&[0.0])?.interpolants().unwrap_or_default();
                if problem.solution().is_some() { Ok(values) } else { held_on_boundary(space, &field.formula, values) }
            };
            let initial = State { displacement: start(&displacement)?, velocity: start(&velocity)? };
            let varying_damping = problem.nu.constant().is_none().then(|| space.damping(&problem.nu)).transpose()?;
            Ok(Self { problem, space, initial, displacement, velocity, gradient, forcing, varying_damping })
        })
    }

    pub(super) fn system(&self) -> System<'_> {
        let damping = match &self.varying_damping {
            Some(matrix) => Damping::Varying(matrix),
            None => Damping::Constant(self.problem.nu.at([0.0; 4])),
        };
        System {
            mass: &self.space.mass,
            damping,
            stiffness: &self.space.stiffness,
            order: &self.space.order,
            data: self,
        }
    }
}

impl Data for Posed<'_> {
    fn load(&self, times: &[f64], weights: &Matrix) -> Result<Matrix> {
        Phase::Data.time(|| self.forcing.load(times, weights))
    }

    fn boundary_velocity(&self, times: &[f64]) -> Result<Matrix> {
        let pattern = self.space.pattern();
        match self.problem.solution() {
            Some(_) => Phase::Data.time(|| self.velocity.boundary_values(times)),
            None => Ok(Matrix::zeros(pattern.size - pattern.free, times.len())),
        }
    }
}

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
