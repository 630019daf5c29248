//! Leaves nothing behind: no solver or child of one, and no scratch folder, even after Ctrl-C.
//!
//! Each solver leads a process group of its own, so that one signal reaches its children too. The terminal's Ctrl-C
//! then reaches us alone, and a thread of ours ends all that is on the list before this process dies of the signal.

use std::path::{Path, PathBuf};
use std::process::{Child, Command};
use std::sync::{Mutex, MutexGuard, Once, PoisonError};
use std::{fs, io};

use sysinfo::{Pid, ProcessRefreshKind, ProcessesToUpdate, Signal, System};

use crate::error::{Error, Result};

struct Pending {
    leaders: Vec<u32>,
    folders: Vec<PathBuf>,
}

fn pending() -> MutexGuard<'static, Pending> {
    static PENDING: Mutex<Pending> = Mutex::new(Pending { leaders: Vec::new(), folders: Vec::new() });
    static WATCHING: Once = Once::new();
    WATCHING.call_once(system::watch_for_signals);
    PENDING.lock().unwrap_or_else(PoisonError::into_inner)
}

/// A program and all that it has started. What is left of its group is killed when this is dropped.
pub(super) struct Family {
    leader: u32,
}

pub(super) fn spawn(command: &mut Command) -> io::Result<(Child, Family)> {
    // With the list locked, no signal finds a solver that is started but not yet listed.
    let mut pending = pending();
    let child = system::in_new_group(command).spawn()?;
    let leader = child.id();
    pending.leaders.push(leader);
    Ok((child, Family { leader }))
}

impl Family {
    /// Ends a program that is still running.
    pub(super) fn end(&self) {
        end_families(&[self.leader]);
    }
}

impl Drop for Family {
    fn drop(&mut self) {
        let mut pending = pending();
        system::kill_group(self.leader);
        pending.leaders.retain(|&leader| leader != self.leader);
    }
}

/// Asks first, so that `mpirun` can end its ranks on other machines. Descendants are looked up one by one, since some
/// leave the group.
fn end_families(leaders: &[u32]) {
    let Ok(mut processes) = System::new() else { return };
    processes.refresh_processes_specifics(ProcessesToUpdate::All, true, ProcessRefreshKind::nothing().without_tasks());
    let mut members: Vec<Pid> = leaders.iter().copied().map(Pid::from_u32).collect();
    let mut next = 0;
    while let Some(&parent) = members.get(next) {
        let children = processes.processes().values().filter(|process| process.parent() == Some(parent));
        members.extend(children.map(|child| child.pid()).filter(|pid| !members.contains(pid)).collect::<Vec<_>>());
        next += 1;
    }
    let signal_all = |signal| {
        for member in members.iter().filter_map(|&pid| processes.process(pid)) {
            member.kill_with(signal);
        }
    };
    signal_all(Signal::Term);
    system::wait_a_moment_for(leaders);
    signal_all(Signal::Kill);
}

/// A new folder, which is removed with its contents when this is dropped.
pub(super) struct Scratch {
    path: PathBuf,
}

impl Scratch {
    /// A folder under the system's temporary one, which `TMPDIR` can move.
    pub(super) fn new(purpose: &str) -> Result<Self> {
        let parent = std::env::temp_dir();
        let failed = |cause| Error::io("make a folder in", &parent, cause);
        let mut pending = pending();
        let folder = tempfile::Builder::new().prefix(&format!("dgvem-{purpose}-")).tempdir().map_err(failed)?;
        let path = std::path::absolute(folder.keep()).map_err(failed)?;
        pending.folders.push(path.clone());
        Ok(Self { path })
    }

    pub(super) fn path(&self) -> &Path {
        &self.path
    }

    /// Leaves the folder for a person to look into.
    pub(super) fn keep(&self) {
        pending().folders.retain(|path| *path != self.path);
    }
}

impl Drop for Scratch {
    fn drop(&mut self) {
        if pending().folders.contains(&self.path) {
            drop(fs::remove_dir_all(&self.path));
            self.keep();
        }
    }
}

#[cfg(unix)]
mod system {
    use std::os::unix::process::CommandExt;
    use std::process::Command;
    use std::time::{Duration, Instant};
    use std::{fs, thread};

    use rustix::process::{Pid, Signal, kill_process_group, test_kill_process};
    use signal_hook::consts::{SIGHUP, SIGINT, SIGQUIT, SIGTERM};
    use signal_hook::iterator::Signals;

    /// The time between asking a solver to end and killing it.
    const GRACE: Duration = Duration::from_secs(1);

    fn pid(id: u32) -> Option<Pid> {
        Pid::from_raw(i32::try_from(id).ok()?)
    }

    pub(super) fn in_new_group(command: &mut Command) -> &mut Command {
        command.process_group(0)
    }

    pub(super) fn kill_group(leader: u32) {
        if let Some(group) = pid(leader) {
            let _ = kill_process_group(group, Signal::KILL);
        }
    }

    pub(super) fn wait_a_moment_for(leaders: &[u32]) {
        let start = Instant::now();
        let is_alive = |&leader: &u32| pid(leader).is_some_and(|pid| test_kill_process(pid).is_ok());
        while leaders.iter().any(is_alive) && start.elapsed() < GRACE {
            thread::sleep(Duration::from_millis(5));
        }
    }

    pub(super) fn watch_for_signals() {
        let watched = [SIGINT, SIGTERM, SIGHUP, SIGQUIT].into_iter().filter(|&signal| !is_ignored(signal));
        let Ok(mut signals) = Signals::new(watched) else { return };
        thread::spawn(move || {
            let Some(signal) = signals.forever().next() else { return };
            // The lock is held to the end, so that nothing new starts and no case reports the end of its solver.
            let pending = super::pending();
            super::end_families(&pending.leaders);
            pending.leaders.iter().copied().for_each(kill_group);
            for folder in &pending.folders {
                drop(fs::remove_dir_all(folder));
            }
            drop(signal_hook::low_level::emulate_default_handler(signal));
        });
    }

    /// A signal that we were told to ignore, as `nohup` does, must stay ignored. Only Linux says which those are.
    fn is_ignored(signal: i32) -> bool {
        let status = fs::read_to_string("/proc/self/status").unwrap_or_default();
        let mask = status.lines().find_map(|line| line.strip_prefix("SigIgn:")).unwrap_or("0");
        u64::from_str_radix(mask.trim(), 16).is_ok_and(|mask| mask & (1 << (signal - 1)) != 0)
    }
}

/// Windows has no such groups, and its console sends Ctrl-C to every process by itself.
#[cfg(not(unix))]
mod system {
    pub(super) fn in_new_group(command: &mut std::process::Command) -> &mut std::process::Command {
        command
    }

    pub(super) fn kill_group(_: u32) {}

    pub(super) fn wait_a_moment_for(_: &[u32]) {}

    pub(super) fn watch_for_signals() {}
}
