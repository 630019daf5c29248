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
