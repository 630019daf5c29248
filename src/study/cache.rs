//! Finished tasks on disk, one file each, so that an interrupted or sharded run need not repeat them.
//!
//! A file's name is a hash of all that its result depends on: the program's own bytes, the mesh's vertices and
//! cells, the problem, the parameters and what is recorded. Its first line is a hash of its name and the rest.

use std::path::{Path, PathBuf};

use sha2::{Digest, Sha256};

use super::task::Task;
use crate::error::{Error, Result};
use crate::mesh::Mesh;
use crate::wave::solver::Outcome;
use crate::{files, simd};

pub(crate) struct Cache {
    folder: PathBuf,
    /// Has absorbed the build.
    seed: Sha256,
}

impl Cache {
    pub(crate) fn open(folder: &Path) -> Result<Self> {
        let program = std::env::current_exe()
            .map_err(|cause| Error::new(format!("cannot find the running program to key the cache: {cause}")))?;
        Self::for_build(folder, &files::read(&program, u64::MAX)?)
    }

    pub(super) fn for_build(folder: &Path, build: &[u8]) -> Result<Self> {
        files::check_writable(folder)?;
        Ok(Self {
            folder: folder.to_owned(),
            seed: Sha256::new().chain_update(build).chain_update([u8::from(simd::enabled())]),
        })
    }

    pub(super) fn entry(&self, task: &Task<'_>) -> Entry {
        let (study, mut hash) = (task.study, self.seed.clone());
        let formulas: Vec<String> = study.problem.formulas().iter().map(|formula| formula.fingerprint()).collect();
        let cases: Vec<_> = task.cases.iter().map(|(case, _)| (case.k, &case.stepping)).collect();
        hash.update(format!("{:?}", (formulas, study.problem.end, cases, &study.recording)));
        absorb_mesh(&mut hash, task.mesh);
        let key = hex(hash);
        Entry { path: self.folder.join(format!("{key}.case")), key }
    }
}

pub(super) struct Entry {
    path: PathBuf,
    key: String,
}

impl Entry {
    /// `None` if the entry is missing or damaged.
    pub(super) fn load(&self) -> Option<Vec<Outcome>> {
        let text = std::fs::read_to_string(&self.path).ok()?;
        let (checksum, body) = text.split_once('\n')?;
        (checksum == self.checksum(body)).then(|| serde_json::from_str(body).ok()).flatten()
    }

    pub(super) fn store(&self, outcomes: &[Outcome]) -> Result<()> {
        let body = serde_json::to_string(outcomes).map_err(|cause| Error::io("write", &self.path, cause))?;
        // JSON would turn an infinite error into a missing one.
        if serde_json::from_str::<Vec<Outcome>>(&body).is_ok_and(|read| read == outcomes) {
            files::write(&self.path, format!("{}\n{body}", self.checksum(&body)))?;
        }
        Ok(())
    }

    fn checksum(&self, body: &str) -> String {
        hex(Sha256::new().chain_update(&self.key).chain_update(body))
    }
}

fn absorb_mesh(hash: &mut Sha256, mesh: &Mesh) {
    let mut list = |numbers: &mut dyn ExactSizeIterator<Item = u64>| {
        hash.update((numbers.len() as u64).to_le_bytes());
        numbers.for_each(|number| hash.update(number.to_le_bytes()));
    };
    list(&mut [mesh.vertices().len(), mesh.polygon_count(), mesh.cell_count()].into_iter().map(|count| count as u64));
    mesh.vertices()
        .iter()
        .for_each(|vertex| list(&mut vertex.as_slice().iter().map(|coordinate| coordinate.to_bits())));
    (0..mesh.polygon_count())
        .for_each(|polygon| list(&mut mesh.polygon_vertices(polygon).iter().map(|&vertex| vertex as u64)));
    if mesh.dimension() == 3 {
        (0..mesh.cell_count()).for_each(|cell| list(&mut mesh.cell_faces(cell).iter().map(|face| face.polygon as u64)));
    }
}

fn hex(hash: Sha256) -> String {
    hash.finalize().iter().map(|byte| format!("{byte:02x}")).collect()
}
