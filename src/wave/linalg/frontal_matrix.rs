//! The dense symmetric matrix of one front: its assembly, and the storage of its factor.
//!
//! It is cut into square tiles whose columns are packs. Those on and below the diagonal are stored row after row,
//! which is the order in which products read them. Of a diagonal tile, only the lower triangle counts.

use super::elimination::eliminate;
use super::scalar::{MOST_LANES, Scalar};
use super::zeroed::Zeroed;

pub(super) struct FrontalMatrix<T: Scalar> {
    packs: Zeroed<T::Pack>,
    size: usize,
}

impl<T: Scalar> FrontalMatrix<T> {
    pub(super) fn zeros(size: usize) -> Self {
        Self { packs: Zeroed::passing(row_start::<T>(size.next_multiple_of(T::LANES))), size }
    }

    /// Adds a cell's symmetric block. `rows` pairs the rows of the block with those of the front.
    pub(super) fn add_block(&mut self, block: &[T], rows: &[(u32, u32)]) {
        let (packs, size) = (self.packs.values_mut(), block.len().isqrt());
        for (index, &(j, column)) in rows.iter().enumerate() {
            let entries = &block[j as usize * size..];
            for &(i, row) in &rows[index..] {
                add_entry(packs, row, column, entries[i as usize]);
            }
        }
    }

    /// Adds the Schur complement that is left in `child`, whose last rows are the given `rows` of this front.
    pub(super) fn add_complement(&mut self, child: &Self, rows: &[u32]) {
        let (packs, pivots) = (self.packs.values_mut(), child.size - rows.len());
        for (index, own) in rows.chunks(T::LANES).enumerate() {
            let earlier = index * T::LANES;
            let strip = &child.packs.values()[row_start::<T>(pivots + earlier) + pivots..];
            add_strip::<T>(packs, own, &rows[..earlier], strip);
            for (j, (&column, pack)) in own.iter().zip(&strip[earlier..]).enumerate() {
                for (i, &row) in own.iter().enumerate().skip(j) {
                    add_entry(packs, row, column, T::get(pack, i));
                }
            }
        }
    }

    /// Eliminates the first `pivots` unknowns, and leaves their Schur complement in place. `None` if a pivot fails.
    pub(super) fn eliminate(&mut self, pivots: usize) -> Option<()> {
        let (mut packs, height) = (self.packs.values_mut(), self.size.div_ceil(T::LANES));
        // Only the last front can have pivots that do not fill their tiles.
        for spare in pivots..pivots.next_multiple_of(T::LANES) {
            add_entry(packs, spare as u32, spare as u32, T::ONE);
        }
        let mut rows = Vec::with_capacity(height);
        rows.extend((1..=height).filter_map(|tiles| packs.split_off_mut(..tiles * T::LANES)));
        eliminate::<T>(&mut rows, pivots.div_ceil(T::LANES))
    }

    /// Copies out the eliminated columns in the order in which a solve reads them: for each column of tiles, the
    /// inverted diagonal tile, and then what lies under it, four columns at a time.
    pub(super) fn write_factor(&self, pivots: usize, factor: &mut [T::Pack]) {
        let (packs, mut targets) = (self.packs.values(), factor.as_chunks_mut::<4>().0.iter_mut());
        let mut copy = |row: usize, column: usize| {
            if let Some(target) = targets.next() {
                target.copy_from_slice(&packs[row_start::<T>(row) + column..][..4]);
            }
        };
        for diagonal in (0..pivots).step_by(T::LANES) {
            let columns = || (diagonal..diagonal + T::LANES).step_by(4);
            for column in columns() {
                copy(diagonal, column);
            }
            for column in columns() {
                for row in (diagonal + T::LANES..self.size).step_by(T::LANES) {
                    copy(row, column);
                }
            }
        }
    }
}

/// The pack that holds a row's first entry.
#[inline(always)]
fn row_start<T: Scalar>(row: usize) -> usize {
    let above = row / T::LANES;
    above * (above + 1) * (T::LANES / 2)
}

/// Adds to the entry (i, j), which is also (j, i).
#[inline(always)]
fn add_entry<T: Scalar>(packs: &mut [T::Pack], i: u32, j: u32, value: T) {
    let (row, column) = (i.max(j) as usize, i.min(j) as usize);
    T::add_to(&mut packs[row_start::<T>(row) + column], row % T::LANES, value);
}

/// Adds a few rows at once, as [`add_entry`] would. The packs of `strip` belong to `columns`, and their lanes to `rows`.
#[inline(always)]
fn add_strip<T: Scalar>(packs: &mut [T::Pack], rows: &[u32], columns: &[u32], strip: &[T::Pack]) {
    // A missing row holds zeros, which may be added anywhere.
    let rows: [u32; MOST_LANES] = std::array::from_fn(|i| rows[i.min(rows.len() - 1)]);
    let starts = rows.map(|row| row_start::<T>(row as usize));
    let (least, most) = (rows.into_iter().fold(u32::MAX, u32::min), rows.into_iter().fold(0, u32::max));
    for (&column, pack) in columns.iter().zip(strip) {
        if column < least {
            for i in 0..T::LANES {
                T::add_to(&mut packs[starts[i] + column as usize], rows[i] as usize % T::LANES, T::get(pack, i));
            }
        } else if column > most {
            let (start, lane) = (row_start::<T>(column as usize), column as usize % T::LANES);
            for (i, &row) in rows[..T::LANES].iter().enumerate() {
                T::add_to(&mut packs[start + row as usize], lane, T::get(pack, i));
            }
        } else {
            for (i, &row) in rows[..T::LANES].iter().enumerate() {
                add_entry(packs, row, column, T::get(pack, i));
            }
        }
    }
}
