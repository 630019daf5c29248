//! What is judged: a curve of errors, what is expected of it, and a way to ask for more evidence.

use super::sample::{Law, Sample};
use super::{Prediction, Variable};

/// The round-off that is assumed in errors of unknown origin: that of a solution of size 1.
const USUAL_ROUND_OFF: f64 = 1e-12;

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
    /// A curve from the (x, error) points of a solver about which nothing is known.
    ///
    /// Unless `round_off` is given, the usual one holds for all but the levels that fall at a steady rate.
    /// Round-off does not, so those are true errors in small units.
    pub fn from_table(variable: Variable, points: &[(f64, f64)], round_off: Option<f64>) -> Self {
        let point = |&(x, error)| CurvePoint { x, error, round_off: round_off.unwrap_or(USUAL_ROUND_OFF) };
        let mut curve = Self { variable, points: points.iter().map(point).collect() };
        let mut samples = Sample::all(Law::usual(variable), points);
        samples.sort_by(|a, b| a.effort.total_cmp(&b.effort));
        for three @ [coarse, middle, fine] in samples.array_windows() {
            let (first, second) = (coarse.rate_to(middle), middle.rate_to(fine));
            if round_off.is_none() && (second - first).abs() < 0.1 * first {
                three.iter().for_each(|sample| curve.points[sample.level].round_off = 0.0);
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
