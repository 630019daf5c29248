//! Real products with a short inner dimension and a short side, as those on a cell are.
//! Libraries spend longer preparing these than computing them.

use faer::{ContiguousFwd, MatMut, MatRef};
use pulp::{Simd, WithSimd};

use super::Update;
use crate::simd;

const LONGEST_INNER: usize = 160;
const LONGEST_SHORT_SIDE: usize = 48;

/// Does the product and returns `true`, if it is of this kind.
#[inline(always)]
pub(super) fn multiply(target: MatMut<'_, f64>, update: Update, left: MatRef<'_, f64>, right: MatRef<'_, f64>) -> bool {
    assert!((left.nrows(), left.ncols(), right.ncols()) == (target.nrows(), right.nrows(), target.ncols()));
    let is_thin = left.ncols() <= LONGEST_INNER && target.nrows().min(target.ncols()) <= LONGEST_SHORT_SIDE;
    let Some(target) = target.try_as_col_major_mut().filter(|_| is_thin) else { return false };
    match left.try_as_col_major() {
        Some(left) => simd::dispatch_within(left.nrows(), Product { target, update, left, right }),
        None => multiply_by_copy(target.as_dyn_stride_mut(), update, left, right),
    }
    true
}

#[inline(never)]
fn multiply_by_copy(target: MatMut<'_, f64>, update: Update, left: MatRef<'_, f64>, right: MatRef<'_, f64>) {
    let mut copy = Vec::with_capacity(left.nrows() * left.ncols());
    (0..left.ncols()).for_each(|j| copy.extend((0..left.nrows()).map(|i| left[(i, j)])));
    multiply(target, update, MatRef::from_column_major_slice(&copy, left.nrows(), left.ncols()), right);
}

struct Product<'a> {
    target: MatMut<'a, f64, usize, usize, ContiguousFwd>,
    update: Update,
    left: MatRef<'a, f64, usize, usize, ContiguousFwd>,
    right: MatRef<'a, f64>,
}

impl WithSimd for Product<'_> {
    type Output = ();

    /// Strips of up to three vectors. The last vector is moved up to fit, so it must share a strip with the one that it overlaps.
    #[inline(always)]
    fn with_simd<S: Simd>(mut self, simd: S) {
        let (vectors, mut first) = (self.left.nrows().div_ceil(S::F64_LANES), 0);
        while first < vectors {
            first += match vectors - first {
                1 => self.strip::<S, 1>(simd, first),
                2 | 4 => self.strip::<S, 2>(simd, first),
                _ => self.strip::<S, 3>(simd, first),
            };
        }
    }
}

impl Product<'_> {
    #[inline(always)]
    fn strip<S: Simd, const VECTORS: usize>(&mut self, simd: S, first: usize) -> usize {
        let mut tops = [0; VECTORS];
        for (vector, top) in tops.iter_mut().enumerate() {
            *top = ((first + vector) * S::F64_LANES).min(self.left.nrows() - S::F64_LANES);
        }
        let columns = self.right.ncols();
        for column in 0..columns / 4 {
            self.tile::<S, VECTORS, 4>(simd, tops, 4 * column);
        }
        if columns % 4 >= 2 {
            self.tile::<S, VECTORS, 2>(simd, tops, columns / 4 * 4);
        }
        if columns % 2 == 1 {
            self.tile::<S, VECTORS, 1>(simd, tops, columns - 1);
        }
        VECTORS
    }

    #[inline(always)]
    fn tile<S: Simd, const VECTORS: usize, const COLUMNS: usize>(
        &mut self,
        simd: S,
        tops: [usize; VECTORS],
        first: usize,
    ) {
        let right = self.right.subcols(first, COLUMNS);
        let mut sums = [[simd.splat_f64s(0.0); VECTORS]; COLUMNS];
        for inner in 0..self.left.ncols().min(right.nrows()) {
            let entries = load(simd, self.left.col(inner).as_slice(), tops);
            for (j, sums) in sums.iter_mut().enumerate() {
                let factor = simd.splat_f64s(right[(inner, j)]);
                for (sum, entries) in sums.iter_mut().zip(entries) {
                    *sum = simd.mul_add_e_f64s(entries, factor, *sum);
                }
            }
        }
        for (j, sums) in sums.into_iter().enumerate() {
            let column = self.target.as_mut().col_mut(first + j).as_slice_mut();
            let old = load(simd, column, tops);
            for vector in 0..VECTORS {
                S::as_mut_simd_f64s(&mut column[tops[vector]..][..S::F64_LANES]).0[0] = match self.update {
                    Update::Replace => sums[vector],
                    Update::Add => simd.add_f64s(old[vector], sums[vector]),
                    Update::Subtract => simd.sub_f64s(old[vector], sums[vector]),
                };
            }
        }
    }
}

#[inline(always)]
fn load<S: Simd, const VECTORS: usize>(simd: S, column: &[f64], tops: [usize; VECTORS]) -> [S::f64s; VECTORS] {
    let mut vectors = [simd.splat_f64s(0.0); VECTORS];
    for vector in 0..VECTORS {
        vectors[vector] = S::as_simd_f64s(&column[tops[vector]..][..S::F64_LANES]).0[0];
    }
    vectors
}
