//! Reports of made-up studies, whose errors follow known laws.

mod folder;
mod pages;
mod plots;
mod text;

use std::fs;
use std::path::Path;
use std::sync::Arc;

use super::*;
use crate::mesh::{Point, generate};
use crate::rates::{Dropped, Judgement, Prediction, Variable, Verdict};
use crate::results::{Cell, Column, Heading, Level, Measurement, NamedMesh, NormInfo, Rate, ReceiverError};
use crate::results::{Recorded, Refined, Results, Series, Shown, Snapshot, Style};

const ROUND_OFF: f64 = 1e-12;

fn column(name: &str, shown: Shown, style: Style) -> Column {
    Column {
        name: Some(name.into()),
        heading: Heading { plain: name.into(), typeset: name.into(), latex: None },
        shown,
        style,
    }
}

fn norm(name: &str) -> NormInfo {
    NormInfo { name: name.into(), symbol: format!("error in {name}") }
}

/// A case on `squares:n` with Δt = 1/n, and errors in the norms `triple` and `l2`.
fn case(n: usize, error: f64) -> Level {
    let (name, dt) = (format!("squares:{n}"), 1.0 / n as f64);
    let mesh = Arc::new(generate(&name));
    let dofs = (n as i64 - 1).pow(2);
    let cells = vec![Cell::Text(name.clone()), Cell::Real(mesh.h()), Cell::Whole(dofs), Cell::Empty, Cell::Real(dt)];
    let mut measurement =
        Measurement::default().with_error("triple", error, ROUND_OFF).with_error("l2", error / 8.0, ROUND_OFF);
    measurement.recorded.point_round_off = ROUND_OFF;
    Level { cells, x: Some(dt), mesh: Some(NamedMesh { name, mesh }), measurement }
}

fn set_error(case: &mut Level, norm: &str, error: f64, round_off: f64) {
    case.measurement = case.measurement.clone().with_error(norm, error, round_off);
}

/// Errors Δt^rate at Δt = 1/2 … 1/16, fitted from the second level.
fn series(label: &str, rate: f64) -> Series {
    let judgement = Judgement {
        remedy: None,
        plateau: None,
        prediction: Some(Prediction::Algebraic(rate)),
        observed: Some(rate),
        uncertainty: Some(0.0),
        levels: vec![1, 2, 3],
        dropped: vec![Dropped { level: 0, cause: "pre-asymptotic".into() }],
        verdict: Verdict::Match,
        passed: true,
        reason: "as predicted.".into(),
    };
    let levels = [2, 4, 8, 16].map(|n| case(n, (n as f64).powf(-rate))).to_vec();
    let rates = vec![Rate { norm: "triple".into(), judgement }];
    Series { label: label.into(), caption: Some(label.into()), levels, rates }
}

fn study(name: &str) -> Results {
    Results {
        name: name.into(),
        title: "Convergence in Δt".into(),
        problem: vec![("u".into(), "t * x".into())],
        refined: Some(Refined { variable: Variable::Dt, name: "dt".into(), symbol: "Δt".into(), style: Style::Step }),
        columns: vec![
            column("mesh", Shown::Never, Style::Decimal),
            column("h", Shown::IfRefined, Style::Decimal),
            column("dofs", Shown::Always, Style::Decimal),
            column("r", Shown::IfRefined, Style::Decimal),
            column("dt", Shown::IfRefined, Style::Step),
        ],
        norms: ["triple", "unmeasured", "l2"].map(norm).to_vec(),
        judged: vec!["triple".into()],
        series: vec![series("k = 1", 1.0), series("k = 2", 2.0)],
        ..Results::default()
    }
}

/// The second series was predicted to do better.
fn failing(name: &str) -> Results {
    let mut results = study(name);
    let judgement = &mut results.series[1].rates[0].judgement;
    (judgement.prediction, judgement.verdict, judgement.passed) =
        (Some(Prediction::Algebraic(3.0)), Verdict::Below, false);
    judgement.reason = "expected 3, but found 2.00. Declare the regularity.".into();
    results
}

/// One level a series, with a reference and every optional output, for u = t·x.
fn observed(name: &str) -> Results {
    let mut results = study(name);
    results.series.iter_mut().for_each(|series| (series.levels, series.rates) = (vec![case(2, 0.1)], Vec::new()));
    (results.refined, results.reference, results.plot_cost) = (None, Some(case(2, 0.0)), true);
    results.receivers = vec![Point::new(0.5, 0.25, 0.0)];
    results.receiver_errors = vec![ReceiverError { series: 1, level: 0, receiver: 0, relative: 0.034 }];
    for case in cases_mut(&mut results) {
        let mesh = &case.mesh.as_ref().unwrap().mesh;
        let velocity: Vec<f64> = mesh.vertices().iter().map(|vertex| vertex.x).collect();
        let snapshot = |time: f64| Snapshot {
            time,
            displacement: velocity.iter().map(|x| time * x).collect(),
            velocity: velocity.clone(),
            cell_means: (0..4).map(|cell| time * mesh.cell_centroid(cell).x).collect(),
        };
        case.measurement.recorded.snapshots = vec![snapshot(0.5), snapshot(1.0)];
        case.measurement.recorded.receivers = vec![vec![(0.0, 0.0), (1.0, 0.5)]];
        case.measurement.recorded.energy = vec![(0.0, 1.0), (1.0, 1.0)];
        case.measurement.seconds = 0.25;
    }
    results
}

fn cases_mut(results: &mut Results) -> impl Iterator<Item = &mut Level> {
    results.series.iter_mut().flat_map(|series| &mut series.levels).chain(&mut results.reference)
}

fn check(status: GoldenStatus) -> GoldenCheck {
    GoldenCheck { status, differences: Vec::new(), bless_command: "dgvem bless a.toml".into(), other_study: None }
}

/// Writes and records a study under `root`, as a run does.
fn publish(results: &Results, golden: &GoldenCheck, root: &Path) -> Written {
    let folder = root.join(&results.name);
    let written = write_study(results, &folder).unwrap();
    record(results, &written, golden, &folder).unwrap();
    written
}

/// Studies that ran to their end.
fn ran(names: &[&str]) -> Vec<Listed> {
    names.iter().map(|name| Listed { name: name.to_string(), error: None }).collect()
}

fn read(folder: impl AsRef<Path>, name: &str) -> String {
    fs::read_to_string(folder.as_ref().join(name)).unwrap()
}

/// The words of an SVG, element by element.
fn words(svg: &str) -> Vec<String> {
    let document = roxmltree::Document::parse(svg).unwrap();
    let texts = document.descendants().filter(|node| node.has_tag_name("text"));
    texts.map(|node| node.text().unwrap().trim().to_owned()).collect()
}
