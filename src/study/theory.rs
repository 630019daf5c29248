//! The rates that the theory predicts: O(Δt^(β − 3/2) + h^κ), with β = min(r + 1, q) and κ = min(k, s − 1).

use super::definition::{Case, Regularity, Study};
use crate::error::{Error, Result};
use crate::rates::{Prediction, Variable};
use crate::wave::solver::{Norm, Scheme};

/// What changes from level to level.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Refinement {
    pub variable: Variable,
    mesh: bool,
    k: bool,
    dt: bool,
    r: bool,
}

impl Refinement {
    /// `None` without `[refine]`.
    pub(super) fn of(study: &Study) -> Result<Option<Self>> {
        let Some(line) = study.lines.refine else { return Ok(None) };
        let varies = |differ: fn(&Case, &Case) -> bool| {
            study.series().any(|(_, cases)| cases.iter().any(|case| differ(case, &cases[0])))
        };
        let (mesh, k) = (varies(|a, b| a.mesh != b.mesh), varies(|a, b| a.k != b.k));
        let dt = varies(|a, b| a.stepping.scheme != Scheme::Modal && a.nominal_dt() != b.nominal_dt());
        let r = varies(|a, b| a.r() != b.r());
        // The slowest decay decides, and a step size at a fixed degree is slower than any rising degree.
        let candidates = [(mesh && !k, Variable::H), (dt && !r, Variable::Dt), (k, Variable::K), (r, Variable::R)];
        let variable = candidates.into_iter().find_map(|(refined, variable)| refined.then_some(variable));
        let refuse = |cause: &str, help: &str| Err(Error::new(cause).on_line(line).with_help(help));
        if varies(|a, b| a.stepping.scheme != b.stepping.scheme) {
            return refuse("the levels of a curve must share their scheme", "move `scheme` to [series]");
        }
        // A single level changes nothing, and is left for the verdict to call too few.
        let Some(variable) = variable.or(study.listed.filter(|_| study.level_count() == 1)) else {
            let cause = "[refine] changes none of h, dt, k and r in a way that affects the error";
            return refuse(cause, "list three or more levels, or move the values to [fixed] or [series]");
        };
        if variable.is_degree() && r && study.regularity.time <= 3.0 && study.check.expect.is_none() {
            return refuse("the theory's r^-(q-3) predicts no decay for this regularity in time", "set [check] expect");
        }
        Ok(Some(Self { variable, mesh, k, dt, r }))
    }

    pub(super) fn refines_space(&self) -> bool {
        self.mesh || self.k
    }

    pub(super) fn refines_time(&self) -> bool {
        self.dt || self.r
    }

    /// The value of the variable for a case on a mesh of size `h`.
    pub(super) fn x(&self, case: &Case, h: f64) -> f64 {
        match self.variable {
            Variable::H => h,
            Variable::Dt => case.nominal_dt(),
            Variable::K => case.k as f64,
            Variable::R => case.r().unwrap_or(0) as f64,
        }
    }

    /// The prediction for a series, given each level's h. The L² norm gains an order on `convex` domains.
    pub(super) fn predict(
        &self,
        norm: Norm,
        regularity: Regularity,
        cases: &[Case],
        h: &[f64],
        convex: bool,
    ) -> Option<Prediction> {
        let in_time = cases.iter().map(|case| rate_in_time(case, regularity.time)).fold(f64::INFINITY, f64::min);
        let kappa = (cases[0].k as f64).min(regularity.space - 1.0);
        let in_space = if norm == Norm::L2Final && convex { kappa + 1.0 } else { kappa };
        let rate = match self.variable {
            Variable::H if self.dt && !self.r => {
                coupling(cases, h).map_or(in_space, |power| in_space.min(power * in_time))
            }
            Variable::H => in_space,
            Variable::Dt => return in_time.is_finite().then_some(Prediction::Algebraic(in_time)),
            Variable::K | Variable::R => {
                let bounds = [(self.k, regularity.space - 1.0), (self.r, regularity.time - 3.0)];
                bounds
                    .into_iter()
                    .filter(|(refined, _)| *refined)
                    .fold(f64::INFINITY, |rate, (_, bound)| rate.min(bound))
            }
        };
        Some(if rate.is_finite() { Prediction::Algebraic(rate) } else { Prediction::Exponential })
    }
}

/// Grading shortens the first slab to Δt^grading, which pays for a singularity at t = 0.
fn rate_in_time(case: &Case, q: f64) -> f64 {
    let smooth = match case.stepping.scheme {
        Scheme::Dg => case.stepping.slabs.degree_range().0 as f64 - 0.5,
        Scheme::Newmark => 2.0,
        Scheme::Modal => return f64::INFINITY,
    };
    smooth.min(case.stepping.slabs.grading().max(1.0) * (q - 1.5))
}

/// The p > 0 in Δt ∝ hᵖ, between the first and the last level. Within 0.05 of a half, it is taken to be that half.
fn coupling(cases: &[Case], h: &[f64]) -> Option<f64> {
    let last = cases.len() - 1;
    let power = libm::log(cases[last].nominal_dt() / cases[0].nominal_dt()) / libm::log(h[last] / h[0]);
    let nearest = (2.0 * power).round() / 2.0;
    Some(if (power - nearest).abs() < 0.05 { nearest } else { power }).filter(|&power| power > 0.0)
}
