//! What a solver measures in one case.

use serde::{Deserialize, Serialize};

/// The errors of one case, by norm.
///
/// ```
/// let measured = dgvem::Measurement::default().with_error("l2", 2.5e-4, 1e-13);
/// assert_eq!(measured.error("l2"), Some(2.5e-4));
/// assert_eq!(measured.error("h1"), None);
/// ```
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Measurement {
    errors: Vec<NormError>,
    /// Wall-clock seconds. They stay out of the tables.
    pub(crate) seconds: f64,
    /// What a person should know about these errors, such as a file's precision.
    pub(crate) notes: Vec<String>,
    /// What a person should hear of the run, whatever the verdict.
    pub(crate) warnings: Vec<String>,
    /// The number of unknowns, or 0 if the solver does not tell.
    pub(crate) unknowns: usize,
    pub(crate) recorded: Recorded,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
struct NormError {
    norm: String,
    error: f64,
    round_off: f64,
    #[serde(default)]
    limit: Option<RateLimit>,
}

/// The highest rate in h that a result's file can show, whatever the order of the solver.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct RateLimit {
    pub rate: f64,
    /// Why, and what to do.
    pub reason: String,
}

impl Measurement {
    /// Adds the `error` in a norm. At and below `round_off` an error shows no rate; give 0 if that is unknown.
    #[must_use]
    pub fn with_error(mut self, norm: &str, error: f64, round_off: f64) -> Self {
        self.errors.retain(|known| known.norm != norm);
        self.errors.push(NormError { norm: norm.to_owned(), error, round_off, limit: None });
        self
    }

    /// The error in a norm, if it was measured.
    pub fn error(&self, norm: &str) -> Option<f64> {
        self.find(norm).map(|found| found.error)
    }

    /// The names of the measured norms, in the order they were added.
    pub fn norms(&self) -> impl Iterator<Item = &str> {
        self.errors.iter().map(|known| known.norm.as_str())
    }

    /// The error at and below which round-off may dominate.
    pub(crate) fn round_off(&self, norm: &str) -> f64 {
        self.find(norm).map_or(0.0, |found| found.round_off)
    }

    pub(crate) fn highest_rate(&self, norm: &str) -> Option<&RateLimit> {
        self.find(norm)?.limit.as_ref()
    }

    /// Says that a norm which has been added can show no more than `rate`.
    pub(crate) fn limit_rate(&mut self, norm: &str, rate: f64, reason: &str) {
        if let Some(known) = self.errors.iter_mut().find(|known| known.norm == norm) {
            known.limit = Some(RateLimit { rate, reason: reason.to_owned() });
        }
    }

    fn find(&self, norm: &str) -> Option<&NormError> {
        self.errors.iter().find(|known| known.norm == norm)
    }
}

/// What was recorded of the solution itself.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub(crate) struct Recorded {
    /// u at each receiver.
    pub receivers: Vec<History>,
    pub snapshots: Vec<Snapshot>,
    pub energy: History,
    /// The round-off in u at a point.
    pub point_round_off: f64,
    /// The round-off in the square root of the energy.
    pub energy_round_off: f64,
}

/// Values over time, as pairs (t, value) in increasing t.
pub(crate) type History = Vec<(f64, f64)>;

/// The solution at one time.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Snapshot {
    pub time: f64,
    /// u at the mesh's vertices.
    pub displacement: Vec<f64>,
    /// u_t at the mesh's vertices.
    pub velocity: Vec<f64>,
    /// The mean of u over each cell.
    pub cell_means: Vec<f64>,
}
