//! Giving freed memory back to the system, and counting what is held.
//!
//! glibc keeps what a thread frees for that thread's next request. Jobs come and go on many threads, so a dashboard
//! left to those defaults idles at hundreds of megabytes after a few large systems.

/// Makes each block of 128 KiB or more a mapping of its own, which goes back to the system when it
/// is freed. glibc starts with this threshold, but left alone raises it as far as 32 MiB.
pub fn unmap_large_blocks() {
    #[cfg(all(target_os = "linux", target_env = "gnu"))]
    #[allow(unsafe_code)]
    // SAFETY: it takes no pointers, and sets a limit that glibc itself moves while other threads allocate.
    unsafe {
        libc::mallopt(libc::M_MMAP_THRESHOLD, 128 * 1024);
    }
}

/// Keeps freed vectors for the next ones, as suits a single run. Mapping each anew costs as much as filling it twice.
pub fn reuse_large_blocks() {
    #[cfg(all(target_os = "linux", target_env = "gnu"))]
    #[allow(unsafe_code)]
    // SAFETY: as in `unmap_large_blocks`. The first limit is the highest that glibc takes.
    unsafe {
        libc::mallopt(libc::M_MMAP_THRESHOLD, 32 << 20);
        libc::mallopt(libc::M_TRIM_THRESHOLD, 128 << 20);
    }
}

/// Makes all threads share one heap. Each would otherwise map 64 MiB for its own.
pub fn share_one_heap() {
    #[cfg(all(target_os = "linux", target_env = "gnu"))]
    #[allow(unsafe_code)]
    // SAFETY: it takes no pointers, and only limits the heaps that are made from now on.
    unsafe {
        libc::mallopt(libc::M_ARENA_MAX, 1);
    }
}

/// Releases the free pages that lie between small blocks.
pub fn release_free_pages() {
    #[cfg(all(target_os = "linux", target_env = "gnu"))]
    #[allow(unsafe_code)]
    // SAFETY: it takes no pointers, locks each heap that it visits, and touches only free memory.
    unsafe {
        libc::malloc_trim(0);
    }
}

/// Returns the bytes of data that this process holds in memory, or `None` if the operating system does not tell.
pub fn resident_bytes() -> Option<f64> {
    let status = std::fs::read_to_string("/proc/self/status").ok()?;
    Some(1024.0 * super::status::figure_after(&status, "RssAnon:")?)
}
