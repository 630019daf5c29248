//! Polyhedra: finds the faces that two cells share, makes them flat, and turns them outward.

use std::ops::Range;

use super::{Draft, Label};
use crate::error::Result;
use crate::mesh::geometry::{Bounds, Polygon, Shape, diameter, fan, gather, volume_and_centroid};
use crate::mesh::lists::{DisjointSets, Lists, distinct, first_equals, sides};
use crate::mesh::topology::{Mesh, OrientedFace};

/// How far a vertex may stand from the plane of a flat face, over the face's diameter.
const FLAT: f64 = 1e-9;

/// A face that is not flat.
pub(super) struct SplitFace {
    pub cycle: Vec<usize>,
    /// The polygons that stand for it in the mesh. They turn as the cycle does.
    pub triangles: Range<usize>,
}

impl Draft {
    /// Returns the faces that were split into triangles, in the order of those.
    pub(super) fn add_polyhedra(&self, mesh: &mut Mesh) -> Result<Vec<SplitFace>> {
        let bounds = self.bounds();
        let listed: Lists<usize> = self.cells.iter().flat_map(|cell| cell.cycles.iter().map(canonical)).collect();
        let first_listing = first_equals(&listed);
        // A face is listed by one cell or two, and is one polygon of the mesh unless it is split.
        let mut polygons_of: Vec<Range<usize>> = Vec::with_capacity(listed.len());
        let mut split_faces = Vec::new();
        for (index, cell) in self.cells.iter().enumerate() {
            let start = polygons_of.len();
            for listing in start..start + cell.cycles.len() {
                if first_listing[listing] < listing {
                    polygons_of.push(polygons_of[first_listing[listing]].clone());
                    continue;
                }
                let polygons = self.add_face(mesh, cell.label, &listed[listing], &bounds)?;
                if polygons.len() > 1 {
                    split_faces.push(SplitFace { cycle: listed[listing].to_vec(), triangles: polygons.clone() });
                }
                polygons_of.push(polygons);
            }
            let polygons: Vec<usize> = polygons_of[start..].iter().cloned().flatten().collect();
            self.add_polyhedron(mesh, index, &polygons, bounds.resolution())?;
        }
        Ok(split_faces)
    }

    /// Adds a face as one polygon if it is flat, and as triangles if not.
    fn add_face(&self, mesh: &mut Mesh, label: Label, cycle: &[usize], bounds: &Bounds) -> Result<Range<usize>> {
        let corners = gather(&self.vertices, cycle);
        let polygon = Polygon::new(&corners);
        if let Some(fault) = polygon.fault(bounds.resolution()) {
            return Err(label.error(format_args!("has a face at {} that {fault}", self.show(cycle[0]))));
        }
        let first = mesh.polygons.len();
        if cycle.len() == 3 || polygon.warp <= FLAT * diameter(&corners) + bounds.round_off() {
            mesh.polygons.push(cycle.iter().copied());
        } else {
            polygon.triangles().iter().for_each(|triangle| mesh.polygons.push(triangle.map(|at| cycle[at])));
        }
        Ok(first..mesh.polygons.len())
    }

    fn add_polyhedron(&self, mesh: &mut Mesh, cell: usize, polygons: &[usize], resolution: f64) -> Result<()> {
        let label = self.cells[cell].label;
        if polygons.len() < 4 {
            return Err(label.error("has no volume: it has fewer than four faces"));
        }
        let mut faces = self.orient_alike(mesh, cell, polygons)?;
        let vertices = distinct(self.cells[cell].cycles.items().iter().copied());
        let corners = gather(&self.vertices, &vertices);
        let triangles =
            faces.iter().flat_map(|face| fan(&mesh.polygons[face.polygon]).map(|part| face.turn_outward(part)));
        let (volume, centroid) = volume_and_centroid(corners[0], triangles.map(|part| part.map(|v| self.vertices[v])));
        let diameter = diameter(&corners);
        if volume.abs() <= resolution * diameter * diameter {
            return Err(label.error(format_args!("has no volume; it has a vertex at {}", self.show(vertices[0]))));
        }
        faces.iter_mut().for_each(|face| face.outward ^= volume < 0.0);
        mesh.shapes.push(Shape { measure: volume.abs(), centroid, diameter });
        mesh.polyhedra.push(faces);
        mesh.polyhedron_vertices.push(vertices);
        Ok(())
    }

    /// Turns the faces all outward or all inward: each edge is then run through once in each direction.
    fn orient_alike(&self, mesh: &Mesh, cell: usize, polygons: &[usize]) -> Result<Vec<OrientedFace>> {
        let label = self.cells[cell].label;
        let mut uses = Vec::with_capacity(6 * polygons.len());
        for (face, &polygon) in polygons.iter().enumerate() {
            uses.extend(sides(&mesh.polygons[polygon]).map(|[a, b]| ((a.min(b), a.max(b)), face, a < b)));
        }
        uses.sort_unstable_by_key(|&(ends, ..)| ends);
        // Members 2f and 2f + 1 are the two sides of face f; a closed surface joins them into an inside and an outside.
        let mut surfaces = DisjointSets::new(2 * polygons.len());
        for same in uses.chunk_by(|a, b| a.0 == b.0) {
            let &[(_, first, first_rises), (_, second, second_rises)] = same else {
                let (from, to, count) = (self.show(same[0].0.0), self.show(same[0].0.1), same.len());
                return Err(label.error(format_args!(
                    "is not closed: its edge from {from} to {to} is in {count} of its faces, not 2"
                )));
            };
            let flip = usize::from(first_rises == second_rises);
            (0..2).for_each(|side| surfaces.join(2 * first + side, 2 * second + (side ^ flip)));
        }
        if surfaces.count() != 2 || surfaces.least(1) == 0 {
            return Err(label.error("has faces that do not make one surface with an inside and an outside"));
        }
        let face = |(face, &polygon): (usize, &usize)| OrientedFace { polygon, outward: surfaces.least(2 * face) == 0 };
        Ok(polygons.iter().enumerate().map(face).collect())
    }
}

/// The same list for every way of writing a cycle: from its least vertex, towards the lesser neighbour.
pub(super) fn canonical(cycle: &[usize]) -> impl Iterator<Item = usize> {
    let count = cycle.len();
    let start = (0..count).min_by_key(|&at| cycle[at]).unwrap_or(0);
    let step = if cycle[(start + 1) % count] < cycle[(start + count - 1) % count] { 1 } else { count - 1 };
    (0..count).map(move |i| cycle[(start + i * step) % count])
}
