//! What one solve measures.

use serde::{Deserialize, Serialize};

use crate::results::{History, Snapshot};

/// A norm of the error.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Norm {
    /// The space-time energy norm of the error against u itself.
    Triple,
    /// The same norm through the discrete forms, against the interpolant of u.
    TripleDiscrete,
    /// The two terms of `Triple` at the final time.
    EnergyFinal,
    /// The broken H¹ seminorm at the final time.
    H1Final,
    /// The L² norm at the final time.
    L2Final,
}

impl Norm {
    pub(crate) const ALL: [Norm; 5] =
        [Norm::Triple, Norm::TripleDiscrete, Norm::EnergyFinal, Norm::H1Final, Norm::L2Final];

    pub(crate) fn named(name: &str) -> Option<Self> {
        Self::ALL.into_iter().find(|norm| norm.name() == name)
    }

    /// The norm's name in study files and tables.
    pub fn name(self) -> &'static str {
        ["triple", "triple_discrete", "energy_final", "h1_final", "l2_final"][self as usize]
    }
}

/// A value for each norm that the scheme defines.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
pub(crate) struct Errors(pub [Option<f64>; 5]);

impl Errors {
    pub(crate) fn get(&self, norm: Norm) -> Option<f64> {
        self.0[norm as usize]
    }
}

/// Everything that one case yields.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub(crate) struct Outcome {
    /// Free unknowns in space.
    pub dofs: usize,
    pub errors: Errors,
    /// For each norm, the error at and below which round-off may dominate. It scales with the solution.
    pub round_off: Errors,
    /// u at each receiver.
    pub receivers: Vec<History>,
    pub snapshots: Vec<Snapshot>,
    /// ½(‖u̇_h‖² + |u_h|₁²) in the discrete norms, if it was asked for.
    pub energy: History,
    /// Wall-clock seconds spent stepping in time. They stay out of the tables.
    pub seconds: f64,
    /// What the user should know of how the case was solved.
    pub warnings: Vec<String>,
}
