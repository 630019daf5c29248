//! Triangular solves with a multifrontal factor: up the tree of fronts with L, and down again with Lᵀ.
//!
//! Each front works on a short vector of its own, which it takes from a stack. The factor is read once, straight
//! through, in each direction.

use pulp::bytemuck::Zeroable;
use pulp::{Simd, WithSimd};

use super::Dissection;
use super::dissection::Front;
use super::pack::Pack;
use super::scalar::Scalar;
use crate::simd;

/// How many bytes ahead the factor is asked for. The solves wait on memory, and the processor looks less far itself.
const AHEAD: isize = 1024;

/// Four columns of a tile.
type Columns<T> = [<T as Scalar>::Pack; 4];

/// A factor L, as [`super::frontal_matrix::FrontalMatrix::write_factor`] lays it out.
pub(super) struct Triangular<'a, T: Scalar> {
    pub order: &'a Dissection,
    pub packs: &'a [T::Pack],
    /// Where the packs of each front start.
    pub starts: &'a [usize],
}

impl<T: Scalar> Triangular<'_, T> {
    /// Replaces b, given on the free unknowns, by the x with L Lᵀ x = b.
    pub(super) fn solve(&self, values: &mut [T]) {
        let (root, pivots) = (self.order.root(), &self.order.pivots);
        let mut y = vec![T::Pack::zeroed(); pivots.len().div_ceil(T::LANES)];
        for (i, &dof) in pivots.iter().enumerate() {
            T::set(&mut y[i / T::LANES], i % T::LANES, values[dof as usize]);
        }
        let mut stack = Self::stack_for(root);
        self.forward(root, &mut y, &mut stack);
        self.backward(root, &[], &mut y, &mut stack);
        for (i, &dof) in pivots.iter().enumerate() {
            values[dof as usize] = T::get(&y[i / T::LANES], i % T::LANES);
        }
    }

    fn stack_for(front: &Front) -> Vec<T::Pack> {
        vec![T::Pack::zeroed(); front.chain_rows / T::LANES]
    }

    fn factor_of(&self, front: &Front) -> &[Columns<T>] {
        self.packs[self.starts[front.index]..][..front.packs(T::LANES)].as_chunks().0
    }

    /// Solves L y = b in place on the pivots of a part. Its front's vector is left at the start of `stack`.
    fn forward(&self, front: &Front, y: &mut [T::Pack], stack: &mut [T::Pack]) {
        let (y_below, y_own) = y.split_at_mut(y.len() - front.width(T::LANES));
        let (values, stack) = stack.split_at_mut(front.height(T::LANES));
        values[..y_own.len()].copy_from_slice(y_own);
        values[y_own.len()..].fill(T::Pack::zeroed());
        if let Some([left, right]) = self.order.halves(front) {
            let (y_left, y_right) = y_below.split_at_mut(left.all_pivots / T::LANES);
            if front.is_large() {
                let mut second_stack = Self::stack_for(right);
                rayon::join(|| self.forward(left, y_left, stack), || self.forward(right, y_right, &mut second_stack));
                self.pass_up(left, stack, values);
                self.pass_up(right, &second_stack, values);
            } else {
                self.forward(left, y_left, stack);
                self.pass_up(left, stack, values);
                self.forward(right, y_right, stack);
                self.pass_up(right, stack, values);
            }
        }
        simd::dispatch_lanes(Forward::<T> { factor: self.factor_of(front), width: front.width(T::LANES), values });
        y_own.copy_from_slice(&values[..y_own.len()]);
    }

    /// Solves Lᵀ x = y in place on the pivots of a part, given x on its parent's front.
    fn backward(&self, front: &Front, parent: &[T::Pack], y: &mut [T::Pack], stack: &mut [T::Pack]) {
        let (y_below, y_own) = y.split_at_mut(y.len() - front.width(T::LANES));
        let (values, stack) = stack.split_at_mut(front.height(T::LANES));
        values[..y_own.len()].copy_from_slice(y_own);
        self.pass_down(front, parent, values);
        simd::dispatch_lanes(Backward::<T> { factor: self.factor_of(front), width: front.width(T::LANES), values });
        y_own.copy_from_slice(&values[..y_own.len()]);
        if let Some([left, right]) = self.order.halves(front) {
            let (y_left, y_right) = y_below.split_at_mut(left.all_pivots / T::LANES);
            // The right half lies next in memory.
            if front.is_large() {
                rayon::join(
                    || self.backward(right, values, y_right, stack),
                    || self.backward(left, values, y_left, &mut Self::stack_for(left)),
                );
            } else {
                self.backward(right, values, y_right, stack);
                self.backward(left, values, y_left, stack);
            }
        }
    }

    /// Adds what follows the pivots in a front's vector to its parent's.
    #[inline(always)]
    fn pass_up(&self, front: &Front, values: &[T::Pack], parent: &mut [T::Pack]) {
        for (rows, pack) in self.order.in_parent(front).chunks(T::LANES).zip(&values[front.width(T::LANES)..]) {
            for (lane, &row) in (0..T::LANES).zip(rows) {
                T::add_to(&mut parent[row as usize / T::LANES], row as usize % T::LANES, T::get(pack, lane));
            }
        }
    }

    /// Fills what follows the pivots in a front's vector from its parent's.
    #[inline(always)]
    fn pass_down(&self, front: &Front, parent: &[T::Pack], values: &mut [T::Pack]) {
        for (rows, pack) in self.order.in_parent(front).chunks(T::LANES).zip(&mut values[front.width(T::LANES)..]) {
            *pack = T::Pack::zeroed();
            for (lane, &row) in (0..T::LANES).zip(rows) {
                T::set(pack, lane, T::get(&parent[row as usize / T::LANES], row as usize % T::LANES));
            }
        }
    }
}

/// For each column j of tiles: yⱼ = Lⱼⱼ⁻¹ bⱼ, and then bᵢ −= Lᵢⱼ yⱼ.
struct Forward<'a, T: Scalar> {
    factor: &'a [Columns<T>],
    width: usize,
    values: &'a mut [T::Pack],
}

impl<T: Scalar> WithSimd for Forward<'_, T> {
    type Output = ();

    #[inline(always)]
    fn with_simd<S: Simd>(self, simd: S) {
        let Self { mut factor, width, values } = self;
        let (zero, groups) = (T::Pack::zeroed(), T::LANES / 4);
        for j in 0..width {
            let (own, below) = values[j..].split_at_mut(1);
            let (inverse, rest) = factor.split_at(groups);
            let mut negated = [zero];
            for group in 0..groups {
                subtract_times::<T, S>(simd, &mut negated, &inverse[group..], &own[0], 4 * group);
            }
            let y = T::without_dust(simd, zero.less(simd, negated[0]));
            for group in 0..groups {
                subtract_times::<T, S>(simd, below, &rest[group * below.len()..], &y, 4 * group);
            }
            (own[0], factor) = (y, &rest[groups * below.len()..]);
        }
    }
}

/// For each column j of tiles, from the last: xⱼ = Lⱼⱼ⁻ᵀ (yⱼ − Σ Lᵢⱼᵀ xᵢ).
struct Backward<'a, T: Scalar> {
    factor: &'a [Columns<T>],
    width: usize,
    values: &'a mut [T::Pack],
}

impl<T: Scalar> WithSimd for Backward<'_, T> {
    type Output = ();

    #[inline(always)]
    fn with_simd<S: Simd>(self, simd: S) {
        let Self { mut factor, width, values } = self;
        let (zero, groups) = (T::Pack::zeroed(), T::LANES / 4);
        for j in (0..width).rev() {
            let (own, below) = values[j..].split_at_mut(1);
            let (earlier, column) = factor.split_at(factor.len() - groups * (1 + below.len()));
            let (inverse, rest) = column.split_at(groups);
            for group in (0..groups).rev() {
                let columns = &rest[group * below.len()..][..below.len()];
                subtract_transpose_times::<T, S>(simd, &mut own[0], columns, below, 4 * group);
            }
            let mut negated = zero;
            for group in 0..groups {
                subtract_transpose_times::<T, S>(simd, &mut negated, &inverse[group..][..1], own, 4 * group);
            }
            (own[0], factor) = (T::without_dust(simd, zero.less(simd, negated)), earlier);
        }
    }
}

/// target −= columns · (the four numbers of x from `first` on).
#[inline(always)]
fn subtract_times<T: Scalar, S: Simd>(
    simd: S,
    target: &mut [T::Pack],
    columns: &[Columns<T>],
    x: &T::Pack,
    first: usize,
) {
    let x = [x.repeated(first), x.repeated(first + 1), x.repeated(first + 2), x.repeated(first + 3)];
    for (target, columns) in target.iter_mut().zip(columns) {
        simd::prefetch(columns, AHEAD);
        let mut rest = *target;
        for j in 0..4 {
            rest = rest.less_product(simd, columns[j], x[j]);
        }
        *target = rest;
    }
}

/// (The four numbers of target from `first` on) −= columnsᵀ · x. Memory is read backwards.
#[inline(always)]
fn subtract_transpose_times<T: Scalar, S: Simd>(
    simd: S,
    target: &mut T::Pack,
    columns: &[Columns<T>],
    x: &[T::Pack],
    first: usize,
) {
    let mut sums = [T::Pack::zeroed(); 4];
    for (columns, &x) in columns.iter().zip(x).rev() {
        simd::prefetch(columns, -AHEAD);
        for j in 0..4 {
            sums[j] = sums[j].less_product(simd, columns[j], x);
        }
    }
    for (j, sum) in sums.iter().enumerate() {
        T::add_to(target, first + j, (1..T::LANES).fold(T::get(sum, 0), |total, lane| total + T::get(sum, lane)));
    }
}
