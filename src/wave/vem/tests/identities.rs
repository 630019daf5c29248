//! The projectors of faces and polyhedra against their definitions, on a function that is no polynomial.
//!
//! By parts, (∇w, ∇p) = ∮ w ∂ₙp − ∫ w Δp, which needs only the values of w. The test functions p are powers of linear ones.

use approx::assert_abs_diff_eq;

use super::super::projectors::Projectors;
use super::super::quadrature::Rule;
use super::interpolants;
use crate::mesh::Point;
use crate::wave::legendre::lobatto;
use crate::wave::linalg::Matrix;
use crate::wave::testing::{Random, space};
use crate::wave::vem::Space;

const V: &str = "sin(3*x + y*z) * exp(y - z)";

fn v(point: &Point) -> f64 {
    (3.0 * point.x + point.y * point.z).sin() * (point.y - point.z).exp()
}

/// Each space, with the interpolant of v.
fn spaces() -> impl Iterator<Item = (Space, Matrix)> {
    [("voronoi3d:3", 3), ("voronoi3d:2", 4), ("cubes:1", 5), ("tetrahedra:1", 3)].into_iter().map(|(mesh, k)| {
        let space = space(mesh, k);
        let interpolant = interpolants(&space, &[V.to_owned()]);
        (space, interpolant)
    })
}

/// p = (a·x + 0.3)^m.
struct Power {
    a: Point,
    m: i32,
}

impl Power {
    /// In enough directions to span the polynomials up to that degree.
    fn up_to(degree: usize) -> Vec<Self> {
        let directions = Random::new().matrix(3, 21);
        let in_direction = |a: Point| (0..=degree as i32).map(move |m| Self { a, m });
        directions.as_slice().chunks(3).map(Point::from_column_slice).flat_map(in_direction).collect()
    }

    /// The derivative of this order by a·x.
    fn derivative(&self, order: i32, point: &Point) -> f64 {
        let factor: i32 = (0..order).map(|i| self.m - i).product();
        f64::from(factor) * (self.a.dot(point) + 0.3).powi((self.m - order).max(0))
    }
}

/// Values at a rule's points.
struct Sampled<'a> {
    rule: &'a Rule,
    values: Vec<f64>,
}

impl<'a> Sampled<'a> {
    fn of_v(rule: &'a Rule) -> Self {
        Self { rule, values: rule.points().map(|point| v(&point)).collect() }
    }

    fn of_polynomial(rule: &'a Rule, shape: &Projectors, coefficients: &Matrix) -> Self {
        Self { rule, values: (shape.basis.on(rule) * coefficients).as_slice().to_vec() }
    }

    /// The mean of the product with a derivative of p.
    fn against(&self, p: &Power, order: i32) -> f64 {
        let terms = self.rule.points().zip(&self.rule.weights).zip(&self.values);
        terms.map(|((point, weight), value)| weight * value * p.derivative(order, &point)).sum()
    }
}

/// The data are integrated to degree 2k + 4, and so are the moments that they are compared with.
fn degree(space: &Space) -> usize {
    2 * space.k + 4
}

fn face_unknowns(space: &Space, face: usize, function: &Matrix) -> Matrix {
    function.select_rows(&space.numbering.faces[face])
}

#[test]
fn a_face_keeps_the_gradient_against_polynomials_and_the_mean() {
    for (space, function) in spaces() {
        let mesh = &space.mesh;
        for (index, face) in space.faces.iter().enumerate() {
            let projection = &*face.energy * face_unknowns(&space, index, &function);
            let (rule, area) = (Rule::on_polygon(mesh, index, degree(&space)), mesh.polygon_area_vector(index));
            let (exact, projected) = (Sampled::of_v(&rule), Sampled::of_polynomial(&rule, face, &projection));
            // On an edge the function interpolates v at the Gauss–Lobatto points, whose rule is exact here.
            let mut rim = Vec::new();
            let corners = mesh.polygon_vertices(index);
            for (i, &corner) in corners.iter().enumerate() {
                let start = mesh.vertices()[corner];
                let edge = mesh.vertices()[corners[(i + 1) % corners.len()]] - start;
                for (&s, &weight) in lobatto(space.k).nodes.iter().zip(&lobatto(space.k).weights) {
                    let point = start + edge * s;
                    let missed = v(&point) - (face.basis.at(&point, &[Point::zeros()]) * &projection)[0];
                    rim.push((point, edge.cross(&area.normalize()) * weight * missed));
                }
            }
            for p in Power::up_to(space.k) {
                let flux: f64 = rim.iter().map(|(point, normal)| p.a.dot(normal) * p.derivative(1, point)).sum();
                let tangential = p.a.cross(&area.normalize()).norm_squared();
                let inside = area.norm() * tangential * (exact.against(&p, 2) - projected.against(&p, 2));
                assert_abs_diff_eq!(flux, inside, epsilon = 1e-10);
            }
            let one = &Power::up_to(0)[0];
            assert_abs_diff_eq!(exact.against(one, 0), projected.against(one, 0), epsilon = 1e-12);
        }
    }
}

#[test]
fn a_polyhedron_keeps_the_gradient_against_polynomials_and_the_mean() {
    for (space, function) in spaces() {
        let mesh = &space.mesh;
        for (index, cell) in space.cells.iter().enumerate() {
            let projection = &*cell.energy * function.select_rows(&space.pattern().cells[index]);
            let rule = Rule::on_cell(mesh, index, degree(&space));
            let (exact, projected) = (Sampled::of_v(&rule), Sampled::of_polynomial(&rule, cell, &projection));
            let sides = mesh.cell_faces(index);
            let rules: Vec<Rule> = sides.iter().map(|side| Rule::on_polygon(mesh, side.polygon, 2 * space.k)).collect();
            // On a face, its Π⁰ stands for the function.
            let mut surface = Vec::new();
            for (&side, rule) in sides.iter().zip(&rules) {
                let face = &space.faces[side.polygon];
                let trace = face.l2() * face_unknowns(&space, side.polygon, &function);
                let both =
                    [Sampled::of_polynomial(rule, face, &trace), Sampled::of_polynomial(rule, cell, &projection)];
                surface.push((mesh.outward_area_vector(side), both));
            }
            for p in Power::up_to(space.k) {
                let through = |(area, [trace, projected]): &(Point, [Sampled<'_>; 2])| {
                    p.a.dot(area) * (trace.against(&p, 1) - projected.against(&p, 1))
                };
                let inside = p.a.norm_squared() * (exact.against(&p, 2) - projected.against(&p, 2));
                let flux: f64 = surface.iter().map(through).sum();
                assert_abs_diff_eq!(flux, mesh.cell_measure(index) * inside, epsilon = 1e-10);
            }
            let one = &Power::up_to(0)[0];
            assert_abs_diff_eq!(exact.against(one, 0), projected.against(one, 0), epsilon = 1e-12);
        }
    }
}

/// Π⁰v − v is orthogonal to P_{k−2}, and Π⁰v − Π^∇v lies in P_{k−2}.
#[test]
fn the_l2_projections_of_faces_and_polyhedra_are_those_of_the_enhanced_space() {
    for (space, function) in spaces() {
        let (mesh, k) = (&space.mesh, space.k);
        let faces = space.faces.iter().enumerate().map(|(index, face)| {
            (face, Rule::on_polygon(mesh, index, degree(&space)), face_unknowns(&space, index, &function))
        });
        let cells = space.cells.iter().enumerate().map(|(index, cell)| {
            (cell, Rule::on_cell(mesh, index, degree(&space)), function.select_rows(&space.pattern().cells[index]))
        });
        for (shape, rule, unknowns) in faces.chain(cells) {
            let l2 = shape.l2() * &unknowns;
            let (exact, projected) = (Sampled::of_v(&rule), Sampled::of_polynomial(&rule, shape, &l2));
            for p in Power::up_to(k - 2) {
                assert_abs_diff_eq!(exact.against(&p, 0), projected.against(&p, 0), epsilon = 1e-11);
            }
            // The differences of order k − 1 of such a polynomial vanish along any line.
            let (start, end) = (rule.offsets[0], rule.offsets[rule.offsets.len() - 1]);
            let line: Vec<Point> = (0..k).map(|i| start + (end - start) * (i as f64 / k as f64)).collect();
            let mut values =
                (shape.basis.at(&rule.origin, &line) * (l2 - &*shape.energy * unknowns)).as_slice().to_vec();
            while values.len() > 1 {
                values = values.windows(2).map(|pair| pair[1] - pair[0]).collect();
            }
            assert_abs_diff_eq!(values[0], 0.0, epsilon = 1e-11);
        }
    }
}

/// The sum of the squares of the moments of w on a face or cell is the mean square of its projection onto P_{k−2}.
#[test]
fn the_moments_on_faces_and_cells_are_orthonormal_for_the_mean() {
    // Both bubbles vanish on all edges. The first has a face mean of 1/36 on z = 0 and z = 1, and the second only a
    // mean over the cell. For k = 2 those are all their unknowns.
    let space = space("cubes:1", 2);
    let bubbles = interpolants(&space, &["x*(1-x)*y*(1-y)".to_owned(), "x*(1-x)*y*(1-y)*z*(1-z)".to_owned()]);
    let squares = bubbles.tr_mul(&bubbles);
    assert_abs_diff_eq!(squares[(0, 0)], 3.0 / 36f64.powi(2), epsilon = 1e-16);
    assert_abs_diff_eq!(squares[(1, 1)], 1.0 / 216f64.powi(2), epsilon = 1e-16);

    // For k = 4 the projection of x(1 − x)y(1 − y) onto P₂ is (1 − L₂(x)/√5 − L₂(y)/√5)/36.
    let space = crate::wave::testing::space("cubes:1", 4);
    let bubble = interpolants(&space, &["x*(1-x)*y*(1-y)".to_owned()]);
    assert_abs_diff_eq!(bubble.norm_squared(), 3.0 * (1.0 + 2.0 / 5.0) / 36f64.powi(2), epsilon = 1e-15);
}
