//! Cells as a file or a generator lists them, before any check.

use super::groups::Tagged;
use crate::error::{Error, Result};
use crate::mesh::MAX_CELLS;
use crate::mesh::geometry::Bounds;
use crate::mesh::lists::{Lists, distinct, first_equals};
use crate::mesh::precision::Rounding;
use crate::mesh::show::show;
use crate::mesh::topology::Point;

/// The checks on a cell are quadratic in its vertices, so this keeps the whole linear in the size of the file.
const MAX_CELL_VERTICES: usize = 2000;
/// Within these sizes, the volumes and moments of cells neither overflow nor vanish.
const SIZES: std::ops::Range<f64> = 1e-30..1e30;

/// How a message names a cell: as its file does.
#[derive(Clone, Copy, Debug)]
pub(in crate::mesh) struct Label {
    pub number: usize,
    pub line: Option<usize>,
}

impl Label {
    pub fn numbered(number: usize) -> Self {
        Self { number, line: None }
    }

    /// An error that goes on from "cell N".
    pub fn error(self, fault: impl std::fmt::Display) -> Error {
        let error = Error::new(format!("cell {} {fault}", self.number));
        match self.line {
            Some(line) => error.on_line(line),
            None => error,
        }
    }
}

#[derive(Clone, Debug)]
pub(in crate::mesh) struct Cell {
    pub label: Label,
    /// The one cycle of vertices of a polygon, or one for each face of a polyhedron.
    pub cycles: Lists<usize>,
}

/// Only the cells of the highest dimension are kept.
#[derive(Clone, Debug, Default)]
pub(in crate::mesh) struct Draft {
    pub dimension: usize,
    pub vertices: Vec<Point>,
    pub cells: Vec<Cell>,
    /// The number that the file gives to its first vertex.
    pub first_index: usize,
    /// The elements of a lower dimension that were left out.
    pub lesser_elements: usize,
    /// The cells whose nodes beyond their corners were left out.
    pub higher_order_cells: usize,
    pub tagged: Tagged,
    /// The rounding of the file's coordinates that is beyond doubt, within which gaps are closed.
    pub rounding: Option<Rounding>,
    /// The rounding that they may have, which a refusal mentions.
    pub possible_rounding: Option<Rounding>,
    pub notes: Vec<String>,
}

impl Draft {
    pub fn of<Cycles: IntoIterator<Item: IntoIterator<Item = usize>>>(
        dimension: usize,
        vertices: Vec<Point>,
        cells: impl IntoIterator<Item = Cycles>,
    ) -> Self {
        let cell = |(number, cycles)| Cell { label: Label::numbered(number), cycles: Lists::from_iter(cycles) };
        Self { dimension, vertices, cells: cells.into_iter().enumerate().map(cell).collect(), ..Self::default() }
    }

    pub fn add(&mut self, dimension: usize, label: Label, cycles: Lists<usize>) -> Result<()> {
        if dimension < self.dimension.max(2) {
            self.lesser_elements += 1;
            return Ok(());
        }
        if dimension > self.dimension {
            self.dimension = dimension;
            self.higher_order_cells = 0;
            self.lesser_elements += std::mem::take(&mut self.cells).len();
        }
        if self.cells.len() == MAX_CELLS {
            return Err(label.error(format_args!("is past the limit of {MAX_CELLS} cells")));
        }
        self.cells.push(Cell { label, cycles });
        Ok(())
    }

    pub fn add_polygon(&mut self, label: Label, cycle: Vec<usize>) -> Result<()> {
        self.add(2, label, Lists::from_iter([cycle]))
    }

    /// Keeps the first of the cells that have the same vertices, in any order, and returns how many it drops.
    pub fn drop_repeated_cells(&mut self) -> usize {
        let vertex_sets = self.cells.iter().map(|cell| distinct(cell.cycles.items().iter().copied())).collect();
        let firsts = first_equals(&vertex_sets);
        let mut is_first = firsts.iter().enumerate().map(|(cell, &first)| cell == first);
        self.cells.retain(|_| is_first.next() == Some(true));
        firsts.len() - self.cells.len()
    }

    /// Notes "`verb` `count` `nouns` `rest`", unless the count is zero.
    pub fn note(&mut self, verb: &str, count: usize, nouns: [&str; 2], rest: &str) {
        if count > 0 {
            self.notes.push(format!("{verb} {count} {} {rest}", nouns[usize::from(count > 1)]));
        }
    }

    pub(super) fn bounds(&self) -> Bounds {
        Bounds::of(self.vertices.iter().copied())
    }

    pub(super) fn show(&self, vertex: usize) -> String {
        show(&self.vertices[vertex], self.dimension)
    }

    /// As in "the edge through (0, 0), (1, 0)".
    pub(super) fn show_facet(&self, vertices: &[usize]) -> String {
        let corners: Vec<String> = vertices.iter().take(4).map(|&vertex| self.show(vertex)).collect();
        format!("the {} through {}", if self.dimension == 2 { "edge" } else { "face" }, corners.join(", "))
    }

    /// Another cell, as the message about one names it.
    pub(super) fn name(&self, cell: usize) -> String {
        match self.cells[cell].label {
            Label { number, line: Some(line) } => format!("cell {number} (line {line})"),
            Label { number, line: None } => format!("cell {number}"),
        }
    }

    /// Checks that there are cells and that their vertices exist, and counts those from 0.
    pub(super) fn check_lists(&mut self) -> Result<()> {
        if self.cells.is_empty() {
            let error = Error::new("the mesh has no polygons or polyhedra");
            let help = "it holds only points and lines: mesh the surface or volume too, and save all its elements";
            return Err(if self.lesser_elements > 0 { error.with_help(help) } else { error });
        }
        let (first, count) = (self.first_index, self.vertices.len());
        // Each vertex of a polyhedron is listed by three faces or more.
        let most_listed = if self.dimension == 2 { MAX_CELL_VERTICES } else { 3 * MAX_CELL_VERTICES };
        for Cell { label, cycles } in &mut self.cells {
            if cycles.items().len().max(cycles.len()) > most_listed {
                return Err(label.error(format_args!("lists more vertices than the limit of {most_listed}")));
            }
            for vertex in cycles.items_mut() {
                *vertex = vertex.checked_sub(first).filter(|&index| index < count).ok_or_else(|| {
                    label.error(format_args!("uses vertex {vertex}, but there are {count}, numbered from {first}"))
                })?;
            }
        }
        let kinds = if self.dimension == 2 { "(points and lines)" } else { "(points, lines and surfaces)" };
        let nouns = ["element of lower dimension", "elements of lower dimension"];
        self.note("left out", self.lesser_elements, nouns, kinds);
        let nouns = ["higher-order cell by its corners,", "higher-order cells by their corners,"];
        self.note("took", self.higher_order_cells, nouns, "so curved sides become straight");
        Ok(())
    }

    pub(super) fn check_coordinates(&self) -> Result<()> {
        let is_wild = |vertex: usize| !self.vertices[vertex].iter().all(|x| x.abs() < SIZES.end);
        for Cell { label, cycles } in &self.cells {
            if let Some(vertex) = cycles.items().iter().copied().find(|&vertex| is_wild(vertex)) {
                let (place, limit) = (self.show(vertex), SIZES.end);
                return Err(label.error(format_args!("has a vertex at {place}: coordinates must be below {limit:e}")));
            }
        }
        if self.bounds().size().max() < SIZES.start {
            let (label, limit) = (self.cells[0].label, SIZES.start);
            return Err(label.error(format_args!("has no size: the mesh spans less than {limit:e}")));
        }
        Ok(())
    }

    /// Returns how many were dropped. The others keep their order.
    pub(super) fn drop_unused_vertices(&mut self) -> usize {
        let mut used = vec![false; self.vertices.len()];
        self.cells.iter().flat_map(|cell| cell.cycles.items()).for_each(|&vertex| used[vertex] = true);
        let mut kept = Vec::new();
        let mut new_indices = Vec::with_capacity(used.len());
        for (&vertex, is_used) in self.vertices.iter().zip(used) {
            new_indices.push(kept.len());
            if is_used {
                kept.push(vertex);
            }
        }
        for vertex in self.cells.iter_mut().flat_map(|cell| cell.cycles.items_mut()) {
            *vertex = new_indices[*vertex];
        }
        let dropped = self.vertices.len() - kept.len();
        self.vertices = kept;
        dropped
    }
}
