//! Changes a study until its verdicts are decided.
//!
//! Each round reads the study's text anew, solves the cases that are not yet known, and judges them. The verdicts name
//! their remedies, and the first that can be applied gives the text of the next round.

mod edit;
mod levels;
mod moves;

use std::sync::{Arc, mpsc};
use std::time::{Duration, Instant};

use self::moves::Change;
use super::file::Document;
use super::{Backend, Meshes, Plan, Runner, Study, assess};
use crate::error::{Error, Result};
use crate::rates::{Judgement, Verdict};
use crate::results::Results;

/// The study as it stands gets this long in any event, since without it there is nothing to say.
const FIRST_ROUND: Duration = Duration::from_secs(3);
/// A solver that can be stopped gets this long after the deadline to end its processes.
const GRACE: Duration = Duration::from_millis(500);
/// Rates that pass, but have not settled, are followed up only within this share of the budget.
const SHARE_FOR_PASSES: f64 = 0.25;
/// A solver whose errors ignore its parameters would otherwise be refined for ever.
const MOST_CHANGES: usize = 40;

/// A study after tuning.
pub(crate) struct Tuned {
    pub text: String,
    pub results: Results,
    /// What was changed and why, a sentence each.
    pub changes: Vec<String>,
    pub end: End,
}

/// Why tuning stopped.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum End {
    Decided,
    /// The budget ran out, during this change.
    OutOfTime(String),
    /// No change is left to try, for these reasons.
    Stuck(Vec<String>),
}

pub(crate) struct Tuner {
    pub solver: Arc<dyn Backend>,
    /// It should remember the cases that it has solved.
    pub runner: Arc<Runner>,
    pub budget: Duration,
}

/// One version of the study, solved and judged.
struct Round {
    document: Document,
    plan: Plan,
    results: Results,
}

impl Round {
    /// The curves that want a change, with their series and norms. Failures come first.
    fn open_curves(&self) -> Vec<(usize, &str, &Judgement)> {
        let mut open = Vec::new();
        for (place, series) in self.results.series.iter().enumerate() {
            let wanting = series.rates.iter().filter(|rate| rate.judgement.remedy.is_some());
            open.extend(wanting.map(|rate| (place, rate.norm.as_str(), &rate.judgement)));
        }
        open.sort_by_key(|(_, _, judgement)| judgement.passed);
        open
    }

    fn judgements(&self) -> impl Iterator<Item = &Judgement> {
        self.results.series.iter().flat_map(|series| &series.rates).map(|rate| &rate.judgement)
    }

    fn end_for_lack_of_time(&self, next_change: String) -> End {
        if self.is_decided() { End::Decided } else { End::OutOfTime(next_change) }
    }

    fn is_decided(&self) -> bool {
        self.judgements().all(|one| one.passed || (one.verdict != Verdict::Inconclusive && one.remedy.is_none()))
    }
}

enum Attempt {
    Done(Box<Round>),
    Refused(Error),
    OutOfTime,
}

impl Tuner {
    /// `tell` hears of each change as it is tried.
    pub(crate) fn tune(&self, document: Document, tell: &dyn Fn(&str)) -> Result<Tuned> {
        let (start, meshes, path) = (Instant::now(), Meshes::default(), document.path.clone());
        let mut round = match self.attempt(document, &meshes, start + self.budget.max(FIRST_ROUND)) {
            Attempt::Done(round) => *round,
            Attempt::Refused(error) => return Err(error),
            Attempt::OutOfTime => {
                let error = Error::new("the budget ended before the study as it stands was solved").in_file(&path);
                return Err(error.with_help("raise --budget, or start from coarser levels"));
            }
        };
        if round.plan.outline.refined.is_none() {
            let error = Error::new("the study has no [refine], so there is no verdict to decide").in_file(&path);
            return Err(error.with_help("list at least one level under [refine]"));
        }
        let (mut changes, mut tried) = (Vec::new(), vec![round.document.text().to_owned()]);
        let end = 'rounds: loop {
            let share = if round.is_decided() { SHARE_FOR_PASSES } else { 1.0 };
            let deadline = start + self.budget.mul_f64(share);
            let mut obstacles = Vec::new();
            for one in moves::wanted(&round).into_iter().filter(|_| changes.len() < MOST_CHANGES) {
                let Change { text, sentence } = match one.apply(&round) {
                    Ok(change) if tried.contains(&change.text) => continue,
                    Ok(change) => change,
                    Err(obstacle) => {
                        obstacles.push(obstacle.cause().to_owned());
                        continue;
                    }
                };
                if Instant::now() >= deadline {
                    break 'rounds round.end_for_lack_of_time(sentence);
                }
                tried.push(text.clone());
                tell(&sentence);
                match self.attempt(Document::parse(&text, &path)?, &meshes, deadline) {
                    Attempt::Done(next) if one.is_kept(&round, &next) => {
                        round = *next;
                        changes.push(sentence);
                        continue 'rounds;
                    }
                    Attempt::Done(_) => {}
                    Attempt::Refused(error) => obstacles.push(format!("{} failed: {}", one.name(), error.cause())),
                    Attempt::OutOfTime => break 'rounds round.end_for_lack_of_time(sentence),
                }
            }
            obstacles.sort();
            obstacles.dedup();
            break if round.is_decided() { End::Decided } else { End::Stuck(obstacles) };
        };
        Ok(Tuned { text: round.document.text().to_owned(), results: round.results, changes, end })
    }

    /// Solves and judges one version. A solver that cannot be stopped is left to finish on its own thread.
    fn attempt(&self, document: Document, meshes: &Meshes, deadline: Instant) -> Attempt {
        let (solver, runner, meshes) = (self.solver.clone(), self.runner.clone(), meshes.clone());
        let work = move || {
            let study = Study::new(&document, solver, &meshes)?;
            let plan = runner.install(|| Plan::one(study))?.with_cases(|_, case| Some(case.with_deadline(deadline)));
            let measured = runner.solve(&[&plan], &|_| ()).remove(0)?;
            let results = runner.install(|| assess(&plan, measured, &runner))?;
            Ok(Round { document, plan, results })
        };
        let (sender, receiver) = mpsc::channel();
        std::thread::spawn(move || sender.send(work()).is_ok());
        match receiver.recv_timeout(deadline.saturating_duration_since(Instant::now()) + GRACE) {
            Err(mpsc::RecvTimeoutError::Disconnected) => Attempt::Refused(Error::new("the solver panicked")),
            // Past the deadline a case or a probe may have been stopped, which says nothing about the solver.
            _ if Instant::now() >= deadline => Attempt::OutOfTime,
            Ok(Ok(round)) => Attempt::Done(Box::new(round)),
            Ok(Err(error)) => Attempt::Refused(error),
            Err(mpsc::RecvTimeoutError::Timeout) => Attempt::OutOfTime,
        }
    }
}
