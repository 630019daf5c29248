//! The projectors and matrices of all cells.

use rayon::prelude::*;

use super::forms::{Coefficient, Forms};
use super::numbering::Numbering;
use super::projectors::{Element, Projectors};
use super::{polygon, polyhedron, polynomial_count};
use crate::error::{Error, Result};
use crate::mesh::Mesh;
use crate::wave::linalg::Blocks;

pub(super) struct Elements {
    /// Empty in 2D.
    pub faces: Vec<Projectors>,
    pub cells: Vec<Projectors>,
    pub media: Vec<LocalMedium>,
    pub l2: Blocks,
    pub stiffness: Blocks,
    pub mass: Blocks,
}

/// The means of ρ and μ on a cell.
#[derive(Clone, Copy)]
pub(crate) struct LocalMedium {
    pub rho: f64,
    pub mu: f64,
}

impl Elements {
    pub(super) fn new(mesh: &Mesh, k: usize, numbering: &Numbering, forms: &Forms) -> Result<Self> {
        let degenerate = |what: &str, index: usize| {
            Error::new(format!("{what} {index} is too degenerate for polynomials of degree {k}"))
                .with_help("lower k, or find the worst cells with `dgvem mesh`")
        };
        let faces = (0..numbering.faces.len()).into_par_iter().map(|face| {
            let element = Element::new(polygon::shape(mesh, face, k)).ok_or_else(|| degenerate("face", face))?;
            Ok(element.projectors)
        });
        let faces = first_error_or_all(faces)?;

        let sizes = || numbering.pattern.cells.iter().map(Vec::len);
        let mut l2 = Blocks::new(sizes().map(|size| (polynomial_count(mesh.dimension(), k + 1), size)));
        let [mut stiffness, mut mass] = [(); 2].map(|()| Blocks::new(sizes().map(|size| (size, size))));
        let [rho, mu] = [&forms.medium.rho, &forms.medium.mu].map(Coefficient::positive);
        let targets = (l2.entries_mut(), stiffness.entries_mut(), mass.entries_mut()).into_par_iter();
        let cells = targets.enumerate().map(|(cell, (l2, stiffness, mass))| {
            let (shape, length) = match mesh.dimension() {
                3 => (polyhedron::shape(mesh, cell, k, numbering, &faces), mesh.cell_diameter(cell)),
                _ => (polygon::shape(mesh, cell, k), 1.0),
            };
            let element = Element::new(shape).ok_or_else(|| degenerate("cell", cell))?;
            let rho = rho.on_cell(mesh, cell, &element.projectors.basis)?;
            let mu = mu.on_cell(mesh, cell, &element.projectors.basis)?;
            let (projector, measure) = (element.projectors.l2(), mesh.cell_measure(cell));
            element.stiffness(stiffness, &mu, measure, forms.stabilisation.stiffness * length);
            element.mass(mass, &projector, &rho, measure, forms.stabilisation.mass);
            l2.copy_from_slice(projector.as_slice());
            Ok((element.projectors, LocalMedium { rho: rho.mean, mu: mu.mean }))
        });
        let (cells, media) = first_error_or_all(cells)?.into_iter().unzip();
        Ok(Self { faces, cells, media, l2, stiffness, mass })
    }
}

/// Unlike rayon's own `collect`, this gives the same error on any number of threads.
pub(super) fn first_error_or_all<T: Send>(results: impl ParallelIterator<Item = Result<T>>) -> Result<Vec<T>> {
    results.collect::<Vec<_>>().into_iter().collect()
}
