//! An allocator that asks Linux for huge pages under large vectors.
//!
//! With ordinary pages, set-up spends much of its time in page faults, and a product with an irregular matrix in
//! address translation. Most distributions give huge pages only on request.
#![allow(unsafe_code)]

use std::alloc::{GlobalAlloc, Layout, System};

use rustix::mm::{Advice, madvise};

const HUGE_PAGE: usize = 2 << 20;

pub struct HugePages;

/// Marks the whole huge pages inside a block, and returns the block.
fn advised(block: *mut u8, size: usize) -> *mut u8 {
    if size >= 2 * HUGE_PAGE && !block.is_null() {
        let skipped = block.addr().next_multiple_of(HUGE_PAGE) - block.addr();
        // SAFETY: the range lies inside a block that was just allocated, and this advice changes no contents.
        // If the kernel declines, the pages simply stay small.
        let _ = unsafe {
            madvise(block.wrapping_add(skipped).cast(), (size - skipped) / HUGE_PAGE * HUGE_PAGE, Advice::LinuxHugepage)
        };
    }
    block
}

// SAFETY: every request goes to the system allocator unchanged, under the same contract, and so does its answer.
unsafe impl GlobalAlloc for HugePages {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        advised(unsafe { System.alloc(layout) }, layout.size())
    }

    unsafe fn alloc_zeroed(&self, layout: Layout) -> *mut u8 {
        advised(unsafe { System.alloc_zeroed(layout) }, layout.size())
    }

    unsafe fn realloc(&self, block: *mut u8, layout: Layout, size: usize) -> *mut u8 {
        advised(unsafe { System.realloc(block, layout, size) }, size)
    }

    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        unsafe { System.dealloc(block, layout) }
    }
}
