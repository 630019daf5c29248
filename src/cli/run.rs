//! `dgvem run` and `dgvem bless`. A study that cannot run is reported, and does not stop the others.

use std::path::{Path, PathBuf};
use std::time::Instant;

use super::finish::{Mode, finish};
use super::options::{Action, Common};
use super::progress::Progress;
use super::{Status, dry_run, selection, tell};
use crate::error::{Error, Result};
use crate::study::{Cache, Plan, Runner, Study, assess};
use crate::timing::{self, Phase};
use crate::{files, golden, report};

pub(super) fn run(options: &Common, mode: Mode, action: Action, out: &mut Vec<u8>) -> Result<Status> {
    let start = Instant::now();
    let studies = selection::studies(&options.paths)?;
    if let Action::Report = action {
        check_folders(options, mode, &studies)?;
    }
    let cache = options.cache.as_deref().filter(|_| !matches!(action, Action::List)).map(Cache::open).transpose()?;
    let runner = Runner::new(options.threads, cache)?;
    let plans = runner.install(|| Plan::all(studies.iter().map(|(_, file)| Study::read(file)).collect()));
    for ((_, file), plan) in studies.iter().zip(&plans) {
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

/// Finds out before the solving what would stop the writing after it.
fn check_folders(options: &Common, mode: Mode, studies: &[(String, PathBuf)]) -> Result<()> {
    let whole =
        |folder: &Path| folder.canonicalize().or_else(|_| std::path::absolute(folder)).unwrap_or(folder.to_owned());
    if whole(&options.out).starts_with(whole(&options.golden)) {
        let error = Error::new("the reports would be written among the golden files").in_file(&options.out);
        return Err(error.with_help("give --out and --golden different folders"));
    }
    files::check_writable(&options.out)?;
    studies.iter().try_for_each(|(name, _)| files::check_writable(&options.out.join(name)))?;
    if mode == Mode::Bless { files::check_writable(&options.golden) } else { Ok(()) }
}

fn solve_and_report(
    runner: &Runner,
    studies: &[(String, PathBuf)],
    plans: &[Result<Plan>],
    options: &Common,
    mode: Mode,
) -> Result<(Status, String)> {
    let progress = Progress::start();
    let mut solved =
        runner.solve(&plans.iter().flatten().collect::<Vec<_>>(), &|share| progress.advance(share)).into_iter();
    drop(progress);
    let solved: Vec<_> = studies
        .iter()
        .zip(plans)
        .map(|((_, file), plan)| (file, plan, plan.as_ref().ok().and_then(|_| solved.next())))
        .collect();
    let bytes = |(_, plan, _): &(_, &Result<Plan>, _)| plan.as_ref().map_or(0.0, Plan::probe_bytes);
    let finished = runner.each(&solved, bytes, |(file, plan, outcomes)| {
        let plan = plan.as_ref().map_err(Error::clone)?;
        let results = outcomes.clone().unwrap_or(Ok(Vec::new())).map(|outcomes| assess(plan, outcomes, runner));
        results
            .and_then(|results| Phase::Reports.time(|| finish(&results, file, options, mode)))
            .inspect_err(|error| tell("error", error))
    });

    let (mut statuses, mut text) = (Vec::new(), String::new());
    for ((name, _), ended) in studies.iter().zip(finished) {
        match &ended {
            Ok((_, shown)) => text += &format!("{shown}\n"),
            Err(error) => report::record_error(name, &error.to_string(), &options.out.join(name))?,
        }
        statuses.push((name.as_str(), ended.map_or(Status::Unfinished, |(status, _)| status)));
    }
    let notices = orphan_notices(options);
    notices.iter().for_each(|notice| tell("warning", notice));
    Phase::Reports.time(|| report::write_index(&options.out, &notices))?;
    text += &summary(&statuses, &options.out.join("index.html"));
    Ok((statuses.iter().map(|(_, status)| *status).max().unwrap_or(Status::Passed), text))
}

/// Only a run of whole folders can tell that no study makes some golden files.
fn orphan_notices(options: &Common) -> Vec<String> {
    if !options.paths.iter().all(|path| path.is_dir()) {
        return Vec::new();
    }
    let orphans = golden::orphans(&options.golden, &selection::names_under(&options.paths));
    let notice = |name: &String| {
        format!(
            "no study makes the golden files in {}; delete them if the study is gone",
            options.golden.join(name).display()
        )
    };
    orphans.iter().map(notice).collect()
}

fn summary(statuses: &[(&str, Status)], page: &Path) -> String {
    let kinds = [(Status::Passed, "passed"), (Status::Failed, "failed"), (Status::Unfinished, "could not run")];
    let tally = |(kind, words): (Status, &str)| {
        let names: Vec<&str> = statuses.iter().filter(|(_, status)| *status == kind).map(|(name, _)| *name).collect();
        let listed = if kind == Status::Passed { String::new() } else { format!(" ({})", names.join(", ")) };
        (!names.is_empty()).then(|| format!("{} {words}{listed}", names.len()))
    };
    let tallies: Vec<String> = kinds.into_iter().filter_map(tally).collect();
    report::one_line(&format!("Studies: {}. The report is {}", tallies.join(", "), page.display())) + "\n"
}
