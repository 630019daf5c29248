//! The multifrontal factorisation Σ cᵢKᵢ = L Lᵀ of real or complex *symmetric* matrices, without pivoting.
//!
//! For A + λM it exists when λ > 0 or Im λ ≠ 0: a rotation of the complex plane then makes the real part
//! positive definite. The halves of a part are independent, so they run in parallel, with the same result on any threads.

use super::dissection::Front;
use super::front::{self, Substitution};
use super::zeroed::Zeroed;
use super::{CellMatrix, Dissection, Scalar};
use crate::error::{Error, Result};
use crate::simd;
use crate::timing::Phase;

/// Parts with fewer entries than this stay on one thread.
const PARALLEL_ENTRIES: usize = 60_000;

pub(crate) struct Cholesky<'a, T> {
    order: &'a Dissection,
    /// The fronts' factors, in their order.
    entries: Zeroed<T>,
}

impl<'a, T: Scalar> Cholesky<'a, T> {
    /// Factors the sum of the terms on the free unknowns.
    pub(crate) fn new(order: &'a Dissection, terms: &[(T, &CellMatrix)]) -> Result<Self> {
        Phase::Factorisations.time(|| {
            let mut entries = Zeroed::lasting(order.root().all_entries);
            factor(order, order.root(), terms, entries.values_mut()).ok_or_else(|| {
                Error::new("the matrix of a time step is singular to working precision")
                    .with_help("look for degenerate cells with `dgvem mesh`, and for extreme values of T, dt or nu")
            })?;
            Ok(Self { order, entries })
        })
    }

    /// Replaces the right-hand side, given on the free unknowns, by the solution.
    pub(crate) fn solve(&self, values: &mut [T]) {
        Phase::Solves.time(|| {
            let (order, root) = (self.order, self.order.root());
            let mut ordered: Vec<T> = order.pivots.iter().map(|&dof| values[dof as usize]).collect();
            forward(order, root, self.entries.values(), &mut ordered, &mut stack_for(root));
            backward(order, root, self.entries.values(), &[], &mut ordered, &mut stack_for(root));
            order.pivots.iter().zip(ordered).for_each(|(&dof, value)| values[dof as usize] = value);
        });
    }
}

fn stack_for<T: Scalar>(front: &Front) -> Vec<T> {
    vec![T::from(0.0); front.depth_in_rows]
}

/// Returns the dense front, whose trailing block is its Schur complement.
fn factor<T: Scalar>(
    order: &Dissection,
    part: &Front,
    terms: &[(T, &CellMatrix)],
    entries: &mut [T],
) -> Option<Zeroed<T>> {
    let (below, own) = entries.split_at_mut(entries.len() - part.entries());
    let finished = order.halves(part).map(|[left, right]| {
        let (left_entries, right_entries) = below.split_at_mut(left.all_entries);
        let (mut first, mut second) =
            (|| factor(order, left, terms, left_entries), || factor(order, right, terms, right_entries));
        let fronts = if part.all_entries > PARALLEL_ENTRIES { rayon::join(first, second) } else { (first(), second()) };
        [(left, fronts.0), (right, fronts.1)]
    });
    let size = part.size;
    let mut storage = Zeroed::<T>::new(size * size);
    let front = storage.values_mut();
    for (half, half_front) in finished.into_iter().flatten() {
        let (half_front, rows) = (half_front?, order.in_parent(half));
        for (j, &column) in rows.iter().enumerate() {
            let source = &half_front.values()[(half.pivots + j) * (half.size + 1)..];
            let target = &mut front[column as usize * size..][..size];
            rows[j..].iter().zip(source).for_each(|(&row, &value)| target[row as usize] += value);
        }
    }
    for (cell, rows) in order.cells(part) {
        let height = terms[0].1.pattern.cells[*cell].len();
        let mut block = vec![T::from(0.0); height * height];
        for &(coefficient, matrix) in terms {
            block
                .iter_mut()
                .zip(matrix.blocks.entries(*cell))
                .for_each(|(sum, &entry)| *sum += coefficient.scaled(entry));
        }
        for (index, &(j, column)) in rows.iter().enumerate() {
            let source = &block[j as usize * height..];
            for &(i, row) in &rows[index..] {
                front[row.min(column) as usize * size + row.max(column) as usize] += source[i as usize];
            }
        }
    }
    front::factor(front, size, part.pivots, own).map(|()| storage)
}

/// Solves L y = b in place on the part's pivots. Its front's values are left at the start of `stack`, for the parent.
fn forward<T: Scalar>(order: &Dissection, part: &Front, entries: &[T], y: &mut [T], stack: &mut [T]) {
    let (below, packed) = entries.split_at(entries.len() - part.entries());
    let (y_below, y_own) = y.split_at_mut(y.len() - part.pivots);
    let (values, stack) = stack.split_at_mut(part.size);
    values[..part.pivots].copy_from_slice(y_own);
    values[part.pivots..].fill(T::from(0.0));
    if let Some([left, right]) = order.halves(part) {
        let (entries, y) = (below.split_at(left.all_entries), y_below.split_at_mut(left.all_pivots));
        let mut receive = |half: &Front, stack: &[T]| {
            order
                .in_parent(half)
                .iter()
                .zip(&stack[half.pivots..])
                .for_each(|(&row, &value)| values[row as usize] += value);
        };
        if part.all_entries > PARALLEL_ENTRIES {
            let mut other = stack_for(right);
            rayon::join(
                || forward(order, left, entries.0, y.0, stack),
                || forward(order, right, entries.1, y.1, &mut other),
            );
            receive(left, stack);
            receive(right, &other);
        } else {
            for (half, entries, y) in [(left, entries.0, y.0), (right, entries.1, y.1)] {
                forward(order, half, entries, y, stack);
                receive(half, stack);
            }
        }
    }
    simd::dispatch(Substitution { packed, pivots: part.pivots, values, forward: true });
    y_own.copy_from_slice(&values[..part.pivots]);
}

/// Solves Lᵀ x = y in place, given the solution on the parent's front.
fn backward<T: Scalar>(order: &Dissection, part: &Front, entries: &[T], parent: &[T], y: &mut [T], stack: &mut [T]) {
    let (below, packed) = entries.split_at(entries.len() - part.entries());
    let (y_below, y_own) = y.split_at_mut(y.len() - part.pivots);
    let (values, stack) = stack.split_at_mut(part.size);
    values[..part.pivots].copy_from_slice(y_own);
    values[part.pivots..].iter_mut().zip(order.in_parent(part)).for_each(|(value, &row)| *value = parent[row as usize]);
    simd::dispatch(Substitution { packed, pivots: part.pivots, values, forward: false });
    y_own.copy_from_slice(&values[..part.pivots]);
    if let Some([left, right]) = order.halves(part) {
        let (entries, y, values) = (below.split_at(left.all_entries), y_below.split_at_mut(left.all_pivots), &*values);
        // The right half lies next in memory.
        if part.all_entries > PARALLEL_ENTRIES {
            rayon::join(
                || backward(order, right, entries.1, values, y.1, stack),
                || backward(order, left, entries.0, values, y.0, &mut stack_for(left)),
            );
        } else {
            backward(order, right, entries.1, values, y.1, stack);
            backward(order, left, entries.0, values, y.0, stack);
        }
    }
}
