//! The global space on a mesh: its matrices, and the projections of its functions.
//!
//! Functions of the space are columns with a row per unknown.

use std::sync::Arc;

use faer::{MatMut, MatRef};
use rayon::prelude::*;

use super::assembly::Elements;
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
    pub stiffness: CellMatrix,
    pub mass: CellMatrix,
    /// The elimination order for any combination of the matrices.
    pub order: Dissection,
    pub(super) numbering: Numbering,
    pub(super) cells: Vec<Projectors>,
    pub(super) faces: Vec<Projectors>,
    /// Each cell's Π⁰, which every slab needs, with a column per unknown.
    pub(super) l2: Blocks,
}

impl Space {
    pub(crate) fn new(mesh: Arc<Mesh>, k: usize) -> Result<Self> {
        let numbering = Phase::Ordering.time(|| Numbering::new(&mesh, k));
        let centres: Vec<Point> = (0..mesh.cell_count()).map(|cell| mesh.cell_centroid(cell)).collect();
        let (order, elements) = rayon::join(
            || Phase::Ordering.time(|| Dissection::new(&numbering.pattern, &centres)),
            || Phase::Elements.time(|| Elements::new(&mesh, k, &numbering)),
        );
        let Elements { faces, cells, l2, stiffness, mass } = elements?;
        let [stiffness, mass] =
            [stiffness, mass].map(|blocks| CellMatrix { pattern: numbering.pattern.clone(), blocks });
        Ok(Self { mesh, k, stiffness, mass, order, numbering, cells, faces, l2 })
    }

    pub(crate) fn pattern(&self) -> &Pattern {
        &self.numbering.pattern
    }

    /// The dimension of P_k.
    pub(super) fn width(&self) -> usize {
        polynomial_count(self.mesh.dimension(), self.k + 1)
    }

    /// Π⁰ of each function.
    pub(crate) fn l2_projection(&self, functions: &Matrix) -> Piecewise {
        self.piecewise(functions, |cell, target, local| {
            multiply(target, Update::Replace, local, self.l2.get(cell).transpose())
        })
    }

    /// The derivatives of Π^∇ of each function along x, y and, in 3D, z.
    pub(crate) fn projected_gradient(&self, functions: &Matrix) -> Vec<Piecewise> {
        (0..self.mesh.dimension()).map(|axis| self.projected_derivative(functions, axis)).collect()
    }

    fn projected_derivative(&self, functions: &Matrix, axis: usize) -> Piecewise {
        self.piecewise(functions, |cell, mut target, local| {
            let cell = &self.cells[cell];
            let slopes = product(local, cell.energy.faer()).times_transpose(&cell.gradient);
            let lower = cell.basis.count_below(self.k);
            for (direction, along) in
                cell.basis.frame.axes.iter().zip(slopes.as_slice().chunks_exact(lower * slopes.nrows()))
            {
                for (i, column) in along.chunks_exact(slopes.nrows()).enumerate() {
                    column
                        .iter()
                        .enumerate()
                        .for_each(|(function, slope)| target[(function, i)] += direction[axis] * slope);
                }
            }
        })
    }

    /// Fills each cell's coefficients, from its unknowns. Both have a row per function.
    fn piecewise(
        &self,
        functions: &Matrix,
        fill: impl Fn(usize, MatMut<'_, f64>, MatRef<'_, f64>) + Sync,
    ) -> Piecewise {
        let (count, width) = (functions.ncols(), self.width());
        let mut coefficients = Matrix::zeros(count, width * self.cells.len());
        let blocks = coefficients.as_mut_slice().par_chunks_exact_mut(count * width).with_min_len(64);
        blocks.enumerate().for_each_init(Vec::new, |buffer, (cell, block)| {
            let local = self.pattern().gather(cell, &[functions], buffer).transpose();
            fill(cell, MatMut::from_column_major_slice_mut(block, count, width), local);
            let scale = self.mesh.cell_measure(cell).sqrt();
            block.iter_mut().for_each(|coefficient| *coefficient *= scale);
        });
        Piecewise { coefficients, width }
    }

    /// (f, Π⁰w) for every unknown's function w, from the projection of each f.
    pub(crate) fn load(&self, sources: &Piecewise) -> Matrix {
        self.pattern().assemble(sources.count(), |cell, mut target, _| {
            multiply(
                target.as_mut(),
                Update::Replace,
                self.l2.get(cell).transpose(),
                sources.on_cell(cell).transpose(),
            );
            target *= faer::Scale(self.mesh.cell_measure(cell).sqrt());
        })
    }

    /// The value of Π⁰w at a point, if that lies in the mesh.
    pub(crate) fn point_value(&self, point: &Point) -> Option<PointValue> {
        let cell = self.mesh.locate(point)?;
        let weights = self.cells[cell].l2().times_transpose(&self.cells[cell].basis.at(point, &[Point::zeros()]));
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

    /// The unknowns on the boundary that are point values, and their points.
    pub(crate) fn boundary_nodes(&self) -> &[(usize, Point)] {
        let nodes = &self.numbering.nodes;
        &nodes[nodes.partition_point(|&(dof, _)| dof < self.pattern().free)..]
    }
}

/// A value at a point, as weights on unknowns.
pub(crate) struct PointValue(Vec<(usize, f64)>);

impl PointValue {
    pub(crate) fn of(&self, function: &Matrix) -> f64 {
        self.0.iter().map(|&(dof, weight)| weight * function[dof]).sum()
    }
}
