//! Recognises the cells of finite elements among polygons and polyhedra.

use crate::mesh::lists::sides;
use crate::mesh::topology::{Mesh, OrientedFace};

/// A corner that turns by fewer radians than this is a hanging node on a straight side.
const STRAIGHT: f64 = 1e-9;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Shape {
    Triangle,
    Quadrilateral,
    Tetrahedron,
    Pyramid,
    Prism,
    Hexahedron,
}

/// The cell's shape and its corners in Gmsh's order: a base that turns about the inward normal, then what is above it.
pub(super) fn standard_cell(mesh: &Mesh, cell: usize) -> Option<(Shape, Vec<usize>)> {
    let vertices = mesh.cell_vertices(cell);
    if mesh.dimension() == 2 {
        return match vertices.len() {
            3 => Some((Shape::Triangle, vertices.to_vec())),
            4 if is_strictly_convex(mesh, vertices) => Some((Shape::Quadrilateral, vertices.to_vec())),
            _ => None,
        };
    }
    let faces = mesh.cell_faces(cell);
    let corner_count = |face: &OrientedFace| mesh.polygon_vertices(face.polygon).len();
    let triangles = faces.iter().filter(|face| corner_count(face) == 3).count();
    let quadrilaterals = faces.iter().filter(|face| corner_count(face) == 4).count();
    let (shape, base_corners) = match (faces.len(), triangles, quadrilaterals) {
        (4, 4, 0) => (Shape::Tetrahedron, 3),
        (5, 4, 1) => (Shape::Pyramid, 4),
        (5, 2, 3) => (Shape::Prism, 3),
        (6, 0, 6) => (Shape::Hexahedron, 4),
        _ => return None,
    };
    let mut base = mesh.outward_cycle(*faces.iter().find(|face| corner_count(face) == base_corners)?);
    base.reverse();
    let above = |&corner: &usize| {
        let edges = faces.iter().flat_map(|face| sides(mesh.polygon_vertices(face.polygon)));
        let mut both_ways = edges.flat_map(|[a, b]| [[a, b], [b, a]]);
        both_ways.find(|[from, to]| *from == corner && !base.contains(to)).map(|[_, to]| to)
    };
    let mut top: Vec<usize> = base.iter().map(above).collect::<Option<_>>()?;
    top.dedup();
    Some((shape, [base, top].concat()))
}

fn is_strictly_convex(mesh: &Mesh, cycle: &[usize]) -> bool {
    let directions: Vec<_> = sides(cycle).map(|[a, b]| (mesh.vertices()[b] - mesh.vertices()[a]).normalize()).collect();
    sides(&directions).all(|[before, after]| before.cross(&after).z > STRAIGHT)
}
