//! Halves a set of cells again and again, by the straight cuts that part the fewest unknowns.

use std::ops::Range;

use nalgebra::Vector3;

use super::Pattern;

/// A part with at most this many local unknowns is not cut further.
const LEAF_UNKNOWNS: usize = 48;
/// A cut leaves at least this share of the cells on each side.
const LEAST_SHARE: f64 = 0.35;

/// A range of the reordered cells.
pub(super) struct Part {
    pub cells: Range<usize>,
    pub halves: Option<Box<[Part; 2]>>,
}

pub(super) struct Bisection {
    pub whole: Part,
    /// The cells, in an order in which every part is a range.
    pub order: Vec<usize>,
    /// For each free unknown, the depth of the smallest part that holds all its cells.
    pub depths: Vec<u32>,
}

impl Bisection {
    pub(super) fn new(pattern: &Pattern, centres: &[Vector3<f64>]) -> Self {
        let mut cutter = Cutter::new(pattern, centres);
        let mut order: Vec<usize> = (0..centres.len()).collect();
        let whole = cutter.cut(&mut order, 0);
        let mut spans = vec![(usize::MAX, 0); pattern.free];
        for (place, &cell) in order.iter().enumerate() {
            pattern.free_on(cell).for_each(|dof| spans[dof] = (spans[dof].0.min(place), place));
        }
        Self { depths: spans.into_iter().map(|(first, last)| whole.depth_holding(first, last)).collect(), whole, order }
    }
}

impl Part {
    fn depth_holding(&self, first: usize, last: usize) -> u32 {
        match self.halves.as_deref() {
            Some([left, _]) if last < left.cells.end => 1 + left.depth_holding(first, last),
            Some([_, right]) if first >= right.cells.start => 1 + right.depth_holding(first, last),
            _ => 0,
        }
    }
}

struct Cutter<'a> {
    pattern: &'a Pattern,
    centres: &'a [Vector3<f64>],
    directions: Vec<Vector3<f64>>,
    /// For each cell, the unknowns that it shares. A run of unknowns with the same cells is one weighted entry.
    shared: Vec<Vec<(u32, u32)>>,
    /// For each unknown, the sweep that last met it and the place where it did.
    met: Vec<(u32, u32)>,
    sweep: u32,
}

impl<'a> Cutter<'a> {
    fn new(pattern: &'a Pattern, centres: &'a [Vector3<f64>]) -> Self {
        let mut directions = vec![Vector3::x(), Vector3::y()];
        if centres.iter().any(|centre| centre.z != centres[0].z) {
            directions.push(Vector3::z());
        } else {
            directions.extend([Vector3::new(1.0, 1.0, 0.0), Vector3::new(1.0, -1.0, 0.0)]);
        }
        Self {
            pattern,
            centres,
            directions,
            shared: shared_unknowns(pattern),
            met: vec![(0, 0); pattern.free],
            sweep: 0,
        }
    }

    /// Reorders `cells`, which start at `start` in the whole order.
    fn cut(&mut self, cells: &mut [usize], start: usize) -> Part {
        let range = start..start + cells.len();
        if cells.len() == 1 || cells.iter().map(|&cell| self.pattern.cells[cell].len()).sum::<usize>() <= LEAF_UNKNOWNS
        {
            return Part { cells: range, halves: None };
        }
        let (mut least, mut middle) = (f64::INFINITY, 1);
        for direction in 0..if cells.len() == 2 { 0 } else { self.directions.len() } {
            let mut sorted: Vec<(f64, usize)> =
                cells.iter().map(|&cell| (self.centres[cell].dot(&self.directions[direction]), cell)).collect();
            sorted.sort_unstable_by(|a, b| a.0.total_cmp(&b.0).then(a.1.cmp(&b.1)));
            let (cost, place) = self.best_cut(&sorted);
            if cost < least {
                (least, middle) = (cost, place);
                cells.iter_mut().zip(sorted).for_each(|(cell, (_, moved))| *cell = moved);
            }
        }
        let (left, right) = cells.split_at_mut(middle);
        Part { cells: range, halves: Some(Box::new([self.cut(left, start), self.cut(right, start + middle)])) }
    }

    /// The cost and the place of the cut that parts the fewest unknowns for the balance that it gives.
    fn best_cut(&mut self, sorted: &[(f64, usize)]) -> (f64, usize) {
        let count = sorted.len();
        self.sweep += 1;
        // An unknown is parted by every cut between two of its cells.
        let mut changes = vec![0i64; count];
        for (place, &(_, cell)) in sorted.iter().enumerate() {
            for &(dof, weight) in &self.shared[cell] {
                let (sweep, before) = std::mem::replace(&mut self.met[dof as usize], (self.sweep, place as u32));
                let before = if sweep == self.sweep { before as usize } else { place };
                changes[before] += i64::from(weight);
                changes[place] -= i64::from(weight);
            }
        }
        let fewest = ((LEAST_SHARE * count as f64) as usize).max(1);
        let (mut parted, mut best) = (0, (f64::INFINITY, fewest));
        for (left, change) in (1..=count - fewest).zip(changes) {
            parted += change;
            let cost = (parted + 1) as f64 / (left * (count - left)) as f64;
            if left >= fewest && cost < best.0 {
                best = (cost, left);
            }
        }
        best
    }
}

fn shared_unknowns(pattern: &Pattern) -> Vec<Vec<(u32, u32)>> {
    // The count, the first and the last of an unknown's cells.
    let mut cells_of = vec![(0u32, usize::MAX, 0); pattern.free];
    for cell in 0..pattern.cells.len() {
        pattern.free_on(cell).for_each(|dof| cells_of[dof] = (cells_of[dof].0 + 1, cells_of[dof].1.min(cell), cell));
    }
    let mut weights = vec![0; pattern.free];
    let mut first = 0;
    for alike in cells_of.chunk_by(|a, b| a == b) {
        weights[first] = if alike[0].0 > 1 { alike.len() as u32 } else { 0 };
        first += alike.len();
    }
    let weighted =
        |cell| pattern.free_on(cell).filter(|&dof| weights[dof] > 0).map(|dof| (dof as u32, weights[dof])).collect();
    (0..pattern.cells.len()).map(weighted).collect()
}
