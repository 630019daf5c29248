//! The fit as another crate's tests use it.

use std::fmt;

use super::{Expectation, Judgement, Prediction, Variable, Verdict, judge_table, short};

/// The rate that errors should fall at, and how strictly. A bare `f64` converts to it.
///
/// ```
/// use dgvem::{ExpectedRate, Verdict, fit_rate};
///
/// let errors = [0.1, 0.05, 0.025].map(|h: f64| (h, h.powi(3)));
/// let fit = fit_rate(errors, ExpectedRate::new(2.0).tolerance(0.05).sharp());
/// assert_eq!((fit.verdict(), fit.passed()), (Verdict::Above, false));
/// ```
#[derive(Clone, Copy, Debug)]
pub struct ExpectedRate {
    expectation: Expectation,
    round_off: Option<f64>,
}

impl ExpectedRate {
    /// The error is O(h^`rate`): a fitted rate passes unless it is more than 0.1 lower.
    pub fn new(rate: f64) -> Self {
        let prediction = Some(Prediction::Algebraic(rate));
        Self {
            expectation: Expectation { prediction, tolerance: Expectation::TOLERANCE, sharp: false },
            round_off: None,
        }
    }

    /// Sets how far the fitted rate may be from the expected one.
    #[must_use]
    pub fn tolerance(mut self, tolerance: f64) -> Self {
        self.expectation.tolerance = tolerance;
        self
    }

    /// Makes a rate that is too high fail too, and errors that are all round-off.
    #[must_use]
    pub fn sharp(mut self) -> Self {
        self.expectation.sharp = true;
        self
    }

    /// Leaves out the errors at and below `floor`. By default those up to 1e-12 are left out, unless they fall steadily.
    #[must_use]
    pub fn round_off(mut self, floor: f64) -> Self {
        self.round_off = Some(floor);
        self
    }
}

impl From<f64> for ExpectedRate {
    fn from(rate: f64) -> Self {
        Self::new(rate)
    }
}

/// A fitted rate and the verdict on it. It prints as the verdict and its reason.
#[derive(Clone, Debug)]
pub struct RateFit(Judgement);

impl RateFit {
    /// How the rate compares with the expected one.
    pub fn verdict(&self) -> Verdict {
        self.0.verdict
    }

    /// Whether the verdict is `match` or `exact`, or `above` for a rate that is not sharp.
    pub fn passed(&self) -> bool {
        self.0.passed
    }

    /// The least-squares slope of ln(error) against ln h, if there are enough usable levels.
    pub fn rate(&self) -> Option<f64> {
        self.0.observed
    }

    /// The standard error of [`rate`](Self::rate).
    pub fn uncertainty(&self) -> Option<f64> {
        self.0.uncertainty
    }

    /// The places of the fitted points among those given, from 0.
    pub fn levels(&self) -> &[usize] {
        &self.0.levels
    }
}

impl fmt::Display for RateFit {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "{}: {}", self.0.verdict.name(), self.0.reason)
    }
}

/// Fits a rate to (step size, error) points, in any order, and judges it as `dgvem fit` does.
///
/// Coarse levels that are off the line are left out. A plateau, a blow-up, a NaN or fewer than three levels never pass.
///
/// ```
/// let fit = dgvem::fit_rate([(0.4, 0.9), (0.2, 0.04), (0.1, 0.01), (0.05, 0.0025)], 2.0);
/// assert_eq!(fit.levels(), [1, 2, 3]);
/// assert!(fit.passed() && fit.rate().is_some_and(|rate| (rate - 2.0).abs() < 1e-9));
/// ```
#[must_use = "use `assert_rate` to fail a test"]
pub fn fit_rate(points: impl IntoIterator<Item = (f64, f64)>, expected: impl Into<ExpectedRate>) -> RateFit {
    let ExpectedRate { expectation, round_off } = expected.into();
    let points: Vec<(f64, f64)> = points.into_iter().collect();
    RateFit(judge_table(Variable::H, &points, round_off, &expectation))
}

/// Asserts that the errors in (step size, error) points fall at the expected rate or faster.
///
/// ```
/// let central_difference = |h: f64| ((1.0 + h).sin() - (1.0 - h).sin()) / (2.0 * h);
/// let error = |h| (central_difference(h) - 1f64.cos()).abs();
/// dgvem::assert_rate([0.2, 0.1, 0.05, 0.025].map(|h| (h, error(h))), 2.0);
/// ```
///
/// # Panics
///
/// If [`fit_rate`] does not pass, with the reason and the points.
#[track_caller]
pub fn assert_rate(points: impl IntoIterator<Item = (f64, f64)>, expected: impl Into<ExpectedRate>) {
    let points: Vec<(f64, f64)> = points.into_iter().collect();
    let fit = fit_rate(points.iter().copied(), expected);
    let row = |(level, (h, error)): (usize, &(f64, f64))| {
        format!("\n  level {level}: h = {}, error = {error:.3e}", short(*h))
    };
    assert!(fit.passed(), "the rate is {fit}{}", points.iter().enumerate().map(row).collect::<String>());
}
