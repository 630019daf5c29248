//! The global numbers of the unknowns: in the order in which the cells meet them, with the Dirichlet ones last.

use std::sync::Arc;

use super::basis::polynomial_count;
use super::forms::OpenSide;
use super::polygon::boundary_nodes;
use crate::mesh::{Mesh, Point};
use crate::wave::linalg::Pattern;

pub(super) struct Numbering {
    pub pattern: Arc<Pattern>,
    /// In 3D, the unknowns of each face.
    pub faces: Vec<Vec<usize>>,
    /// The unknowns of each facet of an open side. Those of an edge run from its first vertex to its second.
    pub open_facets: Vec<Vec<usize>>,
    /// The unknown of each vertex.
    pub vertices: Vec<usize>,
    /// The unknowns that are point values, in increasing order, and their points.
    pub nodes: Vec<(usize, Point)>,
}

impl Numbering {
    pub(super) fn new(mesh: &Mesh, k: usize, open_sides: &[(usize, OpenSide)]) -> Self {
        let by_kind = ByKind { mesh, k };
        let polygons: Vec<Vec<usize>> = (0..mesh.polygon_count()).map(|polygon| by_kind.of_polygon(polygon)).collect();
        let of_facet = |facet: usize| match mesh.dimension() {
            3 => polygons[facet].clone(),
            _ => by_kind.of_edge(facet),
        };
        let mut open_facets: Vec<Vec<usize>> =
            open_sides.iter().map(|&(position, _)| of_facet(mesh.boundary_facets()[position])).collect();
        let mut is_fixed = vec![false; by_kind.size()];
        for dof in dirichlet_facets(mesh, open_sides).flat_map(of_facet) {
            is_fixed[dof] = true;
        }
        let mut points = vec![None; by_kind.size()];
        for (polygon, dofs) in polygons.iter().enumerate() {
            for (&dof, point) in dofs.iter().zip(boundary_nodes(mesh, polygon, k, &Point::zeros())) {
                points[dof] = Some(point);
            }
        }
        let (mut cells, mut faces) = match mesh.dimension() {
            3 => ((0..mesh.cell_count()).map(|cell| by_kind.of_polyhedron(cell, &polygons)).collect(), polygons),
            _ => (polygons, Vec::new()),
        };
        let mut vertices: Vec<usize> = (0..mesh.vertices().len()).collect();

        let free = is_fixed.iter().filter(|&&is_fixed| !is_fixed).count();
        let (mut next_free, mut next_fixed) = (0..free, free..by_kind.size());
        let mut numbers = vec![None; by_kind.size()];
        for dof in cells.iter_mut().chain(&mut faces).chain(&mut open_facets).chain([&mut vertices]).flatten() {
            let unused = if is_fixed[*dof] { &mut next_fixed } else { &mut next_free };
            numbers[*dof] = numbers[*dof].or_else(|| unused.next());
            *dof = numbers[*dof].expect("there is a number for each unknown");
        }
        let mut nodes: Vec<_> =
            numbers.into_iter().zip(points).filter_map(|(number, point)| number.zip(point)).collect();
        nodes.sort_unstable_by_key(|&(number, _)| number);
        let pattern = Arc::new(Pattern { cells, free, size: by_kind.size() });
        Self { pattern, faces, open_facets, vertices, nodes }
    }
}

/// The boundary's edges or polygons that are not open. Every unknown on one is fixed.
pub(crate) fn dirichlet_facets(mesh: &Mesh, open_sides: &[(usize, OpenSide)]) -> impl Iterator<Item = usize> {
    let is_open = |position: usize| open_sides.binary_search_by_key(&position, |&(open, _)| open).is_ok();
    let facets = mesh.boundary_facets().iter().enumerate();
    facets.filter(move |&(position, _)| !is_open(position)).map(|(_, &facet)| facet)
}

/// A first numbering: vertices, then edges, polygons and polyhedra.
struct ByKind<'a> {
    mesh: &'a Mesh,
    k: usize,
}

impl ByKind<'_> {
    fn edge_start(&self, edge: usize) -> usize {
        self.mesh.vertices().len() + edge * (self.k - 1)
    }

    fn polygon_start(&self, polygon: usize) -> usize {
        self.edge_start(self.mesh.edges().len()) + polygon * polynomial_count(2, self.k - 1)
    }

    fn polyhedron_start(&self, cell: usize) -> usize {
        self.polygon_start(self.mesh.polygon_count()) + cell * polynomial_count(3, self.k - 1)
    }

    fn size(&self) -> usize {
        self.polyhedron_start(if self.mesh.dimension() == 3 { self.mesh.cell_count() } else { 0 })
    }

    fn of_edge(&self, edge: usize) -> Vec<usize> {
        let [first, second] = self.mesh.edges()[edge];
        [first].into_iter().chain(self.edge_start(edge)..self.edge_start(edge + 1)).chain([second]).collect()
    }

    fn of_polygon(&self, polygon: usize) -> Vec<usize> {
        let (vertices, moments) =
            (self.mesh.polygon_vertices(polygon), self.polygon_start(polygon)..self.polygon_start(polygon + 1));
        let mut dofs = Vec::with_capacity(vertices.len() * self.k + moments.len());
        for (&vertex, &edge) in vertices.iter().zip(self.mesh.polygon_edges(polygon)) {
            dofs.push(vertex);
            // An edge's points are numbered from its first vertex, whichever way the polygon walks it.
            let inner = self.edge_start(edge)..self.edge_start(edge + 1);
            if self.mesh.edges()[edge][0] == vertex { dofs.extend(inner) } else { dofs.extend(inner.rev()) }
        }
        dofs.extend(moments);
        dofs
    }

    /// In the order in which the faces bring them, which is the same for translates of a cell.
    fn of_polyhedron(&self, cell: usize, polygons: &[Vec<usize>]) -> Vec<usize> {
        let mut dofs = Vec::new();
        for dof in self.mesh.cell_faces(cell).iter().flat_map(|face| &polygons[face.polygon]) {
            if !dofs.contains(dof) {
                dofs.push(*dof);
            }
        }
        dofs.extend(self.polyhedron_start(cell)..self.polyhedron_start(cell + 1));
        dofs
    }
}
