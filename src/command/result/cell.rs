//! A cell of a VTK file, as one or more pieces with shape functions.

use super::quadrature::Shape::{self, Hexahedron, Line, Quadrilateral, Tetrahedron, Triangle, Wedge};
use super::reference::Kind;
use crate::error::{Error, Result};
use crate::mesh::vtk::Grid;
use crate::mesh::vtk::cell_type::*;
use crate::mesh::{Point, Polygon};

/// Equally spaced nodes of a higher degree amplify round-off too much to show an error.
const HIGHEST_DEGREE: i32 = 10;
/// Cutting a polygon into triangles takes time quadratic in its corners.
const MOST_CORNERS: usize = 2000;

/// Where a piece takes a position and a value from.
#[derive(Clone, Copy)]
pub(super) enum Source {
    Point(usize),
    /// The mean over the vertices of a polyhedron.
    Centre,
}

pub(super) struct Piece {
    pub kind: Kind,
    pub nodes: Vec<Source>,
}

impl Piece {
    fn new(kind: Kind, points: impl IntoIterator<Item = usize>) -> Self {
        Self { kind, nodes: points.into_iter().map(Source::Point).collect() }
    }

    fn linear(shape: Shape, points: impl IntoIterator<Item = usize>) -> Self {
        Self::new(Kind::lagrange(shape, 1), points)
    }
}

pub(super) struct Cell {
    /// The points of the grid that it has.
    pub points: Vec<usize>,
    pub pieces: Vec<Piece>,
}

/// The dimension of a type of cell. A type that is not known counts as solid, so that it is never passed over.
pub(super) fn dimension(cell_type: usize) -> usize {
    match cell_type {
        EMPTY | VERTEX | POLY_VERTEX => 0,
        POLY_LINE => 1,
        TRIANGLE_STRIP | POLYGON | QUADRATIC_POLYGON | PIXEL => 2,
        _ => {
            fixed_kind(cell_type).map(|(kind, _)| kind.shape).or(lagrange_shape(cell_type)).map_or(3, Shape::dimension)
        }
    }
}

impl Cell {
    pub fn of(grid: &Grid, cell: usize) -> Result<Self> {
        if grid.types[cell] == POLYHEDRON {
            return Self::polyhedron(grid, cell);
        }
        Ok(Self { points: grid.nodes[cell].to_vec(), pieces: pieces(grid, cell)? })
    }

    /// Tetrahedra from the centre to the triangles of each face.
    fn polyhedron(grid: &Grid, cell: usize) -> Result<Self> {
        let faces = grid.faces(cell);
        let mut pieces = Vec::new();
        for face in faces.iter() {
            for triangle in triangles(grid, face)? {
                let mut cone = Piece::linear(Tetrahedron, triangle);
                cone.nodes.push(Source::Centre);
                pieces.push(cone);
            }
        }
        let mut points = faces.items().to_vec();
        points.sort_unstable();
        points.dedup();
        if points.len() < 4 {
            return Err(Error::new("it is a polyhedron with fewer than four vertices"));
        }
        Ok(Self { points, pieces })
    }
}

fn pieces(grid: &Grid, cell: usize) -> Result<Vec<Piece>> {
    let (cell_type, nodes) = (grid.types[cell], &grid.nodes[cell]);
    let in_order = |order: &[usize]| order.iter().map(|&at| nodes[at]).collect::<Vec<_>>();
    let check_count = |count: usize| match nodes.len() {
        found if found == count => Ok(()),
        found => Err(Error::new(format!("it has {found} nodes, but the VTK type {cell_type} has {count}"))),
    };
    let polygon = |cycle: &[usize]| {
        Ok(triangles(grid, cycle)?.into_iter().map(|triangle| Piece::linear(Triangle, triangle)).collect())
    };
    let piece = match cell_type {
        POLY_LINE => return Ok(nodes.array_windows().map(|&ends: &[_; 2]| Piece::linear(Line, ends)).collect()),
        TRIANGLE_STRIP => {
            return Ok(nodes.array_windows().map(|&three: &[_; 3]| Piece::linear(Triangle, three)).collect());
        }
        POLYGON => return polygon(nodes),
        QUADRATIC_POLYGON => {
            let (corners, midpoints) = nodes.split_at(nodes.len() / 2);
            return polygon(&corners.iter().zip(midpoints).flat_map(|(&a, &b)| [a, b]).collect::<Vec<_>>());
        }
        PIXEL => check_count(4).map(|()| Piece::linear(Quadrilateral, in_order(&[0, 1, 3, 2])))?,
        VOXEL => check_count(8).map(|()| Piece::linear(Hexahedron, in_order(&[0, 1, 3, 2, 4, 5, 7, 6])))?,
        // A pyramid is a hexahedron whose top is one point.
        PYRAMID => check_count(5).map(|()| Piece::linear(Hexahedron, in_order(&[0, 1, 2, 3, 4, 4, 4, 4])))?,
        _ if let Some((kind, count)) = fixed_kind(cell_type) => {
            check_count(count)?;
            Piece::new(kind, nodes[..kind.node_count()].iter().copied())
        }
        _ if let Some(shape) = lagrange_shape(cell_type) => lagrange_piece(grid, cell, shape)?,
        _ => {
            return Err(Error::new(format!("its VTK type {cell_type} is not one on which norms are computed"))
                .with_help("Write linear, quadratic or Lagrange cells, polygons or polyhedra."));
        }
    };
    Ok(vec![piece])
}

/// The types with a fixed number of nodes. Those that add a bubble to a quadratic cell are taken without it.
fn fixed_kind(cell_type: usize) -> Option<(Kind, usize)> {
    Some(match cell_type {
        LINE => (Kind::lagrange(Line, 1), 2),
        TRIANGLE => (Kind::lagrange(Triangle, 1), 3),
        QUADRILATERAL => (Kind::lagrange(Quadrilateral, 1), 4),
        TETRAHEDRON => (Kind::lagrange(Tetrahedron, 1), 4),
        HEXAHEDRON => (Kind::lagrange(Hexahedron, 1), 8),
        WEDGE => (Kind::lagrange(Wedge, 1), 6),
        21 => (Kind::lagrange(Line, 2), 3),
        22 => (Kind::lagrange(Triangle, 2), 6),
        23 => (Kind::serendipity(Quadrilateral), 8),
        24 => (Kind::lagrange(Tetrahedron, 2), 10),
        25 => (Kind::serendipity(Hexahedron), 20),
        26 => (Kind::serendipity(Wedge), 15),
        28 => (Kind::lagrange(Quadrilateral, 2), 9),
        29 => (Kind::lagrange(Hexahedron, 2), 27),
        32 => (Kind::lagrange(Wedge, 2), 18),
        33 => (Kind::serendipity(Hexahedron), 24),
        34 => (Kind::lagrange(Triangle, 2), 7),
        35 => (Kind::lagrange(Line, 3), 4),
        _ => return None,
    })
}

fn lagrange_shape(cell_type: usize) -> Option<Shape> {
    [Line, Triangle, Quadrilateral, Tetrahedron, Hexahedron, Wedge].get(cell_type.checked_sub(68)?).copied()
}

/// The degree follows from the number of nodes, unless the file gives one for each axis.
fn lagrange_piece(grid: &Grid, cell: usize, shape: Shape) -> Result<Piece> {
    let nodes = &grid.nodes[cell];
    let given = grid.cell_field("HigherOrderDegrees").filter(|field| field.components == 3).map(|field| {
        Kind::with_degrees(shape, [0, 1, 2].map(|axis| (field.values[3 * cell + axis] as i32).clamp(1, HIGHEST_DEGREE)))
    });
    let mut kinds = given.into_iter().chain((1..=HIGHEST_DEGREE).map(|degree| Kind::lagrange(shape, degree)));
    let has_bubbles = matches!((shape, nodes.len()), (Triangle, 7) | (Tetrahedron, 15));
    let kind =
        if has_bubbles { Some(Kind::lagrange(shape, 2)) } else { kinds.find(|kind| kind.node_count() == nodes.len()) };
    let Some(kind) = kind else {
        let count = nodes.len();
        return Err(Error::new(format!(
            "no Lagrange cell of its shape and a degree up to {HIGHEST_DEGREE} has {count} nodes"
        )));
    };
    let mut nodes = nodes[..kind.node_count()].to_vec();
    if shape == Hexahedron {
        order_as_in_vtk_9(grid, kind, &mut nodes);
    }
    Ok(Piece::new(kind, nodes))
}

/// VTK 9 exchanged the last two edges of a Lagrange hexahedron. Writers mark their files with either version, so
/// the order is told by where the nodes are.
fn order_as_in_vtk_9(grid: &Grid, kind: Kind, nodes: &mut [usize]) {
    let [p, q, r] = kind.degrees.map(|degree| degree as usize - 1);
    if r == 0 {
        return;
    }
    let start = 8 + 4 * p + 4 * q + 2 * r;
    let point = |node: usize| grid.points[nodes[node]];
    if (point(start) - point(start + r)).dot(&(point(2) - point(3))) < 0.0 {
        nodes[start..start + 2 * r].rotate_left(r);
    }
}

fn triangles(grid: &Grid, cycle: &[usize]) -> Result<Vec<[usize; 3]>> {
    if !(3..=MOST_CORNERS).contains(&cycle.len()) {
        return Err(Error::new(format!(
            "it has a polygon of {} corners, where 3 to {MOST_CORNERS} are read",
            cycle.len()
        )));
    }
    let corners: Vec<Point> = cycle.iter().map(|&point| grid.points[point]).collect();
    let polygon = Polygon::new(&corners);
    if polygon.crosses_itself(1e-9 * (corners[1] - corners[0]).norm()) {
        return Err(Error::new("it has a polygon that crosses itself").with_help("List the corners in turn round it."));
    }
    Ok(polygon.triangles().into_iter().map(|triangle| triangle.map(|corner| cycle[corner])).collect())
}
