//! Checked meshes of polygons or polyhedra, from generators and files.

mod topology;

pub(crate) use topology::{Mesh, OrientedFace, Point};
