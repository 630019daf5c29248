//! Solves the cases of many studies: costliest first, side by side as far as threads and memory allow.

use std::cmp::Reverse;
use std::sync::OnceLock;

use rayon::prelude::*;

use super::queue::within_budget;
use super::{Batch, Cache, Case, Estimate, Plan, memory};
use crate::error::{Error, Result};
use crate::results::Measurement;

/// The share of the memory that work side by side may fill.
const SHARED_MEMORY: f64 = 0.8;

/// The `index`th of `count` shares of the work.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Shard {
    pub index: usize,
    pub count: usize,
}

pub(crate) struct Runner {
    pool: rayon::ThreadPool,
    cache: Cache,
}

/// Hears of the share of all work that has just been done.
type Progress<'a> = &'a (dyn Fn(f64) + Sync);

/// Cases of one plan, and what has come of them so far.
struct Order<'a> {
    plan: &'a Plan,
    cases: Vec<&'a Case>,
    keys: Vec<Option<String>>,
    measured: Vec<OnceLock<Measurement>>,
    /// The first failure. The batches that have not begun by then are dropped.
    failure: OnceLock<Error>,
}

/// Cases of one order that are solved together.
struct Job<'a> {
    order: &'a Order<'a>,
    places: Vec<usize>,
    estimate: Estimate,
}

impl Runner {
    /// `threads` defaults to the number of cores.
    pub(crate) fn new(threads: Option<usize>, cache: Cache) -> Result<Self> {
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

    /// For each plan, the measurements of its cases and last that of its reference.
    pub(crate) fn solve(&self, plans: &[&Plan], progress: Progress<'_>) -> Vec<Result<Vec<Measurement>>> {
        self.fulfil(plans.iter().map(|&plan| (plan, plan.study.cases_and_reference().collect())).collect(), progress)
    }

    /// Solves one share of the cases into the cache, and says how many that was.
    pub(crate) fn solve_shard(&self, plans: &[&Plan], shard: Shard, progress: Progress<'_>) -> Result<usize> {
        let mut costs = Vec::new();
        for plan in plans {
            for case in &plan.study.cases {
                costs.push(plan.estimate(case)?.cost);
            }
        }
        let mut owners = deal(&costs, shard.count).into_iter();
        let (mut orders, mut count) = (Vec::new(), 0);
        for &plan in plans {
            let mut own: Vec<&Case> = plan.study.cases.iter().filter(|_| owners.next() == Some(shard.index)).collect();
            count += own.len();
            if !own.is_empty() {
                // The reference runs beside these cases in any event.
                own.extend(&plan.study.reference);
            }
            orders.push((plan, own));
        }
        self.fulfil(orders, progress).into_iter().try_for_each(|measured| measured.map(drop))?;
        Ok(count)
    }

    /// Solves a case that the study does not list, on the calling threads, if it fits in `bytes`.
    pub(super) fn solve_extra(&self, plan: &Plan, case: &Case, bytes: f64) -> Result<Measurement> {
        let order = self.order(plan, vec![case]);
        for job in order.jobs() {
            memory::require_within(job.estimate.bytes, bytes, "it")?;
            self.work(&job, &|_| ());
        }
        order.finish().map(|mut measured| measured.remove(0))
    }

    fn fulfil(&self, wanted: Vec<(&Plan, Vec<&Case>)>, progress: Progress<'_>) -> Vec<Result<Vec<Measurement>>> {
        let orders: Vec<Order<'_>> =
            self.install(|| wanted.into_par_iter().map(|(plan, cases)| self.order(plan, cases)).collect());
        let mut jobs: Vec<Job<'_>> = orders.iter().flat_map(Order::jobs).collect();
        // A job whose time is plotted runs alone, so it comes last.
        let is_timed = |job: &Job<'_>| job.order.plan.outline.plot_cost;
        jobs.sort_by_key(|job| (is_timed(job), Reverse(job.estimate.cost as u128)));
        let total: f64 = jobs.iter().map(|job| job.estimate.cost).sum();
        let bytes = |job: &Job<'_>| if is_timed(job) { f64::INFINITY } else { job.estimate.bytes };
        self.each(&jobs, bytes, |job| self.work(job, &|share| progress(share * job.estimate.cost / total)));
        orders.into_iter().map(Order::finish).collect()
    }

    /// An order with all that the cache knows filled in.
    fn order<'a>(&self, plan: &'a Plan, cases: Vec<&'a Case>) -> Order<'a> {
        let (keys, failure) = match cases.iter().map(|case| self.cache.key(plan, case)).collect() {
            Ok(keys) => (keys, OnceLock::new()),
            Err(error) => (vec![None; cases.len()], OnceLock::from(error)),
        };
        let load = |key: &Option<String>| match key.as_deref().and_then(|key| self.cache.load(key)) {
            Some(known) => OnceLock::from(known),
            None => OnceLock::new(),
        };
        Order { plan, cases, measured: keys.iter().map(load).collect(), keys, failure }
    }

    fn work(&self, Job { order, places, .. }: &Job<'_>, progress: Progress<'_>) {
        if order.failure.get().is_some() {
            return;
        }
        let cases: Vec<&Case> = places.iter().map(|&place| order.cases[place]).collect();
        let deliver = |within_batch: usize, measured: Measurement| {
            let place = places[within_batch];
            if let Some(key) = &order.keys[place] {
                self.cache.store(key, &measured)?;
            }
            order.measured[place].get_or_init(|| measured);
            Ok(())
        };
        let batch = Batch { plan: order.plan, cases: &cases, deliver: &deliver, progress };
        if let Err(error) = order.plan.study.solver.solve_batch(&batch) {
            order.failure.get_or_init(|| cases[0].locate(error));
        }
    }
}

impl<'a> Order<'a> {
    /// The work that is left.
    fn jobs(&'a self) -> Vec<Job<'a>> {
        let solver = &self.plan.study.solver;
        let left: Vec<usize> = (0..self.cases.len()).filter(|&place| self.measured[place].get().is_none()).collect();
        let cases_at = |places: &[usize]| places.iter().map(|&place| self.cases[place]).collect::<Vec<_>>();
        let job = |batch: Vec<usize>| {
            let places: Vec<usize> = batch.into_iter().map(|index| left[index]).collect();
            let estimate = solver.estimate(self.plan, &cases_at(&places))?;
            // Planning checks each case alone. Those of a batch must also fit together.
            let what = if places.len() == 1 { "it" } else { "a group of cases that run together" };
            memory::require(estimate.bytes, what)?;
            Ok(Job { order: self, places, estimate })
        };
        solver.batches(&cases_at(&left)).into_iter().map(job).collect::<Result<_>>().unwrap_or_else(|error| {
            self.failure.get_or_init(|| error);
            Vec::new()
        })
    }

    fn finish(self) -> Result<Vec<Measurement>> {
        let measured: Option<Vec<Measurement>> = self.measured.into_iter().map(OnceLock::into_inner).collect();
        let result = match self.failure.into_inner() {
            Some(error) => Err(error),
            None => measured.ok_or_else(|| Error::new("the solver left a case unsolved")),
        };
        result.map_err(|error| error.in_file(&self.plan.study.path))
    }
}

/// The shard of each item: costliest first, each goes to the shard that has the least so far.
fn deal(costs: &[f64], shards: usize) -> Vec<usize> {
    // Rounded costs give every machine the same deal.
    let costs: Vec<u128> = costs.iter().map(|&cost| u128::from(cost as f32 as u64) + 1).collect();
    let mut order: Vec<usize> = (0..costs.len()).collect();
    order.sort_by_key(|&item| Reverse(costs[item]));
    let (mut loads, mut owners) = (vec![0; shards.min(costs.len())], vec![0; costs.len()]);
    for item in order {
        owners[item] = (0..loads.len()).min_by_key(|&shard| loads[shard]).unwrap_or(0);
        loads[owners[item]] += costs[item];
    }
    owners
}

#[cfg(test)]
mod tests {
    #[test]
    fn the_deal_balances_the_costs() {
        assert_eq!(super::deal(&[10.0, 50.0, 20.0, 100.0, 20.0], 2), [1, 1, 1, 0, 1]);
        assert_eq!(super::deal(&[1.0, 2.0], usize::MAX), [1, 0]);
    }
}
