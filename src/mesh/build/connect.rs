//! Numbers the edges, pairs the facets of neighbouring cells, and so finds the boundary.

use std::sync::OnceLock;

use super::Draft;
use super::polyhedra::SplitFace;
use crate::error::Result;
use crate::mesh::geometry::{Polygon, Shape, area_and_centroid, area_vector, diameter, gather};
use crate::mesh::lists::{DisjointSets, Lists, sides};
use crate::mesh::topology::{Mesh, Point};

/// A mesh whose boundary may still be false in places.
pub(in crate::mesh) struct Connected {
    pub mesh: Mesh,
    pub(super) split_faces: Vec<SplitFace>,
}

/// An edge or a face that only one cell lists, whole even where the mesh has split it into triangles.
pub(super) struct OuterFacet {
    pub cell: usize,
    pub cycle: Vec<usize>,
    /// The outward normal, times the measure.
    pub area_vector: Point,
}

impl Connected {
    pub(super) fn outer_facets(&self) -> Vec<OuterFacet> {
        let mesh = &self.mesh;
        let mut facets = Vec::new();
        for (position, (&facet, &cell)) in mesh.boundary_facets.iter().zip(&mesh.boundary_cells).enumerate() {
            let next_split = self.split_faces.get(self.split_faces.partition_point(|face| face.triangles.end <= facet));
            match next_split.filter(|face| face.triangles.contains(&facet)) {
                None => {
                    let cycle = mesh.facet_vertices(facet).to_vec();
                    facets.push(OuterFacet { cell, cycle, area_vector: mesh.boundary_area_vector(position) });
                }
                Some(SplitFace { cycle, triangles }) if triangles.start == facet => {
                    let area_vector = area_vector(&mesh.vertices, cycle) * mesh.boundary_sign(position);
                    facets.push(OuterFacet { cell, cycle: cycle.clone(), area_vector });
                }
                Some(_) => {}
            }
        }
        facets
    }
}

impl Draft {
    /// Returns how many polygons were clockwise.
    pub(super) fn turn_counter_clockwise(&mut self) -> usize {
        let mut clockwise = 0;
        for cell in self.cells.iter_mut().filter(|cell| self.dimension == 2 && cell.cycles.len() == 1) {
            if area_and_centroid(&gather(&self.vertices, &cell.cycles[0])).0 < 0.0 {
                cell.cycles[0].reverse();
                clockwise += 1;
            }
        }
        clockwise
    }

    /// Checks each cell, and that no facet has two cells on one side. Polygons must be counter-clockwise.
    pub fn connect(&self) -> Result<Connected> {
        let mut mesh = Mesh {
            dimension: self.dimension,
            vertices: self.vertices.clone(),
            edges: Vec::new(),
            polygons: Lists::new(),
            polygon_edges: Vec::new(),
            polyhedra: Lists::new(),
            polyhedron_vertices: Lists::new(),
            boundary_facets: Vec::new(),
            boundary_cells: Vec::new(),
            boundary_groups: Vec::new(),
            shapes: Vec::with_capacity(self.cells.len()),
            piece_count: 0,
            cell_tree: OnceLock::new(),
        };
        let mut split_faces = Vec::new();
        if self.dimension == 2 {
            self.add_polygons(&mut mesh)?;
        } else {
            split_faces = self.add_polyhedra(&mut mesh)?;
        }
        number_edges(&mut mesh);
        self.pair_facets(&mut mesh)?;
        Ok(Connected { mesh, split_faces })
    }

    fn add_polygons(&self, mesh: &mut Mesh) -> Result<()> {
        let resolution = self.bounds().resolution();
        for cell in &self.cells {
            let cycle = cell.cycles.items();
            if cycle.len() < 3 {
                return Err(cell.label.error("has no area: it has fewer than three distinct vertices"));
            }
            let corners = gather(&self.vertices, cycle);
            if let Some(fault) = Polygon::new(&corners).fault(resolution) {
                return Err(cell.label.error(format_args!("{fault}; it has a vertex at {}", self.show(cycle[0]))));
            }
            let (measure, centroid) = area_and_centroid(&corners);
            mesh.shapes.push(Shape { measure, centroid, diameter: diameter(&corners) });
            mesh.polygons.push(cycle.iter().copied());
        }
        Ok(())
    }

    fn pair_facets(&self, mesh: &mut Mesh) -> Result<()> {
        let facet_count = if self.dimension == 2 { mesh.edges.len() } else { mesh.polygon_count() };
        let mut neighbours: Vec<[Option<usize>; 2]> = vec![[None; 2]; facet_count];
        let mut attach = |cell: usize, facet: usize, side: bool| {
            let Some(rival) = neighbours[facet][usize::from(side)].replace(cell) else { return Ok(()) };
            let place = self.show_facet(mesh.facet_vertices(facet));
            Err(self.cells[cell].label.error(match neighbours[facet][usize::from(!side)] {
                Some(third) => {
                    format!("is a third cell on {place}, after {} and {}", self.name(rival), self.name(third))
                }
                None => format!("overlaps {}: both lie on the same side of {place}", self.name(rival)),
            }))
        };
        for cell in 0..mesh.cell_count() {
            if self.dimension == 2 {
                let mut facets = mesh.polygon_edges(cell).iter().zip(sides(mesh.cell_vertices(cell)));
                facets.try_for_each(|(&edge, [a, b])| attach(cell, edge, a < b))?;
            } else {
                mesh.cell_faces(cell).iter().try_for_each(|face| attach(cell, face.polygon, face.outward))?;
            }
        }
        let mut pieces = DisjointSets::new(mesh.cell_count());
        for (facet, cells) in neighbours.into_iter().enumerate() {
            match cells {
                [Some(first), Some(second)] => pieces.join(first, second),
                [Some(cell), None] | [None, Some(cell)] => {
                    mesh.boundary_facets.push(facet);
                    mesh.boundary_cells.push(cell);
                }
                [None, None] => {}
            }
        }
        mesh.piece_count = pieces.count();
        Ok(())
    }
}

/// Numbers the edges in the order of their vertices.
fn number_edges(mesh: &mut Mesh) {
    let ends = mesh.polygons.iter().flat_map(sides).map(|[a, b]| (a.min(b), a.max(b)));
    let mut uses: Vec<((usize, usize), usize)> = ends.zip(0..).collect();
    uses.sort_unstable_by_key(|&(ends, _)| ends);
    mesh.polygon_edges = vec![0; uses.len()];
    for same in uses.chunk_by(|a, b| a.0 == b.0) {
        same.iter().for_each(|&(_, slot)| mesh.polygon_edges[slot] = mesh.edges.len());
        mesh.edges.push(same[0].0.into());
    }
}
