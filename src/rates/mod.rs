//! Fits of convergence rates to tables of errors, and verdicts on them.
//!
//! [`judge()`] works in three steps, and only the last one sees the predicted rate: it drops the fine levels that lie
//! on a floor, drops the pre-asymptotic coarse levels, and compares the rest with the prediction.

mod algebraic;
mod blow_up;
mod check;
mod curve;
mod exponential;
mod floor;
mod judge;
mod judgement;
mod line;
mod richardson;
mod sample;
mod selection;
mod thresholds;
mod trend;
mod wording;

#[cfg(test)]
mod tests;

pub use check::{ExpectedRate, RateFit, assert_rate, fit_rate};
pub(crate) use curve::{Curve, CurvePoint, Expectation, Probe, Prober, Probing};
pub(crate) use judge::{judge, judge_table};
pub(crate) use judgement::{Dropped, Judgement, Remedy, Variable};
pub use judgement::{Prediction, Verdict};
pub(crate) use richardson::{Extrapolation, extrapolate};
pub(crate) use sample::pair_rates;
pub(crate) use wording::short;
