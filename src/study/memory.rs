//! The memory that a run may use.

use std::fmt::Display;
use std::sync::LazyLock;

use sysinfo::{MemoryRefreshKind, ProcessRefreshKind, ProcessesToUpdate, System};

use crate::error::{Error, ErrorKind, Result};

/// The address space that a thread takes before it has allocated anything: glibc reserves a heap of 64 MiB for each.
#[cfg(unix)]
const ADDRESSES_PER_THREAD: f64 = 70e6;

/// Bytes: the machine's, or the limit of the container, the batch job or `ulimit -v` if that is lower.
/// `DGVEM_MEMORY_GB` replaces it, for systems whose limit cannot be seen.
pub(crate) fn limit() -> f64 {
    static LIMIT: LazyLock<f64> = LazyLock::new(|| {
        let given = std::env::var("DGVEM_MEMORY_GB").ok().and_then(|text| text.trim().parse::<f64>().ok());
        let stated = given.filter(|gigabytes| *gigabytes > 0.0).map(|gigabytes| gigabytes * 1e9);
        stated.unwrap_or_else(physical_limit).min(address_limit())
    });
    *LIMIT
}

/// Refuses `what` if it needs more than there is.
pub(crate) fn require(bytes: f64, what: impl Display) -> Result<()> {
    require_within(bytes, limit(), what)
}

pub(super) fn require_within(needed: f64, limit: f64, what: impl Display) -> Result<()> {
    if needed <= limit {
        return Ok(());
    }
    let (shown, most) = (readable_bytes(needed), readable_bytes(limit));
    let error = Error::new(format!("{what} needs about {shown} of memory, more than the limit of {most} here"));
    Err(error.of_kind(ErrorKind::Memory { needed, limit }).with_help("use a coarser mesh, or lower degrees"))
}

pub(crate) fn readable_bytes(bytes: f64) -> String {
    if bytes < 1e9 { format!("{:.0} MB", (bytes / 1e6).ceil()) } else { format!("{:.1} GB", bytes / 1e9) }
}

fn physical_limit() -> f64 {
    let Ok(mut system) = System::new() else { return f64::INFINITY };
    system.refresh_memory_specifics(MemoryRefreshKind::nothing().with_ram());
    let own = sysinfo::get_current_pid().ok().and_then(|pid| {
        system.refresh_processes_specifics(ProcessesToUpdate::Some(&[pid]), false, ProcessRefreshKind::nothing());
        system.process(pid)?.cgroup_limits()
    });
    let groups = [own, system.cgroup_limits()].into_iter().flatten().map(|limits| limits.total_memory);
    groups.chain([system.total_memory()]).filter(|&bytes| bytes > 0).min().map_or(f64::INFINITY, |bytes| bytes as f64)
}

/// What `ulimit -v` and `ulimit -d` leave for data.
#[cfg(unix)]
fn address_limit() -> f64 {
    use rustix::process::{Resource, getrlimit};
    let Some(addresses) = [Resource::As, Resource::Data].into_iter().filter_map(|kind| getrlimit(kind).current).min()
    else {
        return f64::INFINITY;
    };
    // Each core has a thread that solves, and up to three that hand it work.
    let reserved = ADDRESSES_PER_THREAD * 4.0 * rayon::current_num_threads() as f64;
    // Where the reserves do not fit, threads share heaps.
    (addresses as f64 - reserved).max(addresses as f64 / 4.0)
}

#[cfg(not(unix))]
fn address_limit() -> f64 {
    f64::INFINITY
}
