//! What is judged: a curve of errors, what is expected of it, and a way to ask for more evidence.

use super::sample::{Law, Sample};
use super::thresholds::{STEADY, USUAL_ROUND_OFF};
use super::{Prediction, Variable};

/// The error at one level.
#[derive(Clone, Copy, Debug)]
pub(crate) struct CurvePoint {
    pub x: f64,
    pub error: f64,
    /// The error at and below which round-off may dominate.
    pub round_off: f64,
}

/// Errors against one variable. A level is an index into `points`, which may be in any order.
#[derive(Clone, Debug)]
pub(crate) struct Curve {
    pub variable: Variable,
    pub points: Vec<CurvePoint>,
}

impl Curve {
    /// A curve from a solver, which gives a round-off of 0 at every level if it does not know it.
    pub fn new(variable: Variable, points: Vec<CurvePoint>) -> Self {
        if points.iter().any(|point| point.round_off > 0.0) {
            return Self { variable, points };
        }
        Self::from_table(variable, &points.iter().map(|point| (point.x, point.error)).collect::<Vec<_>>(), None)
    }

    /// A curve from the (x, error) points of a solver about which nothing is known.
    ///
    /// Unless `round_off` is given, the usual one holds for all but the levels that fall at a steady rate.
    /// Round-off does not, so those are true errors in small units.
    pub fn from_table(variable: Variable, points: &[(f64, f64)], round_off: Option<f64>) -> Self {
        let point = |&(x, error)| CurvePoint { x, error, round_off: round_off.unwrap_or(USUAL_ROUND_OFF) };
        let mut curve = Self { variable, points: points.iter().map(point).collect() };
        let mut samples = Sample::all(Law::usual(variable), points);
        samples.sort_by(|a, b| a.resolution.total_cmp(&b.resolution));
        for three @ [coarse, middle, fine] in samples.array_windows() {
            let (first, second) = (coarse.rate_to(middle), middle.rate_to(fine));
            if round_off.is_none() && (second - first).abs() < STEADY * first {
                for sample in three {
                    curve.points[sample.level].round_off = 0.0;
                }
            }
        }
        curve
    }
}

/// What a curve has to do to pass.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Expectation {
    /// Without one the rate is fitted, but only `exact` passes.
    pub prediction: Option<Prediction>,
    /// On an algebraic rate.
    pub tolerance: f64,
    /// Whether `above` fails too.
    pub sharp: bool,
}

impl Expectation {
    /// The tolerance where the user sets none.
    pub const TOLERANCE: f64 = 0.1;

    /// Whether errors that can fall at `highest_rate` at most could never pass.
    pub fn is_out_of_reach(&self, highest_rate: f64) -> bool {
        matches!(self.prediction, Some(Prediction::Algebraic(rate)) if highest_rate < rate - self.tolerance)
    }
}

/// A level solved again with the other discretisation made finer.
#[derive(Clone, Debug)]
pub(crate) struct Probe {
    pub error: f64,
    /// What was made finer: "space", "time" or "other".
    pub other: &'static str,
    /// As in "r = 4 in place of 2".
    pub change: String,
}

/// What came of asking for a probe.
#[derive(Clone, Debug)]
pub(crate) enum Probing {
    Ran(Probe),
    /// There is no other discretisation, or the solver is not at hand.
    NothingToTighten,
    /// With a sentence that says why.
    CouldNotRun(String),
}

/// Probes a level. Each probe costs a solve, so a level is probed only for a cause.
pub(crate) type Prober<'a> = &'a mut dyn FnMut(usize) -> Probing;
