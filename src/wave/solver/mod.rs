//! One problem on one discretisation: error norms, receivers and snapshots.

mod boundary;
mod defect;
mod estimate;
#[cfg(test)]
pub(crate) mod faults;
mod field;
mod interfaces;
mod norms;
mod outcome;
mod posed;
mod problem;
mod recorder;
mod reference;
mod round_off;
mod run;
mod stepping;
#[cfg(test)]
mod tests;
mod truth;

pub(crate) use crate::results::Snapshot;
pub(crate) use boundary::{Boundary, Selector, Sides};
pub(crate) use estimate::Size;
pub use outcome::Norm;
pub(crate) use outcome::{Errors, Outcome};
pub(crate) use posed::Posed;
pub(crate) use problem::{Problem, Source};
pub(crate) use recorder::Recording;
pub(crate) use reference::solve_against;
pub(crate) use run::solve;
pub(crate) use stepping::{Scheme, SlabSolve, Stepping};
