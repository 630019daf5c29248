//! Finished cases, kept so that an interrupted, sharded or tuned run need not repeat them.
//!
//! A key is a hash of all that a measurement depends on: the program's own bytes, all that the study says about the
//! case, its mesh, the same for its reference, and the solver's fingerprint. On disk each case has a file, named by its
//! key, whose first line is a hash of the key and the rest.

use std::collections::HashMap;
use std::path::{Path, PathBuf};
use std::sync::{Mutex, PoisonError};

use sha2::{Digest, Sha256};

use super::{Case, Plan};
use crate::error::{Error, Result};
use crate::results::Measurement;
use crate::{files, simd};

/// By default it keeps nothing.
#[derive(Default)]
pub(crate) struct Cache {
    folder: Option<PathBuf>,
    memory: Option<Mutex<HashMap<String, Measurement>>>,
    /// Has absorbed the build.
    seed: Sha256,
}

impl Cache {
    /// Keeps cases in a folder, if one is given.
    pub(crate) fn open(folder: Option<&Path>) -> Result<Self> {
        let Some(folder) = folder else { return Ok(Self::default()) };
        let program = std::env::current_exe()
            .map_err(|cause| Error::new(format!("cannot find the running program to key the cache: {cause}")))?;
        Self::for_build(folder, &files::read(&program, u64::MAX)?)
    }

    pub(crate) fn for_build(folder: &Path, build: &[u8]) -> Result<Self> {
        files::check_writable(folder)?;
        let seed = Sha256::new().chain_update(build).chain_update([u8::from(simd::enabled())]);
        Ok(Self { folder: Some(folder.to_owned()), memory: None, seed })
    }

    /// Keeps cases in memory too.
    pub(crate) fn remembering(self) -> Self {
        Self { memory: Some(Mutex::default()), ..self }
    }

    /// `None` if nothing is kept.
    pub(super) fn key(&self, plan: &Plan, case: &Case) -> Result<Option<String>> {
        if self.folder.is_none() && self.memory.is_none() {
            return Ok(None);
        }
        let mut hash = self.seed.clone();
        for run in [case].into_iter().chain(&case.reference()) {
            hash.update(Sha256::digest(run.inputs()));
            hash.update(run.mesh_digest()?);
        }
        hash.update(format!("{:?}", plan.outline.receiver_times));
        hash.update(plan.study.solver.fingerprint(plan, case)?);
        Ok(Some(hex(hash)))
    }

    /// `None` if the entry is missing or damaged.
    pub(super) fn load(&self, key: &str) -> Option<Measurement> {
        if let Some(memory) = &self.memory
            && let Some(known) = memory.lock().unwrap_or_else(PoisonError::into_inner).get(key)
        {
            return Some(known.clone());
        }
        let text = std::fs::read_to_string(self.path(key)?).ok()?;
        let (stated, body) = text.split_once('\n')?;
        if stated == checksum(key, body) { serde_json::from_str(body).ok() } else { None }
    }

    pub(super) fn store(&self, key: &str, measured: &Measurement) -> Result<()> {
        if let Some(memory) = &self.memory {
            memory.lock().unwrap_or_else(PoisonError::into_inner).insert(key.to_owned(), measured.clone());
        }
        let Some(path) = self.path(key) else { return Ok(()) };
        let body = serde_json::to_string(measured).map_err(|cause| Error::io("write", &path, cause))?;
        // JSON has no NaN and no infinity, so such a case is solved again.
        if serde_json::from_str::<Measurement>(&body).is_ok_and(|read| read == *measured) {
            files::write(&path, format!("{}\n{body}", checksum(key, &body)))?;
        }
        Ok(())
    }

    fn path(&self, key: &str) -> Option<PathBuf> {
        Some(self.folder.as_ref()?.join(format!("{key}.case")))
    }
}

fn checksum(key: &str, body: &str) -> String {
    hex(Sha256::new().chain_update(key).chain_update(body))
}

fn hex(hash: Sha256) -> String {
    hash.finalize().iter().map(|byte| format!("{byte:02x}")).collect()
}
