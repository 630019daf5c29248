//! Convergence studies for any solver: refine, measure the errors against a manufactured solution, judge the rates,
//! and guard the results with golden files. A solver for the damped wave equation u_tt + ν u_t − Δu = f comes with
//! it, with virtual elements in space and discontinuous Galerkin in time.
//!
//! | To | Use | Feature |
//! |---|---|---|
//! | assert the convergence rate of a table of errors | [`assert_rate`], [`fit_rate`] | none |
//! | run a study on your own Rust solver | [`Solver`], [`run_study_with`] | `harness` |
//! | make each of its study files a test | [`test_studies`] | `harness` |
//! | give it the whole command line, with `tune` and `sensitivity` | [`main_with`] | `harness` |
//! | run a study of another program, or of the wave solver | [`run_study`] | `harness`, `wave` |
//! | solve one wave problem and measure its errors | [`Problem`], [`Discretisation`] | `wave` |
//!
//! Both features are on by default. Without them the crate depends on `libm` alone.

// Each layer has parts that only the layers above it use, such as the geometry of cells.
#![cfg_attr(not(feature = "wave"), allow(dead_code, unused_imports, rustdoc::broken_intra_doc_links))]

mod rates;

pub use rates::{ExpectedRate, Prediction, RateFit, Verdict, assert_rate, fit_rate};

#[cfg(feature = "harness")]
mod api;
#[cfg(feature = "harness")]
mod builtin;
#[cfg(feature = "harness")]
mod cli;
#[cfg(feature = "harness")]
mod command;
#[cfg(feature = "harness")]
mod error;
#[cfg(feature = "harness")]
mod files;
#[cfg(feature = "harness")]
mod formula;
#[cfg(feature = "harness")]
mod golden;
#[cfg(feature = "harness")]
mod mesh;
#[cfg(feature = "harness")]
mod paths;
#[cfg(feature = "harness")]
mod report;
#[cfg(feature = "harness")]
mod results;
#[cfg(feature = "harness")]
mod simd;
#[cfg(feature = "harness")]
mod study;
#[cfg(feature = "harness")]
mod suite;
#[cfg(feature = "harness")]
mod table;
#[cfg(all(test, feature = "harness"))]
mod testing;
#[cfg(feature = "harness")]
mod text;
#[cfg(feature = "harness")]
mod timing;
#[cfg(feature = "wave")]
mod wave;

#[doc(hidden)]
#[cfg(feature = "harness")]
pub use cli::main as command_line;
#[cfg(feature = "wave")]
pub use {
    api::{Discretisation, Problem, SeriesRate, Solution},
    wave::solver::Norm,
};
#[cfg(feature = "harness")]
pub use {
    api::{GoldenOutcome, LevelError, NormVerdict, Report, main_with, run_study, run_study_with, test_studies},
    error::{Error, ErrorKind, Result},
    results::Measurement,
    study::{Case, Function, Solver},
};
