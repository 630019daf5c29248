//! The projectors and matrices of all cells.

use rayon::prelude::*;

use super::copies::{cell_anchor, original_polygons, original_polyhedra, polygon_anchor};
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
        let original_polygons = original_polygons(mesh);
        let faces = if mesh.dimension() == 3 { face_projectors(mesh, k, &original_polygons)? } else { Vec::new() };
        let is_homogeneous = forms.medium.rho.constant().is_some() && forms.medium.mu.constant().is_some();
        let originals = match mesh.dimension() {
            _ if !is_homogeneous => (0..mesh.cell_count()).collect(),
            3 => original_polyhedra(mesh, &original_polygons),
            _ => original_polygons,
        };

        let size = |cell: usize| numbering.pattern.cells[cell].len();
        let mut l2 = Blocks::new(&originals, |cell| (polynomial_count(mesh.dimension(), k + 1), size(cell)));
        let [mut stiffness, mut mass] = [(); 2].map(|()| Blocks::new(&originals, |cell| (size(cell), size(cell))));
        let [rho, mu] = [&forms.medium.rho, &forms.medium.mu].map(Coefficient::positive);
        let targets = (distinct(&originals), l2.entries_mut(), stiffness.entries_mut(), mass.entries_mut());
        let built = targets.into_par_iter().map(|(cell, l2, stiffness, mass)| {
            let (shape, length) = match mesh.dimension() {
                3 => (polyhedron::shape(mesh, cell, k, numbering, &faces), mesh.cell_diameter(cell)),
                _ => (polygon::shape(mesh, cell, k), 1.0),
            };
            let element = Element::new(shape).ok_or_else(|| degenerate("cell", cell, k))?;
            let rho = rho.on_cell(mesh, cell, &element.projectors.basis)?;
            let mu = mu.on_cell(mesh, cell, &element.projectors.basis)?;
            let (projector, measure) = (element.projectors.l2(), mesh.cell_measure(cell));
            element.stiffness(stiffness, &mu, measure, forms.stabilisation.stiffness * length);
            element.mass(mass, &projector, &rho, measure, forms.stabilisation.mass);
            l2.copy_from_slice(projector.as_slice());
            Ok((element.projectors, LocalMedium { rho: rho.mean, mu: mu.mean }))
        });
        let all = with_copies(first_error_or_all(built)?, &originals, |(projectors, medium), cell| {
            (projectors.moved_to(cell_anchor(mesh, cell)), *medium)
        });
        let (cells, media) = all.into_iter().unzip();
        Ok(Self { faces, cells, media, l2, stiffness, mass })
    }
}

fn face_projectors(mesh: &Mesh, k: usize, originals: &[usize]) -> Result<Vec<Projectors>> {
    let built = distinct(originals).into_par_iter().map(|face| {
        let element = Element::new(polygon::shape(mesh, face, k)).ok_or_else(|| degenerate("face", face, k))?;
        Ok(element.projectors)
    });
    let copy = |original: &Projectors, face| original.moved_to(polygon_anchor(mesh, face));
    Ok(with_copies(first_error_or_all(built)?, originals, copy))
}

fn degenerate(what: &str, index: usize, k: usize) -> Error {
    Error::new(format!("{what} {index} is too degenerate for polynomials of degree {k}"))
        .with_help("lower k, or find the worst cells with `dgvem mesh`")
}

/// The shapes that are their own originals.
pub(super) fn distinct(originals: &[usize]) -> Vec<usize> {
    (0..originals.len()).filter(|&index| originals[index] == index).collect()
}

/// An item for every shape, from those that were `built` for the distinct ones.
fn with_copies<T>(built: Vec<T>, originals: &[usize], copy: impl Fn(&T, usize) -> T) -> Vec<T> {
    let (mut built, mut all) = (built.into_iter(), Vec::with_capacity(originals.len()));
    for (index, &original) in originals.iter().enumerate() {
        let item = if original == index { built.next() } else { Some(copy(&all[original], index)) };
        all.extend(item);
    }
    all
}

/// Unlike rayon's own `collect`, this gives the same error on any number of threads.
pub(super) fn first_error_or_all<T: Send>(results: impl ParallelIterator<Item = Result<T>>) -> Result<Vec<T>> {
    results.collect::<Vec<_>>().into_iter().collect()
}
