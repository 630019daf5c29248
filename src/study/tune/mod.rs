//! Changes a study until its verdicts are decided.
//!
//! Each round reads the study's text anew, solves the cases that are not yet known, and judges them. The verdicts name
//! their remedies, and the first that can be applied gives the text of the next round.

mod edit;
mod levels;
mod moves;
mod round;

use std::collections::{BTreeSet, HashSet};
use std::ops::ControlFlow;
use std::sync::{Arc, mpsc};
use std::time::{Duration, Instant};

use self::moves::Change;
use self::round::Round;
use super::file::Document;
use super::{Backend, Meshes, Plan, Runner, Study, assess};
use crate::error::{Error, Result};
use crate::results::Results;

/// The study as it stands gets this long in any event, since without it there is nothing to say.
const FIRST_ROUND: Duration = Duration::from_secs(3);
/// A solver that can be stopped gets this long after the deadline to end its processes.
const GRACE: Duration = Duration::from_millis(500);
/// Rates that pass, but have not settled, are checked on finer levels within this share of the budget.
const SHARE_FOR_CHECKS: f64 = 0.25;
/// A finer level takes about this many times as long as all before it.
const GROWTH: u32 = 6;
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
        let mut search = Search { tuner: self, start, meshes, tried: HashSet::new(), changes: Vec::new(), tell };
        search.tried.insert(round.document.text().to_owned());
        let mut first_pass = None;
        let end = loop {
            if round.results.passed() && first_pass.is_none() {
                first_pass = Some(round.tuned(&search.changes, End::Decided));
            }
            match search.next(&round)? {
                ControlFlow::Continue(next) => round = next,
                ControlFlow::Break(end) => break end,
            }
        };
        // The levels after the first pass were only a check on it. They stay if they speak against the solver.
        Ok(first_pass.filter(|_| !round.has_a_slow_curve()).unwrap_or_else(|| round.tuned(&search.changes, end)))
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

/// The way from one round to the next.
struct Search<'a> {
    tuner: &'a Tuner,
    start: Instant,
    meshes: Meshes,
    /// The texts so far, so that no change is undone and made again.
    tried: HashSet<String>,
    changes: Vec<String>,
    tell: &'a dyn Fn(&str),
}

impl Search<'_> {
    /// Makes the first change that works, or says why there is none.
    fn next(&mut self, round: &Round) -> Result<ControlFlow<End, Round>> {
        let is_decided = round.is_decided();
        let allowed = self.tuner.budget.mul_f64(if is_decided { SHARE_FOR_CHECKS } else { 1.0 });
        let stop = |end| Ok(ControlFlow::Break(if is_decided { End::Decided } else { end }));
        if self.changes.len() >= MOST_CHANGES {
            return stop(End::Stuck(vec![format!("{MOST_CHANGES} changes have not decided them")]));
        }
        let mut obstacles = BTreeSet::new();
        for one in moves::wanted(round) {
            let Change { text, sentence } = match one.apply(round) {
                Ok(change) => change,
                Err(obstacle) => {
                    obstacles.insert(obstacle.cause().to_owned());
                    continue;
                }
            };
            if !self.tried.insert(text.clone()) {
                continue;
            }
            // A check is not worth starting unless it is likely to finish.
            if self.start.elapsed() * if is_decided { GROWTH } else { 1 } >= allowed {
                return stop(End::OutOfTime(sentence));
            }
            (self.tell)(&sentence);
            let document = Document::parse(&text, &round.document.path)?;
            match self.tuner.attempt(document, &self.meshes, self.start + allowed) {
                Attempt::Done(next) if one.is_kept(round, &next) => {
                    self.changes.push(sentence);
                    return Ok(ControlFlow::Continue(*next));
                }
                Attempt::Done(_) => {}
                Attempt::Refused(error) => drop(obstacles.insert(format!("{} failed: {}", one.name(), error.cause()))),
                Attempt::OutOfTime => return stop(End::OutOfTime(sentence)),
            }
        }
        stop(End::Stuck(obstacles.into_iter().collect()))
    }
}
