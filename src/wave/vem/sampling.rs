//! Brings formulas into the space by quadrature: projections, and integrals with a weight.
//!
//! A program's formulas at the given times form a list of functions: all formulas for each time in turn.

use super::copies::cell_anchor;
use super::quadrature::{Rule, scale_rows};
use super::{Piecewise, Space};
use crate::error::Result;
use crate::formula::{Formula, Program, Sampler};
use crate::wave::linalg::{Matrix, MatrixExt, Update, add_column_dots, add_up, in_chunks, multiply};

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

/// A cell's rule for formulas, and its polynomials at the rule's points.
struct CellRule {
    cell: usize,
    rule: Rule,
    basis: Matrix,
}

impl Space {
    /// The `last` one serves again if the cell is a translate of its cell.
    fn cell_rule<'a>(&self, cell: usize, last: &'a mut Option<CellRule>) -> &'a CellRule {
        match last.take().filter(|last| self.l2.original(last.cell) == self.l2.original(cell)) {
            Some(CellRule { cell: before, mut rule, basis }) => {
                rule.origin = cell_anchor(&self.mesh, cell) + (rule.origin - cell_anchor(&self.mesh, before));
                last.insert(CellRule { cell, rule, basis })
            }
            None => {
                let rule = Rule::for_data(&self.mesh, cell, self.k);
                last.insert(CellRule { cell, basis: self.cells[cell].basis.on(&rule), rule })
            }
        }
    }

    pub(crate) fn project(&self, program: &Program, times: &[f64]) -> Result<Projection> {
        let (count, width) = (program.outputs() * times.len(), self.width());
        let chunks = in_chunks(self.cells.len(), |cells| {
            let (mut sampler, mut blocks) = (program.sampler(times), Vec::with_capacity(cells.len() * count * width));
            let mut remainders = Matrix::zeros(count, count);
            let mut last = None;
            for cell in cells {
                let CellRule { rule, basis, .. } = self.cell_rule(cell, &mut last);
                let measure = self.mesh.cell_measure(cell);
                let mut values = sampler.sample(&rule.origin, &rule.offsets)?;
                let coefficients = rule.weighted(&values).transpose_times(basis);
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

    /// ∫ c (u(tᵢ) − pᵢ)² for each time tᵢ and piecewise polynomial pᵢ.
    pub(crate) fn weighted_distances(
        &self,
        c: &Formula,
        u: &Formula,
        times: &[f64],
        p: &Piecewise,
    ) -> Result<Vec<f64>> {
        let [weight, exact] = [c, u].map(|formula| Program::new([formula.clone()]));
        let chunks = in_chunks(self.cells.len(), |cells| {
            let (mut weight, mut exact) = (weight.sampler(&[0.0]), exact.sampler(times));
            let mut sums = vec![0.0; times.len()];
            let mut last = None;
            for cell in cells {
                let CellRule { rule, basis, .. } = self.cell_rule(cell, &mut last);
                let measure = self.mesh.cell_measure(cell);
                let weights = rule.weighted(&weight.sample(&rule.origin, &rule.offsets)?);
                let basis = basis * measure.sqrt().recip();
                let mut errors = exact.sample(&rule.origin, &rule.offsets)?;
                multiply(errors.faer_mut(), Update::Subtract, basis.faer(), p.on_cell(cell).transpose());
                let weighted = scale_rows(errors.clone(), weights.as_slice());
                add_column_dots(&mut sums, measure, weighted.as_slice(), errors.as_slice());
            }
            Ok(sums)
        });
        Ok(add_up(times.len(), &chunks.into_iter().collect::<Result<Vec<_>>>()?))
    }
}

/// Does `work` on each of `0..count` in parallel. The error, if any, is that of the first item to fail.
pub(super) fn sample_each<R: Send>(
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
