//! Halves a set of cells again and again, by the straight cuts that part the fewest unknowns.

use std::ops::Range;

use nalgebra::Vector3;

use super::Pattern;

/// A part with at most this many local unknowns is not cut further.
const LEAF_UNKNOWNS: usize = 48;
/// A cut leaves at least this share of the cells on each side, which keeps the tree shallow.
const LEAST_SHARE: f64 = 0.35;
/// Steps across a part of the lattice that centres are rounded to.
const LATTICE: f64 = 1e6;

const PLANE_DIRECTIONS: [[i64; 3]; 4] = [[1, 0, 0], [0, 1, 0], [1, 1, 0], [1, -1, 0]];
/// On grids and Voronoi meshes in space, no diagonal gives a better cut.
const SPACE_DIRECTIONS: [[i64; 3]; 3] = [[1, 0, 0], [0, 1, 0], [0, 0, 1]];

/// A range of the reordered cells.
pub(super) struct Part {
    pub cells: Range<usize>,
    pub halves: Option<Box<[Part; 2]>>,
}

pub(super) struct Bisection {
    pub whole: Part,
    /// The cells, in an order in which every part is a range.
    pub order: Vec<usize>,
}

impl Bisection {
    pub(super) fn new(pattern: &Pattern, centres: &[Vector3<f64>], dimension: usize) -> Self {
        let mut cutter = Cutter {
            pattern,
            centres,
            directions: if dimension == 2 { &PLANE_DIRECTIONS } else { &SPACE_DIRECTIONS },
            links: links(pattern),
            last_met: vec![(0, 0); pattern.free],
            sweep: 0,
        };
        let mut order: Vec<usize> = (0..centres.len()).collect();
        Self { whole: cutter.divide(&mut order, 0), order }
    }
}

/// A run of unknowns that the same cells share, as those of an edge are.
#[derive(Clone, Copy)]
struct Link {
    first: u32,
    unknowns: i32,
}

struct Cutter<'a> {
    pattern: &'a Pattern,
    centres: &'a [Vector3<f64>],
    directions: &'static [[i64; 3]],
    /// Those of each cell.
    links: Vec<Vec<Link>>,
    /// For each link, the sweep that last met it and the place where it did.
    last_met: Vec<(u32, u32)>,
    sweep: u32,
}

impl Cutter<'_> {
    /// Reorders `cells`, which start at `start` in the whole order.
    fn divide(&mut self, cells: &mut [usize], start: usize) -> Part {
        let range = start..start + cells.len();
        let unknowns: usize = cells.iter().map(|&cell| self.pattern.cells[cell].len()).sum();
        if cells.len() == 1 || unknowns <= LEAF_UNKNOWNS {
            return Part { cells: range, halves: None };
        }
        let middle = if cells.len() == 2 { 1 } else { self.sort_for_best_cut(cells) };
        let (left, right) = cells.split_at_mut(middle);
        Part { cells: range, halves: Some(Box::new([self.divide(left, start), self.divide(right, start + middle)])) }
    }

    /// Sorts the cells along the best direction, and returns the place of the cut.
    fn sort_for_best_cut(&mut self, cells: &mut [usize]) -> usize {
        let points = self.on_lattice(cells);
        let (mut least_cost, mut middle, mut sorted) = (f64::INFINITY, 1, Vec::with_capacity(cells.len()));
        for direction in self.directions.iter().copied().map(Vector3::from) {
            sorted.clear();
            sorted.extend(points.iter().map(|(point, cell)| (point.dot(&direction), *cell)));
            sorted.sort_unstable();
            let (cost, place) = self.best_cut(&sorted);
            if cost < least_cost {
                (least_cost, middle) = (cost, place);
                cells.iter_mut().zip(&sorted).for_each(|(cell, &(_, moved))| *cell = moved);
            }
        }
        middle
    }

    /// Each cell with its centre on a fine lattice. Round-off then breaks no ties, so equal parts of a grid are cut alike.
    fn on_lattice(&self, cells: &[usize]) -> Vec<(Vector3<i64>, usize)> {
        let offset = |cell: usize| self.centres[cell] - self.centres[cells[0]];
        let spacing = cells.iter().map(|&cell| offset(cell).amax()).fold(0.0, f64::max) / LATTICE;
        // No simple fraction of the part's width lies at 0.37 of a step.
        cells.iter().map(|&cell| (offset(cell).map(|x| (x / spacing + LATTICE + 0.37) as i64), cell)).collect()
    }

    /// The cost and the place of the cut that parts the fewest unknowns for the balance that it gives.
    fn best_cut(&mut self, sorted: &[(i64, usize)]) -> (f64, usize) {
        let count = sorted.len();
        self.sweep += 1;
        // A link is parted by every cut between two of its cells.
        let mut changes = vec![0; count];
        for (place, &(_, cell)) in sorted.iter().enumerate() {
            for link in &self.links[cell] {
                let last_met = &mut self.last_met[link.first as usize];
                let (sweep, before) = std::mem::replace(last_met, (self.sweep, place as u32));
                let before = if sweep == self.sweep { before as usize } else { place };
                changes[before] += link.unknowns;
                changes[place] -= link.unknowns;
            }
        }
        let fewest = ((LEAST_SHARE * count as f64) as usize).max(1);
        let (mut parted, mut best) = (0, (f64::INFINITY, fewest));
        for (left, change) in (1..=count - fewest).zip(changes) {
            parted += change;
            let cost = f64::from(parted + 1) / (left as f64 * (count - left) as f64);
            if left >= fewest && cost < best.0 {
                best = (cost, left);
            }
        }
        best
    }
}

/// The links of each cell.
fn links(pattern: &Pattern) -> Vec<Vec<Link>> {
    // The count, the first and the last of an unknown's cells.
    let mut cells_of = vec![(0, usize::MAX, 0); pattern.free];
    for cell in 0..pattern.cells.len() {
        for dof in pattern.free_on(cell) {
            let (count, first, _) = cells_of[dof];
            cells_of[dof] = (count + 1, first.min(cell), cell);
        }
    }
    let (mut starting_at, mut first) = (vec![None; pattern.free], 0);
    for alike in cells_of.chunk_by(|a, b| a == b) {
        let (count, ..) = alike[0];
        starting_at[first] = (count > 1).then_some(Link { first: first as u32, unknowns: alike.len() as i32 });
        first += alike.len();
    }
    (0..pattern.cells.len()).map(|cell| pattern.free_on(cell).filter_map(|dof| starting_at[dof]).collect()).collect()
}
