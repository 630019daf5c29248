//! Turns a plan's measurements into results: each series judged in each norm.

use super::probe::Probes;
use super::{Case, Plan, Runner, Study, receivers};
use crate::error::{Error, ErrorKind, Result, nearest};
use crate::mesh::{Mesh, degeneration};
use crate::paths::shell_word;
use crate::rates::{Curve, CurvePoint, Judgement, Remedy, Variable, Verdict, judge};
use crate::results::{Level, Measurement, NormInfo, Rate, Results, Series};

/// `measured` has the cases, and last the reference.
pub(crate) fn assess(plan: &Plan, measured: Vec<Measurement>, runner: &Runner) -> Result<Results> {
    results(plan, measured, runner).map_err(|error| error.in_file(&plan.study.path))
}

fn results(plan: &Plan, measured: Vec<Measurement>, runner: &Runner) -> Result<Results> {
    let Plan { study, outline } = plan;
    let (judged, norms) = norms(study, &measured)?;
    let mut warnings = study.warnings.clone();
    warnings.extend(distinct(measured.iter().flat_map(|one| one.warnings.iter().cloned())));
    let mut levels = study.cases_and_reference().zip(measured).map(|(case, measured)| level(plan, case, measured));
    let mut series = Vec::new();
    for cases in study.series() {
        let levels: Vec<Level> = levels.by_ref().take(cases.len()).collect::<Result<_>>()?;
        let (mut probes, mut rates) = (Probes::new(plan, cases, runner), Vec::new());
        for norm in judged.iter().filter(|norm| study.defines(norm, cases)) {
            if let Some(refined) = &outline.refined {
                let judgement = judgement(plan, refined.variable, cases, &levels, norm, &mut probes)?;
                rates.push(Rate { norm: norm.clone(), judgement });
            }
        }
        for NormInfo { name, .. } in &norms {
            if rates.iter().all(|rate| rate.norm != *name) {
                rates.extend(not_finite(&levels, name));
            }
        }
        let (label, caption) = study.solver.label(&cases[0]);
        series.push(Series { label, caption, levels, rates });
    }
    let reference = levels.next().transpose()?;
    let receiver_errors = match &reference {
        Some(reference) => receivers::errors(&series, reference, &outline.receiver_times),
        None => Vec::new(),
    };
    Ok(Results {
        name: study.name.clone(),
        title: study.title.clone(),
        file: study.path.clone(),
        problem: outline.problem.clone(),
        refined: outline.refined.clone(),
        columns: outline.columns.clone(),
        norms,
        judged,
        series,
        reference,
        receivers: outline.receivers.clone(),
        receiver_errors,
        plot_cost: outline.plot_cost,
        warnings,
    })
}

/// The judged norms as the solver spells them, and all norms of the tables.
fn norms(study: &Study, measured: &[Measurement]) -> Result<(Vec<String>, Vec<NormInfo>)> {
    let (solver, known) = (&study.solver, study.solver.norms());
    if !known.is_empty() {
        return Ok((study.check.norms.clone(), known));
    }
    let names = distinct(measured.iter().flat_map(Measurement::norms).map(str::to_owned));
    let spelt = |norm: &String| {
        let any_case = || names.iter().find(|name| name.eq_ignore_ascii_case(norm));
        names.iter().find(|name| *name == norm).or_else(any_case).unwrap_or(norm).clone()
    };
    let mut judged: Vec<String> = study.check.norms.iter().map(spelt).collect();
    if judged.is_empty() && study.refine_line.is_some() {
        for name in &names {
            let is_meant = solver.is_norm(name) || !names.iter().any(|name| solver.is_norm(name));
            if is_meant && study.expectation(name, &study.cases[..study.level_count])?.prediction.is_some() {
                judged.push(name.clone());
            }
        }
        if judged.is_empty() {
            let error = study.refine_error("no rate is expected of any norm, so nothing would be judged");
            let example = names.first().map_or("l2", String::as_str);
            return Err(error.with_help(format!("under [check], write for example expect = {{ {example} = 2 }}")));
        }
    }
    for (case, measured) in study.cases.iter().zip(measured) {
        for norm in judged.iter().cloned().chain(study.check.sharp().iter().map(spelt)) {
            require_norm(&norm, case, measured)?;
        }
    }
    let tabulated = names.iter().filter(|name| judged.contains(name) || solver.is_norm(name));
    let norms = tabulated.map(|name| NormInfo { name: name.clone(), symbol: symbol(name) }).collect();
    Ok((judged, norms))
}

fn symbol(norm: &str) -> String {
    match norm {
        "l2" => "‖u − uₕ‖".into(),
        "h1" => "|u − uₕ|₁".into(),
        "max" => "max |u − uₕ|".into(),
        other => other.into(),
    }
}

fn require_norm(norm: &str, case: &Case, measured: &Measurement) -> Result<()> {
    if measured.error(norm).is_some() {
        return Ok(());
    }
    let given: Vec<&str> = measured.norms().take(20).collect();
    let help = match nearest(norm, given.iter().copied()) {
        _ if given.is_empty() => "it gave no norm at all".to_owned(),
        Some(near) => format!("it gave {}; did you mean `{near}` under [check]?", given.join(", ")),
        None => format!("it gave {}", given.join(", ")),
    };
    let error = Error::new(format!("at {case} the solver gave no norm `{norm}`"));
    Err(case.locate(error.of_kind(ErrorKind::Missing { name: norm.into() }).with_help(help)))
}

fn distinct(texts: impl Iterator<Item = String>) -> Vec<String> {
    let mut seen = std::collections::HashSet::new();
    texts.filter(|text| seen.insert(text.clone())).collect()
}

fn level(plan: &Plan, case: &Case, measurement: Measurement) -> Result<Level> {
    let cells = plan.study.solver.cells(&plan.outline, case, &measurement)?;
    Ok(Level { cells, x: plan.x(case)?, mesh: case.mesh()?, measurement })
}

/// NaN fails in any norm, judged or not.
fn not_finite(levels: &[Level], norm: &str) -> Option<Rate> {
    let errors = levels.iter().map(|level| level.measurement.error(norm).unwrap_or(0.0));
    let (level, error) = errors.enumerate().find(|(_, error)| !error.is_finite())?;
    let judgement = Judgement::refused(format!("The error at level {level} is {error}. Check that run."));
    Some(Rate { norm: norm.to_owned(), judgement })
}

fn judgement(
    plan: &Plan,
    variable: Variable,
    cases: &[Case],
    levels: &[Level],
    norm: &str,
    probes: &mut Probes<'_>,
) -> Result<Judgement> {
    // A value that is missing becomes NaN, which never passes.
    let point = |level: &Level| CurvePoint {
        x: level.x.unwrap_or(f64::NAN),
        error: level.measurement.error(norm).unwrap_or(f64::NAN),
        round_off: level.measurement.round_off(norm),
    };
    let curve = Curve::new(variable, levels.iter().map(point).collect());
    let expectation = plan.study.expectation(norm, cases)?;
    let mut judgement = judge(&curve, &expectation, &mut |level| probes.probe(level, norm));
    if judgement.passed {
        return Ok(judgement);
    }
    let finest = &levels[levels.len() - 1].measurement;
    if variable == Variable::H {
        let meshes: Vec<&Mesh> = levels.iter().flat_map(|level| &level.mesh).map(|named| &*named.mesh).collect();
        if meshes.len() == levels.len() && judgement.verdict != Verdict::Above {
            judgement.remark(degeneration(&meshes));
        }
        if let Some(limit) = finest.highest_rate(norm).filter(|limit| expectation.is_out_of_reach(limit.rate)) {
            judgement.withhold(&limit.reason, None);
        }
    }
    judgement.remark(finest.notes.iter().cloned());
    if plan.study.reference.is_some() {
        let caution = "The errors are distances from the reference, so it must be far finer than every level.";
        match judgement.plateau {
            Some(_) => judgement.withhold(caution, Some(Remedy::Tighten)),
            None => judgement.remark([caution.to_owned()]),
        }
    }
    if let Some(program) = plan.study.solver.program().filter(|_| judgement.remedy.is_some()) {
        judgement.remark([format!("To mend the study: {program} tune {} --write", shell_word(&plan.study.path))]);
    }
    Ok(judgement)
}
