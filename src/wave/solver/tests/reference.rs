//! Errors against a finer run.

use std::sync::Arc;

use approx::assert_relative_eq;

use super::dg;
use crate::error::Result;
use crate::mesh::{Mesh, Point, generate};
use crate::wave::solver::*;
use crate::wave::testing::{outcome, problem, space_on};
use crate::wave::vem::{Space, Stabilisation};

/// The errors of each case against the reference.
fn against(problem: &Problem, reference: (&Space, &Stepping), cases: &[(&Space, &Stepping)]) -> Result<Vec<Errors>> {
    let posed: Vec<Posed<'_>> = cases.iter().map(|(space, _)| Posed::new(problem, space).unwrap()).collect();
    let runs: Vec<_> = posed.iter().zip(cases).map(|(posed, (_, stepping))| (posed, *stepping)).collect();
    let leader = Posed::new(problem, reference.0).unwrap();
    let outcomes = solve_against((&leader, reference.1), &runs, &Recording::default(), &|_| ())?;
    Ok(outcomes[..cases.len()].iter().map(|outcome| outcome.errors).collect())
}

#[test]
fn errors_against_an_exact_reference_run_equal_those_against_u() {
    // The reference reproduces this u, on slabs that do not line up with the cases'.
    let plain = |nu| problem("(1 + t)^4 * (x^3 + x*y)", nu, 1.0);
    let open = plain("1").in_medium("2 + x", "3").with_sides("y < 0.001", "x > 0.999 or y > 0.999");
    let mesh = Arc::new(generate("voronoi:10"));
    for problem in [plain("2"), plain("1 + x"), plain("2").in_medium("3", "5"), open] {
        let [rich, poor] = [3, 2].map(|k| problem.space(mesh.clone(), k, Stabilisation::default()).unwrap());
        let newmark = Stepping { scheme: Scheme::Newmark, ..dg(9, 1) };
        let cases = [(&rich, &dg(3, 2)), (&poor, &dg(11, 3)), (&rich, &newmark)];
        for ((space, stepping), measured) in
            cases.into_iter().zip(against(&problem, (&rich, &dg(5, 4)), &cases).unwrap())
        {
            let direct = outcome(&problem, space, stepping).errors;
            for norm in Norm::ALL {
                let expected = direct.get(norm).filter(|_| norm != Norm::TripleDiscrete || space.k == 3);
                assert_eq!(measured.get(norm).is_some(), expected.is_some());
                assert_relative_eq!(measured.get(norm).unwrap_or(0.0), expected.unwrap_or(0.0), max_relative = 1e-7);
            }
        }
    }
}

/// Asserts that errors against a reference on another mesh are within 1% of those against u.
fn assert_near_the_true_errors(problem: &Problem, reference: (&str, usize), cases: &[(&str, usize)]) {
    let spaces: Vec<Space> = cases.iter().map(|&(mesh, k)| problem.on(mesh, k)).collect();
    let (stepping, reference) = (dg(2, 3), problem.on(reference.0, reference.1));
    let runs: Vec<_> = spaces.iter().map(|space| (space, &stepping)).collect();
    for (space, measured) in spaces.iter().zip(against(problem, (&reference, &dg(3, 5)), &runs).unwrap()) {
        let direct = outcome(problem, space, &stepping).errors;
        assert_eq!(measured.get(Norm::TripleDiscrete), None);
        for norm in Norm::ALL.into_iter().filter(|&norm| norm != Norm::TripleDiscrete) {
            assert_relative_eq!(measured.get(norm).unwrap(), direct.get(norm).unwrap(), max_relative = 0.01);
        }
    }
}

#[test]
fn errors_against_a_reference_on_another_mesh_are_within_a_percent_of_the_true_ones() {
    let plain = problem("cos(2*x + 3*y - t)", "1", 1.0);
    let open = problem("cos(2*x + 3*y - t)", "x", 1.0).in_medium("1 + y", "2 - x*y");
    let cases = [("voronoi:12", 1), ("squares:5", 2), ("nonconvex:3", 2), ("voronoi:50", 2), ("triangles:2", 3)];
    for problem in [plain.clone(), open.with_sides("y < 0.001", "x > 0.999 or y > 0.999")] {
        assert_near_the_true_errors(&problem, ("voronoi:300", 3), &cases);
    }
    // A reference may owe its accuracy to its degree, or to its mesh alone.
    assert_near_the_true_errors(&plain, ("squares:3", 8), &cases);
    assert_near_the_true_errors(&plain, ("squares:41", 2), &[("voronoi:4", 3)]);
}

#[test]
fn a_reference_on_another_mesh_serves_in_three_dimensions() {
    let problem = problem("cos(x + 2*y - z - t)", "1", 1.0).with_sides("", "z > 0.999");
    assert_near_the_true_errors(&problem, ("cubes:5", 3), &[("voronoi3d:8", 1), ("tetrahedra:2", 1), ("cubes:2", 2)]);
}

#[test]
fn a_reference_on_another_domain_is_refused() {
    let corners = [[0.5, 0.0], [1.5, 0.0], [1.5, 1.0], [0.5, 1.0]].map(|[x, y]| Point::new(x, y, 0.0));
    let shifted = space_on(Mesh::from_polygons(corners.to_vec(), vec![vec![0, 1, 2, 3]]).unwrap(), 2);
    let problem = problem("t * x", "1", 1.0);
    for (mesh, cause) in [("squares:4", "have only 50% of their domains in common"), ("cubes:2", "dimension")] {
        let refusal = against(&problem, (&problem.on(mesh, 1), &dg(1, 1)), &[(&shifted, &dg(1, 1))]).unwrap_err();
        assert!(refusal.to_string().contains(cause), "{refusal}");
    }
}
