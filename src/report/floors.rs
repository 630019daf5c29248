//! How far round-off can move each number in a study's tables. The rows come in the order that `csv` writes them.

use super::escape::spreadsheet;
use super::runs::{cases, runs};
use crate::golden::Floors;
use crate::results::{Level, Measurement, Rate, Results};

/// The estimate of round-off is a bound. On scalar code the bundled studies' errors move by at most a fifth of this
/// share of it.
const SHARE_ABOVE_ROUND_OFF: f64 = 0.25;

/// Ten units in the last decimal of a rate in `rates.csv`.
const RATE_ROUNDING: f64 = 1e-9;

/// The room that a golden check must leave for round-off.
pub(crate) fn floors(results: &Results) -> Floors {
    let mut floors = Floors::default();
    for norm in &results.norms {
        let errors = cases(results).map(|case| error_floor(&case.measurement, &norm.name));
        floors.set("errors.csv", &spreadsheet(&norm.name), errors.collect());
    }
    for column in ["observed", "uncertainty"] {
        let rates = results.series.iter().flat_map(|series| series.rates.iter().map(|r| rate_floor(&series.levels, r)));
        floors.set("rates.csv", column, rates.collect());
    }
    floors.set("receivers.csv", "u", reading_floors(results));
    floors.set("energy.csv", "energy", energy_floors(results));
    floors.set("receiver_errors.csv", "relative_error", receiver_error_floors(results));
    floors
}

fn error_floor(measurement: &Measurement, norm: &str) -> f64 {
    let (noise, error) = (measurement.round_off(norm), measurement.error(norm).unwrap_or(0.0));
    if error <= noise { noise } else { noise * (noise / error).max(SHARE_ABOVE_ROUND_OFF) }
}

/// A slope moves by about the relative change in its errors over the width of the fit.
fn rate_floor(levels: &[Level], rate: &Rate) -> f64 {
    let (mut change, mut least, mut most) = (0.0, f64::INFINITY, 0.0);
    for &level in &rate.judgement.levels {
        let Level { x, measurement, .. } = &levels[level];
        if let (Some(x), Some(error)) = (x, measurement.error(&rate.norm)) {
            change = (error_floor(measurement, &rate.norm) / error).max(change);
            (least, most) = (x.min(least), x.max(most));
        }
    }
    let width = if most > least { (most / least).ln() } else { 1.0 };
    4.0 * change / width + RATE_ROUNDING
}

fn reading_floors(results: &Results) -> Vec<f64> {
    let recordings = runs(results).map(|run| run.recorded());
    recordings.flat_map(|recorded| recorded.receivers.iter().flatten().map(|_| recorded.point_round_off)).collect()
}

/// With the noise δ in √E, the energy moves by (√E + δ)² − E.
fn energy_floors(results: &Results) -> Vec<f64> {
    let mut floors = Vec::new();
    for recorded in runs(results).map(|run| run.recorded()) {
        let noise = recorded.energy_round_off;
        floors.extend(recorded.energy.iter().map(|(_, energy)| noise * (2.0 * energy.sqrt() + noise)));
    }
    floors
}

/// Noise enters through the two readings, and through the peak that divides their difference.
fn receiver_error_floors(results: &Results) -> Vec<f64> {
    let mut floors = Vec::new();
    for error in &results.receiver_errors {
        let reference = results.reference.iter().flat_map(|run| &run.measurement.recorded.receivers[error.receiver]);
        let peak = reference.fold(f64::MIN_POSITIVE, |peak, (_, u)| u.abs().max(peak));
        let noise = results.series[error.series].levels[error.level].measurement.recorded.point_round_off;
        floors.push(noise / peak * (2.0 + error.relative));
    }
    floors
}
