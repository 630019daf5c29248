//! Convergence studies for the damped wave equation.

mod cli;

mod error;

mod files;

mod golden;

mod mesh;

mod rates;

mod report;

mod solver;

mod study;

mod text;

mod table;

pub use rates::{ExpectedRate, RateFit, Verdict, assert_rate, fit_rate};
