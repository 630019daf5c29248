//! Brings formulas into the space by quadrature: projections, interpolants, and integrals with a weight.
//!
//! A program's formulas at the given times form a list of functions: all formulas for each time in turn.

use super::quadrature::{Rule, scale_rows};
use super::{Piecewise, Space};
use crate::error::Result;
use crate::formula::{Formula, Program, Sampler};
use crate::mesh::Point;
use crate::wave::linalg::{CellMatrix, Matrix, MatrixExt, Update, add_up, in_chunks, multiply, product};

/// Functions split into their L² projections onto P_k and the remainders, which are orthogonal to P_k.
#[derive(Clone)]
pub(crate) struct Projection {
    pub polynomials: Piecewise,
    /// The L² inner products of the remainders.
    pub remainders: Matrix,
}

impl From<Piecewise> for Projection {
    fn from(polynomials: Piecewise) -> Self {
        Self { remainders: Matrix::zeros(polynomials.count(), polynomials.count()), polynomials }
    }
}

impl Projection {
    pub(crate) fn combined(&self, weights: &Matrix) -> Self {
        Self {
            polynomials: self.polynomials.combined(weights),
            remainders: weights.tr_mul(&(&self.remainders * weights)),
        }
    }

    /// The square of each function's L² distance from its piecewise polynomial, by Pythagoras.
    pub(crate) fn squared_distances(&self, approximations: Piecewise) -> Vec<f64> {
        let within = approximations.minus(&self.polynomials).squared_norms();
        within.into_iter().enumerate().map(|(i, within)| within + self.remainders[(i, i)].abs()).collect()
    }
}

impl Space {
    /// Degree 2k + 4 changes the errors by about 1e-9 of their value, and degree 2k by percents.
    fn data_degree(&self) -> usize {
        2 * self.k + 4
    }

    fn data_rule(&self, cell: usize) -> Rule {
        Rule::on_cell(&self.mesh, cell, self.data_degree())
    }

    pub(crate) fn project(&self, program: &Program, times: &[f64]) -> Result<Projection> {
        let (count, width) = (program.outputs() * times.len(), self.width());
        let chunks = in_chunks(self.cells.len(), |cells| {
            let (mut sampler, mut blocks) = (program.sampler(times), Vec::with_capacity(cells.len() * count * width));
            let mut remainders = Matrix::zeros(count, count);
            for cell in cells {
                let (rule, measure) = (self.data_rule(cell), self.mesh.cell_measure(cell));
                let (mut values, basis) =
                    (sampler.sample(&rule.origin, &rule.offsets)?, self.cells[cell].basis.on(&rule));
                let coefficients = rule.weighted(&values).transpose_times(&basis);
                multiply(values.faer_mut(), Update::Subtract, basis.faer(), coefficients.faer().transpose());
                remainders += rule.weighted(&values).transpose_times(&values) * measure;
                blocks.extend(coefficients.as_slice().iter().map(|coefficient| coefficient * measure.sqrt()));
            }
            Ok((blocks, remainders))
        });
        let (blocks, remainders): (Vec<_>, Vec<_>) = chunks.into_iter().collect::<Result<_>>()?;
        let coefficients = Matrix::from_vec(count, width * self.cells.len(), blocks.concat());
        Ok(Projection { polynomials: Piecewise { coefficients, width }, remainders: remainders.into_iter().sum() })
    }

    /// The functions of the space that share their unknowns with the formulas, whose projections give the cell moments.
    pub(crate) fn interpolate(&self, program: &Program, times: &[f64], projections: &Piecewise) -> Result<Matrix> {
        let mut interpolants = self.skeleton_values(program, times, 0)?;
        for (cell, dofs) in self.pattern().cells.iter().enumerate() {
            let (block, scale) = (projections.on_cell(cell), self.mesh.cell_measure(cell).sqrt().recip());
            for (i, &dof) in dofs[dofs.len() - self.cells[cell].basis.count_below(self.k - 1)..].iter().enumerate() {
                (0..block.nrows()).for_each(|function| interpolants[(dof, function)] = block[(function, i)] * scale);
            }
        }
        Ok(interpolants)
    }

    /// The interpolants' unknowns on the boundary alone.
    pub(crate) fn boundary_values(&self, program: &Program, times: &[f64]) -> Result<Matrix> {
        self.skeleton_values(program, times, self.pattern().free)
    }

    /// The unknowns from `first` on, with the cell moments left at zero.
    fn skeleton_values(&self, program: &Program, times: &[f64], first: usize) -> Result<Matrix> {
        let mut values = Matrix::zeros(self.pattern().size - first, program.outputs() * times.len());
        let nodes = &self.numbering.nodes[self.numbering.nodes.partition_point(|&(dof, _)| dof < first)..];
        let batches: Vec<_> = nodes.chunks(64).collect();
        let at_nodes = sample_each(program, times, batches.len(), |sampler, batch| {
            let (dofs, points): (Vec<usize>, Vec<Point>) = batches[batch].iter().copied().unzip();
            Ok((dofs, sampler.sample(&Point::zeros(), &points)?))
        })?;
        let moments = super::polynomial_count(2, self.k - 1);
        let moment_dofs = |face: usize| &self.numbering.faces[face][self.numbering.faces[face].len() - moments..];
        let faces: Vec<usize> =
            (0..self.faces.len()).filter(|&face| moment_dofs(face).iter().any(|&dof| dof >= first)).collect();
        let on_faces = sample_each(program, times, faces.len(), |sampler, index| {
            let (face, rule) = (faces[index], Rule::on_polygon(&self.mesh, faces[index], self.data_degree()));
            let (weighted, basis) =
                (rule.weighted(&sampler.sample(&rule.origin, &rule.offsets)?), self.faces[face].basis.on(&rule));
            Ok((moment_dofs(face).to_vec(), product(basis.faer().subcols(0, moments).transpose(), weighted.faer())))
        })?;
        for (dofs, found) in at_nodes.into_iter().chain(on_faces) {
            for column in 0..found.ncols() {
                dofs.iter()
                    .zip(found.column_slice(column))
                    .for_each(|(dof, &value)| values[(dof - first, column)] = value);
            }
        }
        Ok(values)
    }

    /// The matrix of (ν Π⁰v, Π⁰w) + (∫ν) Σ dofᵢ(v − Π⁰v) dofᵢ(w − Π⁰w). A negative ν is an error.
    pub(crate) fn damping(&self, nu: &Formula) -> Result<CellMatrix> {
        let blocks = sample_each(&Program::new([nu.clone()]), &[0.0], self.cells.len(), |sampler, cell| {
            let rule = self.data_rule(cell);
            let values = sampler.sample(&rule.origin, &rule.offsets)?;
            let inside = rule.offsets.iter().map(|offset| rule.origin + offset).zip(values.iter().copied());
            let corners = self.mesh.cell_vertices(cell).iter().map(|&vertex| self.mesh.vertices()[vertex]);
            let place = |point: Point| [0.0, point.x, point.y, point.z];
            // A ν that vanishes at a vertex may round to just below zero there.
            let (mut all, least) =
                (inside.chain(corners.map(|corner| (corner, nu.at(place(corner))))), -1e-12 * values.largest());
            if let Some((point, value)) = all.find(|&(_, value)| value < least) {
                return Err(nu.bad_value(value as f32, place(point)).with_help("damping must not be negative"));
            }
            // The mean of ν times the mass matrix has the right stabilisation, and lacks only ν's variation.
            let (mean, basis, l2) =
                (rule.weighted(&values).sum(), self.cells[cell].basis.on(&rule), self.cells[cell].l2());
            let variation =
                scale_rows(basis.clone(), rule.weighted(&values.add_scalar(-mean)).as_slice()).transpose_times(&basis);
            Ok(self.mass.blocks.matrix(cell) * mean
                + l2.times(&variation).times_transpose(&l2) * self.mesh.cell_measure(cell))
        })?;
        Ok(CellMatrix { pattern: self.mass.pattern.clone(), blocks: blocks.into() })
    }

    /// ∫ ν (u(tᵢ) − pᵢ)² for each time tᵢ and piecewise polynomial pᵢ.
    pub(crate) fn weighted_distances(
        &self,
        nu: &Formula,
        u: &Formula,
        times: &[f64],
        p: &Piecewise,
    ) -> Result<Vec<f64>> {
        let parts = sample_each(&Program::new([nu.clone(), u.clone()]), times, self.cells.len(), |sampler, cell| {
            let (rule, measure) = (self.data_rule(cell), self.mesh.cell_measure(cell));
            let values = sampler.sample(&rule.origin, &rule.offsets)?;
            let polynomials =
                product(self.cells[cell].basis.on(&rule).faer(), p.on_cell(cell).transpose()) / measure.sqrt();
            let term = |time: usize, point: usize| {
                rule.weights[point]
                    * values[(point, 2 * time)]
                    * (values[(point, 2 * time + 1)] - polynomials[(point, time)]).powi(2)
            };
            Ok((0..times.len())
                .map(|time| measure * (0..values.nrows()).map(|point| term(time, point)).sum::<f64>())
                .collect())
        })?;
        Ok(add_up(times.len(), &parts))
    }
}

/// Does `work` on each of `0..count` in parallel. The error, if any, is that of the first item to fail.
fn sample_each<R: Send>(
    program: &Program,
    times: &[f64],
    count: usize,
    work: impl Fn(&mut Sampler<'_>, usize) -> Result<R> + Sync,
) -> Result<Vec<R>> {
    let chunks = in_chunks(count, |items| {
        let mut sampler = program.sampler(times);
        items.map(|item| work(&mut sampler, item)).collect::<Vec<_>>()
    });
    chunks.into_iter().flatten().collect()
}
