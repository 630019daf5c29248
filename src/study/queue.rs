//! A queue that keeps the work in hand within a budget of memory.

use std::sync::{Condvar, Mutex, PoisonError};

/// Does `work` on every item, on up to `workers` threads, and returns the results in order.
/// Items start in order, side by side only while their `bytes` fit the `budget`; one that exceeds it runs alone.
pub(super) fn within_budget<T: Sync, R: Send>(
    items: &[T],
    workers: usize,
    budget: f64,
    bytes: impl Fn(&T) -> f64 + Sync,
    work: impl Fn(&T) -> R + Sync,
) -> Vec<R> {
    let queue = Queue { state: Mutex::new(Waiting { next: 0, running: Vec::new() }), freed: Condvar::new() };
    let needs: Vec<f64> = items.iter().map(&bytes).collect();
    let worker = || {
        std::iter::from_fn(|| queue.take(&needs, budget))
            .map(|turn| (turn.index, work(&items[turn.index])))
            .collect::<Vec<_>>()
    };
    let mut results: Vec<(usize, R)> = std::thread::scope(|scope| {
        let threads: Vec<_> = (0..workers.min(items.len())).map(|_| scope.spawn(worker)).collect();
        threads
            .into_iter()
            .flat_map(|thread| thread.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)))
            .collect()
    });
    results.sort_by_key(|(index, _)| *index);
    results.into_iter().map(|(_, result)| result).collect()
}

struct Queue {
    state: Mutex<Waiting>,
    freed: Condvar,
}

struct Waiting {
    next: usize,
    running: Vec<usize>,
}

/// An item's claim on memory, which ends when it is dropped.
struct Turn<'a> {
    queue: &'a Queue,
    index: usize,
}

impl Queue {
    fn take(&self, needs: &[f64], budget: f64) -> Option<Turn<'_>> {
        let blocked = |state: &mut Waiting| {
            let in_use: f64 = state.running.iter().map(|&index| needs[index]).sum();
            !state.running.is_empty() && needs.get(state.next).is_some_and(|need| in_use + need >= budget)
        };
        let state = self.state.lock().unwrap_or_else(PoisonError::into_inner);
        let mut state = self.freed.wait_while(state, blocked).unwrap_or_else(PoisonError::into_inner);
        let index = Some(state.next).filter(|&next| next < needs.len())?;
        state.next += 1;
        state.running.push(index);
        Some(Turn { queue: self, index })
    }
}

impl Drop for Turn<'_> {
    fn drop(&mut self) {
        self.queue.state.lock().unwrap_or_else(PoisonError::into_inner).running.retain(|&index| index != self.index);
        self.queue.freed.notify_all();
    }
}

#[cfg(test)]
mod tests {
    use std::sync::Barrier;

    use super::*;

    #[test]
    fn items_run_side_by_side_only_while_they_fit() {
        let (items, in_use) = ([4.0, 4.0, 7.0, 20.0, 5.0, 6.0, 1.0], Mutex::new(0.0));
        // The first two fit together, and can only finish together.
        let together = Barrier::new(2);
        let work = |&need: &f64| {
            *in_use.lock().unwrap() += need;
            if need == 4.0 {
                together.wait();
            }
            std::thread::sleep(std::time::Duration::from_millis(5));
            let mut total = in_use.lock().unwrap();
            assert!(*total <= 10.0 || *total == need, "{total} in use");
            *total -= need;
            need
        };
        assert_eq!(within_budget(&items, 4, 10.0, |&need| need, work), items);
    }
}
