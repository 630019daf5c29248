mod media;
mod patch;
mod reference;

use std::collections::HashMap;
use std::sync::Arc;

use approx::{assert_abs_diff_eq, assert_relative_eq};

use super::*;
use crate::formula::Formula;
use crate::mesh::{MeshSource, Point};
use crate::wave::testing::{PAPER_U, formula, outcome, problem, space};
use crate::wave::time::Partition;
use crate::wave::vem::Stabilisation;

/// Solves each row of a table in `tests/reference`, and compares all five norms.
fn assert_agreement(table: &str, expected_rows: usize) {
    let folder = std::path::Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/reference");
    let mut reader = csv::Reader::from_path(folder.join(table)).unwrap();
    let rows: Vec<HashMap<String, String>> = reader.deserialize().map(Result::unwrap).collect();
    assert_eq!(rows.len(), expected_rows);
    for row in rows {
        let text = |column: &str, default: &'static str| row.get(column).map_or(default, String::as_str);
        let number = |column: &str| text(column, "1").parse::<f64>().unwrap();
        let problem = problem(&row["u"], &row["nu"], number("T"))
            .in_medium(text("rho", "1"), text("mu", "1"))
            .with_sides(text("neumann", ""), text("absorbing", ""));
        let mesh =
            MeshSource::parse(row["mesh"].trim_start_matches("reference/"), &folder).unwrap().load().unwrap().mesh;
        let stabilisation =
            Stabilisation { stiffness: number("stiffness_stabilisation"), mass: number("mass_stabilisation") };
        let space = problem.space(Arc::new(mesh), number("k") as usize, stabilisation).unwrap();
        let slabs =
            Partition::graded(problem.end, number("steps") as usize, number("grading"), vec![number("r") as usize]);
        let errors = outcome(&problem, &space, &Stepping::dg(slabs)).errors;
        for norm in Norm::ALL {
            let miss = (errors.get(norm).unwrap() / number(norm.name()) - 1.0).abs();
            assert!(miss < 1e-5, "{row:?}: {} is {:?}", norm.name(), errors.get(norm));
        }
    }
}

#[test]
fn errors_agree_with_an_independent_implementation() {
    assert_agreement("errors.csv", 15);
}

#[test]
fn errors_in_media_with_open_sides_agree_with_an_independent_implementation() {
    assert_agreement("media.csv", 7);
}

#[test]
fn the_forcing_is_derived_from_u() {
    let (t, x) = (0.7, 0.3);
    let f = problem("t^2 * x^2", "3", 1.0).forcing().at([t, x, 0.0, 0.0]);
    assert_relative_eq!(f, 2.0 * x * x + 6.0 * t * x * x - 2.0 * t * t, max_relative = 1e-14);
}

fn dg(steps: usize, r: usize) -> Stepping {
    Stepping::dg(Partition::uniform(1.0, steps, r))
}

#[test]
fn a_formula_gives_the_same_errors_whether_or_not_it_separates() {
    assert!(formula("cos(log(exp(t + x*y)))").separated().is_none());
    for (mesh, depth) in [("voronoi:10", ""), ("voronoi3d:5", " * exp(z)")] {
        let [split, whole] = ["cos(t + x*y)", "cos(log(exp(t + x*y)))"]
            .map(|u| outcome(&problem(&format!("{u}{depth}"), "1", 1.0), &space(mesh, 2), &dg(3, 2)).errors);
        Norm::ALL.into_iter().for_each(|norm| {
            assert_relative_eq!(split.get(norm).unwrap(), whole.get(norm).unwrap(), max_relative = 1e-10)
        });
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
    let times = |history: &[(f64, f64)]| history.iter().map(|&(t, _)| t).collect::<Vec<_>>();
    assert_eq!(
        (times(&outcome.receivers[0]), times(&outcome.energy)),
        (vec![0.0, 0.125, 0.25, 0.3, 0.375, 0.5, 0.625, 0.75, 0.875, 1.0], vec![0.0, 0.5, 1.0])
    );
    for &(t, u) in &outcome.receivers[0] {
        assert_abs_diff_eq!(u, t * t / 4.0, epsilon = 1e-13);
    }
    for &(t, energy) in &outcome.energy {
        assert_abs_diff_eq!(energy, (4.0 * t * t / 3.0 + t.powi(4)) / 2.0, epsilon = 1e-13);
    }
    assert_eq!(outcome.snapshots.len(), 2);
    for Snapshot { time, displacement, velocity, .. } in &outcome.snapshots {
        for (vertex, (u, rate)) in space.mesh.vertices().iter().zip(displacement.iter().zip(velocity)) {
            assert_abs_diff_eq!(*u, time * time * vertex.x, epsilon = 1e-12);
            assert_abs_diff_eq!(*rate, 2.0 * time * vertex.x, epsilon = 1e-12);
        }
    }
}

#[test]
fn given_data_reproduce_the_solution_that_they_come_from() {
    let (known, space) = (problem("cos(t + 1) * sin(pi*x) * sin(pi*y)", "1", 1.0), space("voronoi:10", 2));
    let [u0, z0] = known.initial_values();
    let given = Problem::new(Source::Data { f: known.forcing(), u0, z0 }, known.nu.clone(), known.end);
    let recording = Recording { receivers: vec![Point::new(0.4, 0.5, 0.0)], ..Recording::default() };
    let [known, given] = [known, given]
        .map(|problem| solve(&Posed::new(&problem, &space).unwrap(), &dg(3, 2), &recording, &|_| ()).unwrap());
    assert_eq!(given.errors, Errors::default());
    assert_relative_eq!(given.receivers[0][12].1, known.receivers[0][12].1, max_relative = 1e-12);

    let zero = Formula::number(0.0);
    let loose =
        Problem::new(Source::Data { f: zero.clone(), u0: formula("x").named("u0", None), z0: zero.clone() }, zero, 1.0);
    assert!(Posed::new(&loose, &space).err().unwrap().to_string().starts_with("u0 = x is 1 at x = 1, y = "));
}

#[test]
fn the_unknowns_are_counted_without_building_the_space() {
    for (mesh, k) in [("voronoi:30", 1), ("hanging:3", 4), ("voronoi3d:9", 3), ("cubes:3", 2), ("tetrahedra:2", 1)] {
        let open = problem("t", "1", 1.0).with_sides("x > 0.999", "y < 0.001");
        let space = open.on(mesh, k);
        assert_eq!(
            Size::of(&space.mesh, k, &open.boundary.open_sides(&space.mesh).unwrap()).unknowns,
            space.pattern().free
        );
        let space = crate::wave::testing::space(mesh, k);
        assert_eq!(Size::of(&space.mesh, k, &[]).unknowns, space.pattern().free);
        assert!(
            Size::at_least(space.mesh.dimension(), space.mesh.cell_count(), k, mesh.starts_with('v')).unknowns
                <= space.pattern().free
        );
    }
}
