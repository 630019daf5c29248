//! Fits of convergence rates to tables of errors, and verdicts on them.

mod judgement;

pub(crate) use judgement::{Dropped, Judgement, Prediction, Variable, Verdict};
