//! Whether the run under `[reference]` can stand in for the solution.

use super::{Setup, mesh_of, theory};
use crate::error::{Error, Result};
use crate::study::{Case, Study};

/// A reference whose error is this share of a level's moves that level's by 5% or more, and its rate by about 0.07.
const LARGEST_SHARE: f64 = 0.3;
/// Two meshes whose measures differ by more than this share are not of quite the same domain.
const SAME_MEASURE: f64 = 0.01;

pub(super) fn require_usable(cases: &[Setup], reference: &Setup) -> Result<()> {
    for Setup { problem, discretisation, .. } in cases {
        let (cause, help) = if problem.fingerprint() != reference.problem.fingerprint() {
            let cause = format!("the reference solves another problem than the case {discretisation}");
            (cause, "names that change the problem must be in [fixed] or [define]")
        } else if discretisation.has_the_solution_of(&reference.discretisation) {
            let cause = format!("the reference is the case {discretisation}, whose error would be 0");
            (cause, "make it finer than every case")
        } else {
            continue;
        };
        return Err(Error::new(cause).with_help(help));
    }
    Ok(())
}

/// Warnings of a reference that cannot judge the finest level of some series. `setups` has the cases, and last the reference.
pub(super) fn warnings(study: &Study, setups: &[Setup]) -> Result<Vec<String>> {
    let Some(reference) = &study.reference else { return Ok(Vec::new()) };
    let reference = Resolution::of(reference, &setups[study.cases.len()])?;
    let mut warnings = Vec::new();
    for (cases, setups) in study.series().zip(setups.chunks(study.level_count)) {
        let levels: Vec<_> =
            cases.iter().zip(setups).map(|(case, setup)| Resolution::of(case, setup)).collect::<Result<_>>()?;
        for warning in [reference.other_domain(&levels), reference.too_coarse(&levels)].into_iter().flatten() {
            if !warnings.contains(&warning) {
                warnings.push(warning);
            }
        }
    }
    Ok(warnings)
}

/// How fine a run is.
struct Resolution<'a> {
    setup: &'a Setup,
    measure: f64,
    /// h and Δt, each with the rate at which the error falls in it.
    steps: [(f64, f64); 2],
}

impl<'a> Resolution<'a> {
    fn of(case: &Case, setup: &'a Setup) -> Result<Self> {
        let (mesh, own) = (mesh_of(case)?, &setup.discretisation);
        let in_space = (mesh.h(), theory::rate_in_space(own, setup.regularity.space));
        let in_time = (own.nominal_dt(), theory::rate_in_time(own, setup.regularity.time));
        Ok(Self { setup, measure: mesh.measure(), steps: [in_space, in_time] })
    }

    fn other_domain(&self, levels: &[Self]) -> Option<String> {
        let nearest =
            levels.iter().map(|level| (level.measure / self.measure - 1.0).abs()).fold(f64::INFINITY, f64::min);
        let cause = format!("the domain of the reference differs from the cases' by {:.1}% in size", 100.0 * nearest);
        (nearest > SAME_MEASURE).then(|| format!("{cause}, so the errors may stop falling"))
    }

    /// An error is taken to be (step/L)^rate, where L is twice the coarsest level's step, which barely resolves u.
    fn too_coarse(&self, levels: &[Self]) -> Option<String> {
        for (axis, advice) in ["a finer mesh or a higher k", "a smaller dt or a higher r"].into_iter().enumerate() {
            let step = |level: &&Self| level.steps[axis].0;
            let finest = levels.iter().min_by(|a, b| step(a).total_cmp(&step(b)))?;
            let coarsest = levels.iter().map(|level| step(&level)).fold(0.0, f64::max);
            let error = |run: &Self| (run.steps[axis].0 / (2.0 * coarsest)).powf(run.steps[axis].1);
            let is_refined = step(&finest) < coarsest;
            // The modal scheme has no error in time.
            if is_refined && self.steps[axis].1.is_finite() && error(self) > LARGEST_SHARE * error(finest) {
                return Some(format!(
                    "the reference is too coarse to judge the finest level, {}: its own error may be {:.0}% of that \
                     level's. Give [reference] {advice}",
                    finest.setup.discretisation,
                    100.0 * error(self) / error(finest),
                ));
            }
        }
        None
    }
}
