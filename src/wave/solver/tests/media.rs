//! Media that vary, and sides that are not Dirichlet.

use std::sync::Arc;

use approx::assert_relative_eq;

use super::dg;
use crate::formula::Formula;
use crate::mesh::{Point, generate};
use crate::wave::solver::problem::Term;
use crate::wave::solver::*;
use crate::wave::testing::{formula, outcome, problem};
use crate::wave::time::Partition;
use crate::wave::vem::Stabilisation;

/// Each norm's rate between two meshes.
fn rates(problem: &Problem, meshes: [&str; 2], k: usize, stepping: &Stepping) -> impl Fn(Norm) -> f64 + use<> {
    let [(coarse_h, coarse), (fine_h, fine)] = meshes.map(|mesh| {
        let space = problem.on(mesh, k);
        (space.mesh.h(), outcome(problem, &space, stepping).errors)
    });
    move |norm| (coarse.get(norm).unwrap() / fine.get(norm).unwrap()).ln() / (coarse_h / fine_h).ln()
}

#[test]
fn the_rates_hold_up_to_degree_four_where_mu_varies() {
    let problem = problem("(1 + t^2) * sin(2*x + 3*y)", "1", 1.0).in_medium("1 + x*y", "2 + sin(3*x + y)");
    for k in 1..=4 {
        let rate = rates(&problem, ["voronoi:100", "voronoi:400"], k, &dg(2, 2));
        assert_relative_eq!(rate(Norm::Triple), k as f64, epsilon = 0.15);
        assert!(rate(Norm::L2Final) > k as f64 + 0.75, "k = {k}: {}", rate(Norm::L2Final));
    }
}

#[test]
fn the_rates_hold_in_three_dimensions_with_a_varying_medium_and_mixed_sides() {
    let problem = problem("(1 + t^2) * sin(x + 2*y - z)", "z", 1.0).in_medium("2 - x*z", "1 + exp(y - z)");
    let problem = problem.with_sides("x > 0.999", "z < 0.001");
    for k in 1..=3 {
        let rate = rates(&problem, ["cubes:3", "cubes:5"], k, &dg(1, 2));
        assert_relative_eq!(rate(Norm::H1Final), k as f64, epsilon = 0.2);
    }
}

/// μ is 1 and then 4, and the slope in x falls to a quarter.
const LAYERS: &str = "if(x < 0.5, 1, 4)";
const KINKED: &str = "if(x < 0.5, sin(4*(x - 0.5)), sin(x - 0.5))";

#[test]
fn a_kink_with_a_continuous_flux_converges_at_the_full_rate() {
    let problem = problem(&format!("t^2 * cos(y) * {KINKED}"), "1", 1.0).in_medium("if(x < 0.5, 3, 1)", LAYERS);
    assert_eq!(problem.check_interfaces(&generate("squares:4")).unwrap(), None);
    for k in 1..=3 {
        let rate = rates(&problem, ["squares:8", "squares:16"], k, &dg(1, 2));
        assert_relative_eq!(rate(Norm::Triple), k as f64, epsilon = 0.1);
    }
}

#[test]
fn a_u_that_is_no_solution_across_a_surface_is_refused_with_the_cause() {
    let cases = [
        ("t^2 * abs(y - 0.3)", "1", "∇u jumps across y = 0.3, and its flux"),
        ("t * max(x + y, 0.8)", "1 + x", "∇u jumps across x + y = 0.8, and its flux"),
        ("t * if(x < 0.5, x, 2*x)", LAYERS, "u jumps across x = 0.5"),
        ("t * if(x < 0.5, x - 0.5, (x - 0.5)/3)", LAYERS, "∇u jumps across x = 0.5, and its flux"),
        ("t * sin(x)", LAYERS, "`mu` jumps across x = 0.5 and ∇u does not"),
        ("x * max(t - 0.4, 0)", "1", "u_t jumps across t = 0.4"),
        ("abs(x - 2*t)", "1", "∇u jumps across"),
    ];
    for (u, mu, cause) in cases {
        let refusal = problem(u, "1", 1.0).in_medium("1", mu).check_interfaces(&generate("squares:4")).unwrap_err();
        assert!(refusal.to_string().contains(cause), "{u}: {refusal}");
    }
}

#[test]
fn kinks_that_a_solution_may_have_are_taken() {
    let cases = [
        // A front that travels at the speed of the waves.
        ("abs(x - 2*t)", "4"),
        ("t * abs(y - 0.3)^3", "1"),
        ("t * abs(y - 1.3) * abs(x)", "1"),
        ("t * y", LAYERS),
        ("t * sqrt(x^2 + y^2)^1.5 * sin(1.5 * atan2(y, x))", "1"),
    ];
    for (u, mu) in cases {
        let problem = problem(u, "0", 1.0).in_medium("1", mu);
        assert_eq!(problem.check_interfaces(&generate("squares:4")).unwrap(), None, "{u}");
    }
}

#[test]
fn an_interface_that_cuts_through_cells_is_warned_of() {
    let problem = problem(&format!("t * {KINKED}"), "1", 1.0).in_medium("1", LAYERS);
    let warning = problem.check_interfaces(&generate("squares:5")).unwrap().unwrap();
    assert!(warning.starts_with("`mu` jumps across x = 0.5, which cuts through cells"), "{warning}");
}

#[test]
fn a_pulse_is_split_by_an_interface_and_leaves_through_absorbing_sides() {
    // The impedance rises from 1 to 3, so 2/(1 + 3) of the amplitude goes on, and (1 − 3)/(1 + 3) comes back.
    let (u0, z0) = (formula("exp(-((x - 0.25)/0.06)^2)"), formula("2*(x - 0.25)/0.06^2 * exp(-((x - 0.25)/0.06)^2)"));
    let problem = Problem::new(Source::Data { f: Formula::number(0.0), u0, z0 }, Formula::number(0.0), 1.0)
        .in_medium("if(x < 0.5, 1, 3)", "if(x < 0.5, 1, 3)")
        .with_sides("y < 0.001 or y > 0.999", "x < 0.001 or x > 0.999");
    let receivers = vec![Point::new(0.75, 0.3, 0.0), Point::new(0.25, 0.6, 0.0)];
    let recording = Recording { receivers, energy: true, ..Recording::default() };
    let space = problem.on("squares:12", 5);
    let outcome = solve(&Posed::new(&problem, &space).unwrap(), &dg(20, 5), &recording, &|_| ()).unwrap();
    let halfway = |receiver: usize| outcome.receivers[receiver].iter().find(|(time, _)| *time == 0.5).unwrap().1;
    assert_relative_eq!(halfway(0), 0.5, epsilon = 2e-3);
    assert_relative_eq!(halfway(1), -0.5, epsilon = 2e-3);
    assert_relative_eq!(outcome.energy[10].1, outcome.energy[0].1, max_relative = 1e-3);
    assert!(outcome.energy[20].1 < 1e-5 * outcome.energy[0].1, "{:?}", outcome.energy[20]);
}

#[test]
fn a_medium_that_is_not_positive_is_refused_with_the_place() {
    for (rho, mu, start) in [("x - 0.5", "1", "rho = x - 0.5 is -0."), ("1", "y", "mu = y is 0 at x = ")] {
        let problem = problem("t", "1", 1.0).in_medium(rho, mu);
        let refusal = problem.space(Arc::new(generate("squares:2")), 1, Stabilisation::default()).err().unwrap();
        assert!(refusal.to_string().starts_with(start) && refusal.to_string().contains("positive"), "{refusal}");
    }
}

#[test]
fn sides_that_are_selected_never_or_twice_are_refused() {
    let refusal = |neumann, absorbing| {
        let problem = problem("t", "1", 1.0).with_sides(neumann, absorbing);
        problem.boundary.open_sides(&generate("squares:2")).unwrap_err().to_string()
    };
    let (never, twice) = (refusal("x > 1.5", ""), refusal("x > 0.999", "y > 0.6 and x > 0.9"));
    assert!(never.contains("`neumann` selects no side") && never.contains("0 ≤ x ≤ 1, 0 ≤ y ≤ 1"), "{never}");
    assert!(twice.contains("selected twice") && twice.contains("the edge at (1, 0.75)"), "{twice}");
}

#[test]
fn a_slip_in_any_term_leaves_an_error_in_proportion() {
    let problem = problem("(1 + t)^2 * (1 + x*x)", "3", 1.0).in_medium("2", "5").with_sides("", "x > 0.999");
    assert_eq!(problem.terms(), [Term::Inertia, Term::Damping, Term::Stiffness, Term::Absorbing]);
    let space = problem.on("voronoi:8", 2);
    for term in problem.terms() {
        let [small, large] = [1e-6, 1e-3].map(|epsilon| {
            outcome(&problem.clone().with_slip(term, epsilon), &space, &dg(2, 2)).errors.get(Norm::Triple).unwrap()
        });
        assert_relative_eq!(large / small, 1e3, max_relative = 1e-4);
    }
}

#[test]
fn similar_problems_have_similar_errors() {
    // With ρ four times as large the waves take twice as long, and with all terms tripled nothing changes but the weights.
    let quick =
        problem("cos(2*x + y - 3*t)", "x", 1.0).in_medium("1 + y", "2 + x").with_sides("y < 0.001", "x > 0.999");
    let slow = problem("cos(2*x + y - 1.5*t)", "6*x", 2.0).in_medium("12 + 12*y", "6 + 3*x");
    let slow = slow.with_sides("y < 0.001", "x > 0.999");
    let [quick, slow] = [quick, slow].map(|problem| {
        outcome(&problem, &problem.on("voronoi:9", 2), &Stepping::dg(Partition::uniform(problem.end, 3, 2))).errors
    });
    for (norm, weight) in Norm::ALL.into_iter().zip([3.0, 3.0, 3.0, 1.0, 1.0]) {
        assert_relative_eq!(
            slow.get(norm).unwrap(),
            f64::sqrt(weight) * quick.get(norm).unwrap(),
            max_relative = 1e-10
        );
    }
}
