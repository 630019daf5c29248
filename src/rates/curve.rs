//! What is judged: a curve of errors, what is expected of it, and a way to ask for more evidence.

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

/// A level solved again with the other discretisation refined.
#[derive(Clone, Debug)]
pub(crate) struct Probe {
    pub error: f64,
    /// What was refined: "space" or "time".
    pub other: &'static str,
    /// As in "r = 4 in place of 2".
    pub change: String,
    /// As in "Raise r or lower dt."
    pub advice: String,
}

/// Runs probes. Each costs a solve, so a level is probed only for a cause, and at most once.
pub(crate) trait Prober {
    /// `None` if there is nothing else to refine, or the run could not be made.
    fn probe(&mut self, level: usize) -> Option<Probe>;
}

/// For errors whose solver is not at hand.
pub(crate) struct NoProbe;

impl Prober for NoProbe {
    fn probe(&mut self, _level: usize) -> Option<Probe> {
        None
    }
}
