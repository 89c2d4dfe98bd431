//! Stopping work that nobody is waiting for.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

/// A shared flag that long computations look at between steps.
#[derive(Debug, Clone, Default)]
pub struct Cancel {
    flag: Arc<AtomicBool>,
    deadline: Option<Instant>,
}

/// The work was stopped before it had an answer.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Cancelled;

impl From<Cancelled> for crate::error::Error {
    fn from(_: Cancelled) -> Self {
        Self::new("cancelled")
    }
}

impl Cancel {
    pub fn cancel(&self) {
        self.flag.store(true, Ordering::Relaxed);
    }

    pub fn is_cancelled(&self) -> bool {
        self.flag.load(Ordering::Relaxed)
            || self
                .deadline
                .is_some_and(|deadline| Instant::now() >= deadline)
    }

    pub fn check(&self) -> Result<(), Cancelled> {
        if self.is_cancelled() {
            Err(Cancelled)
        } else {
            Ok(())
        }
    }

    /// Returns the flag and the deadline, for a library that looks at them itself.
    pub fn parts(&self) -> (Arc<AtomicBool>, Option<Instant>) {
        (self.flag.clone(), self.deadline)
    }

    /// The same flag, which also counts as raised once `budget` has passed.
    pub fn within(&self, budget: Duration) -> Self {
        Self {
            flag: self.flag.clone(),
            deadline: Instant::now().checked_add(budget),
        }
    }
}
