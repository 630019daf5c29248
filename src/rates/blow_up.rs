//! Runs that blew up, as an explicit scheme does past its stability limit.
//!
//! Once the steps are small enough to be stable the error collapses, and a line through such levels is steeper than
//! any expected rate. That is no evidence of convergence.

use super::Prediction;
use super::sample::{Law, Sample};

/// A smaller error is that of a solution which is unresolved, but bounded.
const LARGE_ERROR: f64 = 10.0;
/// Superconvergence and pre-asymptotic levels add a few orders to a rate, but not this many.
const EXCESS_RATE: f64 = 8.0;
/// Between close levels noise gives any rate, so the error must also fall by this factor more than it should.
const EXCESS_FALL: f64 = 100.0;
/// The rate that stands in where none is predicted.
const HIGH_RATE: f64 = 8.0;
/// No error that is large falls by this factor per degree.
const FALL_PER_DEGREE: f64 = 1e4;

/// Describes the finest level that blew up, if any did.
pub(super) fn describe(samples: &[Sample], law: Law, prediction: Option<Prediction>) -> Option<String> {
    let rate = match prediction {
        Some(Prediction::Algebraic(rate)) => rate,
        _ => HIGH_RATE,
    };
    let collapses = |[coarse, fine]: &&[Sample; 2]| {
        let (gain, effort) = (fine.gain - coarse.gain, fine.effort - coarse.effort);
        let is_too_fast = match law {
            Law::PowerOfStep => gain - rate * effort > (EXCESS_RATE * effort).max(libm::log(EXCESS_FALL)),
            Law::PowerOfDegree | Law::Exponential => gain > libm::log(FALL_PER_DEGREE) * (fine.x - coarse.x),
        };
        coarse.error > LARGE_ERROR && is_too_fast
    };
    let [coarse, fine] = samples.array_windows().rfind(collapses)?;
    Some(format!(
        "The error is {:.1e} at level {} and {:.1e} at the next, so that run blew up. \
         Check its stability, and fit only levels that are stable.",
        coarse.error, coarse.level, fine.error
    ))
}
