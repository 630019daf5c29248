//! Finds false boundaries and overlapping cells.
//!
//! Every inner facet has one cell on each side, so the number of cells that cover a point changes only across the
//! boundary. The cells therefore tile a domain if the boundary does not cross itself and has nothing just outside it.

use std::collections::BTreeMap;

use super::Draft;
use super::connect::{Connected, OuterFacet};
use super::tolerance::CRACK;
use crate::error::{Error, Result};
use crate::mesh::geometry::{Bounds, BoxTree, diameter, gather, segments_cross};
use crate::mesh::lists::{distinct, sides};
use crate::mesh::topology::{Mesh, Point};

/// How near to each corner of a facet it is probed, as a share of the way to its centre.
const CORNER: f64 = 1.0 / 16.0;
/// Two facets face each other if the cosine between their normals is below this: an opening of 25°.
const FACING: f64 = -0.9;
/// How deep an edge may pass through a face by rounding, over the thickness of the cell.
const GRAZING: f64 = 1e-4;

impl Draft {
    pub(super) fn check_boundary(&self, connected: &Connected) -> Result<()> {
        let (mesh, round_off) = (&connected.mesh, self.bounds().round_off());
        self.check_cells_beyond(mesh, round_off)?;
        self.check_gaps(connected)?;
        if self.dimension == 2 { self.check_crossings(mesh, round_off) } else { self.check_piercings(mesh, round_off) }
    }

    fn check_cells_beyond(&self, mesh: &Mesh, round_off: f64) -> Result<()> {
        for (position, &cell) in mesh.boundary_cells.iter().enumerate() {
            if let Some((other, place)) = cell_beyond(mesh, position, round_off) {
                let (name, place) = (self.name(other), mesh.show(&place));
                let facet = if self.dimension == 2 { "an edge" } else { "a face" };
                let fault = format!("meets or overlaps {name} near {place} without sharing {facet} with it");
                return Err(self.false_boundary(mesh, [cell, other], fault));
            }
        }
        Ok(())
    }

    /// Hanging nodes that stand off the larger cell's facet open a gap, which may be wider than any crack.
    /// It shows by its corners: each is also in a boundary facet that faces this one.
    fn check_gaps(&self, connected: &Connected) -> Result<()> {
        let facets = connected.outer_facets();
        let mut facets_at: BTreeMap<usize, Vec<&OuterFacet>> = BTreeMap::new();
        for facet in &facets {
            facet.cycle.iter().for_each(|&vertex| facets_at.entry(vertex).or_default().push(facet));
        }
        for facet in &facets {
            let normal = facet.area_vector.normalize();
            let facing_cell = |corner: &usize| {
                let others = facets_at[corner].iter().filter(|other| other.cell != facet.cell);
                others
                    .filter(|other| other.area_vector.normalize().dot(&normal) < FACING)
                    .map(|other| other.cell)
                    .next()
            };
            if let Some(facing) = facet.cycle.iter().map(facing_cell).collect::<Option<Vec<usize>>>() {
                let (place, other) = (self.show_facet(&facet.cycle), facing[0]);
                let fault = format!(
                    "has a gap behind {place}: {} and others meet it at its corners, but not in between",
                    self.name(other)
                );
                return Err(self.false_boundary(&connected.mesh, [facet.cell, other], fault));
            }
        }
        Ok(())
    }

    /// The refusal of a false boundary between two cells. The `fault` is said of the first.
    fn false_boundary(&self, mesh: &Mesh, cells: [usize; 2], fault: String) -> Error {
        let thickness = mesh.cell_thickness(cells[0]).min(mesh.cell_thickness(cells[1]));
        let mut help =
            "this would be a false boundary inside the domain: make both cells list the same vertices there".to_owned();
        if let Some(digits) = self.too_few_digits_for(thickness) {
            help += &format!(". If the coordinates were rounded to {digits} digits, save them in double precision");
        }
        self.cells[cells[0]].label.error(fault).with_help(help)
    }

    /// No edge of a polyhedron may pass through one of its own faces, which cannot happen if it is star-shaped.
    fn check_piercings(&self, mesh: &Mesh, round_off: f64) -> Result<()> {
        for cell in (0..mesh.cell_count()).filter(|&cell| mesh.star_centre(cell).is_none()) {
            let triangles: Vec<[Point; 3]> =
                mesh.cell_surface(cell).map(|part| part.map(|v| mesh.vertices[v])).collect();
            let edges =
                distinct(mesh.cell_faces(cell).iter().flat_map(|face| mesh.polygon_edges(face.polygon)).copied());
            for ends in edges.into_iter().map(|edge| mesh.edges[edge]) {
                let margin = round_off + GRAZING * mesh.cell_thickness(cell);
                if triangles.iter().any(|triangle| pierces(ends.map(|v| mesh.vertices[v]), triangle, margin)) {
                    let [from, to] = ends.map(|vertex| self.show(vertex));
                    return Err(self.cells[cell]
                        .label
                        .error(format_args!("crosses itself on its edge from {from} to {to}")));
                }
            }
        }
        Ok(())
    }

    fn check_crossings(&self, mesh: &Mesh, round_off: f64) -> Result<()> {
        let ends = |position: usize| mesh.edges[mesh.boundary_facets[position]];
        let segment = |position| ends(position).map(|vertex| mesh.vertices[vertex]);
        let tree = BoxTree::new((0..mesh.boundary_facets.len()).map(|position| Bounds::of(segment(position))));
        for (position, &cell) in mesh.boundary_cells.iter().enumerate() {
            let near = tree.meeting(&Bounds::of(segment(position)));
            let crosses = |&other: &usize| segments_cross(&segment(position), &segment(other), round_off);
            if let Some(other) = near.into_iter().find(crosses).map(|other| mesh.boundary_cells[other]) {
                let [from, to] = ends(position).map(|vertex| self.show(vertex));
                let fault = format!("overlaps {} on its edge from {from} to {to}", self.name(other));
                return Err(self.false_boundary(mesh, [cell, other], fault));
            }
        }
        Ok(())
    }
}

/// Whether a segment has its ends on either side of a triangle, by more than `margin`, and goes through it.
fn pierces([from, to]: [Point; 2], triangle: &[Point; 3], margin: f64) -> bool {
    let normal = (triangle[1] - triangle[0]).cross(&(triangle[2] - triangle[0])).normalize();
    let (start, end) = ((from - triangle[0]).dot(&normal), (to - triangle[0]).dot(&normal));
    let crossing = from + (to - from) * (start / (start - end));
    start.min(end) < -margin
        && start.max(end) > margin
        && sides(triangle).all(|[a, b]| (b - a).cross(&(crossing - a)).dot(&normal) >= 0.0)
}

/// Another cell just outside the boundary facet at `position`, and where on the facet it was found.
fn cell_beyond(mesh: &Mesh, position: usize, round_off: f64) -> Option<(usize, Point)> {
    let (facet, cell) = (mesh.boundary_facets[position], mesh.boundary_cells[position]);
    let probe = Probe { mesh, cell, normal: mesh.boundary_area_vector(position).normalize(), round_off };
    if mesh.dimension == 2 {
        let ends = gather(&mesh.vertices, &mesh.edges[facet]);
        return probe.over(&ends, diameter(&ends));
    }
    mesh.polygon_triangles(facet).into_iter().find_map(|triangle| {
        let corners @ [a, b, c] = triangle.map(|vertex| mesh.vertices[vertex]);
        probe.over(&corners, (b - a).cross(&(c - a)).norm() / diameter(&corners))
    })
}

/// Looks for other cells along the outward normal of one boundary facet of `cell`.
struct Probe<'a> {
    mesh: &'a Mesh,
    cell: usize,
    normal: Point,
    round_off: f64,
}

impl Probe<'_> {
    /// Tries the centre and the corners of a segment or triangle of this least `width`, both far out and close by.
    fn over(&self, corners: &[Point], width: f64) -> Option<(usize, Point)> {
        let centre = corners.iter().sum::<Point>() / corners.len() as f64;
        let reach = CRACK * width.min(self.mesh.cell_thickness(self.cell));
        if let Some(other) = self.at(centre, reach).or_else(|| self.at(centre, reach * CORNER * CORNER)) {
            return Some((other, centre));
        }
        // The two sides of a sharp notch come close at its tip, but there their cells share a vertex.
        let own_vertices = self.mesh.cell_vertices(self.cell);
        let is_apart =
            |&other: &usize| self.mesh.cell_vertices(other).iter().all(|vertex| !own_vertices.contains(vertex));
        corners.iter().find_map(|corner| {
            let place = corner + (centre - corner) * CORNER;
            let other = self.at(place, reach * CORNER).or_else(|| self.at(place, reach).filter(is_apart))?;
            Some((other, place))
        })
    }

    /// Another cell that holds the point at this `distance` outside `place`.
    fn at(&self, place: Point, distance: f64) -> Option<usize> {
        if distance <= self.round_off {
            return None;
        }
        let (mesh, outside) = (self.mesh, place + self.normal * distance);
        // A point on the face between two other cells may be enclosed by neither.
        let holds =
            |other: usize| mesh.encloses(other, &outside) || mesh.is_on_cell_boundary(other, &outside, 1e-3 * distance);
        mesh.cells_meeting(&[outside]).into_iter().find(|&other| other != self.cell && holds(other))
    }
}
