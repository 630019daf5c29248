//! The damped wave equation, with virtual elements in space and discontinuous Galerkin in time.

mod legendre;
pub(crate) mod linalg;
#[cfg(test)]
mod mesh_tests;
pub(crate) mod solver;
pub(crate) mod study;
#[cfg(test)]
pub(crate) mod testing;
pub(crate) mod time;
pub(crate) mod vem;
