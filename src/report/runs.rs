//! A study's cases in the order of its tables, and the norms that they show.

use super::number::{brief, step};
use crate::mesh::Mesh;
use crate::results::{Level, NormInfo, Recorded, Results, Style};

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
pub(super) fn runs(results: &Results) -> impl Iterator<Item = Run<'_>> {
    let cases = results.series.iter().enumerate().flat_map(|(index, series)| {
        let run = move |(level, case)| Run { series: Some(index), level, label: &series.label, case };
        series.levels.iter().enumerate().map(run)
    });
    cases.chain(results.reference.iter().map(|case| Run { series: None, level: 0, label: "reference", case }))
}

/// The runs that have snapshots, each with the mesh that they lie on.
pub(super) fn runs_with_snapshots(results: &Results) -> impl Iterator<Item = (Run<'_>, &Mesh)> {
    let recorded = runs(results).filter(|run| !run.recorded().snapshots.is_empty());
    recorded.filter_map(|run| Some((run, &*run.case.mesh.as_ref()?.mesh)))
}

/// Every case but the reference.
pub(super) fn cases(results: &Results) -> impl Iterator<Item = &Level> {
    results.series.iter().flat_map(|series| &series.levels)
}

/// The norms in which some case has an error.
pub(super) fn measured_norms(results: &Results) -> Vec<&NormInfo> {
    let is_measured = |norm: &&NormInfo| cases(results).any(|case| case.measurement.error(&norm.name).is_some());
    results.norms.iter().filter(is_measured).collect()
}

/// The judged norms that were measured or, if nothing is judged, all that were.
pub(super) fn shown_norms(results: &Results) -> Vec<&NormInfo> {
    let measured = measured_norms(results);
    let find = |name: &String| measured.iter().copied().find(|norm| norm.name == *name);
    let judged: Vec<&NormInfo> = results.judged.iter().filter_map(find).collect();
    if results.refined.is_none() || judged.is_empty() { measured } else { judged }
}

/// Whether a case's error is so small that its digits may be noise.
pub(super) fn is_round_off(case: &Level, norm: &str) -> bool {
    case.measurement.error(norm).is_some_and(|error| error <= case.measurement.round_off(norm))
}

/// The solver's notes, each once, after the runs that it concerns unless those are all.
pub(super) fn notes(results: &Results) -> Vec<String> {
    const MOST_NOTES: usize = 12;
    let mut distinct: Vec<&String> = Vec::new();
    for note in runs(results).flat_map(|run| &run.case.measurement.notes) {
        if !distinct.contains(&note) {
            distinct.push(note);
        }
    }
    let placed = |note: &&String| {
        let noted: Vec<Run> = runs(results).filter(|run| run.case.measurement.notes.contains(note)).collect();
        match noted.len() {
            all if all == runs(results).count() => note.to_string(),
            1 => format!("{}: {note}", noted[0].caption(results)),
            several => format!("{} and {} more: {note}", noted[0].caption(results), several - 1),
        }
    };
    let mut notes: Vec<String> = distinct.iter().take(MOST_NOTES).map(placed).collect();
    if distinct.len() > MOST_NOTES {
        notes.push(format!("and {} more notes", distinct.len() - MOST_NOTES));
    }
    notes
}

impl<'a> Run<'a> {
    pub fn recorded(&self) -> &'a Recorded {
        &self.case.measurement.recorded
    }

    /// What tells it from the study's other runs, as in "k = 2, h = 0.1".
    pub fn caption(&self, results: &Results) -> String {
        let Some(series) = self.series else { return self.label.to_owned() };
        let mut parts: Vec<String> = results.series[series].caption.iter().cloned().collect();
        if let (Some(refined), Some(x)) = (&results.refined, self.case.x) {
            let value = if refined.style == Style::Step { step(x) } else { brief(x) };
            parts.push(format!("{} = {value}", refined.symbol));
        }
        if parts.is_empty() { "uₕ".to_owned() } else { parts.join(", ") }
    }
}
