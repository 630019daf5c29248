//! Time stepping for M ü + D u̇ + A u = F. Every scheme yields a stream of slabs, on each of which u is a polynomial.

mod coupled;
mod factor_cache;
mod iterative;
mod modal;
mod newmark;
mod partition;
mod schur;
mod slab;
pub(crate) mod split;
mod system;
#[cfg(test)]
mod tests;

pub(crate) use coupled::Coupled;
pub(crate) use factor_cache::MOST_KEPT;
pub(crate) use iterative::{Iterative, USUAL_ITERATIONS};
pub(crate) use modal::{MOST_MODAL_UNKNOWNS, Modal};
pub(crate) use newmark::Newmark;
pub(crate) use partition::{MOST_SLABS, Partition, Step};
pub(crate) use slab::{Slab, Slabs, State, Stepper, march};
pub(crate) use split::Split;
pub(crate) use system::{Damping, Data, System};

/// The highest degree in time that the solves are tested to.
pub(crate) const HIGHEST_DEGREE: usize = 20;
