//! The CSV tables. They hold no times or dates, so that the same input gives the same bytes.

use super::escape::spreadsheet;
use super::runs::{Run, runs};
use crate::error::{Error, Result};
use crate::rates::Prediction;
use crate::study::StudyResults;
use crate::wave::solver::Norm;

pub(super) fn errors(results: &StudyResults) -> Result<Vec<u8>> {
    let rows = runs(results).filter(|run| run.series.is_some()).map(|run| {
        let (case, mesh) = (run.case, &run.case.mesh);
        let parameters = [
            spreadsheet(&case.mesh_name),
            mesh.cell_count().to_string(),
            parameter(mesh.h()),
            parameter(mesh.h_max()),
            case.outcome.dofs.to_string(),
            case.k.to_string(),
            case.r.map(|r| r.to_string()).unwrap_or_default(),
            parameter(case.dt),
            case.steps.to_string(),
        ];
        let errors = Norm::ALL.map(|norm| case.outcome.errors.get(norm).map(measurement).unwrap_or_default());
        row(&run, parameters.into_iter().chain(errors))
    });
    let norms = Norm::ALL.map(Norm::name).join(",");
    table(&format!("series,level,mesh,cells,h,h_max,dofs,k,r,dt,steps,{norms}"), rows)
}

pub(super) fn rates(results: &StudyResults) -> Result<Vec<u8>> {
    let judged = results.series.iter().flat_map(|series| series.rates.iter().map(move |rate| (series, rate)));
    let rows = judged.map(|(series, rate)| {
        let judgement = &rate.judgement;
        vec![
            spreadsheet(&series.label),
            rate.norm.name().to_owned(),
            results.variable.map(|variable| variable.name().to_owned()).unwrap_or_default(),
            match judgement.prediction {
                Some(Prediction::Algebraic(rate)) => parameter(rate),
                Some(Prediction::Exponential) => "exponential".to_owned(),
                None => String::new(),
            },
            judgement.observed.map(fitted).unwrap_or_default(),
            judgement.uncertainty.map(fitted).unwrap_or_default(),
            judgement.levels.iter().map(usize::to_string).collect::<Vec<_>>().join(" "),
            judgement.verdict.name().to_owned(),
            spreadsheet(&judgement.reason),
        ]
    });
    table("series,norm,variable,predicted,observed,uncertainty,levels,verdict,reason", rows)
}

pub(super) fn receivers(results: &StudyResults) -> Result<Vec<u8>> {
    let rows = runs(results).flat_map(|run| {
        run.case.outcome.receivers.iter().enumerate().flat_map(move |(receiver, history)| {
            history.iter().map(move |&(t, u)| row(&run, [receiver.to_string(), parameter(t), measurement(u)]))
        })
    });
    table("series,level,receiver,t,u", rows)
}

pub(super) fn receiver_errors(results: &StudyResults) -> Result<Vec<u8>> {
    let rows = results.receiver_errors.iter().map(|error| {
        let label = spreadsheet(&results.series[error.series].label);
        vec![label, error.level.to_string(), error.receiver.to_string(), measurement(error.relative)]
    });
    table("series,level,receiver,relative_error", rows)
}

pub(super) fn energy(results: &StudyResults) -> Result<Vec<u8>> {
    let rows = runs(results).flat_map(|run| {
        run.case.outcome.energy.iter().map(move |&(t, energy)| row(&run, [parameter(t), measurement(energy)]))
    });
    table("series,level,t,energy", rows)
}

/// A row that starts with a run's series and level.
fn row(run: &Run, rest: impl IntoIterator<Item = String>) -> Vec<String> {
    [spreadsheet(run.label), run.level.to_string()].into_iter().chain(rest).collect()
}

fn table(header: &str, mut rows: impl Iterator<Item = Vec<String>>) -> Result<Vec<u8>> {
    let mut writer = csv::Writer::from_writer(Vec::new());
    let written =
        writer.write_record(header.split(',')).and_then(|()| rows.try_for_each(|row| writer.write_record(row)));
    let bytes = written.map_err(|cause| cause.to_string()).and(writer.into_inner().map_err(|cause| cause.to_string()));
    bytes.map_err(|cause| Error::new(format!("cannot make a table: {cause}")))
}

/// Twelve significant digits, and no sign on zero.
fn measurement(value: f64) -> String {
    format!("{:.11e}", value + 0.0)
}

/// At most twelve significant digits, so that 3 × 0.1 reads 0.3.
fn parameter(value: f64) -> String {
    format!("{:?}", format!("{value:.11e}").parse().unwrap_or(value) + 0.0)
}

/// A fitted rate or its uncertainty.
fn fitted(value: f64) -> String {
    format!("{value:.10}")
}
