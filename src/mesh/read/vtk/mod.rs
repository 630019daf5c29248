//! VTK's grids. The legacy and XML formats are both read into a [`Grid`], which gives a mesh or a solution.

mod arrays;
mod cells;
mod grid;
mod legacy;
mod structured;
mod xml;

pub(super) use cells::draft;
pub(crate) use grid::{Field, Grid, Wanted};

use crate::error::{Error, Result};
use crate::mesh::Point;
use crate::mesh::lists::Lists;

const CONVERT: &str = "in ParaView, apply the filter Append Datasets and save the result as `.vtu`";

/// VTK's numbers for the linear types of cell.
pub(crate) mod cell_type {
    pub const EMPTY: usize = 0;
    pub const VERTEX: usize = 1;
    pub const POLY_VERTEX: usize = 2;
    pub const LINE: usize = 3;
    pub const POLY_LINE: usize = 4;
    pub const TRIANGLE: usize = 5;
    pub const TRIANGLE_STRIP: usize = 6;
    pub const POLYGON: usize = 7;
    pub const PIXEL: usize = 8;
    pub const QUADRILATERAL: usize = 9;
    pub const TETRAHEDRON: usize = 10;
    pub const VOXEL: usize = 11;
    pub const HEXAHEDRON: usize = 12;
    pub const WEDGE: usize = 13;
    pub const PYRAMID: usize = 14;
    pub const PENTAGONAL_PRISM: usize = 15;
    pub const HEXAGONAL_PRISM: usize = 16;
    /// Its corners, then the midpoint of each side.
    pub const QUADRATIC_POLYGON: usize = 36;
    pub const POLYHEDRON: usize = 42;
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

/// Cuts `items` at `ends`, which must rise to its length.
fn lists_ending_at(items: Vec<usize>, ends: Vec<usize>) -> Result<Lists<usize>> {
    let length = items.len();
    Lists::from_ends(items, ends)
        .ok_or_else(|| Error::new(format!("the offsets do not rise to {length}, the length of the list that they cut")))
}

fn points(coordinates: &[f64], dimension: usize) -> impl Iterator<Item = Point> {
    coordinates.chunks_exact(dimension).map(|point| Point::from_fn(|axis, _| *point.get(axis).unwrap_or(&0.0)))
}
