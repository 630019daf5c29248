//! Convergence studies for the damped wave equation.

mod cli;
mod error;
mod files;
mod formula;
mod golden;
mod legendre;
mod linalg;
mod mesh;
mod rates;
mod report;
mod simd;
mod solver;
mod study;
mod table;
#[cfg(test)]
mod testing;
mod text;
mod time;
mod timing;
mod vem;

pub use error::{Error, Result};
pub use rates::{ExpectedRate, RateFit, Verdict, assert_rate, fit_rate};
pub use solver::Norm;
