//! The room left under `ulimit -v` and `ulimit -d`, which count memory that is mapped but never used.

use std::fs;

use super::status::figure_after;

/// A thread maps a stack of this size.
const STACK_BYTES: f64 = (2 << 20) as f64;
/// The size of the last cache, where the system does not tell.
const USUAL_CACHE_BYTES: f64 = (32 << 20) as f64;
/// The pool's threads may take this much of the address space.
const THREADS_SHARE: f64 = 0.125;

/// A soft limit that is set on this process.
struct Limit {
    bytes: f64,
    /// The line of `/proc/self/status` that tells how much of it is used.
    usage: &'static str,
}

impl Limit {
    fn room(&self) -> Option<f64> {
        let status = fs::read_to_string("/proc/self/status").ok()?;
        Some(self.bytes - 1024.0 * figure_after(&status, self.usage)?)
    }
}

#[cfg(target_os = "linux")]
fn limits() -> Vec<Limit> {
    use rustix::process::{Resource, getrlimit};

    let mut limits = Vec::new();
    for (resource, usage) in [(Resource::As, "VmSize:"), (Resource::Data, "VmData:")] {
        if let Some(bytes) = getrlimit(resource).current {
            limits.push(Limit {
                bytes: bytes as f64,
                usage,
            });
        }
    }
    limits
}

/// Other systems do not tell how much of a limit is used.
#[cfg(not(target_os = "linux"))]
fn limits() -> Vec<Limit> {
    Vec::new()
}

/// Returns the room under the tighter limit, or `None` if there is no limit.
pub fn room() -> Option<f64> {
    // One more thread may start, as the dashboard's do for each job.
    whole_room().map(|room| room - bytes_per_thread().min(room / 2.0))
}

/// Returns that room with nothing kept back.
pub fn whole_room() -> Option<f64> {
    limits().iter().filter_map(Limit::room).reduce(f64::min)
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
    let tightest = limits().iter().map(|limit| limit.bytes).reduce(f64::min)?;
    let threads = THREADS_SHARE * tightest / bytes_per_thread();
    Some((threads as usize).max(1))
}
