//! A result that says how far it can be trusted.

use crate::linalg::eigen::Certainty;

/// A computed value that says whether it is exact or an estimate.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum Figure<T> {
    /// Proved, or computed in full and right but for rounding.
    Exact(T),
    /// Found by an approximation that settled, or true only to working precision.
    Estimate(T),
    /// An estimate that was still moving when its budget ran out, or that rounding has spoilt.
    Unsettled(T),
}

impl<T> Figure<T> {
    /// The value if it is exact, and otherwise `None`.
    pub fn exact(self) -> Option<T> {
        match self {
            Self::Exact(value) => Some(value),
            Self::Estimate(_) | Self::Unsettled(_) => None,
        }
    }

    /// The value, be it exact or not.
    pub fn best_guess(self) -> T {
        match self {
            Self::Exact(value) | Self::Estimate(value) | Self::Unsettled(value) => value,
        }
    }

    pub(super) fn new(value: T, certainty: Certainty) -> Self {
        match certainty {
            Certainty::Exact => Self::Exact(value),
            Certainty::Estimate => Self::Estimate(value),
            Certainty::Unsettled => Self::Unsettled(value),
        }
    }

    pub(super) fn estimated_if(is_estimated: bool, value: T) -> Self {
        if is_estimated {
            Self::Estimate(value)
        } else {
            Self::Exact(value)
        }
    }
}
