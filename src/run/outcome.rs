//! What a finished run hands back.

use std::time::Duration;

use super::judge::Audit;
use super::remedy::{Cure, HowToApply, with_cure};
use crate::advice::Wording;
use crate::methods::Notes;
use crate::status::{Halt, Status};

/// The figures of one iteration, in [`Outcome::history`].
///
/// Between the driver's checks, the residual of a built-in method may be the one that its recurrence carries, which
/// rounding can part from the true one. [`Outcome::relative_residual`] is always recomputed.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub struct Iteration {
    /// The iterations done, which is 0 for x₀.
    pub number: u64,
    /// ‖r‖/‖b‖ in the stopping rule's norm, or ‖r‖/‖r₀‖ if b = 0.
    pub relative_residual: f64,
    /// What the stopping rule compares with its tolerance, or NaN while that is undefined.
    pub criterion_value: f64,
    /// The time spent on set-up and steps so far.
    pub elapsed: Duration,
}

/// The result of a run.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Outcome {
    /// The verdict.
    pub status: Status,
    /// What happened and, after a failure, what to try. Empty if there is nothing to add.
    pub message: String,
    /// Reasons to doubt the method or its result.
    pub warnings: Vec<String>,
    /// Iterations done. A direct method takes one.
    pub iterations: u64,
    /// The solution, or the last iterate of a run that failed. It is empty if a job on PETSc ended without one.
    pub x: Vec<f64>,
    /// ‖b − Ax‖₂/‖b‖₂ recomputed from `x`, or ‖b − Ax‖₂ if b = 0.
    pub relative_residual: f64,
    /// An estimate of the largest error in any field of x, relative to that field's largest entry. It is found without
    /// knowing the solution. [`Outcome::audit`] says whether it is only a lower bound.
    pub error_estimate: Option<f64>,
    /// Whether the run met its rule, yet `x` may be far off. The status is then `Inaccurate`, and `message` says why.
    pub suspect: bool,
    /// Each iteration in order. It is empty unless [`Solver::with_history`](crate::Solver::with_history) was called.
    pub history: Vec<Iteration>,
    pub(crate) audit: Audit,
    pub(crate) criterion_value: f64,
    /// ‖x − x*‖∞, or NaN.
    pub(crate) error: f64,
    pub(crate) setup_seconds: f64,
    pub(crate) solve_seconds: f64,
    pub(crate) audit_seconds: f64,
    pub(crate) halt: Halt,
    /// What trials on the system found to work, after a failure.
    pub(crate) cure: Option<Cure>,
    pub(crate) notes: Notes,
}

impl Outcome {
    /// The message, with any advice and any remedy in a front end's own words.
    pub(crate) fn worded(&self, wording: Wording, how: HowToApply) -> String {
        self.notes.after(&with_cure(
            self.halt.worded(wording),
            self.cure.as_ref(),
            how,
        ))
    }
}
