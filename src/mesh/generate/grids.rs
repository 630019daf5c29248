//! Meshes made from a grid of n cells a side.

use std::collections::HashMap;

use crate::mesh::build::Draft;
use crate::mesh::topology::Point;

/// The places (i, j) of an n × n grid, row by row.
fn rows(n: usize) -> impl Iterator<Item = (usize, usize)> {
    (0..n).flat_map(move |j| (0..n).map(move |i| (i, j)))
}

/// The points of a grid with x running fastest.
fn grid_points(n: usize, layers: usize) -> Vec<Point> {
    let layer = |k: usize| rows(n + 1).map(move |(i, j)| Point::new(i as f64, j as f64, k as f64) / n as f64);
    (0..layers).flat_map(layer).collect()
}

fn grid_squares(n: usize) -> impl Iterator<Item = [usize; 4]> {
    rows(n).map(move |(i, j)| [0, 1, n + 2, n + 1].map(|step| j * (n + 1) + i + step))
}

/// Bits 0, 1 and 2 of a corner's position in the list are its x, y and z.
fn grid_cubes(n: usize) -> impl Iterator<Item = [usize; 8]> {
    let corner = move |i: usize, j: usize, k: usize| (k * (n + 1) + j) * (n + 1) + i;
    let cube = move |i, j, k| std::array::from_fn(|c| corner(i + (c & 1), j + (c >> 1 & 1), k + (c >> 2)));
    (0..n).flat_map(move |k| rows(n).map(move |(i, j)| cube(i, j, k)))
}

pub(super) fn squares(n: usize) -> Draft {
    Draft::of(2, grid_points(n, 1), grid_squares(n).map(|square| [square]))
}

/// Each square is cut along its rising diagonal.
pub(super) fn triangles(n: usize) -> Draft {
    Draft::of(2, grid_points(n, 1), grid_squares(n).flat_map(|[a, b, c, d]| [[[a, b, c]], [[a, c, d]]]))
}

pub(super) fn cubes(n: usize) -> Draft {
    const FACES: [[usize; 4]; 6] = [[0, 2, 3, 1], [4, 5, 7, 6], [0, 1, 5, 4], [2, 6, 7, 3], [0, 4, 6, 2], [1, 3, 7, 5]];
    Draft::of(3, grid_points(n, n + 1), grid_cubes(n).map(|cube| FACES.map(|face| face.map(|corner| cube[corner]))))
}

/// Kuhn's six tetrahedra round the diagonal of each cube: one for each order of a step in x, y and z.
pub(super) fn tetrahedra(n: usize) -> Draft {
    const PATHS: [[usize; 2]; 6] = [[1, 3], [1, 5], [2, 3], [2, 6], [4, 5], [4, 6]];
    let corners = grid_cubes(n).flat_map(|cube| PATHS.map(|[b, c]| [cube[0], cube[b], cube[c], cube[7]]));
    Draft::of(3, grid_points(n, n + 1), corners.map(|[a, b, c, d]| [[a, b, c], [a, b, d], [a, c, d], [b, c, d]]))
}

/// Squares whose inner edges are bent, at the middle, a quarter of a side up or to the right.
/// Every cell but the first is dented.
pub(super) fn nonconvex(n: usize) -> Draft {
    let cell = |(i, j): (usize, usize)| {
        let (x, y) = (4 * i, 4 * j);
        let bent = |line: usize, point: [usize; 2]| (0 < line && line < n).then_some(point);
        let bends = [
            bent(j, [x + 2, y + 1]),
            bent(i + 1, [x + 5, y + 2]),
            bent(j + 1, [x + 2, y + 5]),
            bent(i, [x + 1, y + 2]),
        ];
        with_midpoints([x, y], 4, bends)
    };
    on_lattice(4 * n, rows(n).map(cell))
}

/// A chessboard whose black squares are cut in four, which leaves a hanging node on each inner edge of a white one.
pub(super) fn hanging(n: usize) -> Draft {
    let cells = |(i, j): (usize, usize)| {
        let (x, y) = (2 * i, 2 * j);
        if (i + j) % 2 == 0 {
            return rows(2).map(|(dx, dy)| with_midpoints([x + dx, y + dy], 1, [None; 4])).collect();
        }
        let middles = [[x + 1, y], [x + 2, y + 1], [x + 1, y + 2], [x, y + 1]];
        let is_inside = |point: &[usize; 2]| point.iter().all(|&place| 0 < place && place < 2 * n);
        vec![with_midpoints([x, y], 2, middles.map(|point| Some(point).filter(is_inside)))]
    };
    on_lattice(2 * n, rows(n).flat_map(cells))
}

/// The square from a corner, counter-clockwise, with a further point on some of its sides.
fn with_midpoints([x, y]: [usize; 2], side: usize, midpoints: [Option<[usize; 2]>; 4]) -> Vec<[usize; 2]> {
    let corners = [[x, y], [x + side, y], [x + side, y + side], [x, y + side]];
    corners.into_iter().zip(midpoints).flat_map(|(corner, midpoint)| [Some(corner), midpoint]).flatten().collect()
}

/// Polygons whose corners are whole multiples of 1 / `steps`.
fn on_lattice(steps: usize, polygons: impl Iterator<Item = Vec<[usize; 2]>>) -> Draft {
    let mut vertices = Vec::new();
    let mut indices = HashMap::new();
    let mut index = |[x, y]: [usize; 2]| {
        *indices.entry([x, y]).or_insert_with(|| {
            vertices.push(Point::new(x as f64, y as f64, 0.0) / steps as f64);
            vertices.len() - 1
        })
    };
    let cells: Vec<[Vec<usize>; 1]> = polygons.map(|polygon| [polygon.into_iter().map(&mut index).collect()]).collect();
    Draft::of(2, vertices, cells)
}
