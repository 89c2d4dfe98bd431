//! Asking for large pages. Faults on small ones take up to a tenth of the time of a sparse factorisation.

/// Tells the system that the spare capacity of `values` is about to be filled from end to end.
#[cfg(all(target_os = "linux", target_env = "gnu"))]
pub fn prefer_huge_pages(values: &mut Vec<f64>) {
    const HUGE_PAGE: usize = 2 << 20;
    let spare = values.spare_capacity_mut();
    let bytes = size_of_val(spare);
    let start = spare.as_mut_ptr().cast::<u8>();
    let skipped = start.addr().next_multiple_of(HUGE_PAGE) - start.addr();
    let length = bytes.saturating_sub(skipped) / HUGE_PAGE * HUGE_PAGE;
    if length > 0 {
        #[allow(unsafe_code)]
        // SAFETY: the range lies within the vector's allocation, and this advice changes none of its contents.
        unsafe {
            libc::madvise(start.add(skipped).cast(), length, libc::MADV_HUGEPAGE);
        }
    }
}

/// Other systems take no such advice.
#[cfg(not(all(target_os = "linux", target_env = "gnu")))]
pub fn prefer_huge_pages(_: &mut Vec<f64>) {}
