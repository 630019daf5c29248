//! Keeps the factorisations of slabs that come again, and drops the others before the next one is made.

use super::Step;
use crate::error::Result;

/// Bounds the memory when many kinds of slab alternate.
pub(crate) const MOST_KEPT: usize = 4;

/// Factorisations, each with the last step that used it. The latest comes last.
pub(super) struct FactorCache<T>(Vec<(Step, T)>);

impl<T> FactorCache<T> {
    pub(super) fn new() -> Self {
        Self(Vec::new())
    }

    /// The step's factorisation, which `factor` makes if it is not at hand.
    pub(super) fn get(&mut self, step: &Step, factor: impl FnOnce() -> Result<T>) -> Result<&mut T> {
        self.0.retain(|(last_user, _)| last_user.recurrences > 0);
        let factors = match self.0.iter().position(|(last_user, _)| last_user.kind() == step.kind()) {
            Some(index) => self.0.remove(index).1,
            None => {
                // In a cycle of kinds, the one used last is needed latest.
                self.0.truncate(MOST_KEPT - 1);
                factor()?
            }
        };
        Ok(&mut self.0.push_mut((*step, factors)).1)
    }
}
