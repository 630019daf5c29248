//! The memory and the work that a case will take, from its counts alone. The constants are fitted to measured runs.

use super::{Problem, Scheme, SlabSolve, Stepping};
use crate::mesh::Mesh;
use crate::wave::time::{MOST_KEPT, USUAL_ITERATIONS};
use crate::wave::vem::{OpenSide, dirichlet_facets, polynomial_count};

/// The size of a space, known before it is built.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Size {
    pub dimension: usize,
    k: usize,
    cells: f64,
    /// The free unknowns.
    pub unknowns: usize,
    /// The mean over the cells of the square of their number of unknowns.
    block: f64,
}

impl Size {
    pub(crate) fn of(mesh: &Mesh, k: usize, open_sides: &[(usize, OpenSide)]) -> Self {
        let dimension = mesh.dimension();
        let (mut free_vertices, mut free_edges) = (vec![true; mesh.vertices().len()], vec![true; mesh.edges().len()]);
        let mut free_faces = if dimension == 3 { mesh.polygon_count() } else { 0 };
        for facet in dirichlet_facets(mesh, open_sides) {
            for &edge in if dimension == 3 { mesh.polygon_edges(facet) } else { std::slice::from_ref(&facet) } {
                free_edges[edge] = false;
                mesh.edges()[edge].iter().for_each(|&vertex| free_vertices[vertex] = false);
            }
            free_faces -= usize::from(dimension == 3);
        }
        let count = |is_free: Vec<bool>| is_free.into_iter().filter(|&is_free| is_free).count();
        let unknowns = count(free_vertices)
            + count(free_edges) * (k - 1)
            + free_faces * polynomial_count(2, k - 1)
            + mesh.cell_count() * polynomial_count(dimension, k - 1);
        let local = |cell: usize| {
            let corners = mesh.cell_vertices(cell).len();
            local_unknowns(dimension, k, corners, if dimension == 3 { mesh.cell_faces(cell).len() } else { 0 })
        };
        let cells = mesh.cell_count() as f64;
        Self {
            dimension,
            k,
            cells,
            unknowns,
            block: (0..mesh.cell_count()).map(|cell| local(cell).powi(2)).sum::<f64>() / cells,
        }
    }

    /// A size that a generated mesh reaches, from its number of cells alone: that of simplices or of `voronoi` cells.
    pub(crate) fn at_least(dimension: usize, cells: usize, k: usize, voronoi: bool) -> Self {
        // A cell's corners and faces, and its share of the mesh's vertices, edges and faces.
        let (corners, faces, shares) = match (dimension, voronoi) {
            (3, true) => (20, 12, [4.5, 9.0, 5.5]),
            (3, false) => (4, 4, [1.0 / 6.0, 7.0 / 6.0, 2.0]),
            (_, true) => (6, 0, [2.0, 3.0, 0.0]),
            (_, false) => (3, 0, [0.5, 1.5, 0.0]),
        };
        let shared = shares[0] + shares[1] * (k - 1) as f64 + shares[2] * polynomial_count(2, k - 1) as f64;
        let cells = cells as f64;
        let inside = (1.0 - 2.0 / libm::pow(cells, 1.0 / dimension as f64)).max(0.0).powi(dimension as i32);
        let unknowns = cells * (shared * inside + polynomial_count(dimension, k - 1) as f64);
        Self {
            dimension,
            k,
            cells,
            unknowns: unknowns as usize,
            block: local_unknowns(dimension, k, corners, faces).powi(2),
        }
    }

    /// Bytes for the space and the problem's data on it, which cases may share.
    pub(crate) fn space_bytes(&self) -> f64 {
        let width = polynomial_count(self.dimension, self.k + 1) as f64;
        let (matrices, projectors) = (2.0 * self.block, 2.0 * width * self.block.sqrt());
        let (basis, data) = (3.0 * width * width, 12.0 * width);
        // Faces have projectors too. The rest is the mesh, the numbering and the order.
        let overhead = if self.dimension == 3 { 1.4 } else { 1.1 };
        let per_cell = 8.0 * (matrices + projectors + basis + data) * overhead + 1500.0;
        self.cells * per_cell + 150.0 * self.unknowns as f64
    }

    /// Bytes for comparing a run with one on another mesh, whose space has the size `other`.
    pub(crate) fn overlay_bytes(&self, other: &Self, problem: &Problem) -> f64 {
        let width = polynomial_count(self.dimension, self.k.max(other.k) + 1) as f64;
        // With m and n cells along each axis, about (m + n)^d pairs of cells meet.
        let along = |size: &Self| libm::pow(size.cells, 1.0 / self.dimension as f64);
        let pieces = (along(self) + along(other)).powi(self.dimension as i32);
        let varying = problem.weights().iter().filter(|weight| weight.constant().is_none()).count();
        8.0 * pieces * (2 + varying) as f64 * width * width
    }

    /// Bytes for stepping in time.
    pub(crate) fn stepping_bytes(&self, problem: &Problem, stepping: &Stepping) -> f64 {
        let (unknowns, r) = (self.unknowns as f64, stepping.slabs.degree_range().1 as f64);
        let kept = if stepping.slabs.may_alternate() { MOST_KEPT as f64 } else { 1.0 };
        // The entries of the factorisations, and the columns of a slab at its quadrature points.
        let (factors, columns) = match stepping.scheme {
            Scheme::Modal => (8.0 * unknowns * unknowns, 19.0),
            Scheme::Newmark => (kept * self.tiled_fill() + self.fronts(), 2.0),
            Scheme::Dg if stepping.solve == SlabSolve::Coupled => {
                (kept * 10.0 * (r + 1.0).powi(2) * self.fill(), r + 3.0)
            }
            Scheme::Dg => (kept * r * self.tiled_fill() + r.min(4.0) * self.fronts(), r + 3.0),
        };
        let damping = if problem.damping_ratio().is_some() { 0.0 } else { self.cells * self.block };
        8.0 * (factors + damping + 10.0 * columns * unknowns)
    }

    /// Work in arbitrary units, for ordering and sharing out cases.
    pub(crate) fn cost(&self, problem: &Problem, stepping: &Stepping) -> f64 {
        let (slabs, r) = (stepping.slabs.count() as f64, stepping.slabs.degree_range().1 as f64);
        let factorisations = if stepping.slabs.is_uniform() { 1.0 } else { slabs };
        let (factor, solve) = (self.fill() * (10.0 + self.separator() / 40.0), self.fill() + self.cells * self.block);
        let stepping = match stepping.scheme {
            Scheme::Modal => (self.unknowns as f64).powi(3) / 10.0,
            Scheme::Dg if stepping.solve == SlabSolve::Coupled => {
                (r + 1.0).powi(3) * 5.0 * factor * factorisations + (r + 1.0).powi(2) * solve * slabs
            }
            Scheme::Dg if problem.damping_ratio().is_none() => {
                r * (factor * factorisations + USUAL_ITERATIONS as f64 * solve * slabs)
            }
            _ => r * (factor * factorisations + solve * slabs),
        };
        let elements = self.cells * (self.block + 200.0) * if self.dimension == 3 { 100.0 } else { 20.0 };
        stepping + elements
    }

    /// The unknowns that cells share, per cell.
    fn shared_per_cell(&self) -> f64 {
        (self.unknowns as f64 / self.cells - polynomial_count(self.dimension, self.k - 1) as f64).max(0.0)
    }

    /// The unknowns on a cut through the whole mesh.
    fn separator(&self) -> f64 {
        self.shared_per_cell() * 0.75 * self.cells.powf(1.0 - 1.0 / self.dimension as f64)
    }

    /// Entries of a Cholesky factor. Nested dissection gives n log n in 2D and n^(4/3) in 3D.
    fn fill(&self) -> f64 {
        let growth = if self.dimension == 3 { 10.0 } else { 2.0 * self.cells.log2() };
        self.separator().powi(2) * growth + self.cells * self.block / 3.0
    }

    /// A factor is stored in whole tiles, which lengthens a column by about one and a half times their side.
    fn tiled_fill(&self) -> f64 {
        self.fill() + self.unknowns as f64 * if self.dimension == 3 { 12.0 } else { 6.0 }
    }

    /// Entries of the dense fronts that are alive at once.
    fn fronts(&self) -> f64 {
        6.0 * self.separator().powi(2)
    }
}

fn local_unknowns(dimension: usize, k: usize, corners: usize, faces: usize) -> f64 {
    // Euler's formula counts a polyhedron's edges.
    let skeleton = if dimension == 3 {
        corners + (corners + faces - 2) * (k - 1) + faces * polynomial_count(2, k - 1)
    } else {
        corners * k
    };
    (skeleton + polynomial_count(dimension, k - 1)) as f64
}
