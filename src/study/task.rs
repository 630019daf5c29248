//! The smallest piece of work that is solved, cached or dealt to a shard.

use std::sync::Arc;

use super::definition::{Case, Study};
use super::plan::run_bytes;
use crate::error::Result;
use crate::mesh::Mesh;
use crate::wave::solver::{Outcome, Posed, Size, solve, solve_against};
use crate::wave::vem::Space;

/// Cases that advance with one run of the reference. More would save its time, but hold more factorisations at once.
const CASES_PER_REFERENCE_RUN: usize = 8;

/// One case or, in a study with a reference, several and last the reference. All are on one mesh.
pub(super) struct Task<'a> {
    pub study: &'a Study,
    pub mesh: &'a Arc<Mesh>,
    pub cases: Vec<(&'a Case, Size)>,
}

impl<'a> Task<'a> {
    /// The tasks of a plan, in the order of its cases.
    pub(super) fn all(plan: &'a super::Plan) -> impl Iterator<Item = Self> {
        let study = &plan.study;
        study.cases.chunks(if study.reference.is_some() { CASES_PER_REFERENCE_RUN } else { 1 }).map(move |cases| {
            let sized = cases.iter().chain(&study.reference).map(|case| (case, plan.size(case)));
            Self { study, mesh: plan.mesh(&cases[0]), cases: sized.collect() }
        })
    }

    pub(super) fn cost(&self) -> f64 {
        self.cases.iter().map(|(case, size)| size.cost(&self.study.problem, &case.stepping)).sum()
    }

    /// Bytes beyond those of the spaces.
    pub(super) fn run_bytes(&self) -> f64 {
        self.cases.iter().map(|(case, size)| run_bytes(self.study, case, size)).sum()
    }

    /// One outcome per case. `posed` has the problem on each of the `spaces`.
    fn solve(
        &self,
        spaces: &[(&Case, Size)],
        posed: &[Posed<'_>],
        progress: &(dyn Fn(f64) + Sync),
    ) -> Result<Vec<Outcome>> {
        let on_space = |case: &'a Case| {
            spaces
                .iter()
                .zip(posed)
                .find(|((owner, _), _)| owner.shares_space_with(case))
                .map(|(_, posed)| (posed, &case.stepping))
        };
        let runs: Vec<_> = self.cases.iter().filter_map(|(case, _)| on_space(case)).collect();
        let (cost, recording) = (self.cost(), &self.study.recording);
        let (cases, last) = (&runs[..runs.len() - 1], runs[runs.len() - 1]);
        let outcomes = match self.study.reference {
            Some(_) => solve_against(last, cases, recording, &|share| progress(share * cost)),
            None => solve(last.0, last.1, recording, &|share| progress(share * cost)).map(|outcome| vec![outcome]),
        };
        outcomes.map_err(|error| self.study.locate(error, self.cases[0].0.line))
    }
}

/// Tasks of one study on one mesh, which share their spaces and the problem's data on them.
pub(super) struct Job<'a> {
    pub tasks: Vec<&'a Task<'a>>,
}

impl<'a> Job<'a> {
    /// Whether the task needs no space that the job's first does not.
    pub(super) fn suits(&self, task: &Task<'_>) -> bool {
        let first = self.tasks[0];
        let shared = |(case, _): &(&Case, Size)| first.cases.iter().any(|(own, _)| own.shares_space_with(case));
        std::ptr::eq(first.study, task.study) && task.cases.iter().all(shared)
    }

    /// One case for each space.
    fn spaces(&self) -> Vec<(&'a Case, Size)> {
        let cases = &self.tasks[0].cases;
        let is_first =
            |index: usize| !cases[..index].iter().any(|(earlier, _)| earlier.shares_space_with(cases[index].0));
        (0..cases.len()).filter(|&index| is_first(index)).map(|index| cases[index]).collect()
    }

    pub(super) fn cost(&self) -> f64 {
        self.tasks.iter().map(|task| task.cost()).sum()
    }

    /// The memory needed if the tasks run `side_by_side`, or else in turn.
    pub(super) fn bytes(&self, side_by_side: bool) -> f64 {
        let runs = self.tasks.iter().map(|task| task.run_bytes());
        let spaces: f64 = self.spaces().iter().map(|(_, size)| size.space_bytes()).sum();
        spaces + if side_by_side { runs.sum() } else { runs.fold(0.0, f64::max) }
    }

    /// Builds the spaces, and gives `work` the means to solve any of the tasks.
    pub(super) fn with_solver<R>(
        &self,
        progress: &(dyn Fn(f64) + Sync),
        work: impl FnOnce(&(dyn Fn(&Task<'_>) -> Result<Vec<Outcome>> + Sync)) -> R,
    ) -> Result<R> {
        let (Task { study, mesh, cases }, owners) = (self.tasks[0], self.spaces());
        let failed = |error| study.locate(error, cases[0].0.line);
        let build = |(case, _): &(&Case, Size)| {
            Space::new(Arc::clone(mesh), case.k).map_err(|error| error.within(&case.mesh_name))
        };
        let spaces: Vec<Space> = owners.iter().map(build).collect::<Result<_>>().map_err(failed)?;
        let posed: Vec<Posed<'_>> =
            spaces.iter().map(|space| Posed::new(&study.problem, space)).collect::<Result<_>>().map_err(failed)?;
        Ok(work(&|task| task.solve(&owners, &posed, progress)))
    }
}
