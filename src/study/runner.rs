//! Solves the cases of many studies: costliest first, side by side as far as threads and memory allow.

use std::sync::Arc;

use rayon::prelude::*;

use super::cache::Cache;
use super::definition::{Case, Study};
use super::memory::{self, readable_bytes, within_budget};
use super::plan::Plan;
use super::task::{Job, Task};
use crate::error::{Error, Result};
use crate::mesh::Mesh;
use crate::wave::solver::{Outcome, Size};

/// The share of the memory that work side by side may fill.
const SHARED_MEMORY: f64 = 0.8;
/// A job's tasks run side by side only if together they need less than this share of the memory.
const SMALL_JOB: f64 = 0.05;

/// The `index`th of `count` shares of the work.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Shard {
    pub index: usize,
    pub count: usize,
}

pub(crate) struct Runner {
    pool: rayon::ThreadPool,
    cache: Option<Cache>,
}

/// Hears of the share of all work that has just been done.
type Progress<'a> = &'a (dyn Fn(f64) + Sync);

impl Runner {
    /// `threads` defaults to the number of cores.
    pub(crate) fn new(threads: Option<usize>, cache: Option<Cache>) -> Result<Self> {
        crate::wave::linalg::keep_freed_memory();
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads.unwrap_or(0)).build();
        Ok(Self { pool: pool.map_err(|cause| Error::new(format!("cannot start the threads: {cause}")))?, cache })
    }

    /// Does `work` with its parallel loops on this runner's threads.
    pub(crate) fn install<R: Send>(&self, work: impl FnOnce() -> R + Send) -> R {
        self.pool.install(work)
    }

    /// Does `work` on each item, side by side while their `bytes` fit.
    pub(crate) fn each<T: Sync, R: Send>(
        &self,
        items: &[T],
        bytes: impl Fn(&T) -> f64 + Sync,
        work: impl Fn(&T) -> R + Sync,
    ) -> Vec<R> {
        let budget = SHARED_MEMORY * memory::limit();
        // A thread that waits inside one item may take up another, and so hold two. Spare items keep the others busy.
        let in_hand = 3 * self.pool.current_num_threads() - 2;
        within_budget(items, in_hand, budget, bytes, |item| self.install(|| work(item)))
    }

    /// For each plan, the outcomes of its cases and last that of its reference.
    pub(crate) fn solve(&self, plans: &[&Plan], progress: Progress<'_>) -> Vec<Result<Vec<Outcome>>> {
        let tasks: Vec<Vec<Task<'_>>> = plans.iter().map(|plan| Task::all(plan).collect()).collect();
        let mut solved = self.solve_tasks(&tasks.iter().flatten().collect::<Vec<_>>(), progress).into_iter();
        let gather = |tasks: &Vec<Task<'_>>| {
            let own: Vec<_> = solved.by_ref().take(tasks.len()).collect();
            let (mut outcomes, mut reference) = (Vec::new(), None);
            for found in own {
                outcomes.extend(found?);
                reference = tasks[0].study.reference.as_ref().and_then(|_| outcomes.pop());
            }
            Ok(outcomes.into_iter().chain(reference).collect())
        };
        tasks.iter().map(gather).collect()
    }

    /// Solves one share of the cases into the cache, and says how many that was.
    pub(crate) fn solve_shard(&self, plans: &[&Plan], shard: Shard, progress: Progress<'_>) -> Result<usize> {
        let tasks: Vec<Task<'_>> = plans.iter().flat_map(|plan| Task::all(plan)).collect();
        let owners = deal(&tasks.iter().map(Task::cost).collect::<Vec<_>>(), shard.count);
        let own: Vec<&Task<'_>> =
            tasks.iter().zip(owners).filter(|(_, owner)| *owner == shard.index).map(|(task, _)| task).collect();
        let solved = self.solve_tasks(&own, progress).into_iter().zip(&own);
        solved.map(|(outcomes, task)| Ok(outcomes?.len() - usize::from(task.study.reference.is_some()))).sum()
    }

    /// Solves a case that is not in the study's lists, on the calling threads. `None` if it fails or needs over `bytes`.
    pub(super) fn solve_extra(&self, study: &Study, case: &Case, mesh: &Arc<Mesh>, bytes: f64) -> Option<Outcome> {
        let task = Task { study, mesh, cases: vec![(case, Size::of(mesh, case.k))] };
        let job = Some(Job { tasks: vec![&task] }).filter(|job| job.bytes(false) <= bytes)?;
        self.cached(&task).or_else(|| self.solve_job(&job, &|_| ()).pop()?.ok())?.pop()
    }

    fn cached(&self, task: &Task<'_>) -> Option<Vec<Outcome>> {
        self.cache.as_ref()?.entry(task).load()
    }

    fn solve_tasks(&self, tasks: &[&Task<'_>], progress: Progress<'_>) -> Vec<Result<Vec<Outcome>>> {
        let mut results: Vec<_> = self.install(|| tasks.par_iter().map(|task| self.cached(task).map(Ok)).collect());
        let mut jobs: Vec<(Job<'_>, Vec<usize>)> = Vec::new();
        for (index, &task) in tasks.iter().enumerate().filter(|(index, _)| results[*index].is_none()) {
            match jobs.iter_mut().rev().find(|(job, _)| job.suits(task)) {
                Some((job, places)) => {
                    job.tasks.push(task);
                    places.push(index);
                }
                None => jobs.push((Job { tasks: vec![task] }, vec![index])),
            }
        }
        // A job whose time is plotted runs alone, so it comes last.
        jobs.sort_by_cached_key(|(job, _)| (is_timed(job), std::cmp::Reverse(job.cost() as u128)));
        let total: f64 = jobs.iter().map(|(job, _)| job.cost()).sum();
        let bytes =
            |(job, _): &(Job<'_>, _)| if is_timed(job) { f64::INFINITY } else { job.bytes(runs_side_by_side(job)) };
        let solved = self.each(&jobs, bytes, |(job, _)| self.solve_job(job, &|cost| progress(cost / total)));
        for (&place, outcomes) in jobs.iter().flat_map(|(_, places)| places).zip(solved.into_iter().flatten()) {
            results[place] = Some(outcomes);
        }
        results.into_iter().flatten().collect()
    }

    fn solve_job(&self, job: &Job<'_>, progress: Progress<'_>) -> Vec<Result<Vec<Outcome>>> {
        let solved = require_memory(job).and_then(|()| {
            job.with_solver(progress, |solve| {
                let solve_and_store = |task: &&Task<'_>| {
                    let outcomes = solve(task)?;
                    self.cache.iter().try_for_each(|cache| cache.entry(task).store(&outcomes))?;
                    Ok(outcomes)
                };
                if runs_side_by_side(job) {
                    job.tasks.par_iter().with_max_len(1).map(solve_and_store).collect()
                } else {
                    job.tasks.iter().map(solve_and_store).collect()
                }
            })
        });
        solved.unwrap_or_else(|error| vec![Err(error); job.tasks.len()])
    }
}

fn is_timed(job: &Job<'_>) -> bool {
    job.tasks[0].study.plot_cost
}

fn runs_side_by_side(job: &Job<'_>) -> bool {
    !is_timed(job) && job.bytes(true) < SMALL_JOB * memory::limit()
}

/// Planning checks each case alone. Those that advance with a reference must also fit together.
fn require_memory(job: &Job<'_>) -> Result<()> {
    if job.bytes(false) <= memory::limit() {
        return Ok(());
    }
    let (needed, limit) = (readable_bytes(job.bytes(false)), readable_bytes(memory::limit()));
    let error = Error::new(format!(
        "the cases and their reference need about {needed} of memory, more than the limit of {limit} here"
    ));
    Err(job.tasks[0].study.locate(error.with_help("put fewer cases in the study, or use a coarser mesh"), None))
}

/// The shard of each item: costliest first, each goes to the shard that has the least so far.
pub(super) fn deal(costs: &[f64], shards: usize) -> Vec<usize> {
    // Rounded costs give every machine the same deal.
    let costs: Vec<u128> = costs.iter().map(|&cost| cost as f32 as u128 + 1).collect();
    let mut order: Vec<usize> = (0..costs.len()).collect();
    order.sort_by_key(|&item| std::cmp::Reverse(costs[item]));
    let (mut loads, mut owners) = (vec![0; shards.min(costs.len())], vec![0; costs.len()]);
    for item in order {
        owners[item] = (0..loads.len()).min_by_key(|&shard| loads[shard]).unwrap_or(0);
        loads[owners[item]] += costs[item];
    }
    owners
}
