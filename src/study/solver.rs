//! The seam between the harness and a solver.

use super::{Case, general};
use crate::error::Result;
use crate::rates::Prediction;
use crate::results::Measurement;

/// What a study needs of a solver. Cases are solved side by side, on several threads.
///
/// ```
/// use dgvem::{Case, Measurement, Prediction, Result, Solver};
///
/// /// The midpoint rule for ∫₀¹ eˣ dx.
/// struct Midpoint;
///
/// impl Solver for Midpoint {
///     fn parameters(&self) -> &[&str] {
///         &["n"]
///     }
///
///     fn solve(&self, case: &Case) -> Result<Measurement> {
///         let (n, h) = (case.whole("n")?, 1.0 / case.number("n")?);
///         let sum: f64 = (0..n).map(|i| h * ((i as f64 + 0.5) * h).exp()).sum();
///         Ok(Measurement::default().with_error("error", (sum - 1f64.exp_m1()).abs(), 1e-14))
///     }
///
///     fn predict(&self, _norm: &str, _levels: &[Case]) -> Option<Prediction> {
///         Some(Prediction::Algebraic(2.0))
///     }
/// }
///
/// # let folder = tempfile::tempdir().unwrap();
/// # let study = folder.path().join("midpoint.toml");
/// std::fs::write(&study, "refine.n = [4, 8, 16]\ncheck.h = '1/n'").unwrap();
/// assert!(dgvem::run_study_with(&study, Midpoint)?.passed());
/// # Ok::<(), dgvem::Error>(())
/// ```
pub trait Solver: Send + Sync {
    /// The parameters that [`solve`](Self::solve) reads. Any other name in a study must be used by a formula, so
    /// that a misspelt key is caught.
    fn parameters(&self) -> &[&str];

    /// The errors of one case, by norm.
    fn solve(&self, case: &Case) -> Result<Measurement>;

    /// The rate that theory gives for a norm along the levels of one series. `[check] expect` comes first.
    fn predict(&self, norm: &str, levels: &[Case]) -> Option<Prediction> {
        let _ = (norm, levels);
        None
    }

    /// Ways to make the case finer in what the study does not refine, the best first. They tell a floor from a fault.
    ///
    /// By default they follow `[check] tighten`, or else the usual names: `dt` and `steps` in time, and `mesh`,
    /// `n` and `h` in space.
    fn tighten(&self, case: &Case) -> Vec<Case> {
        general::tighten(case)
    }
}
