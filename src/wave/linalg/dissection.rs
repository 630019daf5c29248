//! An elimination order by nested dissection of the cells.
//!
//! An unknown is eliminated in the smallest part that holds all its cells, so that cell moments go first. Each part
//! has a dense matrix, its front, on the unknowns that its halves leave. The order serves every matrix with one pattern.

use std::cmp::Reverse;
use std::ops::Range;

use nalgebra::Vector3;

use super::Pattern;
use super::bisection::{Bisection, Part};

/// The fronts, each after those of its halves. All lists follow that order, so that a solve reads them straight through.
#[derive(Default)]
pub(crate) struct Dissection {
    pub(super) fronts: Vec<Front>,
    /// The free unknowns in the order of elimination.
    pub(super) pivots: Vec<u32>,
    in_parents: Vec<u32>,
    cells: Vec<LeafCell>,
}

/// A cell, and the pairs (row in its block, row in the front) of its free unknowns.
type LeafCell = (usize, Vec<(u32, u32)>);

pub(super) struct Front {
    pub halves: Option<[u32; 2]>,
    /// The unknowns eliminated here, which come first in the front, and all its rows.
    pub pivots: usize,
    pub size: usize,
    in_parent: usize,
    cells: Range<u32>,
    /// Pivots, and entries of the factor, in this part and all below it.
    pub all_pivots: usize,
    pub all_entries: usize,
    /// The most rows that this front and a chain of those below it have together.
    pub depth_in_rows: usize,
}

impl Front {
    /// Entries of the factor that belong to this front: a triangle, and the rectangle under it.
    pub(super) fn entries(&self) -> usize {
        self.pivots * (self.pivots + 1) / 2 + self.pivots * (self.size - self.pivots)
    }
}

/// The depth at which an unknown is eliminated, and the unknown. Keys sort in the order of elimination.
type Key = (Reverse<u32>, u32);

impl Dissection {
    /// Orders the free unknowns, given a point in each cell.
    pub(crate) fn new(pattern: &Pattern, centres: &[Vector3<f64>]) -> Self {
        let (bisection, mut dissection) = (Bisection::new(pattern, centres), Self::default());
        dissection.add(&bisection.whole, 0, pattern, &bisection, &mut vec![0; pattern.free]);
        dissection
    }

    pub(super) fn root(&self) -> &Front {
        &self.fronts[self.fronts.len() - 1]
    }

    pub(super) fn halves(&self, front: &Front) -> Option<[&Front; 2]> {
        front.halves.map(|halves| halves.map(|half| &self.fronts[half as usize]))
    }

    /// The row in the parent's front of each row after the pivots, increasing.
    pub(super) fn in_parent(&self, front: &Front) -> &[u32] {
        &self.in_parents[front.in_parent..][..front.size - front.pivots]
    }

    /// The cells of a part without halves.
    pub(super) fn cells(&self, front: &Front) -> &[LeafCell] {
        &self.cells[front.cells.start as usize..front.cells.end as usize]
    }

    /// Adds the fronts of a part. Until its parent is added, a front's `in_parent` holds unknowns in place of rows.
    fn add(&mut self, part: &Part, depth: u32, pattern: &Pattern, bisection: &Bisection, row_of: &mut [u32]) -> u32 {
        let halves = part
            .halves
            .as_deref()
            .map(|halves| halves.each_ref().map(|half| self.add(half, depth + 1, pattern, bisection, row_of)));
        let own_cells = if halves.is_some() { &[] } else { &bisection.order[part.cells.clone()] };
        let below = || halves.into_iter().flatten().map(|half| &self.fronts[half as usize]);
        let passed_up = below().flat_map(|half| self.in_parent(half)).map(|&dof| dof as usize);
        let dofs = own_cells.iter().flat_map(|&cell| pattern.free_on(cell)).chain(passed_up);
        let mut keys: Vec<Key> = dofs.map(|dof| (Reverse(bisection.depths[dof]), dof as u32)).collect();
        keys.sort();
        keys.dedup();
        (0..).zip(&keys).for_each(|(row, key)| row_of[key.1 as usize] = row);

        let pivots = keys.partition_point(|key| key.0.0 == depth);
        let mut front = Front {
            halves,
            pivots,
            size: keys.len(),
            in_parent: self.in_parents.len(),
            cells: self.cells.len() as u32..(self.cells.len() + own_cells.len()) as u32,
            all_pivots: pivots + below().map(|half| half.all_pivots).sum::<usize>(),
            all_entries: below().map(|half| half.all_entries).sum(),
            depth_in_rows: keys.len() + below().map(|half| half.depth_in_rows).max().unwrap_or(0),
        };
        front.all_entries += front.entries();
        for half in halves.into_iter().flatten().map(|half| &self.fronts[half as usize]) {
            self.in_parents[half.in_parent..][..half.size - half.pivots]
                .iter_mut()
                .for_each(|dof| *dof = row_of[*dof as usize]);
        }
        for &cell in own_cells {
            let free = (0..).zip(&pattern.cells[cell]).filter(|(_, dof)| **dof < pattern.free);
            self.cells.push((cell, free.map(|(local, &dof)| (local, row_of[dof])).collect()));
        }
        self.pivots.extend(keys[..pivots].iter().map(|key| key.1));
        self.in_parents.extend(keys[pivots..].iter().map(|key| key.1));
        self.fronts.push(front);
        self.fronts.len() as u32 - 1
    }
}
