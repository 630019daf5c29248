//! The least-squares line of accuracy against resolution.

use super::sample::Sample;

/// A fitted line.
#[derive(Clone, Copy, Debug)]
pub(super) struct Line {
    pub slope: f64,
    /// The standard deviation of the accuracies about the line, with n − 2 degrees of freedom.
    pub scatter: f64,
    /// √Σ(resolution − mean)²: noise σ in the accuracies is noise σ / leverage in the slope.
    pub leverage: f64,
    mean_resolution: f64,
    mean_accuracy: f64,
}

impl Line {
    /// Needs two samples of different resolution, and a third for the scatter.
    pub fn through(samples: &[Sample]) -> Self {
        let count = samples.len() as f64;
        let sum = |term: &dyn Fn(&Sample) -> f64| samples.iter().map(term).sum::<f64>();
        let (mean_resolution, mean_accuracy) = (sum(&|s| s.resolution) / count, sum(&|s| s.accuracy) / count);
        let spread = sum(&|s| (s.resolution - mean_resolution).powi(2));
        let slope = sum(&|s| (s.resolution - mean_resolution) * (s.accuracy - mean_accuracy)) / spread;
        let residual = sum(&|s| (s.accuracy - mean_accuracy - slope * (s.resolution - mean_resolution)).powi(2));
        Self {
            slope,
            scatter: (residual / (count - 2.0)).sqrt(),
            leverage: spread.sqrt(),
            mean_resolution,
            mean_accuracy,
        }
    }

    pub fn standard_error(&self) -> f64 {
        self.scatter / self.leverage
    }

    /// The error that the line gives at an resolution.
    pub fn error_at(&self, resolution: f64) -> f64 {
        libm::exp(-self.mean_accuracy - self.slope * (resolution - self.mean_resolution))
    }
}
