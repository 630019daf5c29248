//! The receivers of each case, compared with those of the reference.

use crate::results::{History, Level, ReceiverError, Series};

/// Two runs reach one time by different sums, which agree to this share of it.
const SAME_TIME: f64 = 2e-12;

/// The largest error at the given times, over the reference's peak at any time.
pub(super) fn errors(series: &[Series], reference: &Level, times: &[f64]) -> Vec<ReceiverError> {
    let mut errors = Vec::new();
    for (series, curve) in series.iter().enumerate() {
        for (level, case) in curve.levels.iter().enumerate() {
            let pairs = case.measurement.recorded.receivers.iter().zip(&reference.measurement.recorded.receivers);
            for (receiver, (own, exact)) in pairs.enumerate() {
                let peak = exact.iter().map(|(_, u)| u.abs()).fold(0.0, f64::max);
                let miss = times.iter().map(|&time| (at(own, time) - at(exact, time)).abs()).fold(0.0, f64::max);
                // A receiver that never moves has no relative error.
                if peak > 0.0 {
                    errors.push(ReceiverError { series, level, receiver, relative: miss / peak });
                }
            }
        }
    }
    errors
}

fn at(history: &History, time: f64) -> f64 {
    let place = history.partition_point(|&(t, _)| t < time * (1.0 - SAME_TIME));
    history.get(place).map_or(f64::NAN, |&(_, u)| u)
}
