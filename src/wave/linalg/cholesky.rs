//! The multifrontal factorisation Σ cᵢKᵢ = L Lᵀ of real or complex *symmetric* matrices, without pivoting.
//!
//! For A + λM it exists when λ > 0 or Im λ ≠ 0: a rotation of the complex plane then makes the real part
//! positive definite. The halves of a part are independent, so they run in parallel, with the same result on any threads.

use std::ops::Mul;

use super::dissection::Front;
use super::frontal_matrix::FrontalMatrix;
use super::scalar::Scalar;
use super::substitution::Triangular;
use super::zeroed::Zeroed;
use super::{Blocks, CellMatrix, Dissection, repeats};
use crate::error::{Error, Result};
use crate::timing::Phase;

/// Gives a cell's block, column after column.
type CellBlock<'a, T> = &'a (dyn Fn(usize) -> Vec<T> + Sync);

pub(crate) struct Cholesky<'a, T: Scalar> {
    order: &'a Dissection,
    /// The factors of the fronts that repeat no earlier one, in their order.
    packs: Zeroed<T::Pack>,
    /// Where the factor of each front starts.
    starts: Vec<usize>,
}

impl<'a, T: Scalar> Cholesky<'a, T> {
    /// Factors the sum of the terms on the free unknowns.
    pub(crate) fn new(order: &'a Dissection, terms: &[(T, &CellMatrix)]) -> Result<Self>
    where
        T: Mul<f64, Output = T>,
    {
        Self::of_blocks(order, &blocks_of(terms), &|cell| combined_block(terms, cell)).ok_or_else(|| {
            Error::new("the matrix of a time step is singular to working precision")
                .with_help("look for degenerate cells with `dgvem mesh`, and for extreme values of T, dt or nu")
        })
    }

    /// Replaces the right-hand side, given on the free unknowns, by the solution.
    pub(crate) fn solve(&self, values: &mut [T]) {
        let factor = Triangular::<T> { order: self.order, packs: self.packs.values(), starts: &self.starts };
        Phase::Solves.time(|| factor.solve(values));
    }

    /// The number of packs that are stored.
    #[cfg(test)]
    pub(super) fn stored(&self) -> usize {
        self.packs.values().len()
    }

    /// Factors the matrix that has `block` on each cell, a function of the blocks of `sources` there.
    /// `None` if a pivot fails.
    pub(super) fn of_blocks(order: &'a Dissection, sources: &[&Blocks], block: CellBlock<'_, T>) -> Option<Self> {
        assert!(order.granule.is_multiple_of(T::LANES));
        Phase::Factorisations.time(|| Self::factor(order, &repeats::originals(order, sources), block))
    }

    fn factor(order: &'a Dissection, originals: &[usize], block: CellBlock<'_, T>) -> Option<Self> {
        let own_packs = |front: &Front| if originals[front.index] == front.index { front.packs(T::LANES) } else { 0 };

        let (mut starts, mut length) = (Vec::with_capacity(originals.len()), 0);
        for (front, &original) in order.fronts.iter().zip(originals) {
            starts.push(if original == front.index { length } else { starts[original] });
            length += own_packs(front);
        }
        let mut packs = Zeroed::lasting(length);
        let mut rest = packs.values_mut();
        let mut factors: Vec<_> =
            order.fronts.iter().filter_map(|front| rest.split_off_mut(..own_packs(front))).collect();

        let kept = order.fronts.iter().map(|_| None).collect();
        let mut work = Factorisation { order, block, originals, kept };
        work.factor_repeated(&mut factors)?;
        work.factor_part(order.root(), &mut factors)?;
        Some(Self { order, packs, starts })
    }
}

/// A factorisation under way. Its methods write into `factors`, which has a place for each front, and give `None` if
/// a pivot fails.
struct Factorisation<'a, T: Scalar> {
    order: &'a Dissection,
    block: CellBlock<'a, T>,
    originals: &'a [usize],
    /// The Schur complements that several parts need.
    kept: Vec<Option<FrontalMatrix<T>>>,
}

impl<T: Scalar> Factorisation<'_, T> {
    /// Factors the fronts that occur more than once. Those that a front which does not is made of stay in `kept`.
    fn factor_repeated(&mut self, factors: &mut [&mut [T::Pack]]) -> Option<()> {
        let (fronts, originals) = (&self.order.fronts, self.originals);
        let mut is_repeated = vec![false; fronts.len()];
        for (index, &original) in originals.iter().enumerate() {
            is_repeated[original] |= original != index;
        }
        let halves = |front: &Front| front.halves.into_iter().flatten().map(|half| originals[half]);
        let mut users = vec![0; fronts.len()];
        for front in fronts.iter().filter(|front| originals[front.index] == front.index) {
            halves(front).for_each(|half| users[half] += 1);
        }

        for front in fronts.iter().filter(|front| is_repeated[front.index]) {
            self.kept[front.index] = Some(self.factor_part(front, &mut factors[..=front.index])?);
            for half in halves(front) {
                users[half] -= 1;
                if users[half] == 0 {
                    self.kept[half] = None;
                }
            }
        }
        Some(())
    }

    /// Factors a part's front, after those below it that are not kept. Their places are the last of `factors`.
    fn factor_part(&self, front: &Front, factors: &mut [&mut [T::Pack]]) -> Option<FrontalMatrix<T>> {
        let (own, below) = factors.split_last_mut()?;
        let mut matrix = match self.order.halves(front) {
            Some([left, right]) => {
                let (on_left, on_right) = below.split_at_mut(below.len() - (right.index - left.index));
                let mut first = || self.kept(left).is_none().then(|| self.factor_part(left, on_left));
                let mut second = || self.kept(right).is_none().then(|| self.factor_part(right, on_right));
                let (first, second) = if front.is_large() { rayon::join(first, second) } else { (first(), second()) };
                let mut matrix = FrontalMatrix::zeros(front.size);
                for (half, fresh) in [(left, first.flatten()), (right, second.flatten())] {
                    matrix.add_complement(fresh.as_ref().or(self.kept(half))?, self.order.in_parent(half));
                }
                matrix
            }
            None => self.sum_of_cells(front),
        };
        matrix.eliminate(front.pivots)?;
        matrix.write_factor(front.pivots, own);
        Some(matrix)
    }

    fn kept(&self, front: &Front) -> Option<&FrontalMatrix<T>> {
        self.kept[self.originals[front.index]].as_ref()
    }

    fn sum_of_cells(&self, front: &Front) -> FrontalMatrix<T> {
        let mut sum = FrontalMatrix::zeros(front.size);
        for leaf in self.order.cells(front) {
            sum.add_block(&(self.block)(leaf.cell), &leaf.rows);
        }
        sum
    }
}

pub(super) fn blocks_of<'a, T>(terms: &[(T, &'a CellMatrix)]) -> Vec<&'a Blocks> {
    terms.iter().map(|(_, matrix)| &matrix.blocks).collect()
}

/// A cell's block of Σ cᵢKᵢ.
pub(super) fn combined_block<T: Scalar + Mul<f64, Output = T>>(terms: &[(T, &CellMatrix)], cell: usize) -> Vec<T> {
    let mut block = vec![T::zeroed(); terms[0].1.blocks.entries(cell).len()];
    for &(coefficient, matrix) in terms {
        for (sum, &entry) in block.iter_mut().zip(matrix.blocks.entries(cell)) {
            *sum = *sum + coefficient * entry;
        }
    }
    block
}
