//! Writes meshes for other programs, with every coordinate exact.

mod msh;
mod shape;
mod vtu;

pub(crate) use vtu::vtu;

use super::topology::Mesh;
use crate::error::{Error, Result};

/// A file format that meshes are written in.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) enum Format {
    /// VTK's XML format, which holds any mesh.
    #[default]
    Vtu,
    /// Gmsh 2.2 in ASCII, which holds the cells of finite elements.
    Msh,
    /// Geomview's format, which holds polygons.
    Off,
}

impl Format {
    pub(crate) const ALL: [Self; 3] = [Self::Vtu, Self::Msh, Self::Off];

    /// The format with this extension, in any letter case.
    pub(crate) fn named(extension: &str) -> Option<Self> {
        Self::ALL.into_iter().find(|format| format.extension().eq_ignore_ascii_case(extension))
    }

    pub(crate) fn extension(self) -> &'static str {
        match self {
            Self::Vtu => "vtu",
            Self::Msh => "msh",
            Self::Off => "off",
        }
    }

    /// The contents of the mesh's file, or an error if the format cannot hold its cells.
    pub(crate) fn bytes(self, mesh: &Mesh) -> Result<Vec<u8>> {
        match self {
            Self::Vtu => Ok(vtu(mesh, &[], &[])),
            Self::Msh => msh::msh(mesh),
            Self::Off => off(mesh),
        }
    }
}

/// The polygons of a 2D mesh in Geomview's OFF.
fn off(mesh: &Mesh) -> Result<Vec<u8>> {
    if mesh.dimension() != 2 {
        return Err(Error::new("an OFF file holds polygons, not polyhedra").with_help("write a 3D mesh as `.vtu`"));
    }
    let mut text = format!("OFF\n{} {} {}\n", mesh.vertices().len(), mesh.cell_count(), mesh.edges().len());
    text.extend(mesh.vertices().iter().map(|vertex| format!("{:?} {:?} 0\n", vertex.x, vertex.y)));
    for cycle in mesh.polygons.iter() {
        text += &cycle.len().to_string();
        text.extend(cycle.iter().map(|vertex| format!(" {vertex}")));
        text.push('\n');
    }
    Ok(text.into_bytes())
}
