//! `dgvem run` and `dgvem bless`. A study that cannot run is reported, and does not stop the others.

use std::io::IsTerminal;
use std::time::Instant;

use super::options::{Action, Common};
use super::progress::Progress;
use super::{dry_run, tell};
use crate::error::{Error, Result};
use crate::report;
use crate::study::{Cache, Plan, Runner, Study, assess};
use crate::suite::{self, Ending, Folders, Mode, Status, StudyFile};
use crate::timing::{self, Phase};

pub(super) fn run(options: &Common, mode: Mode, action: Action, out: &mut Vec<u8>) -> Result<Status> {
    let Action::Report = action else { return run_in(None, options, mode, action, out) };
    let folders = Folders::new(&options.out, &options.golden)?;
    run_in(Some(&folders), options, mode, action, out).inspect_err(|error| folders.stopped(error))
}

fn run_in(
    folders: Option<&Folders>,
    options: &Common,
    mode: Mode,
    action: Action,
    out: &mut Vec<u8>,
) -> Result<Status> {
    let start = Instant::now();
    let studies = suite::select(&options.paths)?;
    folders.map_or(Ok(()), |folders| folders.check_writable(mode))?;
    let read = |study: &StudyFile| {
        folders.map_or(Ok(()), |folders| folders.prepare(study, mode))?;
        Study::read(&study.file)
    };
    let cache = options.cache.as_deref().filter(|_| !matches!(action, Action::List)).map(Cache::open).transpose()?;
    let runner = Runner::new(options.threads, cache)?;
    let plans = runner.install(|| Plan::all(studies.iter().map(read).collect()));
    for (StudyFile { file, .. }, plan) in studies.iter().zip(&plans) {
        match plan {
            Ok(plan) => plan
                .study
                .warnings
                .iter()
                .for_each(|warning| tell("warning", &format_args!("{}: {warning}", file.display()))),
            Err(error) => tell("error", error),
        }
    }
    let ready: Vec<&Plan> = plans.iter().flatten().collect();
    let planned = if ready.len() == plans.len() { Status::Passed } else { Status::Unfinished };
    let (status, text) = match action {
        Action::List => (planned, ready.iter().map(|plan| dry_run::listing(plan)).collect::<Vec<_>>().join("\n")),
        Action::Compute(shard) => {
            let progress = Progress::start();
            let count = runner.solve_shard(&ready, shard, &|share| progress.advance(share))?;
            (planned, format!("shard {}/{} is in the cache (cases: {count})\n", shard.index, shard.count))
        }
        Action::Report => solve_and_report(&runner, &studies, &plans, options, mode)?,
    };
    out.extend(text.bytes());
    if options.timings {
        timing::totals()
            .chain([("wall clock", start.elapsed().as_secs_f64())])
            .for_each(|(phase, seconds)| tell("time", &format_args!("{seconds:9.4} s  {phase}")));
    }
    Ok(status)
}

fn solve_and_report(
    runner: &Runner,
    studies: &[StudyFile],
    plans: &[Result<Plan>],
    options: &Common,
    mode: Mode,
) -> Result<(Status, String)> {
    let folders = Folders::new(&options.out, &options.golden)?;
    let progress = Progress::start();
    let mut solved =
        runner.solve(&plans.iter().flatten().collect::<Vec<_>>(), &|share| progress.advance(share)).into_iter();
    drop(progress);
    let solved: Vec<_> = studies
        .iter()
        .zip(plans)
        .map(|(study, plan)| (&study.file, plan, plan.as_ref().ok().and_then(|_| solved.next())))
        .collect();
    let bytes = |(_, plan, _): &(_, &Result<Plan>, _)| plan.as_ref().map_or(0.0, Plan::probe_bytes);
    let finished = runner.each(&solved, bytes, |(file, plan, outcomes)| {
        let plan = plan.as_ref().map_err(Error::clone)?;
        let outcomes = outcomes.clone().unwrap_or(Ok(Vec::new()));
        let published = outcomes.and_then(|outcomes| {
            let results = assess(plan, outcomes, runner).plain(file);
            Ok((Phase::Reports.time(|| folders.publish(&results, mode))?, report::terminal(&results, wants_colour())))
        });
        published.inspect_err(|error| tell("error", error))
    });

    let (mut endings, mut text) = (Vec::new(), String::new());
    for (study, ended) in studies.iter().zip(finished) {
        if let Ok((published, table)) = &ended {
            text += &format!("{table}{published}\n");
        }
        endings.push(Ending { study: study.clone(), result: ended.map(|(published, _)| published) });
    }
    let summary = Phase::Reports.time(|| folders.finish(&endings, &options.paths))?;
    summary.warnings.iter().for_each(|warning| tell("warning", warning));
    Ok((summary.status(), format!("{text}{summary}")))
}

fn wants_colour() -> bool {
    let unset = |name| std::env::var_os(name).is_none_or(|value| value.is_empty());
    std::io::stdout().is_terminal() && unset("NO_COLOR") && std::env::var_os("TERM").is_none_or(|term| term != "dumb")
}
