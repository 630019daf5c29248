//! `dgvem run` and `dgvem bless`.

use std::time::Instant;

use super::options::{Action, Common};
use super::terminal::{Terminal, tell, wants_colour};
use super::{Program, dry_run};
use crate::error::Result;
use crate::study::{Cache, Plan, Runner};
use crate::suite::{self, Listener, Mode, Status, Suite};
use crate::{report, timing};

pub(super) fn run(
    program: &Program<'_>,
    options: &Common,
    mode: Mode,
    action: Action,
    out: &mut Vec<u8>,
) -> Result<Status> {
    let start = Instant::now();
    let (status, text) = match action {
        Action::Report => solve_and_report(program, options, mode)?,
        Action::List => with_plans(program, options, Cache::default(), |plans, _| {
            Ok(plans.iter().map(|plan| dry_run::listing(plan)).collect::<Result<Vec<_>>>()?.join("\n"))
        })?,
        Action::Compute(shard) => {
            with_plans(program, options, Cache::open(options.resources.cache.as_deref())?, |plans, suite| {
                let count = suite.runner.solve_shard(plans, shard, &|share| suite.listener.progress(share))?;
                Ok(format!("shard {}/{} is in the cache (cases: {count})\n", shard.index, shard.count))
            })?
        }
    };
    out.extend(text.bytes());
    if options.timings {
        for (phase, seconds) in timing::totals().chain([("wall clock", start.elapsed().as_secs_f64())]) {
            tell("time", &format_args!("{seconds:9.4} s  {phase}"));
        }
    }
    Ok(status)
}

fn solve_and_report(program: &Program<'_>, options: &Common, mode: Mode) -> Result<(Status, String)> {
    let folders = program.folders(&options.out, &options.golden)?;
    let runner =
        Cache::open(options.resources.cache.as_deref()).and_then(|cache| Runner::new(options.resources.threads, cache));
    let runner = runner.inspect_err(|error| folders.stopped(error))?;
    let suite = Suite { solvers: program.solvers, runner: &runner, listener: &Terminal::new() };
    let (finished, summary) = suite.run(&options.paths, &folders, mode)?;
    let mut text = String::new();
    for study in &finished {
        text += &format!("{}{}\n", report::terminal(&study.results, wants_colour()), study.published);
    }
    Ok((summary.status(), format!("{text}{summary}")))
}

/// Does `work` on the studies that can be planned. It writes no reports.
fn with_plans(
    program: &Program<'_>,
    options: &Common,
    cache: Cache,
    work: impl FnOnce(&[&Plan], &Suite<'_>) -> Result<String>,
) -> Result<(Status, String)> {
    let (runner, terminal) = (Runner::new(options.resources.threads, cache)?, Terminal::new());
    let suite = Suite { solvers: program.solvers, runner: &runner, listener: &terminal };
    let plans = suite.plan(&suite::select(&options.paths)?, |_| Ok(()));
    let ready: Vec<&Plan> = plans.iter().flatten().collect();
    let text = work(&ready, &suite);
    terminal.stage_ends();
    Ok((if ready.len() == plans.len() { Status::Passed } else { Status::Unfinished }, text?))
}
