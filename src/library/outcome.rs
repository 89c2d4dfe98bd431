//! The typed parts of a run's result.

use std::time::Duration;

use crate::run::{self, Outcome};

/// Where the time of a run went, by the wall clock. What the caller does between steps is not counted.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub struct Timings {
    /// Before the first step, as on factorising. A system keeps its factors, so a later run may need less.
    pub setup: Duration,
    /// The steps, and the measuring of each.
    pub solve: Duration,
    /// Estimating the error.
    pub audit: Duration,
}

/// What was learnt of the error without knowing the solution. It is the largest in any field of x, relative to that
/// field's largest entry. No figure here is exact.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub enum Audit {
    /// An estimate from a correction to x that was solved for.
    Estimate(f64),
    /// Only a lower bound, from a correction that was solved for in part.
    RoughEstimate(f64),
    /// A is singular and b is consistent, so x is one of many solutions.
    OneOfMany,
    /// A is singular to working precision, so the residual says nothing of the error.
    Singular,
    /// The run had no answer, b is zero, or no method could solve for the error.
    Unknown,
}

impl Outcome {
    /// The time that each part of the run took.
    pub fn timings(&self) -> Timings {
        Timings {
            setup: duration(self.setup_seconds),
            solve: duration(self.solve_seconds),
            audit: duration(self.audit_seconds),
        }
    }

    /// How [`error_estimate`](Self::error_estimate) was found, or why there is none.
    pub fn audit(&self) -> Audit {
        match (&self.audit, self.audit.error()) {
            (run::Audit::Measured { .. }, Some(error)) => Audit::Estimate(error),
            (_, Some(error)) => Audit::RoughEstimate(error),
            (run::Audit::OneOfMany, None) => Audit::OneOfMany,
            (run::Audit::Singular, None) => Audit::Singular,
            (_, None) => Audit::Unknown,
        }
    }
}

/// A difference of two clocks may fall just below zero.
pub(super) fn duration(seconds: f64) -> Duration {
    Duration::try_from_secs_f64(seconds).unwrap_or_default()
}
