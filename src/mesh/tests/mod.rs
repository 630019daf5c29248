//! Tests of the whole path from a name or a file to a mesh.

mod damage;
mod formats;
mod generators;
mod geometry;
mod groups;
mod mending;
mod octrees;
mod patterns;
mod refusals;
mod samples;

use super::quality::Quality;
use super::*;
use crate::testing::seeded;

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

/// Loads `bytes` as the file `name`, without a disk.
fn load(name: &str, bytes: impl AsRef<[u8]>) -> crate::error::Result<Loaded> {
    let path = std::path::Path::new(name);
    read::contents(path, bytes.as_ref()).and_then(build::Draft::build).map_err(|error| error.in_file(path))
}

#[track_caller]
fn assert_refused(name: &str, bytes: impl AsRef<[u8]>, expected: &str) {
    let message = load(name, bytes).map(|loaded| loaded.notes).unwrap_err().to_string();
    assert!(message.contains(expected), "expected `{expected}` in: {message}");
}

#[track_caller]
fn refusal(draft: build::Draft) -> String {
    draft.build().map(|loaded| loaded.notes).unwrap_err().to_string()
}

/// Checks the number of cells, the measure and the boundary's measure.
#[track_caller]
fn assert_measures(mesh: &Mesh, expected: (usize, f64, f64)) {
    assert_eq!(mesh.cell_count(), expected.0);
    approx::assert_relative_eq!(mesh.measure(), expected.1, max_relative = 1e-6);
    approx::assert_relative_eq!(mesh.boundary_measure(), expected.2, max_relative = 1e-6);
}

/// An OFF file of points in the plane, whose cell i is on line 3 + i + the number of points.
fn off_text(points: &[[f64; 2]], cells: &[&[usize]]) -> String {
    let mut text = format!("OFF\n{} {} 0\n", points.len(), cells.len());
    text.extend(points.iter().map(|[x, y]| format!("{x:?} {y:?} 0\n")));
    text.extend(cells.iter().map(|cell| format!("{} {}\n", cell.len(), spaced(cell))));
    text
}

fn spaced<T: ToString>(items: &[T]) -> String {
    items.iter().map(T::to_string).collect::<Vec<_>>().join(" ")
}

/// Two unit squares side by side are the cells 0 1 4 3 and 1 2 5 4.
const DOMINO: [[f64; 2]; 6] = [[0., 0.], [1., 0.], [2., 0.], [0., 1.], [1., 1.], [2., 1.]];
