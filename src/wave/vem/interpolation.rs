//! Interpolants: the functions of the space that share their unknowns with given formulas.

use super::quadrature::{Rule, data_degree};
use super::sampling::sample_each;
use super::{Piecewise, Space, polynomial_count};
use crate::error::Result;
use crate::formula::Program;
use crate::mesh::Point;
use crate::wave::linalg::{Matrix, MatrixExt, product};

/// Nodes are sampled this many at a time.
const BATCH: usize = 64;

/// Some unknowns, and a row of values for each.
type Rows = (Vec<usize>, Matrix);

impl Space {
    /// The interpolants of the program's formulas at these times, whose `projections` give the cell moments.
    pub(crate) fn interpolate(&self, program: &Program, times: &[f64], projections: &Piecewise) -> Result<Matrix> {
        let mut interpolants = self.skeleton_values(program, times, 0)?;
        for (cell, dofs) in self.pattern().cells.iter().enumerate() {
            let (block, scale) = (projections.on_cell(cell), self.mesh.cell_measure(cell).sqrt().recip());
            let moments = &dofs[dofs.len() - self.cells[cell].basis.moment_count()..];
            for (i, &dof) in moments.iter().enumerate() {
                for function in 0..block.nrows() {
                    interpolants[(dof, function)] = block[(function, i)] * scale;
                }
            }
        }
        Ok(interpolants)
    }

    /// The interpolants' Dirichlet unknowns alone.
    pub(crate) fn boundary_values(&self, program: &Program, times: &[f64]) -> Result<Matrix> {
        self.skeleton_values(program, times, self.pattern().free)
    }

    /// The unknowns from `first` on, with the cell moments left at zero.
    fn skeleton_values(&self, program: &Program, times: &[f64], first: usize) -> Result<Matrix> {
        let mut values = Matrix::zeros(self.pattern().size - first, program.outputs() * times.len());
        let point_values = self.point_values(program, times, first)?;
        for (dofs, rows) in point_values.into_iter().chain(self.face_moments(program, times, first)?) {
            for column in 0..rows.ncols() {
                for (dof, &value) in dofs.iter().zip(rows.column_slice(column)) {
                    values[(dof - first, column)] = value;
                }
            }
        }
        Ok(values)
    }

    fn point_values(&self, program: &Program, times: &[f64], first: usize) -> Result<Vec<Rows>> {
        let batches: Vec<_> = self.nodes_from(first).chunks(BATCH).collect();
        sample_each(program, times, batches.len(), |sampler, batch| {
            let (dofs, points): (Vec<usize>, Vec<Point>) = batches[batch].iter().copied().unzip();
            Ok((dofs, sampler.sample(&Point::zeros(), &points)?))
        })
    }

    fn face_moments(&self, program: &Program, times: &[f64], first: usize) -> Result<Vec<Rows>> {
        let count = polynomial_count(2, self.k - 1);
        let moments = self.numbering.faces.iter().map(|dofs| &dofs[dofs.len() - count..]);
        let faces: Vec<_> = moments.enumerate().filter(|(_, dofs)| dofs.iter().any(|&dof| dof >= first)).collect();
        sample_each(program, times, faces.len(), |sampler, index| {
            let (face, dofs) = faces[index];
            let rule = Rule::on_polygon(&self.mesh, face, data_degree(self.k));
            let weighted = rule.weighted(&sampler.sample(&rule.origin, &rule.offsets)?);
            let basis = self.faces[face].basis.on(&rule);
            Ok((dofs.to_vec(), product(basis.faer().subcols(0, count).transpose(), weighted.faer())))
        })
    }
}
