//! As many reals as fill a vector register of AVX2, with arithmetic lane by lane.
//!
//! The layout of a factor is thus the same on every processor. The vectors of `S` must be no wider, so work on lanes
//! is run by [`crate::simd::dispatch_lanes`].

use pulp::Simd;
use pulp::bytemuck::Pod;

pub(crate) trait Lanes: Pod + Send + Sync {
    fn plus<S: Simd>(self, simd: S, other: Self) -> Self;
    fn minus<S: Simd>(self, simd: S, other: Self) -> Self;
    /// self + ab.
    fn plus_product<S: Simd>(self, simd: S, a: Self, b: Self) -> Self;
    /// self − ab.
    fn minus_product<S: Simd>(self, simd: S, a: Self, b: Self) -> Self;
    /// One lane's number in all lanes.
    fn spread(&self, lane: usize) -> Self;
}

macro_rules! lanes {
    ($type:ty, $view:ident, $view_mut:ident, $add:ident, $subtract:ident, $add_product:ident, $subtract_product:ident) => {
        impl Lanes for $type {
            #[inline(always)]
            fn plus<S: Simd>(mut self, simd: S, other: Self) -> Self {
                for (i, own) in S::$view_mut(&mut self).0.iter_mut().enumerate() {
                    *own = simd.$add(*own, S::$view(&other).0[i]);
                }
                self
            }

            #[inline(always)]
            fn minus<S: Simd>(mut self, simd: S, other: Self) -> Self {
                for (i, own) in S::$view_mut(&mut self).0.iter_mut().enumerate() {
                    *own = simd.$subtract(*own, S::$view(&other).0[i]);
                }
                self
            }

            #[inline(always)]
            fn plus_product<S: Simd>(mut self, simd: S, a: Self, b: Self) -> Self {
                for (i, own) in S::$view_mut(&mut self).0.iter_mut().enumerate() {
                    *own = simd.$add_product(S::$view(&a).0[i], S::$view(&b).0[i], *own);
                }
                self
            }

            #[inline(always)]
            fn minus_product<S: Simd>(mut self, simd: S, a: Self, b: Self) -> Self {
                for (i, own) in S::$view_mut(&mut self).0.iter_mut().enumerate() {
                    *own = simd.$subtract_product(S::$view(&a).0[i], S::$view(&b).0[i], *own);
                }
                self
            }

            #[inline(always)]
            fn spread(&self, lane: usize) -> Self {
                [self[lane]; _]
            }
        }
    };
}

lanes!([f64; 4], as_simd_f64s, as_mut_simd_f64s, add_f64s, sub_f64s, mul_add_e_f64s, negate_mul_add_e_f64s);
lanes!([f32; 8], as_simd_f32s, as_mut_simd_f32s, add_f32s, sub_f32s, mul_add_e_f32s, negate_mul_add_e_f32s);
