//! Studies of any solver: from a study file and a [`Solver`] to [`Results`](crate::results::Results).
//!
//! A file is read into a [`Study`], which becomes a [`Plan`] once its meshes are loaded. A [`Runner`] solves the
//! plans' cases, and [`assess()`] judges the errors.

mod assess;
mod backend;
mod cache;
mod case;
mod cases;
mod check;
mod definition;
pub(crate) mod file;
pub(crate) mod functions;
pub(crate) mod general;
mod manufactured;
pub(crate) mod memory;
mod meshes;
mod plan;
mod probe;
mod queue;
mod receivers;
mod runner;
pub(crate) mod sensitivity;
mod solver;
#[cfg(test)]
mod tests;
pub(crate) mod tune;

pub(crate) use assess::assess;
pub(crate) use backend::{Backend, Batch, Estimate, Outline, Plain, Term};
pub(crate) use cache::Cache;
pub use case::Case;
pub(crate) use case::Role;
pub(crate) use definition::Study;
pub use manufactured::Function;
pub(crate) use manufactured::Manufactured;
pub(crate) use meshes::{Meshes, mesh_ratio};
pub(crate) use plan::Plan;
pub(crate) use runner::{Runner, Shard};
pub use solver::Solver;
