//! The dense work on one front: its partial factorisation L Lᵀ, and the substitutions with L.
//!
//! A front is a square column-major array of which the lower triangle counts. Its factor is packed as the columns
//! of the pivots' triangle, with the diagonal inverted, followed by the columns of the rectangle under it.

use std::ops::Range;

use faer::{MatMut, MatRef};
use pulp::{Simd, WithSimd};
use rayon::prelude::*;

use super::Scalar;
use super::dense::subtract_lower;
use crate::simd;

/// Up to this many columns are eliminated one by one, without matrix products.
const NARROW_PANEL: usize = 8;
/// Updates with more multiplications than this are shared among threads.
const PARALLEL_WORK: usize = 1 << 22;

/// Eliminates the first `pivots` unknowns, and leaves the Schur complement in place. `None` if a pivot fails.
pub(super) fn factor<T: Scalar>(front: &mut [T], size: usize, pivots: usize, packed: &mut [T]) -> Option<()> {
    if pivots == 0 {
        return Some(());
    }
    eliminate(front, size, 0..pivots)?;
    update(front, size, 0..pivots, pivots..size);
    let columns = || front.chunks_exact(size).take(pivots);
    let triangle = columns().enumerate().map(|(j, column)| &column[j..pivots]);
    let mut start = 0;
    for piece in triangle.chain(columns().map(|column| &column[pivots..])) {
        packed[start..][..piece.len()].copy_from_slice(piece);
        start += piece.len();
    }
    Some(())
}

fn eliminate<T: Scalar>(front: &mut [T], size: usize, columns: Range<usize>) -> Option<()> {
    if columns.len() <= NARROW_PANEL {
        return simd::dispatch(Panel { front, size, columns });
    }
    let middle = columns.start + columns.len() / 2;
    eliminate(front, size, columns.start..middle)?;
    update(front, size, columns.start..middle, middle..columns.end);
    eliminate(front, size, middle..columns.end)
}

/// Takes the finished columns `sources` out of the columns `targets`.
fn update<T: Scalar>(front: &mut [T], size: usize, sources: Range<usize>, targets: Range<usize>) {
    let (finished, open) = front.split_at_mut(targets.start * size);
    let factor =
        MatRef::from_column_major_slice(&finished[sources.start * size..sources.end * size], size, sources.len());
    let strip = |first: usize, strip: &mut [T]| {
        let columns = strip.len() / size;
        let target = MatMut::from_column_major_slice_mut(strip, size, columns);
        subtract_lower(target.subrows_mut(first, size - first), factor.subrows(first, size - first));
    };
    let open = &mut open[..targets.len() * size];
    if size * sources.len() * targets.len() > PARALLEL_WORK {
        let width = (size / 8).next_multiple_of(48).min(240);
        open.par_chunks_mut(width * size)
            .enumerate()
            .for_each(|(index, columns)| strip(targets.start + index * width, columns));
    } else if !open.is_empty() {
        strip(targets.start, open);
    }
}

struct Panel<'a, T> {
    front: &'a mut [T],
    size: usize,
    columns: Range<usize>,
}

impl<T: Scalar> WithSimd for Panel<'_, T> {
    type Output = Option<()>;

    #[inline(always)]
    fn with_simd<S: Simd>(self, simd: S) -> Option<()> {
        let Self { front, size, columns } = self;
        for j in columns.clone() {
            let (finished, open) = front.split_at_mut(j * size);
            let column = &mut open[j..size];
            for earlier in finished[columns.start * size..].chunks_exact(size) {
                T::subtract_multiple(simd, column, earlier[j], &earlier[j..]);
            }
            let scale = column[0].inverse_root()?;
            for entry in &mut column[1..] {
                *entry *= scale;
            }
            column[0] = scale;
        }
        Some(())
    }
}

/// A substitution on one front's `values`: forward with L, or backward with Lᵀ.
pub(super) struct Substitution<'a, T> {
    pub packed: &'a [T],
    pub pivots: usize,
    pub values: &'a mut [T],
    pub forward: bool,
}

impl<T: Scalar> WithSimd for Substitution<'_, T> {
    type Output = ();

    #[inline(always)]
    fn with_simd<S: Simd>(self, simd: S) {
        let Self { packed, pivots, values, forward } = self;
        let (own, rest) = values.split_at_mut(pivots);
        let (mut triangle, rectangle) = packed.split_at(pivots * (pivots + 1) / 2);
        let rows = rest.len();
        let mut column;
        if forward {
            for j in 0..pivots {
                (column, triangle) = triangle.split_at(pivots - j);
                let value = own[j] * column[0];
                own[j] = value;
                T::subtract_multiple(simd, &mut own[j + 1..], value, &column[1..]);
            }
            for (j, &value) in own.iter().enumerate() {
                T::subtract_multiple(simd, rest, value, &rectangle[j * rows..]);
            }
        } else {
            // Memory is read straight down, which the processor can foresee.
            for (j, value) in own.iter_mut().enumerate().rev() {
                *value -= T::dot(simd, rest, &rectangle[j * rows..]);
            }
            for j in (0..pivots).rev() {
                (triangle, column) = triangle.split_at(triangle.len() - (pivots - j));
                own[j] = (own[j] - T::dot(simd, &column[1..], &own[j + 1..])) * column[0];
            }
        }
    }
}
