//! What the solver's tests share: short ways to a space, a problem and its errors.

use std::sync::Arc;

use crate::mesh::{Mesh, generate};
pub(crate) use crate::testing::{Random, formula, seeded};
use crate::wave::solver::{Outcome, Posed, Problem, Recording, Source, Stepping, solve};
use crate::wave::vem::Space;

pub(crate) const PAPER_U: &str = "sin(t^2) * sin(pi*x) * sin(pi*y)";

pub(crate) fn space(generator: &str, k: usize) -> Space {
    space_on(generate(generator), k)
}

pub(crate) fn space_on(mesh: Mesh, k: usize) -> Space {
    Space::new(Arc::new(mesh), k).unwrap()
}

pub(crate) fn problem(u: &str, nu: &str, end: f64) -> Problem {
    Problem { source: Source::Solution(formula(u)), nu: formula(nu), end }
}

pub(crate) fn outcome(problem: &Problem, space: &Space, stepping: &Stepping) -> Outcome {
    solve(&Posed::new(problem, space).unwrap(), stepping, &Recording::default(), &|_| ()).unwrap()
}
