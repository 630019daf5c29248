//! The rates that the theory predicts: O(Δt^(β − 3/2) + h^κ), with β = min(r + 1, q) and κ = min(k, s − 1).

use super::{Discretisation, Setup, mesh_of};
use crate::error::Result;
use crate::rates::{Prediction, Variable};
use crate::study::{Case, Role};
use crate::wave::solver::{Norm, Scheme};

/// What changes from level to level.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Refinement {
    mesh: bool,
    k: bool,
    dt: bool,
    pub r: bool,
}

impl Refinement {
    /// What changes within any of the series.
    pub(super) fn of<'a>(series: impl IntoIterator<Item = &'a [Setup]>) -> Self {
        let mut found = Self::default();
        for levels in series {
            let first = &levels[0].discretisation;
            for other in levels.iter().map(|setup| &setup.discretisation) {
                found.mesh |= other.mesh != first.mesh;
                found.k |= other.k != first.k;
                found.dt |= other.stepping.scheme != Scheme::Modal && other.nominal_dt() != first.nominal_dt();
                found.r |= other.r() != first.r();
            }
        }
        found
    }

    /// What a study of a single level lists under `[refine]`.
    pub(super) fn listed(case: &Case) -> Self {
        let lists = |names: &[&str]| names.iter().any(|name| case.role(name) == Some(Role::Refined));
        Self { mesh: lists(&["mesh"]), k: lists(&["k"]), dt: lists(&super::keys::SLABS), r: lists(&["r"]) }
    }

    /// The slowest decay decides, and a step size at a fixed degree is slower than any rising degree.
    pub(super) fn variable(self) -> Option<Variable> {
        match self {
            Self { mesh: true, k: false, .. } => Some(Variable::H),
            Self { dt: true, r: false, .. } => Some(Variable::Dt),
            Self { k: true, .. } => Some(Variable::K),
            Self { r: true, .. } => Some(Variable::R),
            _ => None,
        }
    }
}

/// The value of the variable for a case.
pub(super) fn x(variable: Variable, case: &Case, discretisation: &Discretisation) -> Result<f64> {
    Ok(match variable {
        Variable::H => mesh_of(case)?.h(),
        Variable::Dt => discretisation.nominal_dt(),
        Variable::K => discretisation.k as f64,
        Variable::R => discretisation.r().unwrap_or(0) as f64,
    })
}

/// The prediction for the levels of one series.
pub(super) fn predict(norm: Norm, cases: &[Case]) -> Result<Option<Prediction>> {
    let levels = Setup::of_all(cases)?;
    let refined = if cases.len() == 1 { Refinement::listed(&cases[0]) } else { Refinement::of([&levels[..]]) };
    let regularity = levels[0].regularity;
    let in_time =
        levels.iter().map(|level| rate_in_time(&level.discretisation, regularity.time)).fold(f64::INFINITY, f64::min);
    let kappa = rate_in_space(&levels[0].discretisation, regularity.space);
    // By duality the L² norm gains an order on a convex domain.
    let in_space = if norm == Norm::L2Final && mesh_of(&cases[0])?.is_convex_domain() { kappa + 1.0 } else { kappa };
    let rate = match refined.variable() {
        None => return Ok(None),
        Some(Variable::H) if refined.dt && !refined.r => match coupling(cases, &levels)? {
            Some(power) => in_space.min(power * in_time),
            None => in_space,
        },
        Some(Variable::H) => in_space,
        Some(Variable::Dt) => return Ok(in_time.is_finite().then_some(Prediction::Algebraic(in_time))),
        Some(Variable::K | Variable::R) => {
            let in_k = if refined.k { regularity.space - 1.0 } else { f64::INFINITY };
            let in_r = if refined.r { regularity.time - 3.0 } else { f64::INFINITY };
            in_k.min(in_r)
        }
    };
    Ok(Some(if rate.is_finite() { Prediction::Algebraic(rate) } else { Prediction::Exponential }))
}

/// κ.
pub(super) fn rate_in_space(discretisation: &Discretisation, s: f64) -> f64 {
    (discretisation.k as f64).min(s - 1.0)
}

/// Grading shortens the first slab to Δt^grading, which pays for a singularity at t = 0.
pub(super) fn rate_in_time(discretisation: &Discretisation, q: f64) -> f64 {
    let slabs = &discretisation.stepping.slabs;
    let smooth = match discretisation.stepping.scheme {
        Scheme::Dg => slabs.degree_range().0 as f64 - 0.5,
        Scheme::Newmark => 2.0,
        Scheme::Modal => return f64::INFINITY,
    };
    smooth.min(slabs.grading().max(1.0) * (q - 1.5))
}

/// The p > 0 in Δt ∝ hᵖ, between the first and the last level. Within 0.05 of a half, it is taken to be that half.
fn coupling(cases: &[Case], levels: &[Setup]) -> Result<Option<f64>> {
    let last = cases.len() - 1;
    let dt_ratio = levels[last].discretisation.nominal_dt() / levels[0].discretisation.nominal_dt();
    let h_ratio = mesh_of(&cases[last])?.h() / mesh_of(&cases[0])?.h();
    let power = libm::log(dt_ratio) / libm::log(h_ratio);
    let nearest = (2.0 * power).round() / 2.0;
    Ok(Some(if (power - nearest).abs() < 0.05 { nearest } else { power }).filter(|&power| power > 0.0))
}
