//! An elimination order by nested dissection of the cells. It serves every matrix with one pattern.
//!
//! Each part of the mesh has a dense matrix, its front, on the unknowns that its halves leave. An unknown is
//! eliminated in the smallest part that holds all its cells, so cell moments go first. The dense kernels take whole tiles
//! of pivots, so the few that are left over wait for the next larger part.
//!
//! A front's rows come in the order in which its halves, or its cells, bring them. That order does not depend on where
//! the part lies, so equal parts of a grid have equal fronts.

use std::ops::Range;

use nalgebra::Vector3;

use super::Pattern;
use super::bisection::{Bisection, Part};
use super::scalar::MOST_LANES;

/// A part whose factor has fewer entries than this stays on one thread.
const PARALLEL_ENTRIES: usize = 60_000;

/// The fronts, each after those of its halves. All lists follow that order, so that a solve reads them straight through.
#[derive(Default)]
pub(crate) struct Dissection {
    pub(super) fronts: Vec<Front>,
    /// The free unknowns in the order of elimination.
    pub(super) pivots: Vec<u32>,
    /// Every front but the last has a multiple of this many pivots.
    pub(super) granule: usize,
    in_parents: Vec<u32>,
    cells: Vec<LeafCell>,
}

/// A cell of a part without halves.
pub(super) struct LeafCell {
    pub cell: usize,
    /// For each of its free unknowns, the row in its block and the row in the front.
    pub rows: Vec<(u32, u32)>,
}

pub(super) struct Front {
    pub index: usize,
    pub halves: Option<[usize; 2]>,
    /// The unknowns that are eliminated here. They are the first rows.
    pub pivots: usize,
    /// All its rows.
    pub size: usize,
    in_parent: Range<usize>,
    cells: Range<usize>,
    /// The pivots of this front and all below it.
    pub all_pivots: usize,
    /// The entries of their factors.
    pub all_entries: usize,
    /// The most rows that this front and a chain of those below it have together, with room to fill their tiles.
    pub chain_rows: usize,
}

impl Front {
    /// Its rows of tiles, where those have a side of `lanes`.
    #[inline]
    pub(super) fn height(&self, lanes: usize) -> usize {
        self.size.div_ceil(lanes)
    }

    /// The columns of tiles in its factor.
    #[inline]
    pub(super) fn width(&self, lanes: usize) -> usize {
        self.pivots.div_ceil(lanes)
    }

    /// The packs in its factor: a triangle of tiles, and the rectangle under it.
    #[inline]
    pub(super) fn packs(&self, lanes: usize) -> usize {
        let (width, height) = (self.width(lanes), self.height(lanes));
        lanes * (width * (width + 1) / 2 + width * (height - width))
    }

    /// The multiplications that its elimination takes.
    pub(super) fn work(&self) -> f64 {
        let cube = |rows: usize| (rows as f64).powi(3);
        (cube(self.size) - cube(self.size - self.pivots)) / 6.0
    }

    /// Whether its halves are worth a thread each.
    #[inline]
    pub(super) fn is_large(&self) -> bool {
        self.all_entries > PARALLEL_ENTRIES
    }
}

impl Dissection {
    /// Orders the free unknowns, given a point in each cell.
    pub(crate) fn new(pattern: &Pattern, centres: &[Vector3<f64>], dimension: usize) -> Self {
        let Bisection { whole, order } = Bisection::new(pattern, centres, dimension);
        let mut spans = vec![(usize::MAX, 0); pattern.free];
        for (place, &cell) in order.iter().enumerate() {
            for dof in pattern.free_on(cell) {
                spans[dof] = (spans[dof].0.min(place), place);
            }
        }
        let rows = vec![NO_ROW; pattern.free];
        // Only the large fronts of a mesh in space pay for single precision, whose tiles are wider.
        let dissection = Self { granule: if dimension == 2 { 4 } else { MOST_LANES }, ..Self::default() };
        let mut builder = Builder { dissection, pattern, order, spans, rows };
        builder.add(&whole);
        builder.dissection
    }

    pub(super) fn root(&self) -> &Front {
        &self.fronts[self.fronts.len() - 1]
    }

    #[inline]
    pub(super) fn halves(&self, front: &Front) -> Option<[&Front; 2]> {
        front.halves.map(|[left, right]| [&self.fronts[left], &self.fronts[right]])
    }

    /// The row in the parent's front of each row after the pivots.
    #[inline]
    pub(super) fn in_parent(&self, front: &Front) -> &[u32] {
        &self.in_parents[front.in_parent.clone()]
    }

    pub(super) fn cells(&self, front: &Front) -> &[LeafCell] {
        &self.cells[front.cells.clone()]
    }
}

const NO_ROW: u32 = u32::MAX;

struct Builder<'a> {
    /// Until its parent is added, a front's `in_parent` holds unknowns in place of rows.
    dissection: Dissection,
    pattern: &'a Pattern,
    /// The cells, in an order in which every part is a range.
    order: Vec<usize>,
    /// The places in `order` of each unknown's first and last cell.
    spans: Vec<(usize, usize)>,
    /// Each unknown's row in the front that is being added.
    rows: Vec<u32>,
}

impl Builder<'_> {
    /// Adds the fronts of a part, and returns the index of its own.
    fn add(&mut self, part: &Part) -> usize {
        let halves = part.halves.as_deref().map(|[left, right]| [self.add(left), self.add(right)]);
        let (dofs, pivots) = self.unknowns_of(part, halves);

        for (row, &dof) in (0..).zip(&dofs) {
            self.rows[dof as usize] = row;
        }
        let cells = self.place_children(part, halves);
        for &dof in &dofs {
            self.rows[dof as usize] = NO_ROW;
        }

        let Dissection { fronts, pivots: all_pivots, in_parents, .. } = &mut self.dissection;
        let in_parent = in_parents.len()..in_parents.len() + dofs.len() - pivots;
        all_pivots.extend(&dofs[..pivots]);
        in_parents.extend(&dofs[pivots..]);
        let below = || halves.into_iter().flatten().map(|half| &fronts[half]);
        let mut front = Front {
            index: fronts.len(),
            halves,
            pivots,
            size: dofs.len(),
            in_parent,
            cells,
            all_pivots: pivots + below().map(|half| half.all_pivots).sum::<usize>(),
            all_entries: below().map(|half| half.all_entries).sum(),
            chain_rows: below().map(|half| half.chain_rows).max().unwrap_or(0),
        };
        front.all_entries += 4 * front.packs(4);
        front.chain_rows += front.size.next_multiple_of(MOST_LANES);
        fronts.push(front);
        fronts.len() - 1
    }

    /// The unknowns of a part's front, and how many of the first are its pivots.
    fn unknowns_of(&mut self, part: &Part, halves: Option<[usize; 2]>) -> (Vec<u32>, usize) {
        let (mut inner, mut outer) = (Vec::new(), Vec::new());
        let mut bring = |dof: usize| {
            if std::mem::replace(&mut self.rows[dof], 0) == NO_ROW {
                let (first, last) = self.spans[dof];
                let is_inner = part.cells.start <= first && last < part.cells.end;
                if is_inner { inner.push(dof as u32) } else { outer.push(dof as u32) }
            }
        };
        match halves {
            Some(halves) => {
                for half in halves.map(|half| &self.dissection.fronts[half]) {
                    self.dissection.in_parent(half).iter().for_each(|&dof| bring(dof as usize));
                }
            }
            None => self.order[part.cells.clone()].iter().flat_map(|&cell| self.pattern.free_on(cell)).for_each(bring),
        }
        let is_whole = part.cells.len() == self.order.len();
        let pivots = if is_whole { inner.len() } else { inner.len() - inner.len() % self.dissection.granule };
        inner.append(&mut outer);
        (inner, pivots)
    }

    /// Tells the halves, or else the cells, their rows in the front. Returns the range of the cells that this adds.
    fn place_children(&mut self, part: &Part, halves: Option<[usize; 2]>) -> Range<usize> {
        let Dissection { fronts, in_parents, cells, .. } = &mut self.dissection;
        let first = cells.len();
        if let Some(halves) = halves {
            for half in halves {
                for entry in &mut in_parents[fronts[half].in_parent.clone()] {
                    *entry = self.rows[*entry as usize];
                }
            }
        } else {
            for &cell in &self.order[part.cells.clone()] {
                let dofs = &self.pattern.cells[cell];
                let free = (0..).zip(dofs).filter(|&(_, &dof)| dof < self.pattern.free);
                let mut rows = Vec::with_capacity(dofs.len());
                rows.extend(free.map(|(local, &dof)| (local, self.rows[dof])));
                cells.push(LeafCell { cell, rows });
            }
        }
        first..cells.len()
    }
}
