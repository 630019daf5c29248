use approx::assert_abs_diff_eq;

use super::super::figure::{Axis, Figure, Mark, Spot};
use super::super::plots::{convergence, cost, energy, receivers, snapshots};
use super::*;
use crate::golden::{Comparison, GoldenFolder};

fn png(figure: Option<Figure>) -> Vec<u8> {
    figure.unwrap().png().unwrap()
}

fn fields_mut(case: &mut Level) -> impl Iterator<Item = &mut f64> {
    case.measurement
        .recorded
        .snapshots
        .iter_mut()
        .flat_map(|snapshot| snapshot.displacement.iter_mut().chain(&mut snapshot.cell_means))
}

fn labels(axis: &Axis) -> Vec<&str> {
    axis.labels().map(|(_, label)| label).collect()
}

#[test]
fn an_axis_shorter_than_a_decade_has_round_ticks() {
    assert_eq!(labels(&Axis::logarithmic("h", [0.2, 0.8], [0.07; 2])), ["0.2", "0.3", "0.4", "0.6", "0.8"]);
    assert_eq!(labels(&Axis::logarithmic("e", [1e-6, 1e-3], [0.07; 2])), ["10⁻⁶", "10⁻⁵", "10⁻⁴", "10⁻³"]);
    for low in [1e-290, 3e-9, 0.011, 0.97, 7e5] {
        for ratio in [1.0, 1.001, 1.03, 1.3, 2.0, 9.0, 40.0, 1e4, 1e17, 1e200] {
            let axis = Axis::logarithmic("x", [low, low * ratio], [0.07; 2]);
            let mut labels = labels(&axis);
            let count = labels.len();
            labels.dedup();
            assert!((2..=14).contains(&count) && labels.len() == count, "{low} × {ratio}: {labels:?}");
        }
    }
}

#[test]
fn the_legend_gives_both_slopes_and_lies_below_every_curve() {
    let figure = convergence(&failing("time")).unwrap();
    let texts = || {
        figure
            .marks
            .iter()
            .filter_map(|mark| if let Mark::Text(at, text) = mark { Some((at, &*text.words)) } else { None })
    };
    let height = |words: &str| texts().find(|(_, text)| *text == words).expect(words).0.y;
    for key in
        ["k = 1: fitted 1.00, predicted 1", "k = 2: fitted 2.00, predicted 3, FAIL (below)", "left out of the fit"]
    {
        assert!(height(key) > height("Δt"));
    }
    assert!(height("3") < height("Δt"), "the predicted slope labels a triangle");
}

#[test]
fn a_triangle_is_parallel_to_errors_that_fall_as_predicted() {
    let mut results = study("time");
    results.series.remove(0);
    let figure = convergence(&results).unwrap();
    let areas =
        || figure.marks.iter().filter_map(|mark| if let Mark::Area(corners, ..) = mark { Some(corners) } else { None });
    let triangle = areas().find(|corners| corners.len() == 3).unwrap();
    let markers: Vec<Spot> = areas().filter(|corners| corners.len() > 3).map(|corners| corners[0]).collect();
    let sine = (triangle[2] - triangle[0]).normalize().perp(&(markers[3] - markers[0]).normalize());
    // Markers stand on twentieths of a point, and these are some 300 points apart.
    assert_abs_diff_eq!(sine, 0.0, epsilon = 0.05 / 300.0);
}

#[test]
fn round_off_does_not_show_in_golden_plots() {
    let pictures = |noise: f64| {
        let (mut exact, mut still) = (study("patch"), observed("still"));
        for (index, case) in cases_mut(&mut exact).chain(cases_mut(&mut still)).enumerate() {
            let noise = noise * (index % 3) as f64;
            ["triple", "l2"]
                .into_iter()
                .for_each(|norm| set_error(case, norm, noise.abs(), ROUND_OFF + 100.0 * noise.abs()));
            case.measurement.recorded.receivers.iter_mut().flatten().for_each(|(_, u)| *u = noise);
            case.measurement.recorded.energy.iter_mut().for_each(|(t, energy)| *energy += *t * noise);
            fields_mut(case).for_each(|u| *u = noise);
        }
        [convergence(&exact), convergence(&still), receivers(&still), energy(&still), snapshots(&still)].map(png)
    };
    for (index, (one, other)) in pictures(2e-16).iter().zip(pictures(-7e-16)).enumerate() {
        assert!(*one == other, "picture {index}");
    }
}

#[test]
fn a_change_in_the_last_digits_passes_the_golden_check() {
    let root = tempfile::tempdir().unwrap();
    let (old, new) = (root.path().join("old"), root.path().join("new"));
    // Round values are the hard case, since they lie on ticks, limits and the edges of pixels.
    for mut results in [study("time"), observed("wave")] {
        results.plot_cost = false;
        let names = write_study(&results, &new).unwrap().golden;
        GoldenFolder::open(&old).unwrap().bless(&new, &names, Path::new(""), None).unwrap();
        for change in [1e-11, -2e-11] {
            for case in cases_mut(&mut results) {
                fields_mut(case).for_each(|u| *u *= 1.0 + change);
                for norm in ["triple", "l2"] {
                    set_error(case, norm, case.measurement.error(norm).unwrap() * (1.0 + change), ROUND_OFF);
                }
                let Recorded { receivers, energy, .. } = &mut case.measurement.recorded;
                let histories = receivers.iter_mut().flatten().chain(energy).map(|(_, value)| value);
                histories.for_each(|value| *value *= 1.0 + change);
            }
            write_study(&results, &new).unwrap();
            let comparison = GoldenFolder::open(&old).unwrap().compare(&new, &names, &floors(&results));
            assert_eq!(comparison, Ok(Some(Comparison::default())));
        }
    }
}

#[test]
fn a_moved_error_changes_the_plot() {
    let mut moved = study("time");
    set_error(&mut moved.series[0].levels[2], "triple", 0.135, ROUND_OFF);
    assert!(png(convergence(&moved)) != png(convergence(&study("time"))));
}

#[test]
fn snapshots_share_one_colour_scale() {
    let figure = snapshots(&observed("wave")).unwrap();
    let rows = figure.marks.iter().filter_map(|mark| {
        if let Mark::Pixels { width, colours, .. } = mark { Some(&colours[..*width]) } else { None }
    });
    let rows: Vec<_> = rows.collect();
    // u = t·x is the same at the right edge at t = 1/2 as in the middle at t = 1.
    let (early, late) = (rows[0], rows[5]);
    assert_eq!(early[early.len() - 1], late[late.len() / 2]);
    assert_ne!(early[early.len() - 1], late[late.len() - 1]);
}

#[test]
fn values_that_no_axis_can_show_leave_a_valid_picture() {
    for value in [0.0, f64::NAN, f64::INFINITY, f64::MAX, 5e-324] {
        let (mut refined, mut watched) = (study("time"), observed("wave"));
        for case in cases_mut(&mut refined).skip(1).chain(cases_mut(&mut watched).skip(1)) {
            ["triple", "l2"].into_iter().for_each(|norm| set_error(case, norm, value, 0.0));
            let Recorded { receivers, energy, .. } = &mut case.measurement.recorded;
            receivers.iter_mut().flatten().chain(energy).for_each(|(_, u)| *u = value);
            fields_mut(case).for_each(|u| *u = value);
        }
        let others = [convergence, receivers, energy, snapshots, cost].map(|plot| plot(&watched));
        for figure in others.into_iter().chain([convergence(&refined)]).flatten() {
            assert!(figure.width < 2000.0 && !words(&figure.svg().unwrap()).is_empty(), "{value}");
        }
        png(convergence(&refined));
    }
}

#[test]
fn a_mesh_is_drawn_with_its_marked_cells() {
    let folder = tempfile::tempdir().unwrap();
    // A cube shows three sides of four faces, and a marked cell three faces of its own.
    for (name, polygons) in [("squares:2", 1), ("cubes:2", 15)] {
        draw_mesh(&generate(name), &[1], name, &folder.path().join("mesh.SVG")).unwrap();
        assert_eq!(read(&folder, "mesh.SVG").matches("<polygon").count(), polygons);
    }
    let draw = |name: &str| draw_mesh(&generate("squares:2"), &[], "", &folder.path().join(name));
    draw("mesh.png").unwrap();
    assert!(fs::read(folder.path().join("mesh.png")).unwrap().starts_with(b"\x89PNG"));
    assert!(draw("mesh.jpg").unwrap_err().to_string().contains(".png or .svg"));
}

#[test]
fn the_results_of_any_solver_give_a_whole_report() {
    // No mesh, degrees from 0, an error that is not a number, and more norms than panels, with long names.
    let mut results = study("own");
    results.refined =
        Some(Refined { variable: Variable::K, name: "p".into(), symbol: "p".into(), style: Style::Decimal });
    results.judged = (0..14).map(|index| format!("{index} {}", "pressure_on_the_boundary_".repeat(4))).collect();
    results.norms.extend(results.judged.iter().map(|name| norm(name)));
    let names = results.judged.clone();
    for (index, case) in cases_mut(&mut results).enumerate() {
        (case.mesh, case.x) = (None, Some((index % 4) as f64));
        let error = if index == 1 { f64::NAN } else { 0.1f64.powi(index as i32) };
        names.iter().for_each(|name| set_error(case, name, error, 0.0));
    }
    let root = tempfile::tempdir().unwrap();
    let written = publish(&results, &check(GoldenStatus::Matches), root.path());
    assert_eq!(written.golden, ["errors.csv", "rates.csv", "convergence.png"]);
    let shown = words(&read(&root, "own/convergence.svg"));
    for expected in ["The first 12 of 14 norms.", "zero or not finite, and not shown: 1"] {
        assert!(shown.contains(&expected.to_owned()), "{expected}");
    }
    assert!(shown.iter().any(|words| words.starts_with("11 pressure") && words.ends_with('…')));
    assert!(names.iter().all(|name| terminal(&results, false).contains(name)));

    results.refined = None;
    let shown = words(&convergence(&results).unwrap().svg().unwrap());
    assert!((0..14).all(|index| shown.iter().any(|words| words.starts_with(&format!("{index} pressure")))));
}
