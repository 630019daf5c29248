//! The least-squares line of gain against effort.

use super::sample::Sample;

/// A fitted line.
#[derive(Clone, Copy, Debug)]
pub(super) struct Line {
    pub slope: f64,
    /// The standard deviation of the gains about the line, with n − 2 degrees of freedom.
    pub scatter: f64,
    /// √Σ(effort − mean)²: noise σ in the gains is noise σ / leverage in the slope.
    pub leverage: f64,
    mean_effort: f64,
    mean_gain: f64,
}

impl Line {
    /// Needs two samples of different effort, and a third for the scatter.
    pub fn through(samples: &[Sample]) -> Self {
        let count = samples.len() as f64;
        let sum = |term: &dyn Fn(&Sample) -> f64| samples.iter().map(term).sum::<f64>();
        let (mean_effort, mean_gain) = (sum(&|s| s.effort) / count, sum(&|s| s.gain) / count);
        let spread = sum(&|s| (s.effort - mean_effort).powi(2));
        let slope = sum(&|s| (s.effort - mean_effort) * (s.gain - mean_gain)) / spread;
        let residual = sum(&|s| (s.gain - mean_gain - slope * (s.effort - mean_effort)).powi(2));
        Self { slope, scatter: (residual / (count - 2.0)).sqrt(), leverage: spread.sqrt(), mean_effort, mean_gain }
    }

    pub fn standard_error(&self) -> f64 {
        self.scatter / self.leverage
    }

    /// The error that the line gives at an effort.
    pub fn error_at(&self, effort: f64) -> f64 {
        libm::exp(-self.mean_gain - self.slope * (effort - self.mean_effort))
    }
}
