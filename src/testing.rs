//! What the unit tests share: seeded randomness, and short ways to a space, a problem and its errors.

use std::sync::Arc;

use proptest::test_runner::{Config, RngSeed};
use rand_chacha::ChaCha8Rng;
use rand_chacha::rand_core::{Rng, SeedableRng};

use crate::formula::Formula;
use crate::mesh::{Mesh, generate};
use crate::solver::{Outcome, Posed, Problem, Recording, Source, Stepping, solve};
use crate::vem::Space;

pub(crate) const PAPER_U: &str = "sin(t^2) * sin(pi*x) * sin(pi*y)";

pub(crate) fn formula(text: &str) -> Formula {
    Formula::parse(text).unwrap()
}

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

/// A property test with the same `cases` on every run.
pub(crate) fn seeded(cases: u32) -> Config {
    Config { cases, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() }
}

pub(crate) struct Random(ChaCha8Rng);

impl Random {
    pub(crate) fn new() -> Self {
        Self(ChaCha8Rng::seed_from_u64(1))
    }

    /// Entries uniform in [−1, 1].
    pub(crate) fn matrix(&mut self, rows: usize, columns: usize) -> nalgebra::DMatrix<f64> {
        nalgebra::DMatrix::from_fn(rows, columns, |_, _| f64::from(self.0.next_u32()) / f64::from(1u32 << 31) - 1.0)
    }
}
