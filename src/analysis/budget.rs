//! The time that an analysis may take, and the parts that it is spent on.

use std::time::{Duration, Instant};

use crate::linalg::{Cancel, Cancelled};

/// The parts of an analysis that may not fit.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Part {
    NullSpace,
    Remedies,
    Recommendation,
    Definiteness,
    Condition,
    Prospects,
}

impl Part {
    pub const ALL: [Self; 6] = [
        Self::NullSpace,
        Self::Remedies,
        Self::Recommendation,
        Self::Definiteness,
        Self::Condition,
        Self::Prospects,
    ];

    pub fn name(self) -> &'static str {
        match self {
            Self::NullSpace => "the search for a null space",
            Self::Remedies => "some trials of remedies",
            Self::Recommendation => "the trial of a method to recommend",
            Self::Definiteness => "definiteness",
            Self::Condition => "the condition numbers",
            Self::Prospects => "the study of relaxation and orderings",
        }
    }
}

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
