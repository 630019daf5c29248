//! Patch tests: a u that the discretisation holds leaves only round-off, and the estimate of round-off covers it.

use std::sync::Arc;

use approx::assert_relative_eq;

use super::dg;
use crate::mesh::{Mesh, Point, generate};
use crate::wave::solver::*;
use crate::wave::testing::{PAPER_U, outcome, problem, space, space_on};
use crate::wave::time::Partition;
use crate::wave::vem::{Space, Stabilisation};

/// A u of degree k in space and r in time.
fn polynomial(dimension: usize, k: usize, r: usize) -> String {
    let depth = if dimension == 3 { " + z/4" } else { "" };
    format!("(0.5 + t/2)^{r} * (0.3 + x/3 - y/5{depth})^{k} + t*y")
}

/// Asserts that every error is under its estimate of round-off, and that under `ceiling`.
fn assert_round_off(problem: &Problem, space: &Space, stepping: &Stepping, ceiling: f64) {
    let outcome = outcome(problem, space, stepping);
    for norm in Norm::ALL {
        let Some((error, floor)) = outcome.errors.get(norm).zip(outcome.round_off.get(norm)) else { continue };
        let case = format!("{} with k = {} and {stepping:?}", problem.solution().unwrap(), space.k);
        assert!(error <= floor && floor < ceiling, "{case}: {} is {error:e}, against {floor:e}", norm.name());
    }
}

fn assert_patch_test(space: &Space, nu: &str, stepping: &Stepping, r: usize) {
    let u = polynomial(space.mesh.dimension(), space.k, r);
    assert_round_off(&problem(&u, nu, 1.0), space, stepping, if space.k <= 10 { 1e-9 } else { 1e-8 });
}

#[test]
fn the_patch_test_holds_in_space_and_time() {
    for mesh in ["voronoi:12", "nonconvex:2", "hanging:2", "triangles:2", "squares:1"] {
        (1..=12).for_each(|k| assert_patch_test(&space(mesh, k), "1", &dg(2, 1 + k % 4), 1 + k % 4));
    }
    let small = space("voronoi:9", 2);
    (1..=20).for_each(|r| assert_patch_test(&small, "0", &dg(2, r), r));
    let uneven = Partition::listed(vec![0.0, 0.1, 0.6, 1.0], vec![3, 5, 4]);
    assert_patch_test(&small, "2", &Stepping::dg(uneven.clone()), 3);
    assert_patch_test(&small, "1 + x*y", &Stepping::dg(uneven.clone()), 3);
    assert_patch_test(&small, "2", &Stepping { scheme: Scheme::Newmark, ..Stepping::dg(uneven.clone()) }, 2);
    assert_patch_test(&small, "1 + x*y", &Stepping { scheme: Scheme::Newmark, ..Stepping::dg(uneven.clone()) }, 2);
    assert_patch_test(&small, "2", &Stepping { scheme: Scheme::Modal, ..Stepping::dg(uneven) }, 9);
}

/// A U whose centroid lies outside it, and the square that fills its notch.
const HORSESHOE: [[f64; 2]; 8] =
    [[0.0, 0.0], [3.0, 0.0], [3.0, 3.0], [2.0, 3.0], [2.0, 1.0], [1.0, 1.0], [1.0, 3.0], [0.0, 3.0]];
const HORSESHOE_CELLS: [&[usize]; 2] = [&[0, 1, 2, 3, 4, 5, 6, 7], &[3, 6, 5, 4]];

fn polygons(corners: &[[f64; 2]], cells: &[&[usize]]) -> Mesh {
    Mesh::from_polygons(
        corners.iter().map(|&[x, y]| Point::new(x, y, 0.0)).collect(),
        cells.iter().map(|cell| cell.to_vec()).collect(),
    )
    .unwrap()
}

#[test]
fn the_patch_test_holds_on_ugly_polygons() {
    let tiny_edge = [[0.0, 0.0], [1.0, 0.0], [1.0, 1.0], [0.0, 1.0], [0.5, 0.5], [0.5001, 0.5]];
    let sliver = [[0.0, 0.0], [1.0, 0.0], [1.0, 1.0], [0.0, 1.0], [0.501, 0.499], [0.499, 0.501]];
    let meshes = [
        polygons(&HORSESHOE, &HORSESHOE_CELLS[..1]),
        polygons(&HORSESHOE, &HORSESHOE_CELLS),
        polygons(&tiny_edge, &[&[0, 1, 5, 4], &[1, 2, 5], &[2, 3, 4, 5], &[3, 0, 4]]),
        polygons(&sliver, &[&[0, 1, 2, 4], &[0, 4, 2, 5], &[0, 5, 2, 3]]),
    ];
    for mesh in meshes {
        (1..=5).for_each(|k| assert_patch_test(&space_on(mesh.clone(), k), "1", &dg(2, 2), 2));
    }
}

#[test]
fn the_patch_test_holds_on_polyhedra() {
    let corners = [0.0, 1.0].into_iter().flat_map(|z| HORSESHOE.map(|[x, y]| Point::new(x, y, z)));
    let prism = |base: &[usize]| {
        let walls =
            (0..base.len()).map(|i| [base[i], base[(i + 1) % base.len()]]).map(|[a, b]| vec![a, b, b + 8, a + 8]);
        walls.chain([base.to_vec(), base.iter().map(|vertex| vertex + 8).collect()]).collect()
    };
    let notched = Mesh::from_polyhedra(corners.collect(), HORSESHOE_CELLS.map(prism).to_vec()).unwrap();
    for k in 1..=9 {
        for space in
            [space("cubes:2", k), space("voronoi3d:6", k), space("tetrahedra:1", k), space_on(notched.clone(), k)]
        {
            assert_patch_test(&space, "1", &dg(2, 2), 2);
        }
    }
    assert_patch_test(&space("voronoi3d:8", 2), "1 + z", &dg(2, 2), 2);
}

#[test]
fn the_round_off_floor_scales_with_the_solution_and_stays_small() {
    let space = space("voronoi:50", 2);
    let [unit, large] = ["1", "1e6"]
        .map(|scale| outcome(&problem(&format!("{scale} * {PAPER_U}"), "1", 1.0), &space, &dg(10, 3)).round_off);
    for norm in Norm::ALL {
        assert!(unit.get(norm).unwrap() < 2e-12);
        assert_relative_eq!(large.get(norm).unwrap(), 1e6 * unit.get(norm).unwrap(), max_relative = 1e-9);
    }
}

#[test]
fn the_patch_test_holds_with_mixed_sides_and_with_no_dirichlet_side() {
    let sides = [("x > 0.999", "y < 0.001"), ("x > -1", ""), ("", "x > -1"), ("x < 0.5 and y < 0.999", "x > 0.999")];
    for (neumann, absorbing) in sides {
        for (mesh, dimension) in [("voronoi:9", 2), ("nonconvex:2", 2), ("voronoi3d:4", 3), ("tetrahedra:1", 3)] {
            for k in 1..=3 {
                let problem = problem(&polynomial(dimension, k, 2), "0.5", 1.0).in_medium("2", "3");
                let problem = problem.with_sides(neumann, absorbing);
                assert_round_off(&problem, &problem.on(mesh, k), &dg(2, 2), 1e-9);
            }
        }
    }
}

#[test]
fn every_scheme_holds_the_patch_test_with_open_sides() {
    let coupled = Stepping { solve: SlabSolve::Coupled, ..dg(3, 2) };
    let [newmark, modal] = [Scheme::Newmark, Scheme::Modal].map(|scheme| Stepping { scheme, ..dg(3, 1) });
    let problem = problem(&polynomial(2, 2, 2), "0.5", 1.0).in_medium("2", "3");
    for (neumann, absorbing) in [("x > 0.999", ""), ("x > -1", ""), ("x > 0.999", "x < 0.999")] {
        let problem = problem.clone().with_sides(neumann, absorbing);
        for stepping in [&coupled, &newmark].into_iter().chain(absorbing.is_empty().then_some(&modal)) {
            assert_round_off(&problem, &problem.on("voronoi:9", 2), stepping, 1e-9);
        }
    }
}

#[test]
fn the_patch_test_holds_where_the_medium_varies() {
    // The flux has degree k − 1, which Π⁰ₖ₋₁∇ keeps.
    for (mesh, dimension) in [("voronoi:9", 2), ("voronoi3d:4", 3)] {
        let problem = problem(&polynomial(dimension, 2, 3), "exp(y)", 1.0).in_medium("2 + sin(x)", "1 + x + y");
        let problem = problem.with_sides("x > 0.999", "y > 0.999");
        assert_round_off(&problem, &problem.on(mesh, 3), &dg(2, 3), 1e-9);
    }
    for contrast in [1e-6, 4.0, 1e6] {
        let u = format!("t^2 * (1 + y + if(x < 0.5, x - 0.5, (x - 0.5) / {contrast}) / max(1, 1 / {contrast}))");
        let problem = problem(&u, "1", 1.0).in_medium("if(x < 0.5, 1, 7)", &format!("if(x < 0.5, 1, {contrast})"));
        assert_round_off(&problem, &problem.on("squares:4", 2), &dg(2, 2), 1e-5);
    }
}

#[test]
fn the_patch_test_holds_for_any_stabilisation() {
    let problem = problem(&polynomial(2, 3, 2), "1", 1.0);
    for (stiffness, mass) in [(0.01, 1.0), (1e3, 1.0), (1.0, 0.0), (1.0, 1e3)] {
        let space = problem.space(Arc::new(generate("voronoi:20")), 3, Stabilisation { stiffness, mass }).unwrap();
        assert_round_off(&problem, &space, &dg(3, 2), 1e-8);
    }
}

#[test]
fn the_estimate_of_round_off_grows_with_the_damping() {
    for nu in ["1e4", "1e8", "1e12", "1e8 * x^2"] {
        for k in 1..=3 {
            assert_round_off(&problem(&polynomial(2, k, 2), nu, 1.0), &space("voronoi:30", k), &dg(4, 2), 1e-6);
        }
    }
}

#[test]
fn the_estimate_of_round_off_grows_in_step_with_the_slabs() {
    for r in [2, 3, 6] {
        assert_round_off(&problem(&polynomial(2, 1, r), "0", 1.0), &space("squares:3", 1), &dg(3000, r), 1e-8);
    }
}

/// The mesh with each vertex moved.
fn moved(mesh: &Mesh, to: impl Fn(&Point) -> Point) -> Mesh {
    let vertices = mesh.vertices().iter().map(to).collect();
    let cells = 0..mesh.cell_count();
    let faces = |cell| mesh.cell_faces(cell).iter().map(|face| mesh.polygon_vertices(face.polygon).to_vec()).collect();
    match mesh.dimension() {
        3 => Mesh::from_polyhedra(vertices, cells.map(faces).collect()).unwrap(),
        _ => Mesh::from_polygons(vertices, cells.map(|cell| mesh.cell_vertices(cell).to_vec()).collect()).unwrap(),
    }
}

#[test]
fn the_estimate_of_round_off_grows_with_a_meshs_conditioning() {
    let turned = nalgebra::Rotation3::from_euler_angles(0.3, 0.5, 0.7);
    let meshes = [
        // Faces that twelve digits leave slightly warped, flat cells, and cells far from the origin.
        moved(&generate("cubes:3"), |point| (turned * point).map(|x| (x * 1e12).round() / 1e12)),
        moved(&generate("voronoi3d:12"), |point| point.map(|x| (x * 1e13).round() / 1e13)),
        moved(&generate("voronoi:30"), |point| Point::new(point.x, point.y * 1e-4, 0.0)),
        moved(&generate("voronoi:30"), |point| point * 1e-3 + Point::new(1.0, 1.0, 0.0)),
    ];
    for mesh in meshes {
        for k in 1..=2 {
            let problem = problem(&polynomial(mesh.dimension(), k, 2), "1", 1.0);
            assert_round_off(&problem, &space_on(mesh.clone(), k), &dg(2, 2), 1e-6);
        }
    }
}

#[test]
fn slabs_of_nearly_equal_lengths_are_each_solved_for_their_own() {
    // A factorisation that was shared across a relative gap δ would leave an error of about δ.
    let space = space("voronoi:9", 2);
    for gap in [1e-2, 1e-4, 1e-6, 1e-8, 1e-10, 1e-15] {
        let slabs = Partition::listed(vec![0.0, 0.25, 0.5 + gap, 0.75 + gap, 1.0], vec![2]);
        let graded = Partition::graded(1.0, 4, 1.0 + gap, vec![2]);
        for (nu, scheme) in [("2", Scheme::Dg), ("1 + x", Scheme::Dg), ("2", Scheme::Newmark), ("2", Scheme::Modal)] {
            for slabs in [&slabs, &graded] {
                assert_patch_test(&space, nu, &Stepping { scheme, ..Stepping::dg(slabs.clone()) }, 2);
            }
        }
    }
}
