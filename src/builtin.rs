//! The solvers that come with the program, and which of them a study is for.

use std::sync::Arc;

use crate::command::Outside;
use crate::error::Result;
use crate::study::Backend;
use crate::study::file::Document;
use crate::study::file::keys::json_schema;
use crate::suite::Solvers;

/// Gives each study the built-in solver that it is written for.
pub(crate) struct Builtin;

impl Solvers for Builtin {
    fn solver_for(&self, document: &Document) -> Result<Arc<dyn Backend>> {
        if Outside::is_meant_by(document) { Ok(Arc::new(Outside::new(document)?)) } else { wave_solver(document) }
    }

    fn schema(&self) -> serde_json::Value {
        json_schema(&[
            #[cfg(feature = "wave")]
            crate::wave::study::Wave::new().dialect(),
            Outside::dialect_with(Vec::new()),
        ])
    }
}

#[cfg(feature = "wave")]
fn wave_solver(_document: &Document) -> Result<Arc<dyn Backend>> {
    Ok(Arc::new(crate::wave::study::Wave::new()))
}

#[cfg(not(feature = "wave"))]
fn wave_solver(document: &Document) -> Result<Arc<dyn Backend>> {
    let error = crate::Error::new("the study has no [solver], and this build has no wave solver");
    Err(error.in_file(&document.path).with_help("build dgvem with its feature `wave`"))
}
