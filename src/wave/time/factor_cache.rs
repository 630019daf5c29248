//! Keeps the factorisations of slabs that come again, and drops each after its last use.

use super::Step;
use crate::error::Result;

/// Bounds the memory when many kinds of slab alternate.
pub(crate) const MOST_KEPT: usize = 4;

pub(super) struct FactorCache<T>(Vec<((u64, usize), T)>);

impl<T> FactorCache<T> {
    pub(super) fn new() -> Self {
        Self(Vec::new())
    }

    /// Does `work` with the step's factorisation, calling `factor` if it is not at hand.
    pub(super) fn with<R>(
        &mut self,
        step: &Step,
        factor: impl FnOnce() -> Result<T>,
        work: impl FnOnce(&mut T) -> Result<R>,
    ) -> Result<R> {
        let mut factors = match self.0.iter().position(|(kind, _)| *kind == step.kind()) {
            Some(index) => self.0.remove(index).1,
            None => {
                // In a cycle of kinds, the one used last is needed latest.
                self.0.truncate(MOST_KEPT - 1);
                factor()?
            }
        };
        let result = work(&mut factors);
        if step.recurs {
            self.0.push((step.kind(), factors));
        }
        result
    }
}
