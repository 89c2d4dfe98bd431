//! One finished run in a report.

use crate::run::{Outcome, WorstRows};

pub struct NamedOutcome {
    pub method: String,
    pub outcome: Outcome,
    /// Where the residual lives, if the run iterated and did not succeed.
    pub worst_rows: Option<WorstRows>,
}
