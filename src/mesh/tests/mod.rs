//! Tests of the whole path from a name or a file to a mesh.

mod generators;
mod geometry;
mod patterns;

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

fn flat_points(coordinates: &[[f64; 2]]) -> Vec<Point> {
    coordinates.iter().map(|&[x, y]| Point::new(x, y, 0.0)).collect()
}

/// A mesh of one polygon.
fn polygon(corners: &[[f64; 2]]) -> Mesh {
    Mesh::from_polygons(flat_points(corners), vec![(0..corners.len()).collect()]).unwrap()
}

/// A mesh of one prism of height 1.
fn prism(base: &[[f64; 2]]) -> Mesh {
    let n = base.len();
    let vertices = [0.0, 1.0].iter().flat_map(|&z| base.iter().map(move |&[x, y]| Point::new(x, y, z))).collect();
    let walls = (0..n).map(|i| vec![i, (i + 1) % n, n + (i + 1) % n, n + i]);
    Mesh::from_polyhedra(vertices, vec![walls.chain([(0..n).collect(), (n..2 * n).collect()]).collect()]).unwrap()
}

const U_SHAPE: [[f64; 2]; 8] = [[0., 0.], [3., 0.], [3., 3.], [2., 3.], [2., 1.], [1., 1.], [1., 3.], [0., 3.]];

fn seeded(cases: u32) -> proptest::test_runner::Config {
    let rng_seed = proptest::test_runner::RngSeed::Fixed(1);
    proptest::test_runner::Config { cases, rng_seed, failure_persistence: None, ..Default::default() }
}
