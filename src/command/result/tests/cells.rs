use nalgebra::Matrix3;

use super::*;
use crate::command::result::quadrature::Shape;
use crate::mesh::{generate, write};

/// Each type of cell with its degree, and its nodes where VTK itself puts them.
fn cells_of_vtk() -> Vec<(usize, u32, Vec<Point>)> {
    let cell = |line: &str| {
        let mut words = line.split(' ');
        let (cell_type, degree): (usize, u32) = (words.next()?.parse().ok()?, words.next()?.parse().ok()?);
        let node = |digits: &str| {
            Point::from_iterator(digits.bytes().map(|digit| f64::from(digit - b'0') / f64::from(degree)))
        };
        Some((cell_type, degree, words.map(node).collect()))
    };
    include_str!("../../../../tests/results/vtk-nodes.txt").lines().filter_map(cell).collect()
}

fn one_cell(cell_type: usize, nodes: &[Point], u: &str) -> String {
    legacy(nodes, cell_type, &[(0..nodes.len()).collect()], sampled(u))
}

#[test]
fn rules_integrate_monomials_over_simplices() {
    let factorial = |n: i32| (1..=n).map(f64::from).product::<f64>();
    for (shape, [a, b, c]) in [(Shape::Line, [7, 0, 0]), (Shape::Triangle, [3, 4, 0]), (Shape::Tetrahedron, [2, 1, 4])]
    {
        let found: f64 = shape.rule(4).iter().map(|(p, w)| w * p.x.powi(a) * p.y.powi(b) * p.z.powi(c)).sum();
        let exact = factorial(a) * factorial(b) * factorial(c) / factorial(7 + shape.dimension() as i32);
        assert_relative_eq!(found, exact, max_relative = 1e-12);
    }
}

/// Nodes in a wrong order would bend the cell, and a polynomial of its degree would not be reproduced.
#[test]
fn every_cell_of_vtk_reproduces_the_polynomials_of_its_degree() {
    let skew = Matrix3::new(0.9, 0.2, -0.1, 0.1, 0.7, 0.3, -0.2, 0.1, 0.8);
    let cells = cells_of_vtk();
    assert!(cells.len() > 30);
    for (cell_type, degree, nodes) in cells {
        let nodes: Vec<Point> = nodes.iter().map(|node| skew * node).collect();
        let u = format!("(0.1 + 0.7*x - 0.4*y + 0.5*z)^{degree}");
        let file = one_cell(cell_type, &nodes, &u);
        let measured = errors_of("u.vtk", &file, &u);
        assert!(
            measured.norms().all(|norm| measured.error(norm).unwrap() < 1e-10),
            "{cell_type} {degree}: {measured:?}"
        );
        assert_eq!(measured.highest_rate("h1").unwrap().rate, f64::from(degree));
        assert!(errors_of("u.vtk", &file, &format!("{u} + 1e-6*x")).error("h1").unwrap() > 1e-7);
    }
}

#[test]
fn a_lagrange_hexahedron_may_have_the_order_of_vtk_8() {
    let (_, _, mut nodes) = cells_of_vtk().into_iter().find(|cell| (cell.0, cell.1) == (72, 3)).unwrap();
    nodes[28..32].rotate_left(2);
    assert_errors(&errors_of("u.vtk", one_cell(72, &nodes, "x^3*y*z^2"), "x^3*y*z^2"), &[("l2", 0.0), ("h1", 0.0)]);
}

#[test]
fn a_curved_cell_has_its_curved_area() {
    // The parabola under the lower side adds 2/3 of its base times its height.
    let nodes = [[0., 0.], [1., 0.], [0., 1.], [0.5, -0.15], [0.5, 0.5], [0., 0.5]].map(|[x, y]| Point::new(x, y, 0.0));
    assert_errors(
        &errors_of("u.vtk", one_cell(22, &nodes, "y"), "y + 1"),
        &[("l2", 0.6f64.sqrt()), ("h1", 0.0), ("max", 1.0)],
    );
}

#[test]
fn a_pyramid_has_its_volume() {
    let nodes = [[0., 0., 0.], [1., 0., 0.], [1., 1., 0.], [0., 1., 0.], [0.2, 0.3, 3.]].map(Point::from);
    assert_errors(&errors_of("u.vtk", one_cell(14, &nodes, "x + z"), "x + 3*z"), &[("h1", 2.0)]);
}

/// Between two nodes the error is s(h − s), which has the norms h²/√30 and h/√3, and the maximum h²/4.
#[test]
fn the_interpolant_of_a_parabola_has_its_known_errors() {
    let h: f64 = 0.25;
    for name in ["triangles:4", "squares:4", "tetrahedra:4", "cubes:4"] {
        let mesh = generate(name);
        let values: Vec<f64> = mesh.vertices().iter().map(|point| TIME * point.x * point.x / 2.0).collect();
        let measured = errors_of("u.vtu", write::vtu(&mesh, &[("u", &values)], &[]), "t*x^2/2");
        assert_errors(&measured, &[("l2", h * h / 30f64.sqrt()), ("h1", h / 3f64.sqrt())]);
        assert_relative_eq!(measured.error("max").unwrap(), h * h / 4.0, max_relative = 0.12);
        assert!(measured.notes.is_empty() && measured.round_off("l2") < 2e-12, "{measured:?}");
    }
}

#[test]
fn polygons_and_polyhedra_tile_their_domain_and_hold_linear_functions() {
    for name in ["voronoi:20", "nonconvex:3", "hanging:3", "voronoi3d:9"] {
        let mesh = generate(name);
        let values: Vec<f64> = mesh.vertices().iter().map(|point| 3.0 * point.x - point.y).collect();
        let measured = errors_of("u.vtu", write::vtu(&mesh, &[("u", &values)], &[]), "3*x + y");
        assert_errors(&measured, &[("l2", 2.0 / 3f64.sqrt()), ("h1", 2.0), ("max", 2.0)]);
    }
}

#[test]
fn cell_data_are_compared_with_u_and_with_its_means() {
    let mesh = generate("squares:4");
    let centres: Vec<f64> = (0..16).map(|cell| mesh.cell_centroid(cell).x).collect();
    let file = write::vtu(&mesh, &[], &[("u", &centres)]);
    let measured = errors_of("u.vtu", &file, "x");
    assert_errors(&measured, &[("l2", 0.25 / 12f64.sqrt()), ("max", 0.125), ("l2_mean", 0.0), ("max_mean", 0.0)]);
    assert_eq!((measured.highest_rate("l2").unwrap().rate, measured.highest_rate("l2_mean")), (1.0, None));
    assert_refused(
        measure_bytes("u.vtu", &file, &[unknown("u", &["x"])], &["h1"]),
        "cell data, which have no gradient",
    );
}

#[test]
fn a_folded_or_unknown_cell_is_refused_by_its_number() {
    let square = [[0., 0.], [1., 0.], [0., 1.], [1., 1.]].map(|[x, y]| Point::new(x, y, 0.0));
    let cases = [
        (9, "cell 0: it folds over itself"),
        (7, "cell 0: it has a polygon that crosses itself"),
        (22, "cell 0: it has 4 nodes, but the VTK type 22 has 6"),
        (69, "has 4 nodes"),
        (77, "cell 0: its VTK type 77"),
        (10, "no size"),
    ];
    for (cell_type, words) in cases {
        assert_refused(measure_bytes("u.vtk", one_cell(cell_type, &square, "x"), &[unknown("u", &["x"])], &[]), words);
    }
}
