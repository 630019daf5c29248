//! The step size of a case, which errors are fitted against.

use crate::error::Result;
use crate::rates::{Prediction, Variable};
use crate::results::{Refined, Style};
use crate::study::file::Value;
use crate::study::{Case, Plan, Role, Study};

/// What a study refines. `None` without `[refine]`.
pub(super) fn refined(study: &Study) -> Result<Option<Refined>> {
    if study.refine_line.is_none() {
        return Ok(None);
    }
    let levels = &study.cases[..study.level_count];
    if let Some(name) = degree(study, levels)? {
        return Ok(Some(Refined { variable: Variable::K, symbol: name.clone(), name, style: Style::Decimal }));
    }
    let in_space = Refined { variable: Variable::H, name: "h".into(), symbol: "h".into(), style: Style::Step };
    let in_time = Refined { variable: Variable::Dt, name: "dt".into(), symbol: "Δt".into(), style: Style::Step };
    let has_formula = levels[0].section("check")?.get("h").is_some();
    let refines = |names: [&str; 2]| names.iter().any(|name| levels[0].is_refined(name));
    let mut candidates = Vec::new();
    if has_formula || refines(["h", "mesh"]) {
        candidates.push(in_space);
    }
    if !has_formula && refines(["dt", "steps"]) {
        candidates.push(in_time);
    }
    for candidate in &candidates {
        let steps: Vec<f64> = levels.iter().map(|case| x(candidate, case)).collect::<Result<_>>()?;
        if steps.len() == 1 || steps.iter().any(|step| *step != steps[0]) {
            return Ok(Some(candidate.clone()));
        }
    }
    let name = levels[0].parameters().find(|(role, _)| *role == Role::Refined).map_or("n", |(_, value)| value.key());
    let error = match candidates.is_empty() {
        true => study.refine_error("the step size of these levels is not known"),
        false => study.refine_error("[refine] does not change the step size"),
    };
    Err(error.with_help(format!("give it as a formula under [check], such as h = \"1/{name}\"")))
}

/// The refined parameter, if the errors are expected to fall exponentially in it.
fn degree(study: &Study, levels: &[Case]) -> Result<Option<String>> {
    let norms = if study.check.norms.is_empty() { &[String::new()][..] } else { &study.check.norms };
    for norm in norms {
        if study.expectation(norm, levels)?.prediction == Some(Prediction::Exponential) {
            let refined = levels[0].parameters().find(|(role, _)| *role == Role::Refined);
            return Ok(refined.map(|(_, value)| value.key().to_owned()));
        }
    }
    Ok(None)
}

/// The value of what is refined.
pub(in crate::study) fn x(refined: &Refined, case: &Case) -> Result<f64> {
    match refined.variable {
        Variable::H => step_in_space(case)?.ok_or_else(|| case.missing("h")),
        Variable::Dt => match case.value("dt")?.filter(|_| case.is_refined("dt")) {
            Some(dt) => dt.positive(),
            None => Ok(case.final_time()? / case.value("steps")?.ok_or_else(|| case.missing("steps"))?.positive()?),
        },
        Variable::K | Variable::R => case.number(&refined.name),
    }
}

/// `[check] h`, the parameter `h`, or the size of the mesh.
pub(super) fn step_in_space(case: &Case) -> Result<Option<f64>> {
    if let Some(formula) = case.section("check")?.read("h", Value::positive)? {
        return Ok(Some(formula));
    }
    // An `h` that stays while the mesh changes is something else, such as a height.
    match case.value("h")?.filter(|_| case.is_refined("h") || !case.is_refined("mesh")) {
        Some(h) => Ok(Some(h.finite()?)),
        None => Ok(case.mesh()?.map(|named| named.mesh.h())),
    }
}

/// A guess that only orders the cases: that of a plane problem, with a solver of optimal complexity.
pub(in crate::study) fn cost(plan: &Plan, case: &Case) -> f64 {
    let resolution = match (&plan.outline.refined, plan.x(case)) {
        (Some(refined), Ok(Some(x))) if refined.variable.is_degree() => x,
        (_, Ok(Some(x))) => 1.0 / x,
        _ => 1.0,
    };
    (1e3 * resolution * resolution).clamp(1.0, 1e18)
}
