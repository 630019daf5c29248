//! The library's public face: studies of any solver, and single solves of the wave equation.

mod report;
mod study;
#[cfg(feature = "wave")]
mod wave;

pub use report::{GoldenOutcome, LevelError, NormVerdict, Report};
pub use study::{main_with, run_study, run_study_with, test_studies};
#[cfg(feature = "wave")]
pub use wave::{Discretisation, Problem, SeriesRate, Solution};
