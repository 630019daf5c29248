//! A study's cases in the order of its tables, and their names.

use super::number::{brief, step};
use crate::rates::Variable;
use crate::study::{Level, StudyResults};
use crate::wave::solver::Norm;

/// One solved case and its place in the study.
#[derive(Clone, Copy)]
pub(super) struct Run<'a> {
    /// The index of its series. The reference has none.
    pub series: Option<usize>,
    pub level: usize,
    /// The series' label, or "reference".
    pub label: &'a str,
    pub case: &'a Level,
}

/// Series by series and level by level, then the reference.
pub(super) fn runs(results: &StudyResults) -> impl Iterator<Item = Run<'_>> {
    let cases = results.series.iter().enumerate().flat_map(|(index, series)| {
        let run = move |(level, case)| Run { series: Some(index), level, label: &series.label, case };
        series.levels.iter().enumerate().map(run)
    });
    cases.chain(results.reference.iter().map(|case| Run { series: None, level: 0, label: "reference", case }))
}

/// Every case but the reference.
pub(super) fn cases(results: &StudyResults) -> impl Iterator<Item = &Level> {
    results.series.iter().flat_map(|series| &series.levels)
}

/// The norms in which some case has an error.
pub(super) fn measured_norms(results: &StudyResults) -> Vec<Norm> {
    Norm::ALL.into_iter().filter(|&norm| cases(results).any(|case| case.outcome.errors.get(norm).is_some())).collect()
}

/// The judged norms that were measured or, if nothing is judged, all that were.
pub(super) fn shown_norms(results: &StudyResults) -> Vec<Norm> {
    let measured = measured_norms(results);
    let judged: Vec<Norm> = results.norms.iter().copied().filter(|norm| measured.contains(norm)).collect();
    if results.variable.is_none() || judged.is_empty() { measured } else { judged }
}

/// Whether a case's error is so small that its digits may be noise.
pub(super) fn is_round_off(case: &Level, norm: Norm) -> bool {
    let bound = case.outcome.round_off.get(norm).unwrap_or(0.0);
    case.outcome.errors.get(norm).is_some_and(|error| error <= bound)
}

impl Run<'_> {
    /// What tells it from the study's other runs, as in "k = 2, h = 0.1".
    pub fn caption(&self, results: &StudyResults) -> String {
        let level = results.variable.zip(self.case.x).filter(|_| self.series.is_some()).map(|(variable, x)| {
            let value = if variable == Variable::Dt { step(x) } else { brief(x) };
            format!("{} = {value}", symbol(results, variable))
        });
        let parts: Vec<String> = series_name(self.label).into_iter().chain(level).collect();
        if parts.is_empty() { "uₕ".to_owned() } else { parts.join(", ") }
    }
}

/// Whether the study refines graded slabs, which are fitted against their mean length and not the longest.
pub(super) fn refines_mean_step(results: &StudyResults) -> bool {
    let uneven = |case: &Level| case.x.is_some_and(|mean| case.dt > mean * (1.0 + 1e-6));
    results.variable == Some(Variable::Dt) && cases(results).any(uneven)
}

pub(super) fn symbol(results: &StudyResults, variable: Variable) -> &'static str {
    match variable {
        Variable::H => "h",
        Variable::Dt if refines_mean_step(results) => "mean Δt",
        Variable::Dt => "Δt",
        Variable::K => "k",
        Variable::R => "r",
    }
}

/// A series' label as a paper prints it. The only series of a study without `[series]` needs none.
pub(super) fn series_name(label: &str) -> Option<String> {
    let typeset = |part: &str| match part.split_once(" = ") {
        Some(("scheme", "dg")) => "DG".to_owned(),
        Some(("scheme", "newmark")) => "Newmark".to_owned(),
        Some(("scheme" | "mesh", name)) => name.to_owned(),
        Some(("dt", length)) => format!("Δt = {length}"),
        _ => part.to_owned(),
    };
    (label != "all").then(|| label.split(", ").map(typeset).collect::<Vec<_>>().join(", "))
}
