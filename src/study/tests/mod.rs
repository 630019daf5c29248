mod faulty_solvers;
mod reading;
mod running;
mod verdicts;

use std::path::Path;

use super::*;
use crate::error::Result;
use crate::wave::testing::PAPER_U;

fn parse(text: &str) -> Result<Study> {
    Study::parse(text, Path::new("demo.toml"))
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

fn run(text: &str) -> Result<StudyResults> {
    let (plan, runner) = (plan(text)?, Runner::new(Some(1), None)?);
    Ok(assess(&plan, runner.solve(&[&plan], &|_| ()).remove(0)?, &runner))
}
