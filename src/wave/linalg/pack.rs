//! The arithmetic of packs: short columns of real or complex numbers, laid out for vector instructions.

use pulp::Simd;
use pulp::bytemuck::Pod;

use super::lanes::Lanes;

pub(crate) trait Pack: Pod + Send + Sync {
    /// The form in which [`Pack::products`] wants its right factor.
    type Prepared: Pod;

    fn prepared<S: Simd>(self, simd: S) -> Self::Prepared;
    /// One of its numbers in all its places.
    fn repeated(&self, lane: usize) -> Self;
    /// self − other.
    fn less<S: Simd>(self, simd: S, other: Self) -> Self;
    /// self − ab, number by number.
    fn less_product<S: Simd>(self, simd: S, a: Self, b: Self) -> Self;
    /// Four columns of Σₖ leftₖ rightₖᵀ, from column `first` on, without conjugation. There is an even number of terms.
    /// Nearly all the arithmetic of a factorisation is done here.
    fn products<S: Simd>(simd: S, left: &[Self], right: &[Self::Prepared], first: usize) -> [Self; 4];
}

impl Pack for [f64; 4] {
    type Prepared = Self;

    #[inline(always)]
    fn prepared<S: Simd>(self, _: S) -> Self {
        self
    }

    #[inline(always)]
    fn repeated(&self, lane: usize) -> Self {
        self.spread(lane)
    }

    #[inline(always)]
    fn less<S: Simd>(self, simd: S, other: Self) -> Self {
        self.minus(simd, other)
    }

    #[inline(always)]
    fn less_product<S: Simd>(self, simd: S, a: Self, b: Self) -> Self {
        self.minus_product(simd, a, b)
    }

    /// Even and odd terms have sums of their own, so that no addition waits for the one before it.
    #[inline(always)]
    fn products<S: Simd>(simd: S, left: &[Self], right: &[Self], first: usize) -> [Self; 4] {
        let [mut even, mut odd] = [[[0.0; 4]; 4]; 2];
        for (a, b) in left.as_chunks::<2>().0.iter().zip(right.as_chunks::<2>().0) {
            for j in 0..4 {
                even[j] = even[j].plus_product(simd, a[0], b[0].spread(first + j));
                odd[j] = odd[j].plus_product(simd, a[1], b[1].spread(first + j));
            }
        }
        for j in 0..4 {
            even[j] = even[j].plus(simd, odd[j]);
        }
        even
    }
}

/// Complex numbers, as their real parts and then their imaginary ones.
impl<L: Lanes> Pack for [L; 2] {
    /// The two parts, and their difference.
    type Prepared = [L; 3];

    #[inline(always)]
    fn prepared<S: Simd>(self, simd: S) -> [L; 3] {
        let [re, im] = self;
        [re, im, re.minus(simd, im)]
    }

    #[inline(always)]
    fn repeated(&self, lane: usize) -> Self {
        [self[0].spread(lane), self[1].spread(lane)]
    }

    #[inline(always)]
    fn less<S: Simd>(self, simd: S, other: Self) -> Self {
        [self[0].minus(simd, other[0]), self[1].minus(simd, other[1])]
    }

    #[inline(always)]
    fn less_product<S: Simd>(self, simd: S, [a, b]: Self, [c, d]: Self) -> Self {
        let [re, im] = self;
        [re.minus_product(simd, a, c).plus_product(simd, b, d), im.minus_product(simd, a, d).minus_product(simd, b, c)]
    }

    /// Three real products serve for four: (a + ib)(c + id) = (a + b)(c − d) + ad − bc + i(ad + bc).
    /// In this form a small imaginary part keeps its digits.
    #[inline(always)]
    fn products<S: Simd>(simd: S, left: &[Self], right: &[[L; 3]], first: usize) -> [Self; 4] {
        let [mut ad, mut bc, mut mixed] = [[L::zeroed(); 4]; 3];
        for (&[a, b], [c, d, c_less_d]) in left.iter().zip(right) {
            // In this order the twelve sums and their operands just fit in sixteen registers.
            for (j, sum) in ad.iter_mut().enumerate() {
                *sum = sum.plus_product(simd, a, d.spread(first + j));
            }
            let a_and_b = a.plus(simd, b);
            for (j, sum) in bc.iter_mut().enumerate() {
                *sum = sum.plus_product(simd, b, c.spread(first + j));
            }
            for (j, sum) in mixed.iter_mut().enumerate() {
                *sum = sum.plus_product(simd, a_and_b, c_less_d.spread(first + j));
            }
        }
        let mut columns = [[L::zeroed(); 2]; 4];
        for j in 0..4 {
            columns[j] = [mixed[j].plus(simd, ad[j].minus(simd, bc[j])), ad[j].plus(simd, bc[j])];
        }
        columns
    }
}
