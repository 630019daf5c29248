//! The global space on a mesh: its matrices, and the projections of its functions.
//!
//! Functions of the space are columns with a row per unknown.

use std::sync::Arc;

use faer::{MatMut, MatRef};
use rayon::prelude::*;

use super::assembly::{Elements, LocalMedium};
use super::facet::{Facet, open_facets};
use super::forms::{Forms, Medium, Stabilisation};
use super::numbering::Numbering;
use super::projectors::Projectors;
use super::{Piecewise, polynomial_count};
use crate::error::Result;
use crate::mesh::{Mesh, Point};
use crate::timing::Phase;
use crate::wave::linalg::{Blocks, CellMatrix, Dissection, Matrix, MatrixExt, Pattern, Update, multiply, product};

pub(crate) struct Space {
    pub mesh: Arc<Mesh>,
    pub k: usize,
    pub medium: Medium,
    pub stabilisation: Stabilisation,
    pub stiffness: CellMatrix,
    pub mass: CellMatrix,
    /// The elimination order for any combination of the matrices.
    pub order: Dissection,
    /// The medium on each cell.
    pub media: Vec<LocalMedium>,
    pub(super) numbering: Numbering,
    pub(super) cells: Vec<Projectors>,
    pub(super) faces: Vec<Projectors>,
    /// Those of the open sides.
    pub(super) facets: Vec<Facet>,
    /// Each cell's Π⁰, which every slab needs.
    pub(super) l2: Blocks,
}

impl Space {
    pub(crate) fn new(mesh: Arc<Mesh>, k: usize, forms: Forms) -> Result<Self> {
        let numbering = Phase::Ordering.time(|| Numbering::new(&mesh, k, &forms.open_sides));
        let centres: Vec<Point> = (0..mesh.cell_count()).map(|cell| mesh.cell_centroid(cell)).collect();
        let (order, elements) = rayon::join(
            || Phase::Ordering.time(|| Dissection::new(&numbering.pattern, &centres, mesh.dimension())),
            || Phase::Elements.time(|| Elements::new(&mesh, k, &numbering, &forms)),
        );
        let Elements { faces, cells, media, l2, stiffness, mass } = elements?;
        let facets = Phase::Elements.time(|| open_facets(&mesh, k, &numbering, &faces, &forms))?;
        let [stiffness, mass] =
            [stiffness, mass].map(|blocks| CellMatrix { pattern: numbering.pattern.clone(), blocks });
        let Forms { medium, stabilisation, .. } = forms;
        Ok(Self { mesh, k, medium, stabilisation, stiffness, mass, order, media, numbering, cells, faces, facets, l2 })
    }

    pub(crate) fn pattern(&self) -> &Pattern {
        &self.numbering.pattern
    }

    /// The means of ρ and μ over the domain.
    pub(crate) fn mean_medium(&self) -> (f64, f64) {
        let mean = |value: fn(&LocalMedium) -> f64| {
            let integrals = self.media.iter().enumerate().map(|(cell, own)| value(own) * self.mesh.cell_measure(cell));
            integrals.sum::<f64>() / self.mesh.measure()
        };
        (mean(|medium| medium.rho), mean(|medium| medium.mu))
    }

    /// The dimension of P_k.
    pub(super) fn width(&self) -> usize {
        polynomial_count(self.mesh.dimension(), self.k + 1)
    }

    /// Π⁰ of each function.
    pub(crate) fn l2_projection(&self, functions: &Matrix) -> Piecewise {
        self.piecewise(functions, functions.ncols(), |cell, target, local| {
            multiply(target, Update::Replace, local.transpose(), self.l2.get(cell).transpose())
        })
    }

    /// The derivatives of Π^∇ of one function along x, y and, in 3D, z.
    pub(crate) fn projected_gradient(&self, function: &Matrix) -> Piecewise {
        self.piecewise(function, self.mesh.dimension(), |cell, mut target, local| {
            let Projectors { basis, gradient, energy } = &self.cells[cell];
            let slopes = gradient.times(&product(energy.faer(), local));
            // The slopes are along the cell's own axes.
            let along_axes = slopes.as_slice().chunks_exact(basis.count_below(self.k));
            for (direction, coefficients) in basis.frame.axes.iter().zip(along_axes) {
                for (i, coefficient) in coefficients.iter().enumerate() {
                    for axis in 0..target.nrows() {
                        target[(axis, i)] += direction[axis] * coefficient;
                    }
                }
            }
        })
    }

    /// A constant function for each of the values.
    pub(crate) fn constants(&self, values: &[f64]) -> Piecewise {
        let on_cell = |cell: usize| self.mesh.cell_measure(cell).sqrt();
        let coefficients = Matrix::from_fn(values.len(), self.cells.len(), |i, cell| values[i] * on_cell(cell));
        Piecewise { coefficients, width: 1 }
    }

    /// `count` piecewise polynomials. On each cell, `fill` gets the functions' unknowns, and writes a row of
    /// coefficients for each polynomial.
    fn piecewise(
        &self,
        functions: &Matrix,
        count: usize,
        fill: impl Fn(usize, MatMut<'_, f64>, MatRef<'_, f64>) + Sync,
    ) -> Piecewise {
        let width = self.width();
        let mut coefficients = Matrix::zeros(count, width * self.cells.len());
        let blocks = coefficients.as_mut_slice().par_chunks_exact_mut(count * width).with_min_len(64);
        blocks.enumerate().for_each_init(Vec::new, |buffer, (cell, block)| {
            let local = self.pattern().gather(cell, &[functions], buffer);
            fill(cell, MatMut::from_column_major_slice_mut(block, count, width), local);
            let scale = self.mesh.cell_measure(cell).sqrt();
            block.iter_mut().for_each(|coefficient| *coefficient *= scale);
        });
        Piecewise { coefficients, width }
    }

    /// (f, Π⁰w) for every unknown's function w, from the projection of each f.
    pub(crate) fn load(&self, sources: &Piecewise) -> Matrix {
        self.pattern().assemble(sources.count(), |cell, mut target, _| {
            let (l2, coefficients) = (self.l2.get(cell), sources.on_cell(cell));
            multiply(target.as_mut(), Update::Replace, l2.transpose(), coefficients.transpose());
            target *= faer::Scale(self.mesh.cell_measure(cell).sqrt());
        })
    }

    /// The value of Π⁰w at a point, if that lies in the mesh.
    pub(crate) fn point_value(&self, point: &Point) -> Option<PointValue> {
        let cell = self.mesh.locate(point)?;
        let weights = product(self.cells[cell].basis.at(point, &[Point::zeros()]).faer(), self.l2.get(cell));
        Some(PointValue(self.pattern().cells[cell].iter().copied().zip(weights.iter().copied()).collect()))
    }

    pub(crate) fn vertex_values(&self, function: &Matrix) -> Vec<f64> {
        self.numbering.vertices.iter().map(|&dof| function[dof]).collect()
    }

    pub(crate) fn cell_means(&self, function: &Matrix) -> Vec<f64> {
        let projection = self.l2_projection(function);
        (0..self.cells.len())
            .map(|cell| projection.on_cell(cell)[(0, 0)] / self.mesh.cell_measure(cell).sqrt())
            .collect()
    }

    /// The Dirichlet unknowns that are point values, and their points.
    pub(crate) fn boundary_nodes(&self) -> &[(usize, Point)] {
        self.nodes_from(self.pattern().free)
    }

    /// The unknowns from `first` on that are point values, and their points.
    pub(super) fn nodes_from(&self, first: usize) -> &[(usize, Point)] {
        let nodes = &self.numbering.nodes;
        &nodes[nodes.partition_point(|&(dof, _)| dof < first)..]
    }
}

/// A value at a point, as weights on unknowns.
pub(crate) struct PointValue(Vec<(usize, f64)>);

impl PointValue {
    pub(crate) fn of(&self, function: &Matrix) -> f64 {
        self.0.iter().map(|&(dof, weight)| weight * function[dof]).sum()
    }
}
