//! The multifrontal factorisation Σ cᵢKᵢ = L Lᵀ of real or complex *symmetric* matrices, without pivoting.
//!
//! For A + λM it exists when λ > 0 or Im λ ≠ 0: a rotation of the complex plane then makes the real part
//! positive definite. The halves of a part are independent, so they run in parallel, with the same result on any threads.

use pulp::bytemuck::{cast_slice, cast_slice_mut};

use super::front::{self, Substitution};
use super::{CellMatrix, Dissection, Scalar};
use crate::error::{Error, Result};
use crate::simd;
use crate::timing::Phase;

/// Parts with fewer entries than this stay on one thread.
const PARALLEL_ENTRIES: usize = 20_000;

pub(crate) struct Cholesky<'a, T> {
    order: &'a Dissection,
    /// The fronts' factors, each after those of its halves.
    entries: Zeroed<T>,
}

impl<'a, T: Scalar> Cholesky<'a, T> {
    /// Factors the sum of the terms on the free unknowns.
    pub(crate) fn new(order: &'a Dissection, terms: &[(T, &CellMatrix)]) -> Result<Self> {
        Phase::Factorisations.time(|| {
            let mut entries = Zeroed::new(order.all_entries);
            factor(order, terms, entries.values_mut()).ok_or_else(|| {
                Error::new("the matrix of a time step is singular to working precision")
                    .with_help("look for degenerate cells with `dgvem mesh`, and for extreme values of T, dt or nu")
            })?;
            Ok(Self { order, entries })
        })
    }

    /// Replaces the right-hand side, given on the free unknowns, by the solution.
    pub(crate) fn solve(&self, values: &mut [T]) {
        Phase::Solves.time(|| {
            let mut ordered = vec![T::from(0.0); self.order.all_pivots];
            forward(self.order, self.entries.values(), values, &mut ordered);
            backward(self.order, self.entries.values(), &[], &mut ordered);
            restore_order(self.order, &mut ordered.into_iter(), values);
        });
    }
}

/// Zeros held as reals, for which the system supplies pages only once they are touched.
struct Zeroed<T>(Vec<f64>, std::marker::PhantomData<T>);

impl<T: Scalar> Zeroed<T> {
    fn new(length: usize) -> Self {
        Self(vec![0.0; length * size_of::<T>() / size_of::<f64>()], std::marker::PhantomData)
    }

    fn values(&self) -> &[T] {
        cast_slice(&self.0)
    }

    fn values_mut(&mut self) -> &mut [T] {
        cast_slice_mut(&mut self.0)
    }
}

fn both<R: Send>(part: &Dissection, left: impl FnOnce() -> R + Send, right: impl FnOnce() -> R + Send) -> [R; 2] {
    if part.all_entries > PARALLEL_ENTRIES { rayon::join(left, right).into() } else { [left(), right()] }
}

/// Returns the part's front, whose trailing block is its Schur complement.
fn factor<T: Scalar>(part: &Dissection, terms: &[(T, &CellMatrix)], entries: &mut [T]) -> Option<Zeroed<T>> {
    let (below, own) = entries.split_at_mut(entries.len() - part.entries());
    let finished = part.halves.as_deref().map(|[left, right]| {
        let (left_entries, right_entries) = below.split_at_mut(left.all_entries);
        [left, right].into_iter().zip(both(
            part,
            || factor(left, terms, left_entries),
            || factor(right, terms, right_entries),
        ))
    });
    let size = part.size();
    let mut storage = Zeroed::<T>::new(size * size);
    let front = storage.values_mut();
    for (half, half_front) in finished.into_iter().flatten() {
        let (half_front, skipped) = (half_front?, half.pivots.len());
        for (j, &column) in half.in_parent.iter().enumerate() {
            let source = &half_front.values()[(skipped + j) * (half.size() + 1)..];
            let target = &mut front[column as usize * size..][..size];
            half.in_parent[j..].iter().zip(source).for_each(|(&row, &value)| target[row as usize] += value);
        }
    }
    for (cell, rows) in &part.cells {
        for &(coefficient, matrix) in terms {
            let block = &matrix.blocks[*cell];
            for &(j, column) in rows {
                let source = &block.as_slice()[j as usize * block.nrows()..];
                let target = &mut front[column as usize * size..][..size];
                rows.iter().for_each(|&(i, row)| target[row as usize] += coefficient.scaled(source[i as usize]));
            }
        }
    }
    front::factor(front, size, part.pivots.len(), own).map(|()| storage)
}

/// Solves L y = b for the part's pivots, and returns the front's values, whose tail goes to the parent.
fn forward<T: Scalar>(part: &Dissection, entries: &[T], b: &[T], y: &mut [T]) -> Vec<T> {
    let pivots = part.pivots.len();
    let (below, packed) = entries.split_at(entries.len() - part.entries());
    let (y_below, y_own) = y.split_at_mut(y.len() - pivots);
    let mut values = Vec::with_capacity(part.size());
    values.extend(part.pivots.iter().map(|&dof| b[dof as usize]));
    values.resize(part.size(), T::from(0.0));
    if let Some([left, right]) = part.halves.as_deref() {
        let (entries, y) = (below.split_at(left.all_entries), y_below.split_at_mut(left.all_pivots));
        let passed = both(part, || forward(left, entries.0, b, y.0), || forward(right, entries.1, b, y.1));
        for (half, passed) in [left, right].into_iter().zip(passed) {
            half.in_parent
                .iter()
                .zip(&passed[half.pivots.len()..])
                .for_each(|(&row, &value)| values[row as usize] += value);
        }
    }
    simd::dispatch(Substitution { packed, pivots, values: &mut values, forward: true });
    y_own.copy_from_slice(&values[..pivots]);
    values
}

/// Solves Lᵀ x = y in place, given the solution on the parent's front.
fn backward<T: Scalar>(part: &Dissection, entries: &[T], parent: &[T], y: &mut [T]) {
    let pivots = part.pivots.len();
    let (below, packed) = entries.split_at(entries.len() - part.entries());
    let (y_below, y_own) = y.split_at_mut(y.len() - pivots);
    let mut values = Vec::with_capacity(part.size());
    values.extend_from_slice(y_own);
    values.extend(part.in_parent.iter().map(|&row| parent[row as usize]));
    simd::dispatch(Substitution { packed, pivots, values: &mut values, forward: false });
    y_own.copy_from_slice(&values[..pivots]);
    if let Some([left, right]) = part.halves.as_deref() {
        let (entries, y) = (below.split_at(left.all_entries), y_below.split_at_mut(left.all_pivots));
        // The right half lies next in memory.
        both(part, || backward(right, entries.1, &values, y.1), || backward(left, entries.0, &values, y.0));
    }
}

fn restore_order<T>(part: &Dissection, ordered: &mut impl Iterator<Item = T>, values: &mut [T]) {
    part.halves.as_deref().into_iter().flatten().for_each(|half| restore_order(half, ordered, values));
    part.pivots.iter().zip(ordered).for_each(|(&dof, value)| values[dof as usize] = value);
}
