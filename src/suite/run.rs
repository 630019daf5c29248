//! From the paths of studies to their published results. A study that cannot run does not stop the others.

use std::path::PathBuf;

use super::pages::RunSummary;
use super::publish::Published;
use super::{Ending, Folders, Mode, Solvers, StudyFile, select};
use crate::error::{Error, Result};
use crate::results::{Results, Sensitivity};
use crate::study::{Meshes, Plan, Runner, assess, sensitivity};
use crate::timing::Phase;

/// Hears of a run as it goes.
pub(crate) trait Listener: Sync {
    fn warning(&self, text: &str);
    fn error(&self, error: &Error);
    /// This share of a stage of the work has just been done.
    fn progress(&self, share: f64);
    /// A stage is over. The next, if there is one, starts from nothing.
    fn stage_ends(&self);
}

pub(crate) struct Suite<'a> {
    pub solvers: &'a dyn Solvers,
    pub runner: &'a Runner,
    pub listener: &'a dyn Listener,
}

/// A study that has run.
pub(crate) struct Finished {
    pub results: Results,
    pub published: Published,
    pub examination: Examination,
}

/// What is known of a study's sensitivity.
pub(crate) enum Examination {
    NotAsked,
    /// With the reason.
    Impossible(&'static str),
    /// The study fails without any slip.
    Failing,
    Done(Vec<Sensitivity>),
}

impl Suite<'_> {
    /// Reads the studies and loads their meshes. `prepare` may refuse a study first.
    pub fn plan(&self, studies: &[StudyFile], prepare: impl Fn(&StudyFile) -> Result<()> + Sync) -> Vec<Result<Plan>> {
        let meshes = Meshes::default();
        let read = |study: &StudyFile| prepare(study).and_then(|()| self.solvers.read(&study.file, &meshes));
        let plans = self.runner.install(|| Plan::all(studies.iter().map(read).collect()));
        for plan in &plans {
            match plan {
                Ok(plan) => self.warn(plan, &plan.study.warnings),
                Err(error) => self.listener.error(error),
            }
        }
        plans
    }

    fn warn(&self, plan: &Plan, warnings: &[String]) {
        for warning in warnings {
            self.listener.warning(&format!("{}: {warning}", plan.study.path.display()));
        }
    }

    /// Solves and judges the studies, writes their reports, and compares or blesses them.
    pub fn run(&self, paths: &[PathBuf], folders: &Folders, mode: Mode) -> Result<(Vec<Finished>, RunSummary)> {
        self.run_and_publish(paths, folders, mode, |plans, judged| {
            let publish = |(plan, results): &(&Plan, Result<Results>)| {
                let results = results.clone()?;
                let published = Phase::Reports.time(|| folders.publish(&results, mode));
                let published = published.map_err(|error| error.in_file(&plan.study.path))?;
                Ok(Finished { results, published, examination: Examination::NotAsked })
            };
            self.runner.each(&plans.iter().copied().zip(judged).collect::<Vec<_>>(), |_| 0.0, publish)
        })
    }

    /// The same with each study's sensitivity, and without the golden files.
    pub fn examine(&self, paths: &[PathBuf], folders: &Folders) -> Result<(Vec<Finished>, RunSummary)> {
        self.run_and_publish(paths, folders, Mode::Write, |plans, judged| {
            let progress = |share| self.listener.progress(share / plans.len() as f64);
            let examine = |(plan, results): (&&Plan, Result<Results>)| {
                let results = results?;
                let examination = match sensitivity::obstacle(plan)? {
                    Some(reason) => Examination::Impossible(reason),
                    None if !results.passed() => Examination::Failing,
                    None => Examination::Done(sensitivity::examine(plan, &results, self.runner, &progress)?),
                };
                let published = match &examination {
                    Examination::Done(rows) => folders.publish_sensitivity(&results, rows)?,
                    _ => folders.publish(&results, Mode::Write)?,
                };
                Ok(Finished { results, published, examination })
            };
            plans.iter().zip(judged).map(examine).collect()
        })
    }

    fn run_and_publish(
        &self,
        paths: &[PathBuf],
        folders: &Folders,
        mode: Mode,
        publish: impl FnOnce(&[&Plan], Vec<Result<Results>>) -> Vec<Result<Finished>>,
    ) -> Result<(Vec<Finished>, RunSummary)> {
        let studies = select(paths).inspect_err(|error| folders.stopped(error))?;
        folders.check_writable(mode).inspect_err(|error| folders.stopped(error))?;
        let plans = self.plan(&studies, |study| folders.prepare(study, mode));
        let ready: Vec<&Plan> = plans.iter().flatten().collect();
        let mut published = publish(&ready, self.judge(&ready)).into_iter();
        self.listener.stage_ends();

        let (mut finished, mut endings) = (Vec::new(), Vec::new());
        for (study, plan) in studies.into_iter().zip(&plans) {
            let result = match plan.as_ref().map(|_| published.next()) {
                Err(error) => Err(error.clone()),
                Ok(None) => continue,
                Ok(Some(Err(error))) => {
                    self.listener.error(&error);
                    Err(error)
                }
                Ok(Some(Ok(one))) => {
                    let published = one.published.clone();
                    finished.push(one);
                    Ok(published)
                }
            };
            endings.push(Ending { study, result });
        }
        let summary = Phase::Reports.time(|| folders.finish(&endings, paths))?;
        summary.warnings.iter().for_each(|warning| self.listener.warning(warning));
        Ok((finished, summary))
    }

    fn judge(&self, plans: &[&Plan]) -> Vec<Result<Results>> {
        let measured = self.runner.solve(plans, &|share| self.listener.progress(share));
        self.listener.stage_ends();
        let solved: Vec<_> = plans.iter().zip(measured).collect();
        self.runner.each(
            &solved,
            |(plan, _)| plan.probe_bytes(),
            |(plan, measured)| {
                let results = assess(plan, measured.clone()?, self.runner)?;
                // The study's own warnings come first, and have been told.
                self.warn(plan, &results.warnings[plan.study.warnings.len()..]);
                Ok(results)
            },
        )
    }
}
