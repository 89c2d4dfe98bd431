//! The room left under `ulimit -v` and `ulimit -d`, which count memory that is mapped but never used.

use std::fs;

use super::figure_after;

/// A thread maps a stack of 2 MiB, and glibc gives it a heap of 64 MiB.
const BYTES_PER_THREAD: f64 = (66 << 20) as f64;
/// The pool's threads may take this much of the address space.
const THREADS_SHARE: f64 = 0.125;

/// A limit's name in `/proc/self/limits`, and that of its use in `/proc/self/status`.
struct Limit {
    name: &'static str,
    used: &'static str,
}

const ADDRESS_SPACE: Limit = Limit {
    name: "Max address space",
    used: "VmSize:",
};
const DATA: Limit = Limit {
    name: "Max data size",
    used: "VmData:",
};

impl Limit {
    /// Returns the soft limit, or `None` if it is `unlimited`.
    fn bytes(&self) -> Option<f64> {
        figure_after(&fs::read_to_string("/proc/self/limits").ok()?, self.name)
    }

    fn room(&self) -> Option<f64> {
        let limit = self.bytes()?;
        let status = fs::read_to_string("/proc/self/status").ok()?;
        Some(limit - 1024.0 * figure_after(&status, self.used)?)
    }
}

/// Returns the room under the tighter limit, or `None` if there is no limit.
pub fn room() -> Option<f64> {
    // One more thread may start, as the dashboard's do for each job.
    let address_space = ADDRESS_SPACE
        .room()
        .map(|room| room - BYTES_PER_THREAD.min(room / 2.0));
    address_space
        .into_iter()
        .chain(DATA.room())
        .reduce(f64::min)
}

/// Returns how many threads the address space can afford, or `None` if it is not limited.
pub fn affordable_threads() -> Option<usize> {
    let threads = THREADS_SHARE * ADDRESS_SPACE.bytes()? / BYTES_PER_THREAD;
    Some((threads as usize).max(1))
}
