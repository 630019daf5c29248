//! Checked meshes of polygons or polyhedra, from generators and files.
//!
//! A reader or generator lists cells in a `Draft`. `build` mends and checks the draft and connects it into a
//! [`Mesh`], which never changes afterwards; `geometry` measures it.

mod build;
mod describe;
mod generate;
mod geometry;
mod lists;
mod pattern;
mod precision;
mod quality;
mod read;
mod show;
mod source;
mod topology;
pub(crate) mod write;

pub(crate) use build::Loaded;
pub(crate) use describe::Description;
pub(crate) use geometry::Polygon;
pub(crate) use pattern::{expand_pattern, is_pattern};
pub(crate) use precision::{Rounding, coordinates};
pub(crate) use quality::degeneration;
pub(crate) use read::vtk;
pub(crate) use source::MeshSource;
pub(crate) use topology::{BoundaryGroup, Mesh, OrientedFace, Point};

/// The most cells that a mesh may have.
const MAX_CELLS: usize = 10_000_000;

/// The mesh that a generator such as `voronoi:50` makes.
#[cfg(test)]
pub(crate) fn generate(text: &str) -> Mesh {
    MeshSource::parse(text, std::path::Path::new("")).and_then(|source| source.load()).unwrap().mesh
}

#[cfg(test)]
mod tests;
