//! Finds the cells and faces that are translates of an earlier one, as nearly all on a grid are.
//! They share its projectors and matrices. The choice depends on the mesh alone, so the bases of all degrees agree.

use std::collections::HashMap;
use std::iter::successors;

use crate::mesh::{Mesh, Point};

/// The most by which a copy may differ from its original, as a share of its thickness.
const LARGEST_MISFIT: f64 = 1e-13;
/// A shape is compared with this many earlier ones that look like it.
const MOST_CANDIDATES: usize = 16;

/// For each polygon, the first that has the same corners in the same order, but for a translation.
pub(super) fn original_polygons(mesh: &Mesh) -> Vec<usize> {
    originals(mesh, mesh.polygon_count(), &|polygon| {
        let anchor = polygon_anchor(mesh, polygon);
        let offsets: Vec<Point> =
            mesh.polygon_vertices(polygon).iter().map(|&vertex| mesh.vertices()[vertex] - anchor).collect();
        let width = offsets.iter().map(Point::amax).fold(0.0, f64::max);
        Outline { offsets, labels: Vec::new(), thickness: mesh.polygon_area_vector(polygon).norm() / width }
    })
}

/// For each polyhedron, the first that has the same faces in the same order and the same places.
pub(super) fn original_polyhedra(mesh: &Mesh, original_faces: &[usize]) -> Vec<usize> {
    originals(mesh, mesh.cell_count(), &|cell| {
        let (anchor, faces) = (cell_anchor(mesh, cell), mesh.cell_faces(cell).iter().map(|face| face.polygon));
        Outline {
            offsets: faces.clone().map(|face| polygon_anchor(mesh, face) - anchor).collect(),
            labels: faces.map(|face| original_faces[face]).chain([mesh.cell_vertices(cell).len()]).collect(),
            thickness: mesh.cell_measure(cell) / mesh.cell_diameter(cell).powi(2),
        }
    })
}

/// The vertex that a polygon's basis takes its coordinates from.
pub(super) fn polygon_anchor(mesh: &Mesh, polygon: usize) -> Point {
    mesh.vertices()[mesh.polygon_vertices(polygon)[0]]
}

/// The vertex that a cell's basis takes its coordinates from.
pub(super) fn cell_anchor(mesh: &Mesh, cell: usize) -> Point {
    mesh.vertices()[mesh.cell_vertices(cell)[0]]
}

/// What fixes a shape up to a translation.
struct Outline {
    /// Points, from its anchor.
    offsets: Vec<Point>,
    /// What must agree exactly.
    labels: Vec<usize>,
    thickness: f64,
}

impl Outline {
    /// A number that nearly equal outlines share, and others seldom do.
    fn fingerprint(&self) -> u32 {
        // Irrational weights keep the sum clear of the round numbers at which its first digits change.
        let weights = Point::new(2f64.sqrt(), 3f64.sqrt(), 5f64.sqrt());
        let sum = self.offsets.iter().fold(self.thickness, |sum, offset| 0.7 * sum + offset.dot(&weights));
        self.labels.iter().fold((sum as f32).to_bits(), |mixed, &label| mixed.rotate_left(7) ^ label as u32)
    }

    /// A copy may differ by the `round_off` in coordinates, as long as that is negligible beside its thickness.
    fn fits(&self, other: &Self, round_off: f64) -> bool {
        let tolerance = round_off.min(LARGEST_MISFIT * self.thickness);
        self.labels == other.labels
            && self.offsets.len() == other.offsets.len()
            && self.offsets.iter().zip(&other.offsets).all(|(a, b)| (a - b).amax() <= tolerance)
    }
}

fn originals(mesh: &Mesh, count: usize, outline: &dyn Fn(usize) -> Outline) -> Vec<usize> {
    let round_off = 4.0 * f64::EPSILON * mesh.vertices().iter().map(Point::amax).fold(0.0, f64::max);
    // The originals with one fingerprint form a chain, from the latest back.
    let (mut latest, mut earlier) = (HashMap::with_capacity(count), vec![None; count]);
    let original = |index: usize| {
        let own = outline(index);
        let latest: &mut Option<usize> = latest.entry(own.fingerprint()).or_default();
        let mut candidates = successors(*latest, |&candidate| earlier[candidate]).take(MOST_CANDIDATES);
        let found = candidates.find(|&candidate| own.fits(&outline(candidate), round_off));
        if found.is_none() {
            earlier[index] = latest.replace(index);
        }
        found.unwrap_or(index)
    };
    (0..count).map(original).collect()
}
