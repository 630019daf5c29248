//! The numbers that matrices are factored in: real, complex, and complex of single precision.

use std::ops::{Add, Mul, Sub};

use pulp::Simd;
use pulp::bytemuck::Pod;

use super::lanes::Lanes;
use super::pack::Pack;

pub(crate) type Complex = nalgebra::Complex<f64>;
pub(super) type Single = nalgebra::Complex<f32>;

/// The most numbers in any pack.
pub(super) const MOST_LANES: usize = 8;

pub(crate) trait Scalar:
    Pod + Send + Sync + Add<Output = Self> + Sub<Output = Self> + Mul<Output = Self>
{
    const ONE: Self;
    /// The numbers in a pack: 4 or 8.
    const LANES: usize;
    type Pack: Pack;

    fn get(pack: &Self::Pack, lane: usize) -> Self;
    fn set(pack: &mut Self::Pack, lane: usize, value: Self);
    /// 1/√self, if it is finite and not zero.
    fn inverse_root(self) -> Option<Self>;

    #[inline(always)]
    fn add_to(pack: &mut Self::Pack, lane: usize, value: Self) {
        Self::set(pack, lane, Self::get(pack, lane) + value);
    }

    /// Without numbers so small that their products would be subnormal, which some processors are very slow on.
    #[inline(always)]
    fn without_dust<S: Simd>(_: S, pack: Self::Pack) -> Self::Pack {
        pack
    }
}

impl Scalar for f64 {
    const ONE: Self = 1.0;
    const LANES: usize = 4;
    type Pack = [f64; 4];

    #[inline(always)]
    fn get(pack: &Self::Pack, lane: usize) -> Self {
        pack[lane]
    }

    #[inline(always)]
    fn set(pack: &mut Self::Pack, lane: usize, value: Self) {
        pack[lane] = value;
    }

    #[inline(always)]
    fn inverse_root(self) -> Option<Self> {
        Some(1.0 / self.sqrt()).filter(|root| root.is_finite() && *root != 0.0)
    }
}

impl Scalar for Complex {
    const ONE: Self = Self::new(1.0, 0.0);
    const LANES: usize = 4;
    type Pack = [[f64; 4]; 2];

    #[inline(always)]
    fn get([re, im]: &Self::Pack, lane: usize) -> Self {
        Self::new(re[lane], im[lane])
    }

    #[inline(always)]
    fn set([re, im]: &mut Self::Pack, lane: usize, value: Self) {
        (re[lane], im[lane]) = (value.re, value.im);
    }

    /// Both parts are accurate, however small one of them is.
    #[inline(always)]
    fn inverse_root(self) -> Option<Self> {
        let size = self.norm_sqr().sqrt();
        let large = ((size + self.re.abs()) / 2.0).sqrt();
        let small = self.im / (2.0 * large);
        let root = if self.re >= 0.0 { Self::new(large, small) } else { Self::new(small, large) };
        Some(root.conj() / size).filter(|inverse| inverse.is_finite() && *inverse != Self::from(0.0))
    }
}

/// Matrices and vectors in it must be scaled to a size of about 1.
impl Scalar for Single {
    const ONE: Self = Self::new(1.0, 0.0);
    const LANES: usize = 8;
    type Pack = [[f32; 8]; 2];

    #[inline(always)]
    fn get([re, im]: &Self::Pack, lane: usize) -> Self {
        Self::new(re[lane], im[lane])
    }

    #[inline(always)]
    fn set([re, im]: &mut Self::Pack, lane: usize, value: Self) {
        (re[lane], im[lane]) = (value.re, value.im);
    }

    #[inline(always)]
    fn inverse_root(self) -> Option<Self> {
        widened(self).inverse_root().map(rounded)
    }

    /// Adding 1e-11 and taking it away again rounds to a multiple of 2⁻⁶¹.
    #[inline(always)]
    fn without_dust<S: Simd>(simd: S, [re, im]: Self::Pack) -> Self::Pack {
        let offset = [1e-11; 8];
        [re.plus(simd, offset).minus(simd, offset), im.plus(simd, offset).minus(simd, offset)]
    }
}

#[inline]
pub(super) fn widened(z: Single) -> Complex {
    Complex::new(z.re.into(), z.im.into())
}

#[inline]
pub(super) fn rounded(z: Complex) -> Single {
    Single::new(z.re as f32, z.im as f32)
}
