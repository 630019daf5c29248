//! Quadrature on the intersections of one mesh's cells with another's.
//!
//! A cell of the first mesh is a sum of simplices, and one of the second a sum of convex parts. Both sums have signs,
//! which are negative only in a polyhedron that is not star-shaped. Each simplex is clipped to each part.

use super::quadrature::{Rule, apex};
use crate::mesh::{Mesh, Point};
use crate::wave::legendre::gauss;

/// A point that is this share of a cell's size from a plane lies in it.
const IN_PLANE: f64 = 1e-10;
/// A dent of this share of a cell's size comes from rounded coordinates.
const DENT: f64 = 1e-6;

/// The rules for the parts of `cell` that lie in each cell of `other`. Their weights are shares of `cell`.
pub(super) fn pieces(mesh: &Mesh, cell: usize, other: &Mesh, degree: usize) -> Vec<(usize, Rule)> {
    let corners = mesh.cell_corners(cell);
    let (origin, tolerance) = (corners[0], IN_PLANE * mesh.cell_diameter(cell));
    let own = simplices(mesh, cell, &origin);
    let mut pieces = Vec::new();
    for neighbour in other.cells_meeting(&corners) {
        let mut rule = Rule { origin, offsets: Vec::new(), weights: Vec::new() };
        for Convex { mut sides, sign } in convex_parts(other, neighbour, &origin) {
            let heights =
                |side: &HalfSpace| corners.iter().map(|corner| side.height(&(corner - origin))).collect::<Vec<_>>();
            if sides.iter().any(|side| heights(side).iter().all(|&height| height > -tolerance)) {
                continue;
            }
            sides.retain(|side| heights(side).iter().any(|&height| height > tolerance));
            for simplex in &own {
                Simplex { share: sign * simplex.share, ..simplex.clone() }.clip(&sides, tolerance, &mut |inside| {
                    inside.add_to(&mut rule, degree);
                });
            }
        }
        if !rule.weights.is_empty() {
            pieces.push((neighbour, rule));
        }
    }
    pieces
}

/// A triangle or tetrahedron, with its signed share of its cell.
#[derive(Clone)]
struct Simplex {
    corners: Vec<Point>,
    share: f64,
}

/// The points behind a plane.
struct HalfSpace {
    point: Point,
    /// Outward, and of length 1.
    normal: Point,
}

struct Convex {
    sides: Vec<HalfSpace>,
    sign: f64,
}

impl HalfSpace {
    fn height(&self, point: &Point) -> f64 {
        (point - self.point).dot(&self.normal)
    }
}

impl Simplex {
    /// Hands `keep` simplices that make up the part of this one that lies in all the half-spaces.
    fn clip(self, sides: &[HalfSpace], tolerance: f64, keep: &mut impl FnMut(Self)) {
        let Some(side) = sides.first() else { return keep(self) };
        let heights: Vec<f64> = self.corners.iter().map(|corner| side.height(corner)).collect();
        let Some(inside) = heights.iter().position(|&height| height < -tolerance) else { return };
        let Some(outside) = heights.iter().position(|&height| height > tolerance) else {
            return self.clip(&sides[1..], tolerance, keep);
        };
        // Cut in two where the plane crosses that edge. Each half has one more corner in the plane.
        let s = heights[inside] / (heights[inside] - heights[outside]);
        let crossing = self.corners[inside].lerp(&self.corners[outside], s);
        for (replaced, share) in [(outside, s), (inside, 1.0 - s)] {
            let mut half = Self { corners: self.corners.clone(), share: share * self.share };
            half.corners[replaced] = crossing;
            half.clip(sides, tolerance, keep);
        }
    }

    /// Adds a Gauss rule, built up as a cone from each further corner over the simplex of those before.
    fn add_to(&self, rule: &mut Rule, degree: usize) {
        let mut points = vec![(self.corners[0], self.share)];
        for (dimension, apex) in (1..).zip(&self.corners[1..]) {
            let line = gauss((degree + dimension).div_ceil(2));
            let mut cone = Vec::with_capacity(points.len() * line.nodes.len());
            for (&s, weight) in line.nodes.iter().zip(&line.weights) {
                let jacobian = dimension as f64 * s.powi(dimension as i32 - 1);
                cone.extend(points.iter().map(|(base, share)| (apex.lerp(base, s), share * weight * jacobian)));
            }
            points = cone;
        }
        rule.offsets.extend(points.iter().map(|&(offset, _)| offset));
        rule.weights.extend(points.iter().map(|&(_, weight)| weight));
    }

    fn as_convex(&self) -> Convex {
        let count = self.corners.len();
        let side = |opposite: usize| {
            let corner = |i: usize| self.corners[(opposite + i) % count];
            let across = if count == 4 { corner(3) - corner(1) } else { Point::z() };
            let normal = (corner(2) - corner(1)).cross(&across).normalize();
            HalfSpace { point: corner(1), normal: normal * (corner(1) - corner(0)).dot(&normal).signum() }
        };
        Convex { sides: (0..count).map(side).collect(), sign: self.share.signum() }
    }
}

/// The simplices of a cell, by their offsets from `origin`.
fn simplices(mesh: &Mesh, cell: usize, origin: &Point) -> Vec<Simplex> {
    let triangles = |polygon| {
        mesh.polygon_triangles(polygon)
            .into_iter()
            .map(|triangle| triangle.map(|vertex| mesh.vertices()[vertex] - origin))
    };
    let (measure, mut simplices) = (mesh.cell_measure(cell), Vec::new());
    if mesh.dimension() == 2 {
        for [a, b, c] in triangles(cell) {
            simplices.push(Simplex { corners: vec![a, b, c], share: (b - a).cross(&(c - a)).z / 2.0 / measure });
        }
    } else {
        let apex = apex(mesh, cell) - origin;
        for face in mesh.cell_faces(cell) {
            for [a, b, c] in triangles(face.polygon) {
                let volume = (b - a).cross(&(c - a)).dot(&(a - apex)) / if face.outward { 6.0 } else { -6.0 };
                simplices.push(Simplex { corners: vec![a, b, c, apex], share: volume / measure });
            }
        }
    }
    simplices.retain(|simplex| simplex.share.abs() > IN_PLANE);
    simplices
}

/// The cell itself if it is convex, and otherwise its simplices.
fn convex_parts(mesh: &Mesh, cell: usize, origin: &Point) -> Vec<Convex> {
    let corners: Vec<Point> = mesh.cell_corners(cell).iter().map(|corner| corner - origin).collect();
    let sides: Vec<HalfSpace> = if mesh.dimension() == 2 {
        let edge = |i: usize| corners[(i + 1) % corners.len()] - corners[i];
        (0..corners.len())
            .map(|i| HalfSpace { point: corners[i], normal: edge(i).cross(&Point::z()).normalize() })
            .collect()
    } else {
        let corner = |polygon: usize| mesh.vertices()[mesh.polygon_vertices(polygon)[0]] - origin;
        let faces = mesh.cell_faces(cell).iter();
        faces
            .map(|&face| HalfSpace { point: corner(face.polygon), normal: mesh.outward_area_vector(face).normalize() })
            .collect()
    };
    let tolerance = DENT * mesh.cell_diameter(cell);
    if sides.iter().all(|side| corners.iter().all(|corner| side.height(corner) < tolerance)) {
        return vec![Convex { sides, sign: 1.0 }];
    }
    simplices(mesh, cell, origin).iter().map(Simplex::as_convex).collect()
}
