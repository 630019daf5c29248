//! Which solver runs which study.

use std::path::Path;
use std::sync::Arc;

use crate::error::Result;
use crate::study::file::Document;
use crate::study::file::keys::json_schema;
use crate::study::{Backend, Meshes, Study};

pub(crate) trait Solvers: Sync {
    fn solver_for(&self, document: &Document) -> Result<Arc<dyn Backend>>;

    /// The JSON Schema of their study files.
    fn schema(&self) -> serde_json::Value;

    /// Reads a study for the solver that it is written for.
    fn read(&self, path: &Path, meshes: &Meshes) -> Result<Study> {
        let document = Document::read(path)?;
        Study::new(&document, self.solver_for(&document).map_err(|error| error.in_file(path))?, meshes)
    }
}

/// One solver runs them all.
impl Solvers for Arc<dyn Backend> {
    fn solver_for(&self, _document: &Document) -> Result<Arc<dyn Backend>> {
        Ok(self.clone())
    }

    fn schema(&self) -> serde_json::Value {
        json_schema(&[self.dialect()])
    }
}
