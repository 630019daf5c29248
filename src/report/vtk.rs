//! Snapshots for ParaView: a VTU file for each time, and for each run a `.pvd` that lists them.

use super::runs::Run;
use crate::mesh::Mesh;
use crate::mesh::write::vtu;
use crate::results::Snapshot;

/// The name of a run's collection.
pub(super) fn collection_name(run: &Run) -> String {
    format!("{}.pvd", stem(run))
}

/// The name of one of a run's snapshots, from the study's folder.
pub(super) fn field_name(run: &Run, index: usize) -> String {
    format!("snapshots/{}-{index}.vtu", stem(run))
}

pub(super) fn collection(run: &Run) -> String {
    let entry = |(index, snapshot): (usize, &Snapshot)| {
        format!("    <DataSet timestep=\"{}\" part=\"0\" file=\"{}\"/>\n", snapshot.time, field_name(run, index))
    };
    let entries: String = run.recorded().snapshots.iter().enumerate().map(entry).collect();
    format!(
        "<?xml version=\"1.0\"?>\n<VTKFile type=\"Collection\" version=\"0.1\">\n  <Collection>\n{entries}  </Collection>\n</VTKFile>\n"
    )
}

pub(super) fn field(mesh: &Mesh, snapshot: &Snapshot) -> Vec<u8> {
    vtu(mesh, &[("u", &snapshot.displacement), ("u_t", &snapshot.velocity)], &[("u_mean", &snapshot.cell_means)])
}

/// Labels are the user's text, so files are named by position.
fn stem(run: &Run) -> String {
    run.series.map_or_else(|| "reference".to_owned(), |series| format!("series{series}-level{}", run.level))
}
