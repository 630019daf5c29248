//! Real and complex numbers, with the two vector kernels that triangular solves are made of.

use std::ops::{Add, AddAssign, Mul, MulAssign, Sub, SubAssign};

use pulp::Simd;
use pulp::bytemuck::Pod;

pub(crate) type Complex = nalgebra::Complex<f64>;

pub(crate) trait Scalar:
    faer::traits::ComplexField
    + Pod
    + From<f64>
    + Add<Output = Self>
    + Sub<Output = Self>
    + Mul<Output = Self>
    + AddAssign
    + SubAssign
    + MulAssign
{
    fn scaled(self, factor: f64) -> Self;
    /// 1/√self, if it is finite and not zero.
    fn inverse_root(self) -> Option<Self>;
    /// target −= factor · source.
    fn subtract_multiple<S: Simd>(simd: S, target: &mut [Self], factor: Self, source: &[Self]);
    /// Σ aᵢbᵢ, without conjugation.
    fn dot<S: Simd>(simd: S, a: &[Self], b: &[Self]) -> Self;
}

macro_rules! scalar {
    ($type:ty, $root:path, $split:ident, $split_mut:ident, $splat:ident, $multiply_add:ident, $sum:ident) => {
        impl Scalar for $type {
            #[inline(always)]
            fn scaled(self, factor: f64) -> Self {
                self * factor
            }

            #[inline(always)]
            fn inverse_root(self) -> Option<Self> {
                let root = Self::from(1.0) / $root(self);
                (root.is_finite() && root != Self::from(0.0)).then_some(root)
            }

            #[inline(always)]
            fn subtract_multiple<S: Simd>(simd: S, target: &mut [Self], factor: Self, source: &[Self]) {
                let (source, source_tail) = S::$split(&source[..target.len()]);
                let (target, target_tail) = S::$split_mut(target);
                let negated = simd.$splat(-factor);
                for (target, source) in target.iter_mut().zip(source) {
                    *target = simd.$multiply_add(*source, negated, *target);
                }
                for (target, source) in target_tail.iter_mut().zip(source_tail) {
                    *target -= factor * source;
                }
            }

            #[inline(always)]
            fn dot<S: Simd>(simd: S, a: &[Self], b: &[Self]) -> Self {
                let ((b, b_tail), (a, a_tail)) = (S::$split(&b[..a.len()]), S::$split(a));
                let mut tail = Self::from(0.0);
                for (a, b) in a_tail.iter().zip(b_tail) {
                    tail += a * b;
                }
                let mut sums = simd.$splat(Self::from(0.0));
                for (a, b) in a.iter().zip(b).rev() {
                    sums = simd.$multiply_add(*a, *b, sums);
                }
                simd.$sum(sums) + tail
            }
        }
    };
}

scalar!(f64, f64::sqrt, as_simd_f64s, as_mut_simd_f64s, splat_f64s, mul_add_e_f64s, reduce_sum_f64s);
scalar!(Complex, complex_root, as_simd_c64s, as_mut_simd_c64s, splat_c64s, mul_add_e_c64s, reduce_sum_c64s);

/// A square root whose two parts are both accurate, however small one of them is.
fn complex_root(z: Complex) -> Complex {
    let large = ((z.norm_sqr().sqrt() + z.re.abs()) / 2.0).sqrt();
    let small = z.im / (2.0 * large);
    if z.re >= 0.0 { Complex::new(large, small) } else { Complex::new(small, large) }
}

/// Adds `factor` times the dot product of each column of `a` with that of `b` to its entry of `sums`.
pub(crate) fn add_column_dots(sums: &mut [f64], factor: f64, a: &[f64], b: &[f64]) {
    crate::simd::dispatch(ColumnDots { sums, factor, a, b });
}

struct ColumnDots<'a> {
    sums: &'a mut [f64],
    factor: f64,
    a: &'a [f64],
    b: &'a [f64],
}

impl pulp::WithSimd for ColumnDots<'_> {
    type Output = ();

    #[inline(always)]
    fn with_simd<S: Simd>(self, simd: S) {
        let rows = self.a.len() / self.sums.len();
        for (sum, (a, b)) in self.sums.iter_mut().zip(self.a.chunks_exact(rows).zip(self.b.chunks_exact(rows))) {
            *sum += self.factor * f64::dot(simd, a, b);
        }
    }
}
