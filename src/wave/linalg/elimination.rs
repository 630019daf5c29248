//! Cholesky's algorithm on a dense matrix of tiles, without conjugation:
//!
//! ```text
//! Lⱼⱼ Lⱼⱼᵀ = Aⱼⱼ − Σₖ Lⱼₖ Lⱼₖᵀ        Lᵢⱼ = (Aᵢⱼ − Σₖ Lᵢₖ Lⱼₖᵀ) Lⱼⱼ⁻ᵀ
//! ```
//!
//! A diagonal tile is left holding Lⱼⱼ⁻¹. The sums are taken one panel of columns at a time, so that they run in cache.

use pulp::bytemuck::Zeroable;
use pulp::{Simd, WithSimd};
use rayon::prelude::*;

use super::pack::Pack;
use super::scalar::{MOST_LANES, Scalar};
use crate::simd;

/// The most columns in a panel. One row of its tiles fits in the first cache.
const PANEL: usize = 128;
/// Rows of tiles in a task. Their share of a panel fits in the second cache.
const BAND: usize = 32;

/// A row of tiles, or a stretch of one.
type Row<'a, T> = &'a mut [<T as Scalar>::Pack];
type Prepared<T> = <<T as Scalar>::Pack as Pack>::Prepared;

/// Eliminates the first `columns` of tiles from a lower triangle, and leaves the Schur complement.
/// `None` if a pivot fails.
pub(super) fn eliminate<T: Scalar>(mut rows: &mut [Row<'_, T>], mut columns: usize) -> Option<()> {
    while columns > 0 {
        let panels_left = columns.div_ceil(PANEL / T::LANES);
        let width = columns.div_ceil(panels_left);
        let (triangle, below) = rows.split_at_mut(width);
        simd::dispatch_lanes(FactorTriangle::<T> { triangle })?;
        let mut panel: Vec<Row<'_, T>> = Vec::with_capacity(below.len());
        panel.extend(below.iter_mut().filter_map(|row| row.split_off_mut(..width * T::LANES)));
        in_bands(&mut panel, &|_, band| simd::dispatch_lanes(SolveBand::<T> { band, triangle }));
        in_bands(below, &|first, band| simd::dispatch_lanes(UpdateBand::<T> { band, first, panel: &panel }));
        (rows, columns) = (below, columns - width);
    }
    Some(())
}

/// Does `work` on each band of rows, given with the index of its first. Large matrices are shared among threads.
fn in_bands<R: Send>(rows: &mut [R], work: &(dyn Fn(usize, &mut [R]) + Sync)) {
    let is_large = rows.len() > 2 * BAND;
    let work = |(index, band): (usize, &mut [R])| work(index * BAND, band);
    if is_large {
        rows.par_chunks_mut(BAND).enumerate().with_max_len(1).for_each(work);
    } else {
        rows.chunks_mut(BAND).enumerate().for_each(work);
    }
}

/// Factors the triangle at the top of a panel.
struct FactorTriangle<'a, 'b, T: Scalar> {
    triangle: &'a mut [Row<'b, T>],
}

impl<T: Scalar> WithSimd for FactorTriangle<'_, '_, T> {
    type Output = Option<()>;

    #[inline(always)]
    fn with_simd<S: Simd>(self, simd: S) -> Option<()> {
        let mut right = vec![Prepared::<T>::zeroed(); self.triangle.len() * T::LANES];
        for j in 0..self.triangle.len() {
            let (row, below) = self.triangle[j..].split_first_mut()?;
            let (finished, diagonal) = row.split_at_mut(j * T::LANES);
            prepare::<T, S>(simd, finished, &mut right);
            subtract_products::<T, S>(simd, diagonal, finished, &right);
            invert_factor::<T>(diagonal)?;
            prepare::<T, S>(simd, diagonal, &mut right[finished.len()..]);
            solve_column::<T, S>(simd, below, &right[..row.len()]);
        }
        Some(())
    }
}

/// Finds the Lᵢⱼ of some rows under a panel's triangle.
struct SolveBand<'a, 'b, 'c, T: Scalar> {
    band: &'a mut [Row<'b, T>],
    triangle: &'a [Row<'c, T>],
}

impl<T: Scalar> WithSimd for SolveBand<'_, '_, '_, T> {
    type Output = ();

    #[inline(always)]
    fn with_simd<S: Simd>(self, simd: S) {
        let mut right = vec![Prepared::<T>::zeroed(); self.triangle.len() * T::LANES];
        for row in self.triangle {
            prepare::<T, S>(simd, row, &mut right);
            solve_column::<T, S>(simd, self.band, &right[..row.len()]);
        }
    }
}

/// Takes a finished panel out of what lies to its right, in the rows from `first` on.
struct UpdateBand<'a, 'b, 'c, T: Scalar> {
    band: &'a mut [Row<'b, T>],
    first: usize,
    panel: &'a [Row<'c, T>],
}

impl<T: Scalar> WithSimd for UpdateBand<'_, '_, '_, T> {
    type Output = ();

    #[inline(always)]
    fn with_simd<S: Simd>(self, simd: S) {
        let Self { band, first, panel } = self;
        let mut right = vec![Prepared::<T>::zeroed(); panel[0].len()];
        for j in 0..first + band.len() {
            prepare::<T, S>(simd, panel[j], &mut right);
            let above_diagonal = j.saturating_sub(first);
            for (row, left) in band[above_diagonal..].iter_mut().zip(&panel[first + above_diagonal..]) {
                let target = &mut row[j * T::LANES..][..T::LANES];
                simd::prefetch(target, 0);
                subtract_products::<T, S>(simd, target, left, &right);
            }
        }
    }
}

/// Finds Lᵢⱼ in each of the rows. `right` is row j of L, which ends with Lⱼⱼ⁻¹.
#[inline(always)]
fn solve_column<T: Scalar, S: Simd>(simd: S, rows: &mut [Row<'_, T>], right: &[Prepared<T>]) {
    let (right, inverse) = right.split_at(right.len() - T::LANES);
    for row in rows {
        let (finished, open) = row.split_at_mut(right.len());
        let tile = &mut open[..T::LANES];
        if !finished.is_empty() {
            subtract_products::<T, S>(simd, tile, finished, right);
        }
        // Lⱼⱼ⁻¹ is triangular, so the last columns can be replaced first.
        for group in (0..T::LANES / 4).rev() {
            let columns = Pack::products(simd, &tile[..4 * group + 4], inverse, 4 * group);
            for j in 0..4 {
                tile[4 * group + j] = T::without_dust(simd, columns[j]);
            }
        }
    }
}

/// tile −= left · rightᵀ.
#[inline(always)]
fn subtract_products<T: Scalar, S: Simd>(simd: S, tile: &mut [T::Pack], left: &[T::Pack], right: &[Prepared<T>]) {
    for (group, columns) in tile[..T::LANES].as_chunks_mut::<4>().0.iter_mut().enumerate() {
        let products = Pack::products(simd, left, right, 4 * group);
        for j in 0..4 {
            columns[j] = columns[j].less(simd, products[j]);
        }
    }
}

#[inline(always)]
fn prepare<T: Scalar, S: Simd>(simd: S, packs: &[T::Pack], right: &mut [Prepared<T>]) {
    for (prepared, pack) in right.iter_mut().zip(packs) {
        *prepared = pack.prepared(simd);
    }
}

/// Replaces the tile by L⁻¹, where L Lᵀ is the symmetric matrix in its lower triangle.
#[inline(always)]
fn invert_factor<T: Scalar>(tile: &mut [T::Pack]) -> Option<()> {
    // Its diagonal holds the reciprocals.
    let mut l = [[T::zeroed(); MOST_LANES]; MOST_LANES];
    for i in 0..T::LANES {
        for j in 0..i + 1 {
            let rest = (0..j).fold(T::get(&tile[j], i), |rest, k| rest - l[i][k] * l[j][k]);
            l[i][j] = if j < i { rest * l[j][j] } else { rest.inverse_root()? };
        }
    }
    for (j, column) in tile[..T::LANES].iter_mut().enumerate() {
        *column = T::Pack::zeroed();
        T::set(column, j, T::ONE);
        for (i, row) in l[..T::LANES].iter().enumerate().skip(j) {
            let rest = (j..i).fold(T::get(column, i), |rest, k| rest - row[k] * T::get(column, k));
            T::set(column, i, rest * row[i]);
        }
    }
    Some(())
}
