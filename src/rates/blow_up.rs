//! Runs that blew up, as an explicit scheme does past its stability limit.
//!
//! Once the steps are small enough to be stable the error collapses, and a line through such levels is steeper than
//! any expected rate. That is no evidence of convergence.

use super::judgement::Finding;
use super::sample::{Law, Sample};
use super::thresholds::{EXCESS_FALL, EXCESS_RATE, LARGE_ERROR};
use super::{Prediction, Remedy};

/// Names the finest level that blew up, if any did.
pub(super) fn find(samples: &[Sample], law: Law, prediction: Option<Prediction>) -> Option<Finding> {
    let rate = match prediction {
        Some(Prediction::Algebraic(rate)) => rate,
        _ => EXCESS_RATE,
    };
    let collapses = |[coarse, fine]: &&[Sample; 2]| {
        let (fall, span) = (fine.accuracy - coarse.accuracy, fine.resolution - coarse.resolution);
        let is_too_fast = match law {
            Law::PowerOfStep => fall - rate * span > (EXCESS_RATE * span).max(libm::log(EXCESS_FALL)),
            // A degree may well gain one such factor, but not two.
            Law::PowerOfDegree | Law::Exponential => fall > 2.0 * libm::log(EXCESS_FALL) * (fine.x - coarse.x),
        };
        coarse.error > LARGE_ERROR && is_too_fast
    };
    let [coarse, fine] = samples.array_windows().rfind(collapses)?;
    let reason = format!(
        "The error is {:.1e} at level {} and {:.1e} at the next, so that run blew up. \
         Check its stability, and fit only levels that are stable.",
        coarse.error, coarse.level, fine.error
    );
    Some(Finding::open(reason, Remedy::Drop(coarse.level)))
}
