//! The meshes of a run, each loaded once.

use std::collections::HashMap;
use std::sync::{Arc, Mutex, MutexGuard, OnceLock, PoisonError};

use sha2::{Digest, Sha256};

use crate::error::Result;
use crate::mesh::{Mesh, MeshSource};
use crate::timing::Phase;

/// What h is divided by for a finer mesh. In 3D a factorisation grows as h⁻⁶, so 1.5 already costs 11 times more.
pub(crate) fn mesh_ratio(dimension: usize) -> f64 {
    if dimension == 3 { 1.5 } else { 2.0 }
}

/// Clones share their meshes.
#[derive(Clone, Default)]
pub(crate) struct Meshes(Arc<Mutex<Known>>);

type Known = HashMap<MeshSource, Result<Arc<LoadedMesh>>>;

pub(super) struct LoadedMesh {
    pub mesh: Arc<Mesh>,
    /// What was mended in it.
    pub notes: Vec<String>,
    digest: OnceLock<Vec<u8>>,
}

impl Meshes {
    pub(super) fn get(&self, source: &MeshSource) -> Result<Arc<LoadedMesh>> {
        if let Some(known) = self.known().get(source) {
            return known.clone();
        }
        // Loading runs parallel loops, and a thread that waits in one may come here again. So it holds no lock.
        let loaded = Phase::Meshing.time(|| source.load());
        let loaded = loaded.map(|loaded| {
            Arc::new(LoadedMesh { mesh: Arc::new(loaded.mesh), notes: loaded.notes, digest: OnceLock::new() })
        });
        self.known().entry(source.clone()).or_insert(loaded).clone()
    }

    fn known(&self) -> MutexGuard<'_, Known> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

impl LoadedMesh {
    /// A hash of the vertices, the cells and the named parts of the boundary.
    pub(super) fn digest(&self) -> &[u8] {
        self.digest.get_or_init(|| {
            let (mesh, mut hash) = (&self.mesh, Sha256::new());
            let counts = [mesh.vertices().len(), mesh.polygon_count(), mesh.cell_count()];
            absorb(&mut hash, counts.into_iter());
            for coordinate in mesh.vertices().iter().flat_map(|vertex| vertex.iter()) {
                hash.update(coordinate.to_le_bytes());
            }
            for polygon in 0..mesh.polygon_count() {
                absorb(&mut hash, mesh.polygon_vertices(polygon).iter().copied());
            }
            if mesh.dimension() == 3 {
                for cell in 0..mesh.cell_count() {
                    absorb(&mut hash, mesh.cell_faces(cell).iter().map(|face| face.polygon));
                }
            }
            hash.update(format!("{:?}", mesh.boundary_groups()));
            hash.finalize().to_vec()
        })
    }
}

fn absorb(hash: &mut Sha256, numbers: impl ExactSizeIterator<Item = usize>) {
    for number in [numbers.len()].into_iter().chain(numbers) {
        hash.update((number as u64).to_le_bytes());
    }
}
