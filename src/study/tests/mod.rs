//! The harness on a solver whose errors are formulas.

mod reading;
mod sensitivity;
mod tuning;

use std::path::Path;
use std::sync::{Arc, Mutex};

use super::file::Document;
use super::*;
use crate::error::Result;
use crate::rates::Verdict;
use crate::results::{Measurement, Results};

/// The error in `l2` is what `error` gives. It notes the cases that it is asked for.
struct Model {
    error: fn(&Case) -> Result<f64>,
    solved: Arc<Mutex<Vec<String>>>,
}

impl Solver for Model {
    fn parameters(&self) -> &[&str] {
        &["n", "p", "steps", "dt", "level"]
    }

    fn solve(&self, case: &Case) -> Result<Measurement> {
        self.solved.lock().unwrap().push(case.to_string());
        Ok(Measurement::default().with_error("l2", (self.error)(case)?, 1e-13))
    }
}

fn model(error: fn(&Case) -> Result<f64>) -> (Arc<dyn Backend>, Arc<Mutex<Vec<String>>>) {
    let solved = Arc::new(Mutex::new(Vec::new()));
    (Arc::new(Plain { solver: Model { error, solved: solved.clone() }, program: Some("dgvem".into()) }), solved)
}

fn second_order(case: &Case) -> Result<f64> {
    Ok(case.number("n")?.powi(-2))
}

/// `;` stands for the end of a line.
fn document(text: &str) -> Document {
    Document::parse(&text.replace("; ", "\n"), Path::new("demo.toml")).unwrap()
}

fn plan(text: &str, error: fn(&Case) -> Result<f64>) -> Result<Plan> {
    Plan::one(Study::new(&document(text), model(error).0, &Meshes::default())?)
}

fn runner() -> Runner {
    Runner::new(Some(1), Cache::default().remembering()).unwrap()
}

fn run(text: &str, error: fn(&Case) -> Result<f64>) -> Result<Results> {
    let (plan, runner) = (plan(text, error)?, runner());
    assess(&plan, runner.solve(&[&plan], &|_| ()).remove(0)?, &runner)
}

fn verdict(results: &Results) -> Verdict {
    results.series[0].rates[0].judgement.verdict
}
