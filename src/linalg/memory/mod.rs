//! Refusing a job before it allocates more than the machine, or a limit on the process, allows.

mod cgroup;
pub mod heap;
mod huge_pages;
mod status;
mod ulimit;

pub use huge_pages::prefer_huge_pages;
pub use ulimit::affordable_threads;

use std::sync::LazyLock;

use super::Matrix;
use crate::error::{Result, bail};
use crate::text::{count, significant};

/// The most unknowns that a system may have.
pub const MAX_UNKNOWNS: usize = 200_000_000;
/// The most stored entries, which `u32` row offsets must be able to count.
pub const MAX_ENTRIES: usize = 2_000_000_000;

/// Requests under this size are granted without asking the operating system.
const SMALL_BYTES: f64 = 4e6;

/// During assembly an entry is held both as a triplet (16 bytes) and in compressed rows (12).
const BYTES_PER_ENTRY: f64 = 28.0;
/// The graph of A + Aᵀ is made from two copies of A, and may be as large as both.
const WORKING_COPIES: f64 = 4.0;
/// A value and its column.
const BYTES_PER_STORED_ENTRY: f64 = 12.0;
/// This allows for six vectors.
const BYTES_PER_UNKNOWN: f64 = 48.0;

/// Fails if `bytes` more would not fit in free memory.
pub fn ensure(bytes: f64) -> Result<()> {
    if bytes > SMALL_BYTES
        && let Some(room) = tightest_room()
        && bytes > room.bytes
    {
        bail!(
            TooLarge,
            "it needs about {} GB of memory and {} GB is free{}",
            significant(bytes / 1e9, 2),
            significant(room.bytes.max(0.0) / 1e9, 2),
            room.under
        );
    }
    Ok(())
}

/// Under a ulimit, spends as little of it as can be on threads. It must be called before any is started.
pub fn economise_address_space() {
    if ulimit::whole_room().is_some() {
        heap::share_one_heap();
    }
}

/// Fails if a ulimit leaves no room for the work space of faer's dense kernels, without which they abort.
///
/// Each thread gets its own at its first product. It is mapped and hardly touched, so only a ulimit counts it.
pub fn ensure_work_space(unknowns: usize) -> Result<()> {
    /// Products of up to this size take no work space.
    const WITHOUT_WORK_SPACE: usize = 16;
    // A limit seldom changes, and looking it up takes as long as a small factorisation.
    static IS_LIMITED: LazyLock<bool> = LazyLock::new(|| ulimit::whole_room().is_some());
    if unknowns > WITHOUT_WORK_SPACE
        && *IS_LIMITED
        && let Some(room) = ulimit::whole_room()
        && room < ulimit::bytes_per_thread()
    {
        bail!(
            TooLarge,
            "dense products need {:.0} MB of work space, and {:.0} MB is free under this process's ulimit",
            ulimit::bytes_per_thread() / 1e6,
            room.max(0.0) / 1e6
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
                TooLarge,
                "{} {noun} are past the limit of {}",
                significant(size, 4),
                count(limit)
            );
        }
    }
    ensure(BYTES_PER_ENTRY * entries + BYTES_PER_UNKNOWN * unknowns)
}

/// Fails if there is no room to reorder, scale or analyse A, which takes copies of it and a few vectors.
pub fn ensure_copies(a: &Matrix) -> Result<()> {
    ensure(
        WORKING_COPIES * BYTES_PER_STORED_ENTRY * a.nnz() as f64 + BYTES_PER_UNKNOWN * a.n() as f64,
    )
}

/// The memory that one limit leaves.
struct Room {
    bytes: f64,
    /// Names the limit, at the end of a sentence.
    under: &'static str,
}

/// Returns the least room that any limit leaves, or `None` if the operating system tells of none.
fn tightest_room() -> Option<Room> {
    let limits = [
        (machine_room(), ""),
        (
            cgroup::room(),
            " under this job's memory limit (its cgroup)",
        ),
        (ulimit::room(), " under this process's ulimit"),
    ];
    limits
        .into_iter()
        .filter_map(|(bytes, under)| {
            Some(Room {
                bytes: bytes?,
                under,
            })
        })
        .min_by(|first, second| first.bytes.total_cmp(&second.bytes))
}

fn machine_room() -> Option<f64> {
    let mut system = sysinfo::System::new().ok()?;
    system.refresh_memory();
    let free = system.available_memory();
    (free > 0).then_some(free as f64)
}
