//! What a VTK file holds: points, cells, and arrays of data on both.

use std::ops::Range;

use super::cell_type::POLYHEDRON;
use super::counted_lists;
use crate::error::Result;
use crate::mesh::Point;
use crate::mesh::build::Label;
use crate::mesh::lists::Lists;

/// The cell data in which meshio and Gmsh keep physical tags.
const TAG_ARRAYS: [&str; 3] = ["gmsh:physical", "medit:ref", "CellEntityIds"];
const GHOST_TYPES: &str = "vtkGhostType";
const GHOST_LEVELS: &str = "vtkGhostLevels";
/// The bits of a ghost type that say the cell is a duplicate, is refined by others, or is hidden.
const NOT_IN_DOMAIN: u8 = 1 | 8 | 32;

/// Which arrays of data to read.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Wanted {
    /// Those that mark cells as ghosts or give them tags. A mesh is read whatever state the others are in.
    Marks,
    All,
}

impl Wanted {
    pub(super) fn marks() -> impl Iterator<Item = &'static str> {
        TAG_ARRAYS.into_iter().chain([GHOST_TYPES, GHOST_LEVELS])
    }

    pub(super) fn includes(self, name: &str) -> bool {
        self == Self::All || Self::marks().any(|mark| mark == name)
    }
}

/// An array with the same number of values for each point, or for each cell.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Field {
    pub name: String,
    pub components: usize,
    pub values: Vec<f64>,
}

/// Every cell's nodes are among the points, and every field has values for all points or all cells.
#[derive(Debug, Default)]
pub(crate) struct Grid {
    pub points: Vec<Point>,
    pub types: Vec<usize>,
    /// For a polyhedron: its number of faces, then each face after its length.
    pub nodes: Lists<usize>,
    pub point_data: Vec<Field>,
    pub cell_data: Vec<Field>,
}

impl Grid {
    /// Adds a cell whose nodes count from the start of `points`, which are those of its piece of the file.
    pub(super) fn add_cell(&mut self, cell_type: usize, nodes: &[usize], points: Range<usize>) -> Result<()> {
        let label = Label::numbered(self.types.len());
        let check = |nodes: &[usize]| match nodes.iter().find(|&&node| node >= points.len()) {
            Some(node) => {
                Err(label.error(format_args!("uses vertex {node}, but there are {}, numbered from 0", points.len())))
            }
            None => Ok(()),
        };
        let shifted = |node: &usize| node + points.start;
        if cell_type == POLYHEDRON {
            let faces =
                faces_in(nodes).ok_or_else(|| label.error("is a polyhedron whose list of faces does not add up"))?;
            check(faces.items())?;
            let counted = faces.iter().flat_map(|face| [face.len()].into_iter().chain(face.iter().map(shifted)));
            self.nodes.push([faces.len()].into_iter().chain(counted));
        } else {
            check(nodes)?;
            self.nodes.push(nodes.iter().map(shifted));
        }
        self.types.push(cell_type);
        Ok(())
    }

    /// The faces of a cell that is a polyhedron.
    pub(crate) fn faces(&self, cell: usize) -> Lists<usize> {
        faces_in(&self.nodes[cell]).unwrap_or_default()
    }

    pub(crate) fn cell_field(&self, name: &str) -> Option<&Field> {
        self.cell_data.iter().find(|field| field.name == name)
    }

    /// The cells that are no ghosts. A parallel code saves a layer of its neighbours' cells with its own.
    pub(crate) fn own_cells(&self) -> impl Iterator<Item = usize> {
        let (types, levels) = (self.cell_field(GHOST_TYPES), self.cell_field(GHOST_LEVELS));
        let mark = |field: Option<&Field>, cell: usize| field.map_or(0, |field| field.values[cell] as u8);
        (0..self.types.len()).filter(move |&cell| mark(types, cell) & NOT_IN_DOMAIN == 0 && mark(levels, cell) == 0)
    }

    /// The physical tag of each cell.
    pub(super) fn tags(&self) -> Option<&Field> {
        TAG_ARRAYS.iter().find_map(|name| self.cell_field(name))
    }
}

fn faces_in(stream: &[usize]) -> Option<Lists<usize>> {
    let (&count, rest) = stream.split_first()?;
    counted_lists(rest, count)
}
