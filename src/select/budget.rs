//! Time that is shared out among several pieces of work.

use std::time::{Duration, Instant};

use crate::linalg::{Cancel, Cancelled};

#[derive(Debug, Clone)]
pub struct Budget {
    /// Raised by the user, and not by the clock.
    pub cancel: Cancel,
    start: Instant,
    length: Duration,
}

impl Budget {
    pub fn starting_now(length: Duration, cancel: &Cancel) -> Self {
        Self {
            cancel: cancel.clone(),
            start: Instant::now(),
            length,
        }
    }

    pub fn left(&self) -> Duration {
        self.length.saturating_sub(self.start.elapsed())
    }

    /// Returns a budget of that share of the time left.
    pub fn share(&self, share: f64) -> Self {
        let length = Duration::try_from_secs_f64(share * self.left().as_secs_f64());
        Self::starting_now(length.unwrap_or(Duration::MAX), &self.cancel)
    }

    /// Returns the result of `work`, or `None` if the time ran out first.
    pub fn spend<T>(
        &self,
        work: impl FnOnce(&Cancel) -> Result<T, Cancelled>,
    ) -> Result<Option<T>, Cancelled> {
        let limit = self.cancel.within(self.left());
        let result = limit.check().and_then(|()| work(&limit));
        self.cancel.check()?;
        Ok(result.ok())
    }
}
