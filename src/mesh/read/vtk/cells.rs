//! The cells of a grid, as polygons and polyhedra.

use super::super::element::Element;
use super::Grid;
use super::cell_type::*;
use crate::error::Result;
use crate::mesh::build::{Draft, Label};

pub(in crate::mesh::read) fn draft(mut grid: Grid) -> Result<Draft> {
    let mut draft = Draft { vertices: std::mem::take(&mut grid.points), ..Draft::default() };
    let tags = grid.tags();
    for cell in grid.own_cells() {
        let (label, cell_type, nodes) = (Label::numbered(cell), grid.types[cell], &grid.nodes[cell]);
        match cell_type {
            POLYHEDRON => draft.add(3, label, grid.faces(cell))?,
            TRIANGLE_STRIP => add_strip(&mut draft, label, nodes)?,
            _ => {
                let element = element(label, cell_type, nodes.len())?;
                let nodes = in_turn(cell_type, nodes);
                element.add_to(&mut draft, label, &nodes)?;
                if let Some(tag) = tags.map(|tags| tags.values[cell] as i64).filter(|&tag| tag > 0) {
                    element.tag(&mut draft, tag, &nodes);
                }
            }
        }
    }
    let ghosts = grid.types.len() - grid.own_cells().count();
    draft.note("left out", ghosts, ["cell", "cells"], "marked as ghosts");
    Ok(draft)
}

/// The shape of a type of cell. After the linear type come the quadratic, Lagrange and Bézier ones.
fn element(label: Label, cell_type: usize, node_count: usize) -> Result<Element> {
    let element = match cell_type {
        EMPTY | VERTEX | POLY_VERTEX | POLY_LINE => Element::Point,
        LINE | 21 | 35 | 68 | 75 => Element::Line,
        TRIANGLE | 22 | 34 | 69 | 76 => Element::TRIANGLE,
        PIXEL | QUADRILATERAL | 23 | 28 | 30 | 70 | 77 => Element::QUADRILATERAL,
        TETRAHEDRON | 24 | 71 | 78 => Element::TETRAHEDRON,
        VOXEL | HEXAHEDRON | 25 | 29 | 33 | 72 | 79 => Element::HEXAHEDRON,
        WEDGE | 26 | 31 | 32 | 73 | 80 => Element::WEDGE,
        PYRAMID | 27 | 37 | 74 | 81 => Element::PYRAMID,
        PENTAGONAL_PRISM => Element::Prism(5),
        HEXAGONAL_PRISM => Element::Prism(6),
        POLYGON => Element::Polygon(node_count),
        QUADRATIC_POLYGON => Element::Polygon(node_count / 2),
        _ => return Err(label.error(format_args!("has the VTK type {cell_type}, which is not read"))),
    };
    let corners = element.corner_count();
    if (TRIANGLE..=HEXAGONAL_PRISM).contains(&cell_type) && node_count != corners {
        return Err(label.error(format_args!("has {node_count} vertices, but the VTK type {cell_type} has {corners}")));
    }
    Ok(element)
}

/// Pixels and voxels list their corners row by row, where other cells go round.
fn in_turn(cell_type: usize, nodes: &[usize]) -> Vec<usize> {
    match cell_type {
        PIXEL | VOXEL => nodes.chunks(4).flat_map(|row| [row[0], row[1], row[3], row[2]]).collect(),
        _ => nodes.to_vec(),
    }
}

/// A strip turns a corner by repeating a vertex, which makes no triangle.
fn add_strip(draft: &mut Draft, label: Label, nodes: &[usize]) -> Result<()> {
    for (index, &[a, b, c]) in nodes.array_windows().enumerate() {
        if a != b && b != c && a != c {
            draft.add_polygon(label, if index % 2 == 0 { vec![a, b, c] } else { vec![b, a, c] })?;
        }
    }
    Ok(())
}
