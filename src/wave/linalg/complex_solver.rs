//! Solves complex symmetric systems Σ cᵢKᵢ x = b to double precision, by the cheaper of two ways.
//!
//! A factor in single precision takes half the time and half the memory. Iterative refinement wins the digits back,
//! for three or four solves in place of one. That pays in 3D, where a factorisation costs as much as hundreds of solves.

use super::cholesky::{blocks_of, combined_block};
use super::scalar::{Scalar, Single, rounded, widened};
use super::{CellMatrix, Cholesky, Complex, Dissection, Matrix, repeats};
use crate::error::Result;
use crate::timing::Phase;

/// A correction is found with the relative error of the single factor. Once it is this small beside the solution,
/// it leaves the error that a double factor would.
const LAST_CORRECTION: f64 = f64::EPSILON / f32::EPSILON as f64;
/// Refinement that gains less than this factor in a step has stalled.
const LEAST_GAIN: f64 = 30.0;
/// A factorisation of fewer multiplications is too quick to be worth the choice.
const LEAST_WORK: f64 = 1e9;
/// What refining one solve costs for each entry of the factor, in multiplications of the factorisation.
const REFINEMENT_WORK: f64 = 10.0;

pub(crate) struct ComplexSolver<'a> {
    order: &'a Dissection,
    terms: Vec<(Complex, &'a CellMatrix)>,
    /// The factor of the matrix over `scale`, for as long as refinement converges.
    single: Option<Cholesky<'a, Single>>,
    scale: f64,
    double: Option<Cholesky<'a, Complex>>,
}

impl<'a> ComplexSolver<'a> {
    /// Factors the sum of the terms on the free unknowns, for about this many solves.
    pub(crate) fn new(order: &'a Dissection, terms: Vec<(Complex, &'a CellMatrix)>, solves: usize) -> Result<Self> {
        if single_precision_pays(order, &terms, solves) {
            return Ok(Self::single(order, terms));
        }
        let double = Some(Cholesky::new(order, &terms)?);
        Ok(Self { order, terms, single: None, scale: 1.0, double })
    }

    pub(super) fn single(order: &'a Dissection, terms: Vec<(Complex, &'a CellMatrix)>) -> Self {
        let scale: f64 = terms.iter().map(|(c, matrix)| c.l1_norm() * matrix.diagonals().fold(0.0, f64::max)).sum();
        let block = |cell| combined_block(&terms, cell).into_iter().map(|entry| rounded(entry / scale)).collect();
        let single = Cholesky::of_blocks(order, &blocks_of(&terms), &block);
        Self { order, terms, single, scale, double: None }
    }

    /// Replaces the right-hand side, given on the free unknowns, by the solution.
    pub(crate) fn solve(&mut self, values: &mut [Complex]) -> Result<()> {
        if let Some(solution) = self.refined_solution(values) {
            values.copy_from_slice(&solution);
            return Ok(());
        }
        self.single = None;
        let double = match self.double.take() {
            Some(double) => double,
            None => Cholesky::new(self.order, &self.terms)?,
        };
        self.double.insert(double).solve(values);
        Ok(())
    }

    #[cfg(test)]
    pub(super) fn is_single(&self) -> bool {
        self.single.is_some()
    }

    /// `None` if there is no single factor, or refinement stalls.
    fn refined_solution(&self, b: &[Complex]) -> Option<Vec<Complex>> {
        let mut x = self.rough_solution(b)?;
        let mut last_size = largest(&x);
        loop {
            let correction = self.rough_solution(&Phase::Products.time(|| self.residual(b, &x)))?;
            x.iter_mut().zip(&correction).for_each(|(x, correction)| *x += correction);
            let size = largest(&correction);
            if size <= LAST_CORRECTION * largest(&x) {
                return Some(x);
            }
            if size * LEAST_GAIN > last_size {
                return None;
            }
            last_size = size;
        }
    }

    /// The solution to single precision, if it is finite.
    fn rough_solution(&self, b: &[Complex]) -> Option<Vec<Complex>> {
        let single = self.single.as_ref()?;
        let size = largest(b).max(f64::MIN_POSITIVE);
        let mut values: Vec<Single> = b.iter().map(|value| rounded(value / size)).collect();
        single.solve(&mut values);
        let x: Vec<Complex> = values.into_iter().map(|value| widened(value) * size / self.scale).collect();
        x.iter().all(|value| value.is_finite()).then_some(x)
    }

    /// b − Σ cᵢKᵢ x.
    fn residual(&self, b: &[Complex], x: &[Complex]) -> Vec<Complex> {
        let mut parts = Matrix::zeros(self.terms[0].1.pattern.size, 2);
        for (i, value) in x.iter().enumerate() {
            (parts[(i, 0)], parts[(i, 1)]) = (value.re, value.im);
        }
        let mut residual = b.to_vec();
        for (coefficient, matrix) in &self.terms {
            let image = matrix.apply(&parts);
            for (i, value) in residual.iter_mut().enumerate() {
                *value -= coefficient * Complex::new(image[(i, 0)], image[(i, 1)]);
            }
        }
        residual
    }
}

fn single_precision_pays(order: &Dissection, terms: &[(Complex, &CellMatrix)], solves: usize) -> bool {
    if order.granule < Single::LANES {
        return false;
    }
    let originals = repeats::originals(order, &blocks_of(terms));
    let factored = order.fronts.iter().filter(|front| originals[front.index] == front.index);
    let work: f64 = factored.map(|front| front.work()).sum();
    work > LEAST_WORK && work / 2.0 > solves as f64 * REFINEMENT_WORK * order.root().all_entries as f64
}

fn largest(values: &[Complex]) -> f64 {
    values.iter().map(Complex::l1_norm).fold(0.0, f64::max)
}
