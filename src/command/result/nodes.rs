//! The order in which VTK lists the nodes of a cell: corners, then those within edges, within faces, and inside.
//!
//! A node is a point (i, j, k) of a lattice. In a cell of degrees (p, q, r) it stands at (i/p, j/q, k/r) of the
//! reference cell. VTK's quadratic cells have the first nodes of its Lagrange cells of degree 2.

pub(super) type Node = nalgebra::Vector3<i32>;

pub(super) fn line(p: i32) -> Vec<Node> {
    let ends = [Node::zeros(), Node::x() * p];
    ends.into_iter().chain(within_edge(ends[0], ends[1])).collect()
}

pub(super) fn triangle(p: i32) -> Vec<Node> {
    triangle_on([Node::zeros(), Node::x() * p, Node::y() * p])
}

pub(super) fn tetrahedron(p: i32) -> Vec<Node> {
    tetrahedron_on([Node::zeros(), Node::x() * p, Node::y() * p, Node::z() * p])
}

pub(super) fn quadrilateral([p, q]: [i32; 2]) -> Vec<Node> {
    let corners = rectangle(p, q, 0);
    let mut nodes = corners.to_vec();
    nodes.extend(within_edges(&corners, &[[0, 1], [1, 2], [3, 2], [0, 3]]));
    nodes.extend(within_rectangle(corners[0], corners[1], corners[3]));
    nodes
}

/// The order of VTK 9. Earlier versions exchange the last two edges.
pub(super) fn hexahedron([p, q, r]: [i32; 3]) -> Vec<Node> {
    const EDGES: [[usize; 2]; 12] =
        [[0, 1], [1, 2], [3, 2], [0, 3], [4, 5], [5, 6], [7, 6], [4, 7], [0, 4], [1, 5], [2, 6], [3, 7]];
    const FACES: [[usize; 3]; 6] = [[0, 3, 4], [1, 2, 5], [0, 1, 4], [3, 2, 7], [0, 1, 3], [4, 5, 7]];
    let corners = [rectangle(p, q, 0), rectangle(p, q, r)].concat();
    let mut nodes = corners.clone();
    nodes.extend(within_edges(&corners, &EDGES));
    nodes.extend(FACES.iter().flat_map(|&[a, b, c]| within_rectangle(corners[a], corners[b], corners[c])));
    for layer in (1..r).map(|k| rectangle(p, q, k)) {
        nodes.extend(within_rectangle(layer[0], layer[1], layer[3]));
    }
    nodes
}

/// Degree p on the triangles, and r along the axis.
pub(super) fn wedge(p: i32, r: i32) -> Vec<Node> {
    const EDGES: [[usize; 2]; 9] = [[0, 1], [1, 2], [2, 0], [3, 4], [4, 5], [5, 3], [0, 3], [1, 4], [2, 5]];
    const WALLS: [[usize; 3]; 3] = [[0, 1, 3], [1, 2, 4], [2, 0, 5]];
    let end = |k| [Node::new(0, 0, k), Node::new(p, 0, k), Node::new(0, p, k)];
    // Here the nodes within a triangle go row by row.
    let within_layer = |k| (1..p).flat_map(move |j| (1..p - j).map(move |i| Node::new(i, j, k)));
    let corners = [end(0), end(r)].concat();
    let mut nodes = corners.clone();
    nodes.extend(within_edges(&corners, &EDGES));
    nodes.extend(within_layer(0).chain(within_layer(r)));
    nodes.extend(WALLS.iter().flat_map(|&[a, b, c]| within_rectangle(corners[a], corners[b], corners[c])));
    nodes.extend((1..r).flat_map(within_layer));
    nodes
}

fn triangle_on(corners: [Node; 3]) -> Vec<Node> {
    if corners[0] == corners[1] {
        return vec![corners[0]];
    }
    let mut nodes = corners.to_vec();
    nodes.extend(within_edges(&corners, &[[0, 1], [1, 2], [2, 0]]));
    nodes.extend(inner_simplex(corners).map(triangle_on).unwrap_or_default());
    nodes
}

fn tetrahedron_on(corners: [Node; 4]) -> Vec<Node> {
    if corners[0] == corners[1] {
        return vec![corners[0]];
    }
    let mut nodes = corners.to_vec();
    nodes.extend(within_edges(&corners, &[[0, 1], [1, 2], [2, 0], [0, 3], [1, 3], [2, 3]]));
    for face in [[0, 1, 3], [2, 3, 1], [0, 3, 2], [0, 2, 1]] {
        nodes.extend(inner_simplex(face.map(|corner| corners[corner])).map(triangle_on).unwrap_or_default());
    }
    nodes.extend(inner_simplex(corners).map(tetrahedron_on).unwrap_or_default());
    nodes
}

/// The corners of the simplex that the nodes strictly inside another make, if there are any.
fn inner_simplex<const N: usize>(corners: [Node; N]) -> Option<[Node; N]> {
    let degree = steps(corners[0], corners[1]);
    let step_inward = |corner: Node| corners.iter().map(|other| (other - corner) / degree).sum::<Node>();
    (degree >= N as i32).then(|| corners.map(|corner| corner + step_inward(corner)))
}

fn rectangle(p: i32, q: i32, height: i32) -> [Node; 4] {
    [[0, 0], [p, 0], [p, q], [0, q]].map(|[i, j]| Node::new(i, j, height))
}

/// The nodes within the rectangle with a corner at `origin`, in rows that run towards `first`.
fn within_rectangle(origin: Node, first: Node, second: Node) -> impl Iterator<Item = Node> {
    within_edge(origin, second).flat_map(move |start| within_edge(start, start + first - origin))
}

fn within_edges(corners: &[Node], edges: &[[usize; 2]]) -> Vec<Node> {
    edges.iter().flat_map(|&[from, to]| within_edge(corners[from], corners[to])).collect()
}

fn within_edge(from: Node, to: Node) -> impl Iterator<Item = Node> {
    let steps = steps(from, to);
    (1..steps).map(move |step| from + (to - from) * step / steps)
}

fn steps(from: Node, to: Node) -> i32 {
    (to - from).abs().max()
}
