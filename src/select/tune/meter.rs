//! The memory that a trial takes, as the operating system counts it.

use crate::linalg::memory::heap;

/// Keeps the most that the process has grown by, over the moments at which it was sampled.
pub struct Meter {
    at_start: Option<f64>,
    growth: f64,
}

impl Meter {
    pub fn start() -> Self {
        // Memory that earlier trials have freed would be reused without being counted.
        heap::unmap_large_blocks();
        heap::release_free_pages();
        Self {
            at_start: heap::resident_bytes(),
            growth: 0.0,
        }
    }

    pub fn sample(&mut self) {
        if let (Some(at_start), Some(now)) = (self.at_start, heap::resident_bytes()) {
            self.growth = self.growth.max(now - at_start);
        }
    }

    /// Returns `None` if the operating system does not tell.
    pub fn peak_bytes(&self) -> Option<f64> {
        self.at_start.map(|_| self.growth)
    }
}
