//! The room left under the limits that Slurm, systemd or a container puts on a control group.

use std::fs;
use std::path::{Path, PathBuf};

use super::figure_after;

/// What a version of control groups calls things.
struct Version {
    file_system: &'static str,
    /// The controller's name in `/proc/self/cgroup` and among the mount's options. Version 2 has none.
    controller: &'static str,
    limit_file: &'static str,
    /// The lines of `memory.stat` that count as taken. The page cache does not, since it gives way.
    taken: [&'static str; 2],
}

const VERSIONS: [Version; 2] = [
    Version {
        file_system: "cgroup",
        controller: "memory",
        limit_file: "memory.limit_in_bytes",
        taken: ["total_rss", "total_shmem"],
    },
    Version {
        file_system: "cgroup2",
        controller: "",
        limit_file: "memory.max",
        taken: ["anon", "shmem"],
    },
];

/// Returns the least room in this process's group and its ancestors, or `None` if none has a limit.
pub fn room() -> Option<f64> {
    let groups = fs::read_to_string("/proc/self/cgroup").ok()?;
    let mounts = fs::read_to_string("/proc/self/mountinfo").ok()?;
    room_given(&groups, &mounts)
}

pub fn room_given(groups: &str, mounts: &str) -> Option<f64> {
    let mut rooms = Vec::new();
    for version in &VERSIONS {
        for folder in version.folders(groups, mounts) {
            rooms.extend(version.room_in(&folder));
        }
    }
    rooms.into_iter().reduce(f64::min)
}

impl Version {
    /// Returns the folders of the process's group and of those ancestors that are mounted.
    fn folders(&self, groups: &str, mounts: &str) -> Vec<PathBuf> {
        let mut folders = Vec::new();
        let Some(group) = groups.lines().find_map(|line| self.group_on(line)) else {
            return folders;
        };
        for line in mounts.lines() {
            // A container mounts only a branch, so the group's path is taken from that branch's root.
            if let Some(mount) = self.mount_on(line)
                && let Ok(within) = group.strip_prefix(mount.root)
            {
                folders.extend(within.ancestors().map(|group| mount.point.join(group)));
            }
        }
        folders
    }

    /// Reads a line like `4:memory:/slurm/job_7`.
    fn group_on<'a>(&self, line: &'a str) -> Option<&'a Path> {
        let (_, after_number) = line.split_once(':')?;
        let (controllers, path) = after_number.split_once(':')?;
        self.is_among(controllers).then_some(Path::new(path))
    }

    /// Reads a line like `36 32 0:33 / /sys/fs/cgroup/memory rw - cgroup cgroup rw,memory`.
    fn mount_on<'a>(&self, line: &'a str) -> Option<Mount<'a>> {
        let (place, kind) = line.split_once(" - ")?;
        let mut paths = place.split(' ').skip(3).map(Path::new);
        let mount = Mount {
            root: paths.next()?,
            point: paths.next()?,
        };
        let has_controller = self.controller.is_empty() || self.is_among(kind.rsplit(' ').next()?);
        (kind.split(' ').next() == Some(self.file_system) && has_controller).then_some(mount)
    }

    fn is_among(&self, controllers: &str) -> bool {
        controllers.split(',').any(|name| name == self.controller)
    }

    fn room_in(&self, folder: &Path) -> Option<f64> {
        // A group without a limit holds the word `max`.
        let limit = fs::read_to_string(folder.join(self.limit_file)).ok()?;
        let limit: f64 = limit.trim().parse().ok()?;
        let stat = fs::read_to_string(folder.join("memory.stat")).unwrap_or_default();
        let taken = self.taken.iter().filter_map(|key| figure_after(&stat, key));
        Some(limit - taken.sum::<f64>())
    }
}

struct Mount<'a> {
    /// The group that appears at `point`.
    root: &'a Path,
    point: &'a Path,
}

#[cfg(test)]
mod tests;
