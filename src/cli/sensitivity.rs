//! `dgvem sensitivity`.

use std::path::PathBuf;

use super::Program;
use super::options::Resources;
use super::terminal::{Terminal, wants_colour};
use crate::error::{Error, Result};
use crate::report::{self, one_line};
use crate::results::Sensitivity;
use crate::study::{Cache, Runner};
use crate::suite::{DEFAULT_GOLDEN, DEFAULT_REPORTS, DEFAULT_STUDIES, Examination, Finished, Status, Suite};

/// Find how wrong each term of the equation could be, and a study still pass
#[derive(clap::Args)]
#[command(after_help = "Examples:\n  dgvem sensitivity\n  dgvem sensitivity studies/space.toml")]
pub(super) struct Args {
    /// Study files, or folders of them (without their subfolders)
    #[arg(value_name = "PATH", default_value = DEFAULT_STUDIES)]
    paths: Vec<PathBuf>,

    /// The folder for the reports
    #[arg(long, value_name = "DIR", default_value = DEFAULT_REPORTS)]
    out: PathBuf,

    /// The folder of the golden files, which the reports must stay out of
    #[arg(long, value_name = "DIR", default_value = DEFAULT_GOLDEN)]
    golden: PathBuf,

    #[command(flatten)]
    resources: Resources,
}

pub(super) fn run(program: &Program<'_>, args: &Args, out: &mut Vec<u8>) -> Result<Status> {
    let folders = program.folders(&args.out, &args.golden)?;
    let runner = Runner::new(args.resources.threads, Cache::open(args.resources.cache.as_deref())?)?;
    let suite = Suite { solvers: program.solvers, runner: &runner, listener: &Terminal::new() };
    let (finished, summary) = suite.examine(&args.paths, &folders)?;
    for study in &finished {
        out.extend(format!("{}\n", describe(study)).bytes());
    }
    let is_impossible = |study: &Finished| matches!(study.examination, Examination::Impossible(_));
    if !finished.is_empty() && finished.iter().all(is_impossible) {
        return Err(Error::new("no study could be examined").with_help("a study needs `u`, its equation and [refine]"));
    }
    out.extend(summary.to_string().bytes());
    Ok(summary.status())
}

fn describe(Finished { results, examination, .. }: &Finished) -> String {
    let name = one_line(&results.name);
    match examination {
        Examination::NotAsked => String::new(),
        Examination::Impossible(reason) => format!("NOTE  {name}  is not examined: {reason}\n"),
        Examination::Failing => {
            let table = report::terminal(results, wants_colour());
            format!("{table}FAIL  {name}  is not examined: it fails without any slip\n")
        }
        Examination::Done(rows) => format!("{name}: the smallest slip that fails the study\n{}", table(&name, rows)),
    }
}

fn table(name: &str, rows: &[Sensitivity]) -> String {
    let width = |text: fn(&Sensitivity) -> &String| rows.iter().map(|row| text(row).chars().count()).max().unwrap_or(0);
    let (series_width, term_width) = (width(|row| &row.series), width(|row| &row.term));
    let mut lines = Vec::new();
    for Sensitivity { series, term, smallest, remark } in rows {
        let slip = smallest.map_or("blind".to_owned(), |size| format!("{size:e}"));
        lines.push(format!("  {series:series_width$}  {term:term_width$}  {slip:5}  {remark}"));
    }
    let blind = Sensitivity::blind_terms(rows);
    lines.push(match blind.is_empty() {
        true => format!("PASS  {name}  sees every term"),
        false => format!("FAIL  {name}  is blind to {}", blind.join(", ")),
    });
    lines.iter().map(|line| one_line(line.trim_end()) + "\n").collect()
}
