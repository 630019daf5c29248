//! The global numbers of the unknowns: in the order in which the cells meet them, with those on the boundary last.

use std::sync::Arc;

use super::basis::polynomial_count;
use super::polygon::boundary_nodes;
use crate::mesh::{Mesh, Point};
use crate::wave::linalg::Pattern;

pub(super) struct Numbering {
    pub pattern: Arc<Pattern>,
    /// In 3D, the unknowns of each face.
    pub faces: Vec<Vec<usize>>,
    /// The unknown of each vertex.
    pub vertices: Vec<usize>,
    /// The unknowns that are point values, in increasing order, and their points.
    pub nodes: Vec<(usize, Point)>,
}

impl Numbering {
    pub(super) fn new(mesh: &Mesh, k: usize) -> Self {
        let by_kind = ByKind { mesh, k };
        let mut polygons: Vec<Vec<usize>> =
            (0..mesh.polygon_count()).map(|polygon| by_kind.of_polygon(polygon)).collect();
        let mut fixed = vec![false; by_kind.size()];
        for &facet in mesh.boundary_facets() {
            let dofs = if mesh.dimension() == 3 { polygons[facet].clone() } else { by_kind.of_edge(facet) };
            dofs.into_iter().for_each(|dof| fixed[dof] = true);
        }
        let mut positions = vec![None; fixed.len()];
        for (polygon, dofs) in polygons.iter().enumerate() {
            dofs.iter()
                .zip(boundary_nodes(mesh, polygon, k, &Point::zeros()))
                .for_each(|(&dof, node)| positions[dof] = Some(node));
        }
        let mut cells = match mesh.dimension() {
            3 => (0..mesh.cell_count()).map(|cell| by_kind.of_polyhedron(cell, &polygons)).collect(),
            _ => std::mem::take(&mut polygons),
        };

        let free = fixed.iter().filter(|&&fixed| !fixed).count();
        let (mut numbers, mut next) = (vec![None; fixed.len()], [0, free]);
        let mut renumber = |dof: &mut usize| {
            let counter = &mut next[usize::from(fixed[*dof])];
            *dof = *numbers[*dof].get_or_insert_with(|| std::mem::replace(counter, *counter + 1));
        };
        let mut vertices: Vec<usize> = (0..mesh.vertices().len()).collect();
        cells.iter_mut().chain(&mut polygons).chain([&mut vertices]).flatten().for_each(&mut renumber);
        let mut nodes: Vec<_> =
            numbers.into_iter().zip(positions).filter_map(|(number, node)| number.zip(node)).collect();
        nodes.sort_unstable_by_key(|&(number, _)| number);
        Self { pattern: Arc::new(Pattern { cells, free, size: fixed.len() }), faces: polygons, vertices, nodes }
    }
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
        self.mesh.edges()[edge].into_iter().chain(self.edge_start(edge)..self.edge_start(edge + 1)).collect()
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

    fn of_polyhedron(&self, cell: usize, polygons: &[Vec<usize>]) -> Vec<usize> {
        let mut dofs: Vec<usize> =
            self.mesh.cell_faces(cell).iter().flat_map(|face| &polygons[face.polygon]).copied().collect();
        dofs.sort_unstable();
        dofs.dedup();
        dofs.extend(self.polyhedron_start(cell)..self.polyhedron_start(cell + 1));
        dofs
    }
}
