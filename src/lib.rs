//! Convergence studies for the damped wave equation u_tt + ν u_t − Δu = f, with virtual elements in space and
//! discontinuous Galerkin in time.
//!
//! | To | Use |
//! |---|---|
//! | assert the convergence rate of any solver in a test | [`assert_rate`], [`fit_rate`] |
//! | solve one problem and measure its errors | [`Problem`], [`Discretisation`] |
//! | run a study file and read its verdicts | [`run_study`] |
//!
//! The `dgvem` program adds golden files, the pages that cover a whole run, and caches.

mod api;
mod cli;
mod error;
mod files;
#[allow(dead_code, unused_imports)]
mod formula;
mod golden;
mod mesh;
mod paths;
mod rates;
mod report;
#[allow(dead_code, unused_imports)]
mod results;
mod simd;
mod study;
mod suite;
mod table;
#[cfg(test)]
mod testing;
mod text;
mod timing;
mod wave;

pub use api::{Discretisation, Problem, Report, SeriesRate, Solution, run_study};
#[doc(hidden)]
pub use cli::main as command_line;
pub use error::{Error, Result};
pub use rates::{ExpectedRate, RateFit, Verdict, assert_rate, fit_rate};
pub use results::Measurement;
pub use wave::solver::Norm;
