use approx::assert_relative_eq;

use super::*;
use crate::formula::Formula;
use crate::mesh::{Mesh, Point};
use crate::wave::testing::{PAPER_U, formula, outcome, problem, space, space_on};
use crate::wave::time::Partition;
use crate::wave::vem::Space;

#[test]
fn errors_agree_with_an_independent_implementation() {
    let folder = std::path::Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/reference");
    let rows: Vec<_> =
        csv::Reader::from_path(folder.join("errors.csv")).unwrap().into_records().map(Result::unwrap).collect();
    assert_eq!(rows.len(), 15);
    for row in rows {
        let number = |column: usize| row[column].parse::<f64>().unwrap();
        let mesh = crate::mesh::MeshSource::parse(&row[1], &folder).unwrap().load().unwrap().mesh;
        let slabs = Partition::graded(number(4), number(7) as usize, number(8), vec![number(6) as usize]);
        let errors =
            outcome(&problem(&row[2], &row[3], number(4)), &space_on(mesh, number(5) as usize), &Stepping::dg(slabs))
                .errors;
        for (norm, column) in Norm::ALL.into_iter().zip(9..) {
            let miss = (errors.get(norm).unwrap() / number(column) - 1.0).abs();
            assert!(miss < 1e-4, "{row:?}: {} is {:?}", norm.name(), errors.get(norm));
        }
    }
}

#[test]
fn the_forcing_is_derived_from_u() {
    let (t, x) = (0.7, 0.3);
    let f = problem("t^2 * x^2", "3", 1.0).forcing().at([t, x, 0.0, 0.0]);
    assert_relative_eq!(f, 2.0 * x * x + 6.0 * t * x * x - 2.0 * t * t, max_relative = 1e-14);
}

/// Solves for a u of degree k in space and r in time, and asserts that only round-off is left.
fn assert_patch_test(space: &Space, nu: &str, stepping: &Stepping, r: usize) {
    let depth = if space.mesh.dimension() == 3 { " + z/4" } else { "" };
    let u = format!("(0.5 + t/2)^{r} * (0.3 + x/3 - y/5{depth})^{} + t*y", space.k);
    let outcome = outcome(&problem(&u, nu, 1.0), space, stepping);
    for (error, floor) in
        outcome.errors.0.into_iter().zip(outcome.round_off.0).filter_map(|(error, floor)| error.zip(floor))
    {
        assert!(error <= floor && floor < 1e-9, "{u} with {stepping:?}: {error:e} against {floor:e}");
    }
}

fn dg(steps: usize, r: usize) -> Stepping {
    Stepping::dg(Partition::uniform(1.0, steps, r))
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
    for k in 1..=5 {
        for space in
            [space("cubes:2", k), space("voronoi3d:6", k), space("tetrahedra:1", k), space_on(notched.clone(), k)]
        {
            assert_patch_test(&space, "1", &dg(2, 2), 2);
        }
    }
    assert_patch_test(&space("voronoi3d:8", 2), "1 + z", &dg(2, 2), 2);
}

#[test]
fn a_formula_gives_the_same_errors_whether_or_not_it_separates() {
    for (mesh, depth) in [("voronoi:10", ""), ("voronoi3d:5", " * exp(z)")] {
        let [split, whole] = ["(cos(t)*cos(x*y) - sin(t)*sin(x*y))", "cos(t + x*y)"]
            .map(|u| outcome(&problem(&format!("{u}{depth}"), "1", 1.0), &space(mesh, 2), &dg(3, 2)).errors);
        Norm::ALL.into_iter().for_each(|norm| {
            assert_relative_eq!(split.get(norm).unwrap(), whole.get(norm).unwrap(), max_relative = 1e-10)
        });
    }
}

#[test]
fn errors_against_an_exact_reference_run_equal_those_against_u() {
    // The reference reproduces this u, on slabs that do not line up with the cases'.
    let (rich, poor, recording) = (space("voronoi:10", 3), space("voronoi:10", 2), Recording::default());
    for nu in ["2", "1 + x"] {
        let problem = problem("(1 + t)^4 * (x^3 + x*y)", nu, 1.0);
        let (on_rich, on_poor) = (Posed::new(&problem, &rich).unwrap(), Posed::new(&problem, &poor).unwrap());
        let newmark = Stepping { scheme: Scheme::Newmark, ..dg(9, 1) };
        let cases = [(&on_rich, &dg(3, 2)), (&on_poor, &dg(11, 3)), (&on_rich, &newmark)];
        let outcomes = solve_against((&on_rich, &dg(5, 4)), &cases, &recording, &|_| ()).unwrap();
        for ((posed, stepping), measured) in cases.into_iter().zip(outcomes) {
            let direct = outcome(&problem, posed.space, stepping).errors;
            for norm in Norm::ALL {
                let expected = direct.get(norm).filter(|_| norm != Norm::TripleDiscrete || posed.space.k == 3);
                assert_eq!(measured.errors.get(norm).is_some(), expected.is_some());
                assert_relative_eq!(
                    measured.errors.get(norm).unwrap_or(0.0),
                    expected.unwrap_or(0.0),
                    max_relative = 1e-8
                );
            }
        }
    }
}

#[test]
fn progress_adds_up_to_the_whole_run() {
    let (problem, space, recording) = (problem(PAPER_U, "1", 3.0), space("squares:2", 1), Recording::default());
    let (posed, done) = (Posed::new(&problem, &space).unwrap(), std::cell::Cell::new(0.0));
    let [coarse, fine] = [2, 5].map(|steps| Stepping::dg(Partition::uniform(3.0, steps, 2)));
    solve(&posed, &coarse, &recording, &|share| done.set(done.get() + share)).unwrap();
    solve_against((&posed, &fine), &[(&posed, &coarse)], &recording, &|share| done.set(done.get() + share)).unwrap();
    assert_relative_eq!(done.get(), 2.0, epsilon = 1e-14);
}

#[test]
fn receivers_snapshots_and_energy_follow_the_solution() {
    let (problem, space) = (problem("t^2 * x", "1", 1.0), space("voronoi:10", 1));
    let receivers = vec![Point::new(0.25, 0.5, 0.0)];
    let recording =
        Recording { receivers, receiver_times: vec![0.25, 0.3, 0.5, 1.0], snapshots: vec![0.0, 0.7], energy: true };
    let outcome = solve(&Posed::new(&problem, &space).unwrap(), &dg(2, 2), &recording, &|_| ()).unwrap();
    let times = |history: &History| history.iter().map(|&(t, _)| t).collect::<Vec<_>>();
    assert_eq!(
        (times(&outcome.receivers[0]), times(&outcome.energy)),
        (vec![0.0, 0.125, 0.25, 0.3, 0.375, 0.5, 0.625, 0.75, 0.875, 1.0], vec![0.0, 0.5, 1.0])
    );
    assert!(outcome.receivers[0].iter().all(|(t, u)| (u - t * t / 4.0).abs() < 1e-13));
    assert!(outcome.energy.iter().all(|(t, energy)| (energy - (4.0 * t * t / 3.0 + t.powi(4)) / 2.0).abs() < 1e-13));
    assert_eq!(outcome.snapshots.len(), 2);
    for Snapshot { time, displacement, velocity, .. } in &outcome.snapshots {
        for (vertex, (u, rate)) in space.mesh.vertices().iter().zip(displacement.iter().zip(velocity)) {
            assert!((u - time * time * vertex.x).abs() + (rate - 2.0 * time * vertex.x).abs() < 1e-12);
        }
    }
}

#[test]
fn given_data_reproduce_the_solution_that_they_come_from() {
    let (known, space) = (problem("cos(t + 1) * sin(pi*x) * sin(pi*y)", "1", 1.0), space("voronoi:10", 2));
    let [u0, z0] = known.initial_values();
    let given = Problem { source: Source::Data { f: known.forcing(), u0, z0 }, ..known.clone() };
    let recording = Recording { receivers: vec![Point::new(0.4, 0.5, 0.0)], ..Recording::default() };
    let [known, given] = [known, given]
        .map(|problem| solve(&Posed::new(&problem, &space).unwrap(), &dg(3, 2), &recording, &|_| ()).unwrap());
    assert_eq!(given.errors, Errors::default());
    assert_relative_eq!(given.receivers[0][12].1, known.receivers[0][12].1, max_relative = 1e-12);

    let zero = Formula::number(0.0);
    let loose = Problem {
        source: Source::Data { f: zero.clone(), u0: formula("x").named("u0", None), z0: zero },
        ..problem(PAPER_U, "1", 1.0)
    };
    assert!(Posed::new(&loose, &space).err().unwrap().to_string().starts_with("u0 = x is 1 at x = 1, y = "));
}

#[test]
fn the_round_off_floor_scales_with_the_solution_and_stays_small() {
    let space = space("voronoi:50", 2);
    let [unit, large] = ["1", "1e6"]
        .map(|scale| outcome(&problem(&format!("{scale} * {PAPER_U}"), "1", 1.0), &space, &dg(10, 3)).round_off);
    for norm in Norm::ALL {
        assert!(unit.get(norm).unwrap() < 1e-12);
        assert_relative_eq!(large.get(norm).unwrap(), 1e6 * unit.get(norm).unwrap(), max_relative = 1e-9);
    }
}

#[test]
fn the_unknowns_are_counted_without_building_the_space() {
    for (mesh, k) in [("voronoi:30", 1), ("hanging:3", 4), ("voronoi3d:9", 3), ("cubes:3", 2), ("tetrahedra:2", 1)] {
        let space = space(mesh, k);
        assert_eq!(Size::of(&space.mesh, k).unknowns, space.pattern().free);
        assert!(
            Size::at_least(space.mesh.dimension(), space.mesh.cell_count(), k, mesh.starts_with('v')).unknowns
                <= space.pattern().free
        );
    }
}
