//! The text of a study file: its TOML, its keys, and values that know their place.

mod document;
pub(crate) mod keys;
mod names;
mod sections;
mod table;
mod value;

pub(crate) use document::Document;
pub(super) use names::resolve;
pub(super) use sections::Sections;
pub(crate) use table::Table;
pub(crate) use value::Value;
