//! Makes one vertex of those that stand for the same point.

use super::Draft;
use super::tolerance::Tolerance;
use crate::mesh::geometry::{Bounds, BoxTree};
use crate::mesh::lists::{DisjointSets, sides};
use crate::mesh::topology::{Mesh, Point};

/// A vertex is compared with at most so many others of its height, which bounds the time on any input.
const MOST_AT_ONE_HEIGHT: usize = 256;

/// A vertex on the boundary, with the cells whose boundary facets hold it.
pub(super) struct RimVertex {
    pub vertex: usize,
    cells: Vec<usize>,
    /// The widest gap beside it that may be closed.
    pub reach: f64,
}

/// The vertices on the boundary, and a tree that finds them.
pub(super) fn rim(mesh: &Mesh, tolerance: Tolerance) -> (Vec<RimVertex>, BoxTree) {
    let facets = mesh.boundary_facets.iter().zip(&mesh.boundary_cells);
    let mut uses: Vec<[usize; 2]> = facets
        .flat_map(|(&facet, &cell)| mesh.facet_vertices(facet).iter().map(move |&vertex| [vertex, cell]))
        .collect();
    uses.sort_unstable();
    let rim_vertex = |uses: &[[usize; 2]]| {
        let cells: Vec<usize> = uses.iter().map(|[_, cell]| *cell).collect();
        let thinnest = cells.iter().map(|&cell| mesh.cell_thickness(cell)).fold(f64::INFINITY, f64::min);
        RimVertex { vertex: uses[0][0], cells, reach: tolerance.gap_beside(thinnest) }
    };
    let rim: Vec<RimVertex> = uses.chunk_by(|a, b| a[0] == b[0]).map(rim_vertex).collect();
    let tree = BoxTree::new(rim.iter().map(|on_rim| Bounds::of([mesh.vertices[on_rim.vertex]])));
    (rim, tree)
}

impl Draft {
    /// Welds the vertices that differ by round-off, and returns how many that removes.
    pub fn weld_coincident(&mut self) -> usize {
        let bounds = self.bounds();
        let tolerance = bounds.round_off();
        // Along a direction that no lattice follows, only close points have close heights.
        let direction = Point::new(1.0, 2f64.sqrt(), 3f64.sqrt()).normalize();
        let heights = self.vertices.iter().map(|vertex| (vertex - bounds.low).dot(&direction));
        let mut order: Vec<(f64, usize)> = heights.zip(0..).collect();
        order.sort_unstable_by(|a, b| a.0.total_cmp(&b.0).then(a.1.cmp(&b.1)));
        let mut same = DisjointSets::new(order.len());
        for (position, &(height, vertex)) in order.iter().enumerate() {
            let below = order[..position].iter().rev().take(MOST_AT_ONE_HEIGHT);
            let mut level = below.take_while(|(lower, _)| height - lower <= tolerance).map(|&(_, other)| other);
            if let Some(twin) = level.find(|&other| (self.vertices[other] - self.vertices[vertex]).norm() <= tolerance)
            {
                same.join(vertex, twin);
            }
        }
        self.weld(same)
    }

    /// Welds close vertices on the boundary. Those of one cell are the ends of a short edge, and stay apart.
    pub(super) fn weld_across_gaps(&mut self, mesh: &Mesh) -> usize {
        let (rim, tree) = rim(mesh, self.tolerance());
        let mut same = DisjointSets::new(self.vertices.len());
        for this in &rim {
            let point = self.vertices[this.vertex];
            let near = tree.meeting(&Bounds::of([point]).widened(this.reach)).into_iter().map(|index| &rim[index]);
            for other in near.filter(|other| other.vertex < this.vertex) {
                let shares_cell = || this.cells.iter().any(|&cell| mesh.cell_vertices(cell).contains(&other.vertex));
                if (self.vertices[other.vertex] - point).norm() <= this.reach.min(other.reach) && !shares_cell() {
                    same.join(this.vertex, other.vertex);
                }
            }
        }
        if same.count() == self.vertices.len() { 0 } else { self.weld(same) }
    }

    /// Keeps the first vertex of each set, drops the edges and faces that vanish, and counts the vertices lost.
    pub(in crate::mesh) fn weld(&mut self, mut same: DisjointSets) -> usize {
        for cell in &mut self.cells {
            cell.cycles.items_mut().iter_mut().for_each(|vertex| *vertex = same.least(*vertex));
            if cell.cycles.iter().any(|cycle| cycle.len() < 3 || sides(cycle).any(|[a, b]| a == b)) {
                let shortened = |cycle| sides(cycle).filter(|[a, b]| a != b).map(|[a, _]| a).collect::<Vec<_>>();
                let cycles = cell.cycles.iter().map(shortened);
                cell.cycles = cycles.filter(|cycle| cycle.len() >= 3).collect();
            }
        }
        self.drop_unused_vertices()
    }
}
