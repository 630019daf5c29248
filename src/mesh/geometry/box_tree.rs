//! A tree of bounding boxes, which finds what is near a place however unevenly the mesh is graded.

use crate::mesh::topology::Point;

/// A box with sides along the axes.
#[derive(Clone, Copy, Debug)]
pub(in crate::mesh) struct Bounds {
    pub low: Point,
    pub high: Point,
}

impl Bounds {
    pub fn of(points: impl IntoIterator<Item = Point>) -> Self {
        let empty = Self { low: Point::repeat(f64::INFINITY), high: Point::repeat(f64::NEG_INFINITY) };
        points.into_iter().fold(empty, |all, point| all.with(&Self { low: point, high: point }))
    }

    pub fn widened(self, margin: f64) -> Self {
        Self { low: self.low.add_scalar(-margin), high: self.high.add_scalar(margin) }
    }

    pub fn size(&self) -> Point {
        self.high - self.low
    }

    /// The least length that floating point can tell from zero within the box.
    pub fn resolution(&self) -> f64 {
        4.0 * f64::EPSILON * self.low.amax().max(self.high.amax())
    }

    /// The length below which a distance is put down to the round-off of the program that made the mesh.
    pub fn round_off(&self) -> f64 {
        1e-12 * self.size().max() + self.resolution()
    }

    fn with(&self, other: &Self) -> Self {
        Self { low: self.low.zip_map(&other.low, f64::min), high: self.high.zip_map(&other.high, f64::max) }
    }

    fn meets(&self, other: &Self) -> bool {
        (0..3).all(|axis| self.low[axis] <= other.high[axis] && other.low[axis] <= self.high[axis])
    }
}

const LEAF_SIZE: usize = 8;

/// Node n covers a run of the items, and nodes 2n + 1 and 2n + 2 its halves.
#[derive(Clone, Debug)]
pub(in crate::mesh) struct BoxTree {
    items: Vec<(Bounds, usize)>,
    nodes: Vec<Bounds>,
}

impl BoxTree {
    pub fn new(boxes: impl Iterator<Item = Bounds>) -> Self {
        let mut items: Vec<(Bounds, usize)> = boxes.zip(0..).collect();
        let mut nodes = vec![Bounds::of([]); 2 * items.len().div_ceil(LEAF_SIZE).next_power_of_two()];
        split(&mut items, 0, &mut nodes);
        Self { items, nodes }
    }

    /// The indices of the boxes that meet `region`, in increasing order.
    pub fn meeting(&self, region: &Bounds) -> Vec<usize> {
        let mut found = Vec::new();
        self.search(&self.items, 0, region, &mut found);
        found.sort_unstable();
        found
    }

    fn search(&self, items: &[(Bounds, usize)], node: usize, region: &Bounds, found: &mut Vec<usize>) {
        if !self.nodes[node].meets(region) {
            return;
        }
        if items.len() <= LEAF_SIZE {
            found.extend(items.iter().filter(|item| item.0.meets(region)).map(|item| item.1));
        } else {
            let (left, right) = items.split_at(items.len() / 2);
            self.search(left, 2 * node + 1, region, found);
            self.search(right, 2 * node + 2, region, found);
        }
    }
}

fn split(items: &mut [(Bounds, usize)], node: usize, nodes: &mut [Bounds]) {
    nodes[node] = items.iter().fold(Bounds::of([]), |all, item| all.with(&item.0));
    if items.len() > LEAF_SIZE {
        let axis = Bounds::of(items.iter().map(|item| item.0.low + item.0.high)).size().imax();
        let place = |item: &(Bounds, usize)| item.0.low[axis] + item.0.high[axis];
        let half = items.len() / 2;
        items.select_nth_unstable_by(half, |a, b| place(a).total_cmp(&place(b)));
        let (left, right) = items.split_at_mut(half);
        split(left, 2 * node + 1, nodes);
        split(right, 2 * node + 2, nodes);
    }
}
