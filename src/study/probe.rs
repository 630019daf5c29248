//! Probe runs: a level solved again with the discretisation that the study holds fixed made finer.

use std::collections::HashMap;

use super::file::Value;
use super::{Case, Plan, Runner, memory};
use crate::error::Result;
use crate::rates::{Probe, Probing};
use crate::results::Measurement;

/// A probe may take this many times the memory of the study's largest case.
const GROWTH: f64 = 12.0;
/// And these bytes in any event.
const LEAST_BYTES: f64 = 1e9;

impl Plan {
    /// The memory that judging may take for its probes.
    pub(crate) fn probe_bytes(&self) -> f64 {
        let needs = self.study.cases.iter().flat_map(|case| self.estimate(case));
        needs.map(|estimate| GROWTH * estimate.bytes).fold(LEAST_BYTES, f64::max).min(memory::limit())
    }
}

/// The probes of one series. Each run serves all norms.
pub(super) struct Probes<'a> {
    plan: &'a Plan,
    levels: &'a [Case],
    runner: &'a Runner,
    /// By level: the finer case and what came of it, if there is anything to tighten.
    done: HashMap<usize, Option<(Case, Result<Measurement>)>>,
}

impl<'a> Probes<'a> {
    pub(super) fn new(plan: &'a Plan, levels: &'a [Case], runner: &'a Runner) -> Self {
        Self { plan, levels, runner, done: HashMap::new() }
    }

    pub(super) fn probe(&mut self, level: usize, norm: &str) -> Probing {
        let (plan, case) = (self.plan, &self.levels[level]);
        let run = || {
            // A reference is one run, so tightening a case would only measure its distance from it.
            let finer = plan.study.solver.tighten(case).into_iter().find(|_| plan.study.reference.is_none())?;
            let measured = self.runner.solve_extra(plan, &finer, plan.probe_bytes());
            Some((finer, measured))
        };
        let Some((finer, measured)) = self.done.entry(level).or_insert_with(run) else {
            return Probing::NothingToTighten;
        };
        let changes = finer.changes_from(case);
        let change = describe_change(case, finer);
        let failed = |cause: &str| Probing::CouldNotRun(format!("A probe with {change} could not run: {cause}."));
        match measured.as_ref().map(|measured| measured.error(norm)) {
            Ok(Some(error)) if error.is_finite() => {
                Probing::Ran(Probe { error, other: source_of_error(&changes), change })
            }
            Ok(Some(error)) => failed(&format!("its error is {error}")),
            Ok(None) => failed(&format!("it gave no `{norm}`")),
            Err(error) => failed(error.cause().lines().next().unwrap_or("").trim_end_matches(['.', ':'])),
        }
    }
}

/// As in "r = 4 in place of 2".
pub(super) fn describe_change(case: &Case, finer: &Case) -> String {
    let describe = |new: &&Value| match (new.is_list(), case.parameter(new.key())) {
        (true, _) => format!("finer `{}`", new.key()),
        (false, Some(old)) => format!("{} = {} in place of {}", new.key(), new.written(), old.written()),
        (false, None) => format!("{} = {}", new.key(), new.written()),
    };
    finer.changes_from(case).iter().map(describe).collect::<Vec<_>>().join(" and ")
}

/// The word in "the time error".
fn source_of_error(changes: &[&Value]) -> &'static str {
    match changes.first().map(|value| value.key()) {
        Some("dt" | "steps" | "times" | "r") => "time",
        Some("mesh" | "k" | "h" | "dx" | "n" | "N" | "nx" | "cells") => "space",
        _ => "other",
    }
}
