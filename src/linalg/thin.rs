//! Real products with a short inner dimension and a short side, as those on a cell are.
//! Libraries spend longer preparing these than computing them.

use faer::{ContiguousFwd, MatMut, MatRef};

use super::Update;
use crate::simd;

type Columns<'a> = MatRef<'a, f64, usize, usize, ContiguousFwd>;
type ColumnsMut<'a> = MatMut<'a, f64, usize, usize, ContiguousFwd>;

const LONGEST_INNER: usize = 160;
const LONGEST_SHORT_SIDE: usize = 48;

/// Does the product and returns `true`, if it is of this kind.
pub(super) fn multiply(target: MatMut<'_, f64>, update: Update, left: MatRef<'_, f64>, right: MatRef<'_, f64>) -> bool {
    assert!((left.nrows(), left.ncols(), right.ncols()) == (target.nrows(), right.nrows(), target.ncols()));
    let is_thin = left.ncols() <= LONGEST_INNER && target.nrows().min(target.ncols()) <= LONGEST_SHORT_SIDE;
    let Some(target) = target.try_as_col_major_mut().filter(|_| is_thin) else { return false };
    let mut copy = Vec::new();
    let Some(left) = left.try_as_col_major().or_else(|| {
        copy.reserve_exact(left.nrows() * left.ncols());
        (0..left.ncols()).for_each(|j| copy.extend((0..left.nrows()).map(|i| left[(i, j)])));
        MatRef::from_column_major_slice(&copy, left.nrows(), left.ncols()).try_as_col_major()
    }) else {
        return false;
    };
    simd::dispatch(
        #[inline(always)]
        move || match left.nrows() {
            8.. => in_strips::<8>(target, update, left, right),
            4.. => in_strips::<4>(target, update, left, right),
            _ => in_strips::<1>(target, update, left, right),
        },
    );
    true
}

/// Strips of `ROWS` rows. The last is moved up to fit, and leaves the rows that it shares as they are.
#[inline(always)]
fn in_strips<const ROWS: usize>(mut target: ColumnsMut<'_>, update: Update, left: Columns<'_>, right: MatRef<'_, f64>) {
    let (rows, columns) = (left.nrows(), right.ncols());
    for first in (0..rows).step_by(ROWS) {
        let top = first.min(rows - ROWS);
        let fresh: [bool; ROWS] = std::array::from_fn(|i| top + i >= first);
        let (left, mut column) = (left.subrows(top, ROWS), 0);
        macro_rules! tiles {
            ($($width:literal)+) => {$(
                for _ in 0..(columns - column) / $width {
                    for (j, sums) in tile::<ROWS, $width>(left, right.subcols(column, $width)).iter().enumerate() {
                        let entries = &mut target.as_mut().col_mut(column + j).as_slice_mut()[top..top + ROWS];
                        for i in 0..ROWS {
                            entries[i] = match update {
                                Update::Replace => sums[i],
                                Update::Add => entries[i] + if fresh[i] { sums[i] } else { 0.0 },
                                Update::Subtract => entries[i] - if fresh[i] { sums[i] } else { 0.0 },
                            };
                        }
                    }
                    column += $width;
                }
            )+};
        }
        tiles!(4 2 1);
    }
}

#[inline(always)]
fn tile<const ROWS: usize, const COLUMNS: usize>(left: Columns<'_>, right: MatRef<'_, f64>) -> [[f64; ROWS]; COLUMNS] {
    let mut sums = [[0.0; ROWS]; COLUMNS];
    for inner in 0..left.ncols().min(right.nrows()) {
        let entries = &left.col(inner).as_slice()[..ROWS];
        for (j, sums) in sums.iter_mut().enumerate() {
            let factor = right[(inner, j)];
            for i in 0..ROWS {
                sums[i] += entries[i] * factor;
            }
        }
    }
    sums
}
