//! The CSV tables. They hold no times or dates, so that the same input gives the same bytes.

use super::escape::spreadsheet;
use super::runs::{Run, runs};
use crate::error::{Error, Result};
use crate::rates::Prediction;
use crate::results::{Cell, Results, Sensitivity};

pub(super) fn errors(results: &Results) -> Result<Vec<u8>> {
    let mut header = vec!["series", "level"];
    header.extend(results.columns.iter().filter_map(|column| column.name.as_deref()));
    header.extend(results.norms.iter().map(|norm| norm.name.as_str()));
    let rows = runs(results).filter(|run| run.series.is_some()).map(|run| {
        let named = results.columns.iter().zip(&run.case.cells).filter(|(column, _)| column.name.is_some());
        let parameters = named.map(|(_, value)| cell(value));
        let errors = results.norms.iter().map(|norm| run.case.measurement.error(&norm.name));
        row(&run, parameters.chain(errors.map(|error| error.map(measurement).unwrap_or_default())))
    });
    table(&header, rows)
}

pub(super) fn rates(results: &Results) -> Result<Vec<u8>> {
    let judged = results.series.iter().flat_map(|series| series.rates.iter().map(move |rate| (series, rate)));
    let rows = judged.map(|(series, rate)| {
        let judgement = &rate.judgement;
        vec![
            spreadsheet(&series.label),
            spreadsheet(&rate.norm),
            results.refined.as_ref().map(|refined| spreadsheet(&refined.name)).unwrap_or_default(),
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
    table(&["series", "norm", "variable", "predicted", "observed", "uncertainty", "levels", "verdict", "reason"], rows)
}

pub(super) fn receivers(results: &Results) -> Result<Vec<u8>> {
    let rows = runs(results).flat_map(|run| {
        run.recorded().receivers.iter().enumerate().flat_map(move |(receiver, history)| {
            history.iter().map(move |&(t, u)| row(&run, [receiver.to_string(), parameter(t), measurement(u)]))
        })
    });
    table(&["series", "level", "receiver", "t", "u"], rows)
}

pub(super) fn receiver_errors(results: &Results) -> Result<Vec<u8>> {
    let rows = results.receiver_errors.iter().map(|error| {
        let label = spreadsheet(&results.series[error.series].label);
        vec![label, error.level.to_string(), error.receiver.to_string(), measurement(error.relative)]
    });
    table(&["series", "level", "receiver", "relative_error"], rows)
}

pub(super) fn energy(results: &Results) -> Result<Vec<u8>> {
    let rows = runs(results).flat_map(|run| {
        run.recorded().energy.iter().map(move |&(t, energy)| row(&run, [parameter(t), measurement(energy)]))
    });
    table(&["series", "level", "t", "energy"], rows)
}

pub(super) fn sensitivity(rows: &[Sensitivity]) -> Result<Vec<u8>> {
    let rows = rows.iter().map(|row| {
        let smallest = row.smallest.map(|slip| format!("{slip:e}")).unwrap_or_default();
        vec![spreadsheet(&row.series), spreadsheet(&row.term), smallest]
    });
    table(&["series", "term", "smallest"], rows)
}

/// A row that starts with a run's series and level.
fn row(run: &Run, rest: impl IntoIterator<Item = String>) -> Vec<String> {
    [spreadsheet(run.label), run.level.to_string()].into_iter().chain(rest).collect()
}

fn table(header: &[&str], rows: impl Iterator<Item = Vec<String>>) -> Result<Vec<u8>> {
    let failed = |cause: &dyn std::fmt::Display| Error::new(format!("cannot make a table: {cause}"));
    let mut writer = csv::Writer::from_writer(Vec::new());
    writer.write_record(header.iter().map(|name| spreadsheet(name))).map_err(|cause| failed(&cause))?;
    for row in rows {
        writer.write_record(row).map_err(|cause| failed(&cause))?;
    }
    writer.into_inner().map_err(|cause| failed(&cause))
}

fn cell(value: &Cell) -> String {
    match value {
        Cell::Empty => String::new(),
        Cell::Whole(number) => number.to_string(),
        Cell::Real(number) => parameter(*number),
        Cell::Text(text) => spreadsheet(text),
    }
}

/// Twelve significant digits, and no sign on zero.
fn measurement(value: f64) -> String {
    format!("{:.11e}", value + 0.0)
}

/// At most twelve significant digits, so that 3 × 0.1 reads 0.3.
fn parameter(value: f64) -> String {
    let rounded: f64 = measurement(value).parse().unwrap_or(value);
    format!("{rounded:?}")
}

/// A fitted rate or its uncertainty.
fn fitted(value: f64) -> String {
    format!("{value:.10}")
}
