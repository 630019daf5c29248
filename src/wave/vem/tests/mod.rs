mod identities;
mod translates;

use approx::{assert_abs_diff_eq, assert_relative_eq};

use super::*;
use crate::formula::{Coordinate, Program};
use crate::mesh::{Mesh, Point};
use crate::wave::linalg::{CellMatrix, Cholesky, Matrix};
use crate::wave::testing::{Random, formula, space, space_on};

fn interpolants(space: &Space, formulas: &[String]) -> Matrix {
    let program = Program::new(formulas.iter().map(|text| formula(text)));
    space.interpolate(&program, &[0.0], &space.project(&program, &[0.0]).unwrap().polynomials).unwrap()
}

/// The exponents of the monomials of degree up to k.
fn exponents(dimension: usize, k: usize) -> Vec<[usize; 3]> {
    let all = (0..=k).flat_map(|a| (0..=k).flat_map(move |b| (0..=k).map(move |c| [a, b, c])));
    all.filter(|[a, b, c]| a + b + c <= k && (dimension == 3 || *c == 0)).collect()
}

/// ∫ x^a y^b z^c over the unit square or cube.
fn integral(powers: [usize; 3]) -> f64 {
    powers.iter().map(|&power| 1.0 / (power + 1) as f64).product()
}

#[test]
fn both_forms_are_exact_on_polynomials() {
    let plane = ["voronoi:9", "nonconvex:2", "hanging:2", "triangles:2"].map(|mesh| (mesh, vec![1, 2, 3, 4, 7, 12]));
    let solid = ["cubes:2", "voronoi3d:4", "tetrahedra:1"].map(|mesh| (mesh, vec![1, 2, 3, 5]));
    for (name, k) in plane.iter().chain(&solid).flat_map(|(name, degrees)| degrees.iter().map(move |&k| (name, k))) {
        let space = space(name, k);
        let monomials = exponents(space.mesh.dimension(), k);
        let p = interpolants(
            &space,
            &monomials.iter().map(|[a, b, c]| format!("x^{a} * y^{b} * z^{c}")).collect::<Vec<_>>(),
        );
        let product = |i: usize, j: usize| [0, 1, 2].map(|axis| monomials[i][axis] + monomials[j][axis]);
        let slopes = |i: usize, j: usize, axis: usize| {
            let mut powers = product(i, j);
            powers[axis] = powers[axis].saturating_sub(2);
            (monomials[i][axis] * monomials[j][axis]) as f64 * integral(powers)
        };
        let mass = Matrix::from_fn(p.ncols(), p.ncols(), |i, j| integral(product(i, j)));
        let stiffness = Matrix::from_fn(p.ncols(), p.ncols(), |i, j| (0..3).map(|axis| slopes(i, j, axis)).sum());
        assert_abs_diff_eq!(p.tr_mul(&space.mass.apply(&p)), mass, epsilon = 1e-11);
        assert_abs_diff_eq!(p.tr_mul(&space.stiffness.apply(&p)), stiffness, epsilon = 1e-10);
    }
}

fn simplex(corners: &[[f64; 3]]) -> Mesh {
    let vertices = corners.iter().copied().map(Point::from).collect();
    match corners.len() {
        3 => Mesh::from_polygons(vertices, vec![vec![0, 1, 2]]),
        _ => Mesh::from_polyhedra(vertices, vec![vec![vec![0, 1, 2], vec![0, 1, 3], vec![0, 2, 3], vec![1, 2, 3]]]),
    }
    .unwrap()
}

#[test]
fn degree_one_on_a_simplex_gives_the_matrices_of_linear_finite_elements() {
    let corners = [[0.1, 0.2, 0.0], [1.3, 0.4, 0.0], [0.5, 2.0, 0.0], [0.3, 0.9, 1.7]];
    for count in [3, 4] {
        let space = space_on(simplex(&corners[..count]), 1);
        // Row i holds (1, x, y, z) of unknown i, so that column i of the inverse holds its hat function.
        let nodes = interpolants(&space, &["1", "x", "y", "z"].map(String::from)[..count]);
        let measure = nodes.determinant().abs() / [2.0, 6.0][count - 3];
        let gradients = nodes.try_inverse().unwrap().remove_row(0);
        let mass = (Matrix::identity(count, count).add_scalar(1.0)) * measure / (count * (count + 1)) as f64;
        let identity = Matrix::identity(count, count);
        assert_abs_diff_eq!(space.stiffness.apply(&identity), gradients.tr_mul(&gradients) * measure, epsilon = 1e-14);
        assert_abs_diff_eq!(space.mass.apply(&identity), mass, epsilon = 1e-14);
    }
}

#[test]
fn the_hourglass_mode_costs_exactly_its_stabilisation() {
    // On a square or cube about the origin xy has Π = 0, and the value ±1/4 at each vertex of the unit one.
    let hourglass = ["(x - 0.5) * (y - 0.5)".to_owned()];
    for (name, vertices, weight) in [("squares:1", 4.0, 1.0), ("cubes:1", 8.0, 3f64.sqrt())] {
        let space = space(name, 1);
        let mode = interpolants(&space, &hourglass);
        assert_relative_eq!(space.stiffness.squared_norm(&mode), weight * vertices / 16.0, max_relative = 1e-13);
        assert_relative_eq!(space.mass.squared_norm(&mode), vertices / 16.0, max_relative = 1e-13);
    }
}

#[test]
fn damping_weights_the_mass_by_nu() {
    let space = space("voronoi:7", 2);
    let random = Random::new().matrix(space.pattern().size, 1);
    let even = space.damping(&formula("3 + 0*x")).unwrap();
    assert_abs_diff_eq!(even.apply(&random), space.mass.apply(&random) * 3.0, epsilon = 1e-13);
    let (varying, p) = (space.damping(&formula("x^2 * y")).unwrap(), interpolants(&space, &["x * y".to_owned()]));
    assert_relative_eq!(varying.squared_norm(&p), integral([4, 3, 0]), max_relative = 1e-13);
    let refusal = space.damping(&formula("x - 0.5").named("nu", None)).err().unwrap().to_string();
    assert!(refusal.starts_with("nu = x - 0.5 is -0.") && refusal.contains("must not be negative"), "{refusal}");
}

#[test]
fn values_at_points_and_vertices_and_cell_means_are_exact_on_polynomials() {
    for name in ["nonconvex:3", "voronoi3d:8"] {
        let space = space(name, 2);
        let p = interpolants(&space, &["1 + x*y - z^2".to_owned()]);
        let exact = |point: &Point| 1.0 + point.x * point.y - point.z * point.z;
        let point = Point::new(0.3, 0.8, if space.mesh.dimension() == 3 { 0.4 } else { 0.0 });
        assert_relative_eq!(space.point_value(&point).unwrap().of(&p), exact(&point), epsilon = 1e-13);
        assert!(space.point_value(&Point::new(2.0, 0.5, 0.0)).is_none());
        for (value, vertex) in space.vertex_values(&p).into_iter().zip(space.mesh.vertices()) {
            assert_abs_diff_eq!(value, exact(vertex), epsilon = 1e-14);
        }
        for (cell, mean) in space.cell_means(&interpolants(&space, &["y".to_owned()])).into_iter().enumerate() {
            assert_abs_diff_eq!(mean, space.mesh.cell_centroid(cell).y, epsilon = 1e-13);
        }
    }
}

#[test]
fn interpolation_and_the_ritz_and_l2_projections_converge_at_k_in_h1_and_k_plus_one_in_l2() {
    let u = formula("sin(pi*x) * sin(pi*y)");
    let errors = |space: &Space| {
        let project = |formula| space.project(&Program::new([formula]), &[0.0]).unwrap();
        let solve = |matrix: &CellMatrix, factor: f64| {
            let (mut values, free) = (space.load(&project(u.clone()).polynomials) * factor, space.pattern().free);
            Cholesky::new(&space.order, &[(1.0, matrix)]).unwrap().solve(&mut values.as_mut_slice()[..free]);
            values.as_mut_slice()[free..].fill(0.0);
            values
        };
        let ritz = solve(&space.stiffness, 2.0 * std::f64::consts::PI.powi(2));
        [interpolants(space, &[u.to_string()]), ritz, solve(&space.mass, 1.0)].map(|w| {
            let gradient = space.projected_gradient(&w);
            let slopes = Coordinate::SPACE.into_iter().zip([gradient.function(0), gradient.function(1)]);
            let h1: f64 = slopes.map(|(axis, slope)| project(u.derivative(axis)).squared_distances(slope)[0]).sum();
            [h1.sqrt(), project(u.clone()).squared_distances(space.l2_projection(&w))[0].sqrt()]
        })
    };
    for k in 1..=3 {
        let (coarse, fine) = (space("voronoi:200", k), space("voronoi:800", k));
        for (operator, (coarse_errors, fine_errors)) in errors(&coarse).into_iter().zip(errors(&fine)).enumerate() {
            for gain in 0..2 {
                let rate = (coarse_errors[gain] / fine_errors[gain]).ln() / (coarse.mesh.h() / fine.mesh.h()).ln();
                // The estimates are upper bounds on the errors.
                assert!(rate > (k + gain) as f64 - 0.1, "operator {operator}, k = {k}: {rate}");
            }
        }
    }
}

#[test]
fn quadrature_stays_inside_its_cell_and_takes_quadrilaterals_where_that_is_convex() {
    for name in ["nonconvex:3", "voronoi:20", "voronoi3d:5"] {
        let mesh = crate::mesh::generate(name);
        for cell in 0..mesh.cell_count() {
            let rule = quadrature::Rule::on_cell(&mesh, cell, 2);
            assert!(rule.weights.iter().all(|&weight| weight > 0.0));
            assert!(rule.offsets.iter().all(|offset| mesh.locate(&(rule.origin + offset)) == Some(cell)), "{name}");
            assert!(name != "voronoi:20" || rule.weights.len() == 4 * ((mesh.cell_vertices(cell).len() - 1) / 2));
        }
    }
}

#[test]
fn the_intersections_of_two_meshes_add_up_to_the_cells_of_each() {
    let pairs = [["voronoi:20", "nonconvex:3"], ["nonconvex:2", "hanging:2"], ["voronoi3d:5", "tetrahedra:1"]];
    for [mesh, other] in pairs.map(|pair| pair.map(crate::mesh::generate)) {
        let integral = |rule: &quadrature::Rule| -> f64 {
            rule.points()
                .zip(&rule.weights)
                .map(|(point, weight)| weight * (point.x + 2.0 * point.y - point.z).powi(4))
                .sum()
        };
        let mut sums = vec![0.0; other.cell_count()];
        for cell in 0..mesh.cell_count() {
            for (neighbour, rule) in intersection::pieces(&mesh, cell, &other, 4) {
                sums[neighbour] += mesh.cell_measure(cell) * integral(&rule);
            }
        }
        for (cell, sum) in sums.into_iter().enumerate() {
            let expected = other.cell_measure(cell) * integral(&quadrature::Rule::on_cell(&other, cell, 4));
            assert_relative_eq!(sum, expected, max_relative = 1e-9);
        }
    }
}

#[test]
fn the_projected_gradient_of_a_polynomial_is_its_gradient() {
    let space = space("nonconvex:2", 2);
    for (function, gradient) in [("x * y", ["y", "x"]), ("y^2 - 3*x", ["-3", "2*y"])] {
        let slopes = space.projected_gradient(&interpolants(&space, &[function.to_owned()]));
        let exact = space.project(&Program::new(gradient.map(formula)), &[0.0]).unwrap();
        assert_abs_diff_eq!(exact.squared_distances(slopes).iter().sum::<f64>(), 0.0, epsilon = 1e-26);
    }
}

#[test]
fn the_boundary_nodes_are_all_those_on_the_boundary() {
    let space = space("squares:2", 3);
    assert_eq!(space.boundary_nodes().len(), 8 * 3);
    assert!(space.boundary_nodes().iter().all(|(_, point)| point.x.fract() * point.y.fract() == 0.0));
}
