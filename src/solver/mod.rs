//! One problem on one discretisation: error norms, receivers and snapshots.

mod outcome;

pub(crate) use outcome::{Errors, History, Norm, Outcome, Snapshot};
