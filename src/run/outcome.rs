//! What a finished run hands back.

use crate::advice::Wording;
use crate::methods::{Halt, Notes, Status};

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
    /// An estimate of ‖x − x*‖∞/‖x‖∞, found without knowing the solution x*.
    pub error_estimate: Option<f64>,
    /// Whether the run succeeded by its rule, yet `x` may be far off. `message` then says why.
    pub suspect: bool,
    pub(crate) criterion_value: f64,
    /// ‖x − x*‖∞, or NaN.
    pub(crate) error: f64,
    pub(crate) setup_seconds: f64,
    pub(crate) solve_seconds: f64,
    pub(crate) audit_seconds: f64,
    pub(crate) halt: Halt,
    pub(crate) notes: Notes,
}

impl Outcome {
    /// The message, with any advice in a front end's own words.
    pub(crate) fn worded(&self, wording: Wording) -> String {
        self.notes.after(&self.halt.worded(wording))
    }
}
