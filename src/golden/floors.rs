//! How far round-off can move each number in a study's tables.

use super::Floors;
use crate::study::{Level, Rate, StudyResults};
use crate::wave::solver::{Norm, Outcome};

/// The estimate of round-off is a bound. On scalar code the bundled studies' errors move by at most a fifth of this share of it.
const SHARE_ABOVE_ROUND_OFF: f64 = 0.25;

impl Floors {
    pub(crate) fn of(results: &StudyResults) -> Self {
        let mut floors = Self::default();
        let levels = || results.series.iter().flat_map(|series| &series.levels);
        for (row, level) in levels().enumerate() {
            Norm::ALL
                .into_iter()
                .for_each(|norm| floors.set("errors.csv", row, norm.name(), error_floor(&level.outcome, norm)));
        }
        let rates = results.series.iter().flat_map(|series| series.rates.iter().map(move |rate| (series, rate)));
        for (row, (series, rate)) in rates.enumerate() {
            let floor = rate_floor(&series.levels, rate);
            ["observed", "uncertainty"].into_iter().for_each(|column| floors.set("rates.csv", row, column, floor));
        }
        let runs = || levels().chain(&results.reference);
        let readings = runs().flat_map(|run| run.outcome.receivers.iter().flatten().map(move |_| point_floor(run)));
        readings.enumerate().for_each(|(row, floor)| floors.set("receivers.csv", row, "u", floor));
        let energies = runs().flat_map(|run| {
            run.outcome.energy.iter().map(|&(_, energy)| (energy, round_off(&run.outcome, Norm::EnergyFinal)))
        });
        energies.enumerate().for_each(|(row, (energy, noise))| {
            floors.set("energy.csv", row, "energy", noise * (2.0 * energy.sqrt() + noise))
        });
        for (row, error) in results.receiver_errors.iter().enumerate() {
            let reference = results.reference.iter().flat_map(|run| &run.outcome.receivers[error.receiver]);
            let peak = reference.fold(f64::MIN_POSITIVE, |peak, (_, u)| u.abs().max(peak));
            let noise = point_floor(&results.series[error.series].levels[error.level]) / peak;
            floors.set("receiver_errors.csv", row, "relative_error", noise * (2.0 + error.relative));
        }
        floors
    }
}

fn round_off(outcome: &Outcome, norm: Norm) -> f64 {
    outcome.round_off.get(norm).unwrap_or(0.0)
}

fn error_floor(outcome: &Outcome, norm: Norm) -> f64 {
    let (noise, error) = (round_off(outcome, norm), outcome.errors.get(norm).unwrap_or(0.0));
    if error <= noise { noise } else { noise * (noise / error).max(SHARE_ABOVE_ROUND_OFF) }
}

fn point_floor(level: &Level) -> f64 {
    round_off(&level.outcome, Norm::L2Final) / level.mesh.measure().sqrt()
}

/// A slope moves by about the relative change in its errors over the width of the fit. The table shows ten decimals.
fn rate_floor(levels: &[Level], rate: &Rate) -> f64 {
    let fitted = || rate.judgement.levels.iter().map(|&level| &levels[level]);
    let change = |level: &Level| Some(error_floor(&level.outcome, rate.norm) / level.outcome.errors.get(rate.norm)?);
    let (least, most) =
        fitted().filter_map(|level| level.x).fold((f64::INFINITY, 0.0), |(least, most), x| (x.min(least), x.max(most)));
    let width = if most > least { (most / least).ln() } else { 1.0 };
    4.0 * fitted().filter_map(change).fold(0.0, f64::max) / width + 1e-9
}
