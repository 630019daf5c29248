//! Kernels on real vectors. They use vector instructions when inlined into work that [`simd::dispatch`] runs.

use pulp::{Simd, WithSimd};

use crate::simd;

/// target −= factor · source.
#[inline(always)]
pub(crate) fn subtract_multiple<S: Simd>(simd: S, target: &mut [f64], factor: f64, source: &[f64]) {
    let (source, source_tail) = S::as_simd_f64s(&source[..target.len()]);
    let (target, target_tail) = S::as_mut_simd_f64s(target);
    let negated = simd.splat_f64s(-factor);
    for (target, source) in target.iter_mut().zip(source) {
        *target = simd.mul_add_e_f64s(*source, negated, *target);
    }
    for (target, source) in target_tail.iter_mut().zip(source_tail) {
        *target -= factor * source;
    }
}

/// Σ aᵢbᵢ over the length of `a`.
#[inline(always)]
pub(crate) fn dot<S: Simd>(simd: S, a: &[f64], b: &[f64]) -> f64 {
    let (b, b_tail) = S::as_simd_f64s(&b[..a.len()]);
    let (a, a_tail) = S::as_simd_f64s(a);
    let mut tail = 0.0;
    for (a, b) in a_tail.iter().zip(b_tail) {
        tail += a * b;
    }
    let mut sums = simd.splat_f64s(0.0);
    for (a, b) in a.iter().zip(b).rev() {
        sums = simd.mul_add_e_f64s(*a, *b, sums);
    }
    simd.reduce_sum_f64s(sums) + tail
}

/// Adds `factor` times the dot product of each column of `a` with that of `b` to its entry of `sums`.
pub(crate) fn add_column_dots(sums: &mut [f64], factor: f64, a: &[f64], b: &[f64]) {
    simd::dispatch(ColumnDots { sums, factor, a, b });
}

struct ColumnDots<'a> {
    sums: &'a mut [f64],
    factor: f64,
    a: &'a [f64],
    b: &'a [f64],
}

impl WithSimd for ColumnDots<'_> {
    type Output = ();

    #[inline(always)]
    fn with_simd<S: Simd>(self, simd: S) {
        let rows = self.a.len() / self.sums.len();
        for (sum, (a, b)) in self.sums.iter_mut().zip(self.a.chunks_exact(rows).zip(self.b.chunks_exact(rows))) {
            *sum += self.factor * dot(simd, a, b);
        }
    }
}
