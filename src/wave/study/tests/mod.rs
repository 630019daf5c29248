mod faulty_solvers;
#[allow(dead_code, reason = "the tests of the program use the rest")]
#[path = "../../../../tests/hurried/generator.rs"]
mod hurried;
mod media;
mod reading;
mod running;
mod verdicts;

use std::path::Path;
use std::sync::Arc;

use super::{Setup, Wave};
use crate::error::Result;
use crate::results::Results;
use crate::study::file::Document;
use crate::study::{Cache, Meshes, Plan, Runner, Study, assess};
use crate::wave::testing::PAPER_U;

fn parse_at(text: &str, path: &Path) -> Result<Study> {
    Study::new(&Document::parse(text, path)?, Arc::new(Wave::new()), &Meshes::default())
}

fn parse(text: &str) -> Result<Study> {
    parse_at(text, Path::new("demo.toml"))
}

/// A study of the paper's problem. `rest` continues the table `[problem]`, with `;` for the ends of lines.
fn paper(rest: &str) -> String {
    with_solution(PAPER_U, rest)
}

fn with_solution(u: &str, rest: &str) -> String {
    format!("[problem]\nu = \"{u}\"\n{}\n", rest.replace("; ", "\n"))
}

fn plan(text: &str) -> Result<Plan> {
    Plan::one(parse(text)?)
}

fn run_plan(plan: &Plan) -> Result<Results> {
    let runner = Runner::new(Some(1), Cache::default())?;
    assess(plan, runner.solve(&[plan], &|_| ()).remove(0)?, &runner)
}

fn run(text: &str) -> Result<Results> {
    run_plan(&plan(text)?)
}
