//! From a list of cells to a checked mesh: what is harmless is mended and noted, and the rest is refused.

mod connect;
mod draft;
mod flatten;
mod groups;
mod hanging;
mod overlap;
mod polyhedra;
mod tolerance;
mod weld;

use connect::Connected;
pub(super) use draft::{Draft, Label};

use super::precision::{Rounding, coordinates};
use super::topology::Mesh;
#[cfg(test)]
use super::topology::Point;
use crate::error::Result;

const SPLIT_FACES: [&str; 2] = ["face that is", "faces that are"];

/// A mesh, and what its user should know of how it was read and mended.
#[derive(Clone, Debug)]
pub(crate) struct Loaded {
    pub mesh: Mesh,
    pub notes: Vec<String>,
}

impl Mesh {
    /// Mends and checks polygons as if they came from a file.
    #[cfg(test)]
    pub(crate) fn from_polygons(vertices: Vec<Point>, cells: Vec<Vec<usize>>) -> Result<Mesh> {
        Ok(Draft::of(2, vertices, cells.into_iter().map(|cycle| [cycle])).build()?.mesh)
    }

    /// Mends and checks polyhedra, each a list of faces in any orientation, as if they came from a file.
    #[cfg(test)]
    pub(crate) fn from_polyhedra(vertices: Vec<Point>, cells: Vec<Vec<Vec<usize>>>) -> Result<Mesh> {
        Ok(Draft::of(3, vertices, cells).build()?.mesh)
    }
}

impl Draft {
    pub fn build(mut self) -> Result<Loaded> {
        self.check_lists()?;
        let mut tagged = self.take_tagged_facets();
        let unused = self.drop_unused_vertices();
        self.check_coordinates()?;
        let coordinates = coordinates(&self.vertices);
        (self.rounding, self.possible_rounding) = (Rounding::of(&coordinates), Rounding::possible_in(&coordinates));
        if self.dimension == 2 {
            self.flatten(&mut tagged)?;
        }
        let coincident = self.weld_coincident();
        let clockwise = self.turn_counter_clockwise();
        let mut connected = self.connect()?;
        let close = self.weld_across_gaps(&connected.mesh);
        if close > 0 {
            connected = self.connect()?;
        }
        self.note("dropped", unused, ["vertex", "vertices"], "that no cell uses");
        self.note("welded", coincident + close, ["vertex", "vertices"], "written more than once");
        self.note("reversed", clockwise, ["cell", "cells"], "listed clockwise");

        let Connected { mut mesh, split_faces } = self.make_conforming(connected)?;
        mesh.boundary_groups = self.boundary_groups(&mesh, &tagged);
        self.note("split", split_faces.len(), SPLIT_FACES, "not flat into triangles");
        let holes = mesh.hole_count();
        self.note("the domain has", holes, ["hole, whose rim is", "holes, whose rims are"], "part of the boundary");
        if mesh.piece_count > 1 {
            let pieces = mesh.piece_count;
            self.notes.push(format!("the domain is in {pieces} separate pieces, each with its own boundary"));
        }
        Ok(Loaded { mesh, notes: self.notes })
    }

    /// Closes the false boundaries that hanging nodes open, and refuses any other.
    fn make_conforming(&mut self, mut connected: Connected) -> Result<Connected> {
        // Tiny faces put vertices very near to edges, so sound polyhedra are left alone.
        if self.dimension == 3 && self.check_boundary(&connected).is_ok() {
            return Ok(connected);
        }
        let mut mends = Mends::default();
        connected = self.match_hanging(connected, &mut mends)?;
        // A neighbour may list the triangles of a face that is not flat, or have one of them within a larger face.
        if !connected.split_faces.is_empty() && self.check_boundary(&connected).is_err() {
            self.list_faces_of(&connected.mesh);
            let split_faces = connected.split_faces.len();
            self.note("split", split_faces, SPLIT_FACES, "not flat into triangles");
            connected = self.match_hanging(self.connect()?, &mut mends)?;
        }
        self.check_boundary(&connected)?;
        let Mends { hanging, divided } = mends;
        self.note("inserted", hanging, ["hanging node", "hanging nodes"], "that the larger cell did not list");
        self.note("divided", divided, ["face", "faces"], "to match the smaller faces of neighbouring cells");
        Ok(connected)
    }

    fn match_hanging(&mut self, mut connected: Connected, mends: &mut Mends) -> Result<Connected> {
        let hanging = self.insert_hanging_nodes(&connected);
        if hanging > 0 {
            connected = self.connect()?;
        }
        let divided = if self.dimension == 3 { self.divide_covered_faces(&connected) } else { 0 };
        if divided > 0 {
            connected = self.connect()?;
        }
        mends.hanging += hanging;
        mends.divided += divided;
        Ok(connected)
    }

    /// Lists each cell's faces as the mesh has them, which is flat.
    fn list_faces_of(&mut self, mesh: &Mesh) {
        for (index, cell) in self.cells.iter_mut().enumerate() {
            let faces = mesh.cell_faces(index).iter();
            cell.cycles = faces.map(|face| mesh.polygon_vertices(face.polygon).iter().copied()).collect();
        }
    }
}

/// How many hanging nodes were inserted, and how many faces were divided.
#[derive(Default)]
struct Mends {
    hanging: usize,
    divided: usize,
}
