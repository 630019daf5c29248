//! What the unit tests share: seeded randomness.

use proptest::test_runner::{Config, RngSeed};
use rand_chacha::ChaCha8Rng;
use rand_chacha::rand_core::{Rng, SeedableRng};

use crate::formula::Formula;

pub(crate) fn formula(text: &str) -> Formula {
    Formula::parse(text).unwrap()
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
