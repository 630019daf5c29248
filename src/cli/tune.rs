//! `dgvem tune`. Standard output has the mended study alone, so that it can be saved; all else goes to standard error.

use std::io::Write;
use std::path::PathBuf;
use std::sync::Arc;
use std::time::{Duration, Instant};

use super::Program;
use super::options::Resources;
use super::terminal::tell;
use crate::error::Result;
use crate::paths::shell_word;
use crate::study::file::Document;
use crate::study::tune::{End, Tuned, Tuner};
use crate::study::{Cache, Runner};
use crate::suite::Status;
use crate::{report, text};

const EXAMPLES: &str = "\
Examples:
  dgvem tune studies/space.toml            Print the mended study
  dgvem tune studies/space.toml --write    Save it, with its comments and layout";

/// Find the cheapest changes to a study's levels that decide every verdict
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct Args {
    /// The study file
    study: PathBuf,

    /// Save the mended study in place of the file, and do not print it
    #[arg(long)]
    write: bool,

    /// Stop after this long
    #[arg(long, value_name = "SECONDS", default_value = "60", value_parser = seconds)]
    budget: Duration,

    #[command(flatten)]
    resources: Resources,
}

fn seconds(text: &str) -> std::result::Result<Duration, String> {
    const YEAR: f64 = 365.0 * 86_400.0;
    match text.trim().parse::<f64>() {
        Ok(seconds) if seconds >= 0.0 => Ok(Duration::from_secs_f64(seconds.min(YEAR))),
        _ => Err("write a number of seconds, such as 60".to_owned()),
    }
}

pub(super) fn run(program: &Program<'_>, args: &Args, out: &mut Vec<u8>) -> Result<Status> {
    let (document, start) = (Document::read(&args.study)?, Instant::now());
    let original = document.text().to_owned();
    let cache = Cache::open(args.resources.cache.as_deref())?.remembering();
    let tuner = Tuner {
        solver: program.solvers.solver_for(&document).map_err(|error| error.in_file(&args.study))?,
        runner: Arc::new(Runner::new(args.resources.threads, cache)?),
        budget: args.budget,
    };
    let progress = |change: &str| tell("trying", &format_args!("[{:.1} s] {change}", start.elapsed().as_secs_f64()));
    let tuned = tuner.tune(document, &progress)?;
    tuned.results.warnings.iter().for_each(|warning| tell("warning", warning));
    let account = report::terminal(&tuned.results, false) + &account(&tuned, args, &program.name);
    if args.write {
        text::replace(&args.study, &original, &tuned.text)?;
        out.extend(account.bytes());
    } else {
        drop(std::io::stderr().write_all(account.as_bytes()));
        out.extend(tuned.text.bytes());
    }
    Ok(Status::of(tuned.results.passed()))
}

/// What was changed, and how it ended.
fn account(tuned: &Tuned, args: &Args, program: &str) -> String {
    let file = shell_word(&args.study);
    let mut lines: Vec<String> = Vec::new();
    if !tuned.changes.is_empty() {
        lines.push("Changes:".into());
        lines.extend(tuned.changes.iter().map(|change| format!("  {change}")));
    }
    match &tuned.end {
        End::Decided if tuned.results.passed() => lines.push("Every verdict is decided, and the study passes.".into()),
        End::Decided => lines
            .push("Every verdict is decided, and the study fails: check the solver, or what is expected of it.".into()),
        End::OutOfTime(change) => {
            let budget = args.budget.as_secs_f64();
            lines.push(format!("The budget of {budget} s ended before every verdict was decided. Raise --budget."));
            lines.push(format!("  The next change would be: {change}"));
        }
        End::Stuck(obstacles) => {
            lines.push("Not every verdict is decided, and no change is left to try.".into());
            lines.extend(obstacles.iter().map(|obstacle| format!("  {obstacle}")));
        }
    }
    lines.push(match (tuned.changes.is_empty(), args.write) {
        (true, _) => "The study is unchanged.".into(),
        (false, true) => format!("The study is saved. Make its golden files with: {program} bless {file}"),
        (false, false) => format!("To save the study: {program} tune {file} --write"),
    });
    lines.iter().map(|line| report::one_line(line) + "\n").collect()
}
