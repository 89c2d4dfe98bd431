//! The room left under `ulimit -v` and `ulimit -d`, which count memory that is mapped but never used.

use std::fs;

use super::figure_after;

/// A thread maps a stack of this size.
const STACK_BYTES: f64 = (2 << 20) as f64;
/// The size of the last cache, where the system does not tell.
const USUAL_CACHE_BYTES: f64 = (32 << 20) as f64;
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
    whole_room().map(|room| room - bytes_per_thread().min(room / 2.0))
}

/// Returns that room with nothing kept back.
pub fn whole_room() -> Option<f64> {
    [ADDRESS_SPACE, DATA]
        .iter()
        .filter_map(Limit::room)
        .reduce(f64::min)
}

/// A thread maps its stack, and faer maps twice the size of the last cache for it at its first dense product.
pub fn bytes_per_thread() -> f64 {
    let size =
        fs::read_to_string("/sys/devices/system/cpu/cpu0/cache/index3/size").unwrap_or_default();
    let kibibytes = size.trim().trim_end_matches('K').parse::<f64>();
    STACK_BYTES + 2.0 * kibibytes.map_or(USUAL_CACHE_BYTES, |kibibytes| 1024.0 * kibibytes)
}

/// Returns how many threads the address space can afford, or `None` if it is not limited.
pub fn affordable_threads() -> Option<usize> {
    let threads = THREADS_SHARE
        * [ADDRESS_SPACE, DATA]
            .iter()
            .filter_map(Limit::bytes)
            .reduce(f64::min)?
        / bytes_per_thread();
    Some((threads as usize).max(1))
}
