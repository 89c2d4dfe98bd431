//! Refusing a job before it allocates more than the machine has.

use crate::error::{Result, bail};
use crate::text::{count, significant};

/// The most unknowns that a system may have.
pub const MAX_UNKNOWNS: usize = 200_000_000;
/// The most stored entries, which `u32` row offsets must be able to count.
pub const MAX_ENTRIES: usize = 2_000_000_000;

/// Requests under this size are granted without asking the operating system.
const SMALL_BYTES: f64 = 64e6;

/// During assembly an entry is held both as a triplet (16 bytes) and in compressed rows (12).
const BYTES_PER_ENTRY: f64 = 28.0;
/// This allows for six vectors.
const BYTES_PER_UNKNOWN: f64 = 48.0;

/// Fails if `bytes` more would not fit in free memory.
pub fn ensure(bytes: f64) -> Result<()> {
    if bytes > SMALL_BYTES
        && let Some(free) = free_bytes()
        && bytes > free
    {
        bail!(
            "it needs about {} GB of memory and {} GB is free",
            significant(bytes / 1e9, 2),
            significant(free / 1e9, 2)
        );
    }
    Ok(())
}

/// Fails if a system of this size is past the limits, or would not fit while it is assembled.
pub fn ensure_system(unknowns: f64, entries: f64) -> Result<()> {
    for (size, limit, noun) in [
        (unknowns, MAX_UNKNOWNS, "unknowns"),
        (entries, MAX_ENTRIES, "entries"),
    ] {
        if size > limit as f64 {
            bail!(
                "{} {noun} are past the limit of {}",
                significant(size, 4),
                count(limit)
            );
        }
    }
    ensure(BYTES_PER_ENTRY * entries + BYTES_PER_UNKNOWN * unknowns)
}

/// Returns the memory available, or `None` if the operating system does not say.
fn free_bytes() -> Option<f64> {
    let mut system = sysinfo::System::new().ok()?;
    system.refresh_memory();
    // A container's page cache can be reclaimed, so only its resident memory counts as taken.
    let in_container = system.cgroup_limits().map_or(u64::MAX, |limits| {
        limits.total_memory.saturating_sub(limits.rss)
    });
    let free = system.available_memory().min(in_container);
    (free > 0).then_some(free as f64)
}
