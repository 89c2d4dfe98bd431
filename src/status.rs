//! How a run can end.

use std::fmt;

use crate::advice::{self, Advice, Wording};
use crate::linalg::Cancelled;

/// The verdict on a run. It displays as in JSON output, such as `max-iterations`.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum Status {
    /// An iterative method met the criterion, on a recomputed residual where the criterion uses one.
    Converged,
    /// The backward error is at rounding level, as after a direct method.
    Solved,
    /// The method finished, but x is wrong or cannot be shown to be right.
    Inaccurate,
    /// The matrix is singular to working precision, judged after scaling rows and columns.
    Singular,
    /// The iteration limit came first.
    MaxIterations,
    /// The residual grew without bound.
    Diverged,
    /// The residual stopped falling.
    Stagnated,
    /// The run was stopped from outside.
    Cancelled,
    /// The method or its preconditioner met a zero pivot or divisor.
    Breakdown,
    /// The method cannot take this system.
    NotApplicable,
}

impl Status {
    /// Whether this is `Converged` or `Solved`.
    pub fn is_success(self) -> bool {
        matches!(self, Self::Converged | Self::Solved)
    }

    pub(crate) fn because(self, message: impl Into<String>) -> Halt {
        Halt {
            status: self,
            advice: None,
            message: message.into(),
        }
    }
}

impl fmt::Display for Status {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.pad(match self {
            Self::Converged => "converged",
            Self::Solved => "solved",
            Self::Inaccurate => "inaccurate",
            Self::Singular => "singular",
            Self::MaxIterations => "max-iterations",
            Self::Diverged => "diverged",
            Self::Stagnated => "stagnated",
            Self::Cancelled => "cancelled",
            Self::Breakdown => "breakdown",
            Self::NotApplicable => "not-applicable",
        })
    }
}

/// A status, and a sentence on what happened and what to try.
#[derive(Debug, Clone, PartialEq)]
pub struct Halt {
    pub status: Status,
    pub message: String,
    /// What to try, where each front end has its own way to ask for it.
    pub advice: Option<Advice>,
}

impl Halt {
    /// Whether the method offers its x as the solution, rightly or not.
    pub fn has_an_answer(&self) -> bool {
        self.status.is_success() || self.status == Status::Inaccurate
    }

    pub fn with_advice(self, advice: Advice) -> Self {
        Self {
            advice: Some(advice),
            ..self
        }
    }

    /// The message, with any advice in a front end's own words.
    pub fn worded(&self, wording: Wording) -> String {
        advice::worded(&self.message, self.advice.as_ref(), wording)
    }
}

impl From<Cancelled> for Halt {
    fn from(_: Cancelled) -> Self {
        Status::Cancelled.because("Stopped before it finished.")
    }
}
