//! One finished run in a report.

use crate::run::Outcome;

pub struct NamedOutcome {
    pub method: String,
    pub outcome: Outcome,
}
