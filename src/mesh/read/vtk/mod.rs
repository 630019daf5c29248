//! VTK's unstructured grids. The legacy and XML formats share their types of cell.

mod arrays;
mod legacy;
mod xml;

pub(super) use legacy::read as read_legacy;
pub(super) use xml::read as read_xml;

use super::element::Element;
use crate::error::{Error, Result};
use crate::mesh::Point;
use crate::mesh::build::{Draft, Label};
use crate::mesh::lists::Lists;

const VERTEX: usize = 1;
const TRIANGLE_STRIP: usize = 6;
const POLYGON: usize = 7;
const POLYHEDRON: usize = 42;

const CONVERT: &str = "in ParaView, apply the filter Append Datasets and save the result as `.vtu`";

/// Adds a cell of any type but a polyhedron.
fn add_cell(draft: &mut Draft, label: Label, cell_type: usize, nodes: &[usize]) -> Result<()> {
    let element = match cell_type {
        0..=4 | 21 | 35 | 68 | 75 => Element::PointOrLine,
        5 | 22 | 34 | 69 | 76 => Element::TRIANGLE,
        8 | 9 | 23 | 28 | 30 | 70 | 77 => Element::QUADRILATERAL,
        10 | 24 | 71 | 78 => Element::TETRAHEDRON,
        11 | 12 | 25 | 29 | 33 | 72 | 79 => Element::HEXAHEDRON,
        13 | 26 | 31 | 32 | 73 | 80 => Element::WEDGE,
        14 | 27 | 37 | 74 | 81 => Element::PYRAMID,
        15 => Element::Prism(5),
        16 => Element::Prism(6),
        POLYGON => Element::Polygon(nodes.len()),
        36 => Element::Polygon(nodes.len() / 2),
        TRIANGLE_STRIP => return add_strip(draft, label, nodes),
        _ => return Err(label.error(format_args!("has the VTK type {cell_type}, which is not read"))),
    };
    let is_linear = (5..=16).contains(&cell_type);
    if is_linear && nodes.len() != element.corner_count() {
        let (found, needed) = (nodes.len(), element.corner_count());
        return Err(label.error(format_args!("has {found} vertices, but the VTK type {cell_type} has {needed}")));
    }
    // Pixels and voxels list their corners row by row.
    if matches!(cell_type, 8 | 11) {
        let round: Vec<usize> = nodes.chunks(4).flat_map(|row| [row[0], row[1], row[3], row[2]]).collect();
        return element.add_to(draft, label, &round);
    }
    element.add_to(draft, label, nodes)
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

/// Takes `count` lists from the front of `stream`, where each follows its length. Nothing may be left over.
fn counted_lists(mut stream: &[usize], count: usize) -> Option<Lists<usize>> {
    let mut lists = Lists::new();
    for _ in 0..count {
        let (&length, rest) = stream.split_first()?;
        let (list, rest) = rest.split_at_checked(length)?;
        lists.push(list.iter().copied());
        stream = rest;
    }
    stream.is_empty().then_some(lists)
}

/// The faces of a polyhedron, from their number and then each after its length.
fn faces(label: Label, stream: &[usize]) -> Result<Lists<usize>> {
    let faces = stream.split_first().and_then(|(&count, rest)| counted_lists(rest, count));
    faces.ok_or_else(|| label.error("is a polyhedron whose list of faces does not add up"))
}

/// Cuts `items` at `ends`, which must rise to its length.
fn lists_ending_at(items: Vec<usize>, ends: Vec<usize>) -> Result<Lists<usize>> {
    let length = items.len();
    Lists::from_ends(items, ends)
        .ok_or_else(|| Error::new(format!("the offsets do not rise to {length}, the length of the list that they cut")))
}

fn points(coordinates: &[f64], dimension: usize) -> impl Iterator<Item = Point> {
    coordinates.chunks_exact(dimension).map(|point| Point::new(point[0], point[1], *point.get(2).unwrap_or(&0.0)))
}
