//! Turns a plan's outcomes into results: each series judged in each norm, and the receivers compared.

use super::definition::{Case, Study};
use super::memory;
use super::plan::Plan;
use super::probe::{ExtraSolver, Probes};
use super::runner::Runner;
use super::{Level, Rate, ReceiverError, Series, StudyResults};
use crate::mesh::{Mesh, degeneration};
use crate::rates::{Curve, CurvePoint, Expectation, Variable, Verdict, judge};
use crate::wave::solver::{History, Norm, Outcome, Recording, Source};

impl Plan {
    /// The memory that judging may take for its probe runs.
    pub(crate) fn probe_bytes(&self) -> f64 {
        self.study.cases.iter().map(|case| 12.0 * self.bytes(case)).fold(1e9, f64::max).min(memory::limit())
    }
}

/// `outcomes` are those of the cases, and last that of the reference.
pub(crate) fn assess(plan: &Plan, outcomes: Vec<Outcome>, runner: &Runner) -> StudyResults {
    assess_with(plan, outcomes, &|case, mesh| runner.solve_extra(&plan.study, case, mesh, plan.probe_bytes()))
}

pub(super) fn assess_with(plan: &Plan, outcomes: Vec<Outcome>, solve: ExtraSolver<'_>) -> StudyResults {
    let study = &plan.study;
    let mut levels = study.cases_and_reference().zip(outcomes).map(|(case, outcome)| level(plan, case, outcome));
    let mut series = Vec::new();
    for (label, cases) in study.series() {
        let levels: Vec<Level> = levels.by_ref().take(cases.len()).collect();
        let mut probes = Probes::new(plan, cases, solve);
        let rates =
            study.judged_norms(cases).filter_map(|norm| rate(plan, cases, &levels, norm, &mut probes)).collect();
        series.push(Series { label: label.to_owned(), levels, rates });
    }
    let reference = levels.next();
    StudyResults {
        name: study.name.clone(),
        title: study.title.clone(),
        problem: description(study),
        variable: plan.refinement.map(|refinement| refinement.variable),
        norms: study.check.norms.clone(),
        receiver_errors: reference
            .iter()
            .flat_map(|reference| receiver_errors(&series, reference, &study.recording))
            .collect(),
        series,
        reference,
        receivers: study.recording.receivers.clone(),
        plot_cost: study.plot_cost,
        warnings: study.warnings.clone(),
    }
}

fn level(plan: &Plan, case: &Case, outcome: Outcome) -> Level {
    let (mesh, slabs) = (plan.mesh(case).clone(), &case.stepping.slabs);
    let x = plan.refinement.map(|refinement| refinement.x(case, mesh.h()));
    Level {
        mesh_name: case.mesh_name.clone(),
        mesh,
        k: case.k,
        r: case.r(),
        dt: slabs.longest(),
        steps: slabs.count(),
        x,
        outcome,
    }
}

fn rate(plan: &Plan, cases: &[Case], levels: &[Level], norm: Norm, probes: &mut Probes<'_>) -> Option<Rate> {
    let (variable, check) = (plan.refinement?.variable, &plan.study.check);
    // A value that is missing becomes NaN, which never passes.
    let point = |level: &Level| {
        let [x, error, round_off] = [level.x, level.outcome.errors.get(norm), level.outcome.round_off.get(norm)]
            .map(|value| value.unwrap_or(f64::NAN));
        CurvePoint { x, error, round_off }
    };
    let expectation = Expectation {
        prediction: plan.prediction(cases, norm),
        tolerance: check.tolerance,
        sharp: check.sharp.contains(&norm),
    };
    probes.norm = norm;
    let mut judgement = judge(&Curve { variable, points: levels.iter().map(point).collect() }, &expectation, probes);
    if matches!(judgement.verdict, Verdict::Below | Verdict::Inconclusive) && variable == Variable::H {
        let meshes: Vec<&Mesh> = levels.iter().map(|level| &*level.mesh).collect();
        judgement.reason.extend(degeneration(&meshes).map(|sentence| format!(" {sentence}")));
    }
    if !judgement.passed && plan.study.reference.is_some() {
        judgement
            .reason
            .push_str(" The errors are distances from the reference, so it must be far finer than every level.");
    }
    Some(Rate { norm, judgement })
}

fn description(study: &Study) -> Vec<(String, String)> {
    let problem = &study.problem;
    let mut lines = match &problem.source {
        Source::Solution(u) => vec![("u", u.to_string()), ("f", problem.forcing().to_string())],
        Source::Data { f, u0, z0 } => vec![("f", f.to_string()), ("u₀", u0.to_string()), ("z₀", z0.to_string())],
    };
    lines.extend([("ν", problem.nu.to_string()), ("T", problem.end.to_string())]);
    let indices = [("regularity in time", study.regularity.time), ("regularity in space", study.regularity.space)];
    lines.extend(
        indices.into_iter().filter(|(_, index)| index.is_finite()).map(|(name, index)| (name, index.to_string())),
    );
    lines.into_iter().map(|(name, formula)| (name.to_owned(), formula)).collect()
}

/// The largest error at the common times, over the reference's peak at any time.
fn receiver_errors(series: &[Series], reference: &Level, recording: &Recording) -> Vec<ReceiverError> {
    let at = |history: &History, time: f64| {
        history
            .get(history.partition_point(|&(t, _)| t < time * (1.0 - 2.0 * Recording::SAME_TIME)))
            .map_or(f64::NAN, |&(_, u)| u)
    };
    let mut errors = Vec::new();
    for (index, series) in series.iter().enumerate() {
        for (level, case) in series.levels.iter().enumerate() {
            for (receiver, (own, exact)) in case.outcome.receivers.iter().zip(&reference.outcome.receivers).enumerate()
            {
                let peak = exact.iter().fold(0.0, |peak, (_, u)| u.abs().max(peak));
                let miss = recording
                    .receiver_times
                    .iter()
                    .fold(0.0, |miss, &time| (at(own, time) - at(exact, time)).abs().max(miss));
                // A receiver that never moves has no relative error.
                errors.extend((peak > 0.0).then_some(ReceiverError {
                    series: index,
                    level,
                    receiver,
                    relative: miss / peak,
                }));
            }
        }
    }
    errors
}
