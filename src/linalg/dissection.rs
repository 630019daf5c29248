//! An elimination order by nested dissection of the cells.
//!
//! The cells are halved again and again by straight cuts. An unknown is eliminated in the smallest part that
//! holds all its cells, so that cell moments go first. The order serves every matrix with the same pattern.

use std::ops::Range;

use nalgebra::Vector3;

use super::Pattern;

/// A part with at most this many local unknowns is not cut further.
const LEAF_UNKNOWNS: usize = 36;
/// A cut leaves at least this share of the cells on each side.
const LEAST_SHARE: f64 = 0.35;

/// One part of the mesh, with the dense matrix ("front") that joins its unknowns after those of its halves are gone.
pub(crate) struct Dissection {
    pub(super) halves: Option<Box<[Dissection; 2]>>,
    /// The unknowns eliminated here. They come first in the front.
    pub(super) pivots: Vec<u32>,
    /// The row in the parent's front of each remaining row, increasing.
    pub(super) in_parent: Vec<u32>,
    /// In a part without halves, each cell with the pairs (row in its block, row in the front) of its free unknowns.
    pub(super) cells: Vec<(usize, Vec<(u32, u32)>)>,
    /// Pivots, and entries of the factor, in this part and all below it.
    pub(super) all_pivots: usize,
    pub(super) all_entries: usize,
}

impl Dissection {
    /// Orders the free unknowns, given a point in each cell.
    pub(crate) fn new(pattern: &Pattern, centres: &[Vector3<f64>]) -> Self {
        let mut cutter = Cutter::new(pattern, centres);
        let mut order: Vec<usize> = (0..centres.len()).collect();
        let part = cutter.cut(&mut order, 0);
        cutter.record_spans(&order);
        let depths: Vec<u32> = cutter.spans.iter().map(|&(first, last)| part.depth_holding(first, last)).collect();
        Self::build(&part, 0, &Layout { pattern, order: &order, depths: &depths }).0
    }

    /// The rows of the front.
    pub(super) fn size(&self) -> usize {
        self.pivots.len() + self.in_parent.len()
    }

    /// Entries of the factor that belong to this front: a triangle, and the rectangle under it.
    pub(super) fn entries(&self) -> usize {
        let pivots = self.pivots.len();
        pivots * (pivots + 1) / 2 + pivots * self.in_parent.len()
    }

    /// Also returns the keys of the unknowns that remain.
    fn build(part: &Part, depth: u32, layout: &Layout<'_>) -> (Self, Vec<Key>) {
        let mut halves =
            part.halves.as_deref().map(|halves| halves.each_ref().map(|half| Self::build(half, depth + 1, layout)));
        let own_cells = if halves.is_some() { &[] } else { &layout.order[part.cells.clone()] };
        let mut keys: Vec<Key> =
            own_cells.iter().flat_map(|&cell| layout.free_keys(cell).map(|(_, key)| key)).collect();
        halves.iter().flatten().for_each(|(_, remaining)| keys.extend(remaining));
        keys.sort();
        keys.dedup();
        let row = |key: &Key| keys.partition_point(|other| other < key) as u32;
        for (half, remaining) in halves.iter_mut().flatten() {
            half.in_parent = remaining.iter().map(row).collect();
        }
        let rows_of = |&cell: &usize| (cell, layout.free_keys(cell).map(|(local, key)| (local, row(&key))).collect());
        let cells = own_cells.iter().map(rows_of).collect();
        let remaining = keys.split_off(keys.partition_point(|key| key.0.0 == depth));
        let mut front = Self {
            halves: halves.map(|halves| Box::new(halves.map(|(half, _)| half))),
            pivots: keys.iter().map(|key| key.1).collect(),
            in_parent: vec![0; remaining.len()],
            cells,
            all_pivots: keys.len(),
            all_entries: 0,
        };
        front.all_entries = front.entries();
        for half in front.halves.as_deref().into_iter().flatten() {
            front.all_pivots += half.all_pivots;
            front.all_entries += half.all_entries;
        }
        (front, remaining)
    }
}

/// The depth at which an unknown is eliminated, and the unknown. Keys sort in the order of elimination.
type Key = (std::cmp::Reverse<u32>, u32);

struct Layout<'a> {
    pattern: &'a Pattern,
    order: &'a [usize],
    depths: &'a [u32],
}

impl Layout<'_> {
    fn free_keys(&self, cell: usize) -> impl Iterator<Item = (u32, Key)> {
        let free = self.pattern.cells[cell].iter().enumerate().filter(|(_, dof)| **dof < self.pattern.free);
        free.map(|(local, &dof)| (local as u32, (std::cmp::Reverse(self.depths[dof]), dof as u32)))
    }
}

/// A range of the reordered cells.
struct Part {
    cells: Range<usize>,
    halves: Option<Box<[Part; 2]>>,
}

impl Part {
    fn depth_holding(&self, first: u32, last: u32) -> u32 {
        let holds = |half: &&Part| half.cells.contains(&(first as usize)) && half.cells.contains(&(last as usize));
        self.halves.as_deref().into_iter().flatten().find(holds).map_or(0, |half| 1 + half.depth_holding(first, last))
    }
}

struct Cutter<'a> {
    pattern: &'a Pattern,
    centres: &'a [Vector3<f64>],
    directions: Vec<Vector3<f64>>,
    /// For each free unknown, the first and last place of its cells in the order last recorded.
    spans: Vec<(u32, u32)>,
}

impl<'a> Cutter<'a> {
    fn new(pattern: &'a Pattern, centres: &'a [Vector3<f64>]) -> Self {
        let mut directions = vec![Vector3::x(), Vector3::y()];
        if centres.iter().any(|centre| centre.z != centres[0].z) {
            directions.push(Vector3::z());
        } else {
            directions.extend([Vector3::new(1.0, 1.0, 0.0), Vector3::new(1.0, -1.0, 0.0)]);
        }
        Self { pattern, centres, directions, spans: vec![(0, 0); pattern.free] }
    }

    /// Reorders `cells`, which start at `start` in the whole order, so that every part is a range.
    fn cut(&mut self, cells: &mut [usize], start: usize) -> Part {
        let range = start..start + cells.len();
        if cells.len() == 1 || cells.iter().map(|&cell| self.pattern.cells[cell].len()).sum::<usize>() <= LEAF_UNKNOWNS
        {
            return Part { cells: range, halves: None };
        }
        let (mut least, mut middle) = (f64::INFINITY, 1);
        for direction in 0..if cells.len() == 2 { 0 } else { self.directions.len() } {
            let height = |cell: usize| self.centres[cell].dot(&self.directions[direction]);
            let mut sorted: Vec<(f64, usize)> = cells.iter().map(|&cell| (height(cell), cell)).collect();
            sorted.sort_unstable_by(|a, b| a.0.total_cmp(&b.0).then(a.1.cmp(&b.1)));
            let sorted: Vec<usize> = sorted.into_iter().map(|(_, cell)| cell).collect();
            let (cost, place) = self.best_cut(&sorted);
            if cost < least {
                (least, middle) = (cost, place);
                cells.copy_from_slice(&sorted);
            }
        }
        let (left, right) = cells.split_at_mut(middle);
        Part { cells: range, halves: Some(Box::new([self.cut(left, start), self.cut(right, start + middle)])) }
    }

    /// The place that parts the fewest unknowns for the balance that it gives, after its cost.
    fn best_cut(&mut self, order: &[usize]) -> (f64, usize) {
        self.record_spans(order);
        let count = order.len();
        let fewest = ((LEAST_SHARE * count as f64) as usize).max(1);
        let (mut parted, mut best) = (0, (f64::INFINITY, fewest));
        for (place, &cell) in order[..count - fewest].iter().enumerate() {
            for &(first, last) in self.pattern.cells[cell].iter().filter_map(|&dof| self.spans.get(dof)) {
                parted += i32::from(first as usize == place) - i32::from(last as usize == place);
            }
            let left = place + 1;
            let cost = f64::from(parted + 1) / (left * (count - left)) as f64;
            if left >= fewest && cost < best.0 {
                best = (cost, left);
            }
        }
        best
    }

    fn record_spans(&mut self, order: &[usize]) {
        let (cells, free) = (&self.pattern.cells, self.pattern.free);
        for (place, &cell) in order.iter().enumerate() {
            cells[cell].iter().filter(|&&dof| dof < free).for_each(|&dof| self.spans[dof].1 = place as u32);
        }
        for (place, &cell) in order.iter().enumerate().rev() {
            cells[cell].iter().filter(|&&dof| dof < free).for_each(|&dof| self.spans[dof].0 = place as u32);
        }
    }
}
