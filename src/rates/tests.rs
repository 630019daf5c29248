use approx::assert_abs_diff_eq;

use super::Verdict::{Above, Below, Exact, Inconclusive, Match};
use super::*;

const ROUND_OFF: f64 = 1e-13;

fn curve(variable: Variable, points: impl IntoIterator<Item = (f64, f64)>) -> Curve {
    let points = points.into_iter().map(|(x, error)| CurvePoint { x, error, round_off: ROUND_OFF }).collect();
    Curve { variable, points }
}

/// Errors at h = 1/2, 1/4, …
pub(super) fn halving(errors: &[f64]) -> Curve {
    curve(Variable::H, (1..).map(|level| 0.5f64.powi(level)).zip(errors.iter().copied()))
}

fn sampled(levels: i32, error: impl Fn(f64) -> f64) -> Curve {
    halving(&(1..=levels).map(|level| error(0.5f64.powi(level))).collect::<Vec<_>>())
}

fn with_rates(rates: &[f64]) -> Curve {
    let mut errors = vec![1.0];
    for rate in rates {
        errors.push(errors[errors.len() - 1] / rate.exp2());
    }
    halving(&errors)
}

/// Errors at k = 1, 2, …
fn degrees(highest: u32, error: impl Fn(f64) -> f64) -> Curve {
    curve(Variable::K, (1..=highest).map(f64::from).map(|k| (k, error(k))))
}

fn wobble(k: f64, factor: f64) -> f64 {
    if k % 2.0 == 0.0 { factor } else { 1.0 }
}

pub(super) fn sharp(rate: f64) -> Expectation {
    Expectation { prediction: Some(Prediction::Algebraic(rate)), tolerance: 0.1, sharp: true }
}

pub(super) fn at_least(rate: f64) -> Expectation {
    Expectation { sharp: false, ..sharp(rate) }
}

const EXPONENTIAL: Expectation =
    Expectation { prediction: Some(Prediction::Exponential), tolerance: 0.1, sharp: false };

/// Answers probes from a second curve, and returns the levels that were probed.
fn probed(curve: &Curve, refined: Curve, expectation: Expectation) -> (Judgement, Vec<usize>) {
    let mut asked = Vec::new();
    let mut prober = |level: usize| {
        if !asked.contains(&level) {
            asked.push(level);
        }
        Probing::Ran(Probe { error: refined.points[level].error, other: "space", change: "k = 6 in place of 4".into() })
    };
    (judge(curve, &expectation, &mut prober), asked)
}

fn unprobed(curve: &Curve, expectation: &Expectation) -> Judgement {
    judge(curve, expectation, &mut |_| Probing::NothingToTighten)
}

#[track_caller]
fn check(curve: &Curve, expectation: Expectation, verdict: Verdict, words: &str) -> Judgement {
    let judgement = unprobed(curve, &expectation);
    assert!(judgement.verdict == verdict && judgement.reason.contains(words), "{judgement:#?}");
    judgement
}

mod calibration;
mod check;
mod degree;
mod floor;
mod richardson;
mod step;
mod thresholds;
