//! Tests of the whole path from a name or a file to a mesh.

mod generators;

use super::*;

/// The faces of each polyhedron, or the one cycle of each polygon.
fn cycles(mesh: &Mesh) -> Vec<Vec<Vec<usize>>> {
    let faces = |cell| mesh.cell_faces(cell).iter().map(|face| mesh.polygon_vertices(face.polygon).to_vec()).collect();
    let of_cell = |cell| if mesh.dimension() == 2 { vec![mesh.cell_vertices(cell).to_vec()] } else { faces(cell) };
    (0..mesh.cell_count()).map(of_cell).collect()
}

fn draft_of(mesh: &Mesh) -> build::Draft {
    build::Draft::of(mesh.dimension(), mesh.vertices().to_vec(), cycles(mesh))
}
