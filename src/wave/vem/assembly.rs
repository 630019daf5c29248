//! The projectors and matrices of all cells.

use faer::MatMut;
use rayon::prelude::*;

use super::numbering::Numbering;
use super::projectors::Projectors;
use super::{element, polygon, polyhedron, polynomial_count};
use crate::error::{Error, Result};
use crate::mesh::Mesh;
use crate::wave::linalg::{Blocks, MatrixExt};

pub(super) struct Elements {
    /// Empty in 2D.
    pub faces: Vec<Projectors>,
    pub cells: Vec<Projectors>,
    pub l2: Blocks,
    pub stiffness: Blocks,
    pub mass: Blocks,
}

impl Elements {
    pub(super) fn new(mesh: &Mesh, k: usize, numbering: &Numbering) -> Result<Self> {
        let all = |what: &str, found: Vec<Option<Projectors>>| match found.iter().position(Option::is_none) {
            Some(index) => Err(Error::new(format!("{what} {index} is too degenerate for polynomials of degree {k}"))
                .with_help("lower k, or find the worst cells with `dgvem mesh`")),
            None => Ok(found.into_iter().flatten().collect::<Vec<_>>()),
        };
        let face = |polygon| Projectors::new(polygon::shape(mesh, polygon, k)).map(|(face, _)| face);
        let faces = all("face", (0..numbering.faces.len()).into_par_iter().map(face).collect())?;

        let sizes = || numbering.pattern.cells.iter().map(Vec::len);
        let mut l2 = Blocks::new(sizes().map(|size| (polynomial_count(mesh.dimension(), k + 1), size)));
        let [mut stiffness, mut mass] = [(); 2].map(|()| Blocks::new(sizes().map(|size| (size, size))));
        let targets = (l2.entries_mut(), stiffness.entries_mut(), mass.entries_mut()).into_par_iter();
        let cells = targets.enumerate().map(|(cell, (l2, stiffness, mass))| {
            let (shape, weight) = match mesh.dimension() {
                3 => (polyhedron::shape(mesh, cell, k, numbering, &faces), mesh.cell_diameter(cell)),
                _ => (polygon::shape(mesh, cell, k), 1.0),
            };
            let (projectors, boundary_values) = Projectors::new(shape)?;
            let (projector, measure) = (projectors.l2(), mesh.cell_measure(cell));
            element::stiffness(stiffness, &projectors, &boundary_values, measure, weight);
            element::mass(mass, &projector, &boundary_values, measure);
            MatMut::from_column_major_slice_mut(l2, projector.ncols(), projector.nrows())
                .copy_from(projector.faer().transpose());
            Some(projectors)
        });
        let cells = all("cell", cells.collect())?;
        Ok(Self { faces, cells, l2, stiffness, mass })
    }
}
