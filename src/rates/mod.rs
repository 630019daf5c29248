//! Fits of convergence rates to tables of errors, and verdicts on them.
//!
//! [`judge()`] works in three steps, and only the last one sees the predicted rate:
//! it drops fine levels for a measured cause, drops pre-asymptotic coarse levels, and rules on the rest.

mod blow_up;
mod check;
mod curve;
mod exponential;
mod floor;
mod judge;
mod judgement;
mod line;
mod power;
mod richardson;
mod sample;
mod wording;

#[cfg(test)]
mod tests;

pub use check::{ExpectedRate, RateFit, assert_rate, fit_rate};
pub(crate) use curve::{Curve, CurvePoint, Expectation, NoProbe, Probe, Prober};
pub(crate) use judge::{judge, judge_table};
pub use judgement::Verdict;
pub(crate) use judgement::{Dropped, Judgement, Prediction, Variable};
pub(crate) use richardson::{Extrapolation, extrapolate};
pub(crate) use sample::pair_rates;
pub(crate) use wording::short;
