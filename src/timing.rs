//! Where a run's time goes, summed over the process.

use std::sync::atomic::{AtomicU64, Ordering};
use std::time::Instant;

/// A kind of work. No phase is measured inside another.
#[derive(Clone, Copy)]
pub(crate) enum Phase {
    Meshing,
    Elements,
    Ordering,
    Data,
    Factorisations,
    Solves,
    Products,
    Norms,
    Reports,
}

const NAMES: [&str; 9] =
    ["meshing", "elements", "ordering", "data", "factorisations", "solves", "products", "norms", "reports"];
static NANOSECONDS: [AtomicU64; NAMES.len()] = [const { AtomicU64::new(0) }; NAMES.len()];

impl Phase {
    /// Does `work`, and counts its wall-clock time towards this phase.
    pub(crate) fn time<R>(self, work: impl FnOnce() -> R) -> R {
        let start = Instant::now();
        let result = work();
        NANOSECONDS[self as usize].fetch_add(start.elapsed().as_nanos() as u64, Ordering::Relaxed);
        result
    }
}

/// The name of each phase, and its seconds so far.
pub(crate) fn totals() -> impl Iterator<Item = (&'static str, f64)> {
    NAMES.into_iter().zip(NANOSECONDS.iter().map(|total| total.load(Ordering::Relaxed) as f64 / 1e9))
}
