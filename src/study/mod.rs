//! Study files, their cases, and the results of running them.
//!
//! A file is read into a [`Study`], which becomes a [`Plan`] once its meshes are loaded. A [`Runner`] solves the
//! plans' cases, and [`assess()`] judges the errors.

mod assess;
mod cache;
mod definition;
mod memory;
mod plain;
mod plan;
mod probe;
mod read;
mod results;
mod runner;
mod task;
#[cfg(test)]
mod tests;
mod theory;

pub(crate) use assess::assess;
pub(crate) use cache::Cache;
pub(crate) use definition::{Case, Study};
pub(crate) use memory::readable_bytes;
pub(crate) use plan::Plan;
pub(crate) use read::json_schema;
pub(crate) use results::{Level, Rate, ReceiverError, Series, StudyResults};
pub(crate) use runner::{Runner, Shard};
