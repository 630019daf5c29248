//! Coordinates in which a law of convergence is a straight line.
//!
//! The *accuracy* is −ln(error). The *resolution* is −ln x for a step size, and ln x or x for a degree.
//! Both grow with refinement, and the rate is the slope of accuracy against resolution.

use super::Variable;

/// The form of the error as a function of x.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Law {
    /// x^rate.
    PowerOfStep,
    /// x^−rate.
    PowerOfDegree,
    /// exp(−rate·x).
    Exponential,
}

impl Law {
    /// The law for a smooth solution.
    pub fn usual(variable: Variable) -> Self {
        if variable.is_degree() { Self::Exponential } else { Self::PowerOfStep }
    }

    pub fn resolution(self, x: f64) -> f64 {
        match self {
            Self::PowerOfStep => -libm::log(x),
            Self::PowerOfDegree => libm::log(x),
            Self::Exponential => x,
        }
    }

    /// The levels in one period of the error's wobble: a symmetric solution gains more from every other degree.
    pub fn period(self) -> usize {
        if self == Self::PowerOfStep { 1 } else { 2 }
    }
}

/// One level in those coordinates. Slices of samples run from coarse to fine.
#[derive(Clone, Copy, Debug)]
pub(super) struct Sample {
    pub level: usize,
    pub x: f64,
    pub error: f64,
    pub resolution: f64,
    pub accuracy: f64,
}

impl Sample {
    pub fn new(law: Law, level: usize, x: f64, error: f64) -> Self {
        // `libm` gives the same bits on every platform, and so the same choice of levels.
        Self { level, x, error, resolution: law.resolution(x), accuracy: -libm::log(error) }
    }

    /// One per (x, error) point, in their order.
    pub fn all(law: Law, points: &[(f64, f64)]) -> Vec<Self> {
        points.iter().enumerate().map(|(level, &(x, error))| Self::new(law, level, x, error)).collect()
    }

    /// The local rate between two levels.
    pub fn rate_to(&self, other: &Self) -> f64 {
        (other.accuracy - self.accuracy) / (other.resolution - self.resolution)
    }
}

/// The rates between samples that are `stride` apart.
pub(super) fn local_rates(samples: &[Sample], stride: usize) -> Vec<f64> {
    samples.iter().zip(samples.iter().skip(stride)).map(|(coarse, fine)| coarse.rate_to(fine)).collect()
}

pub(super) fn largest(values: &[f64]) -> f64 {
    values.iter().copied().fold(f64::NEG_INFINITY, f64::max)
}

pub(super) fn smallest(values: &[f64]) -> f64 {
    values.iter().copied().fold(f64::INFINITY, f64::min)
}

/// The rate from each (x, error) point's predecessor to it, where there is one.
///
/// For a step size it is the p of x^p, for a degree the c of exp(−c·x).
pub(crate) fn pair_rates(variable: Variable, points: &[(f64, f64)]) -> Vec<Option<f64>> {
    let samples = Sample::all(Law::usual(variable), points);
    let rate = |level: usize| {
        let (coarse, fine) = (samples[level.checked_sub(1)?], samples[level]);
        let rate = coarse.rate_to(&fine);
        (rate.is_finite() && (fine.resolution - coarse.resolution).is_finite()).then_some(rate)
    };
    (0..points.len()).map(rate).collect()
}
