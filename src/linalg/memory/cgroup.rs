//! The room left under the limits that Slurm, systemd or a container puts on a control group.

use sysinfo::{CGroupLimits, ProcessRefreshKind, ProcessesToUpdate, System};

/// Returns the room under the tightest limit on this process's group and its ancestors, or `None` if none has one.
pub fn room() -> Option<f64> {
    let pid = sysinfo::get_current_pid().ok()?;
    let mut system = System::new().ok()?;
    let no_details = ProcessRefreshKind::nothing().without_tasks();
    system.refresh_processes_specifics(ProcessesToUpdate::Some(&[pid]), false, no_details);
    Some(room_under(&system.process(pid)?.cgroup_limits()?))
}

/// `free_memory` is no guide, because it counts the page cache as used, and that gives way.
fn room_under(limits: &CGroupLimits) -> f64 {
    limits.total_memory as f64 - limits.rss as f64
}

#[cfg(test)]
mod tests;
