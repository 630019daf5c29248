//! Reports of made-up studies, whose errors follow known laws.

mod folder;
mod pages;
mod plots;
mod text;

use std::fs;
use std::path::Path;
use std::sync::Arc;

use super::folder::Written;
use super::*;
use crate::mesh::{Point, generate};
use crate::rates::{Dropped, Judgement, Prediction, Variable, Verdict};
use crate::study::{Level, Rate, ReceiverError, Series, StudyResults};
use crate::wave::solver::{Errors, Norm, Outcome, Snapshot};

const ROUND_OFF: f64 = 1e-12;

/// A case on `squares:n` with Δt = 1/n, which defines every norm but `triple_discrete`.
fn case(n: usize, error: f64) -> Level {
    let errors = Errors([Some(error), None, Some(error / 2.0), Some(error / 4.0), Some(error / 8.0)]);
    let outcome =
        Outcome { dofs: (n - 1) * (n - 1), errors, round_off: Errors([Some(ROUND_OFF); 5]), ..Outcome::default() };
    let (mesh_name, dt) = (format!("squares:{n}"), 1.0 / n as f64);
    Level { mesh: Arc::new(generate(&mesh_name)), mesh_name, k: 1, r: Some(2), dt, steps: n, x: Some(dt), outcome }
}

/// Errors Δt^rate at Δt = 1/2 … 1/16, fitted from the second level.
fn series(label: &str, rate: f64) -> Series {
    let judgement = Judgement {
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
    Series { label: label.into(), levels, rates: vec![Rate { norm: Norm::Triple, judgement }] }
}

fn study(name: &str) -> StudyResults {
    StudyResults {
        name: name.into(),
        title: "Convergence in Δt".into(),
        problem: vec![("u".into(), "t * x".into())],
        variable: Some(Variable::Dt),
        norms: vec![Norm::Triple],
        series: vec![series("k = 1", 1.0), series("k = 2", 2.0)],
        reference: None,
        receivers: Vec::new(),
        receiver_errors: Vec::new(),
        plot_cost: false,
        warnings: Vec::new(),
    }
}

/// The second series was predicted to do better.
fn failing(name: &str) -> StudyResults {
    let mut results = study(name);
    let judgement = &mut results.series[1].rates[0].judgement;
    (judgement.prediction, judgement.verdict, judgement.passed) =
        (Some(Prediction::Algebraic(3.0)), Verdict::Below, false);
    judgement.reason = "expected 3, but found 2.00. Declare the regularity.".into();
    results
}

/// One level a series, with a reference and every optional output, for u = t·x.
fn observed(name: &str) -> StudyResults {
    let mut results = study(name);
    results.series.iter_mut().for_each(|series| (series.levels, series.rates) = (vec![case(2, 0.1)], Vec::new()));
    (results.variable, results.reference, results.plot_cost) = (None, Some(case(2, 0.0)), true);
    results.receivers = vec![Point::new(0.5, 0.25, 0.0)];
    results.receiver_errors = vec![ReceiverError { series: 1, level: 0, receiver: 0, relative: 0.034 }];
    for case in cases_mut(&mut results) {
        let velocity: Vec<f64> = case.mesh.vertices().iter().map(|vertex| vertex.x).collect();
        let snapshot = |time: f64| Snapshot {
            time,
            displacement: velocity.iter().map(|x| time * x).collect(),
            velocity: velocity.clone(),
            cell_means: (0..4).map(|cell| time * case.mesh.cell_centroid(cell).x).collect(),
        };
        case.outcome.snapshots = vec![snapshot(0.5), snapshot(1.0)];
        case.outcome.receivers = vec![vec![(0.0, 0.0), (1.0, 0.5)]];
        case.outcome.energy = vec![(0.0, 1.0), (1.0, 1.0)];
        case.outcome.seconds = 0.25;
    }
    results
}

fn cases_mut(results: &mut StudyResults) -> impl Iterator<Item = &mut Level> {
    results.series.iter_mut().flat_map(|series| &mut series.levels).chain(&mut results.reference)
}

/// Writes and records a study under `root`, as a run does.
fn publish(results: &StudyResults, golden: &GoldenStatus, root: &Path) -> Written {
    let folder = root.join(&results.name);
    let written = write_study(results, &folder).unwrap();
    record(results, &written, golden, &folder).unwrap();
    written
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
