//! What the judge is asked, and what it answers.

use super::audit::Audit;
use super::corrector::Corrector;

/// What a caller needs to know of an x.
#[derive(Debug, Clone, Copy)]
pub struct Aim {
    /// The error that matters. The judge works until it can tell on which side of this x lies.
    pub error: f64,
    /// Whether the caller will add the correction and ask again, as `auto` does.
    pub will_correct: bool,
    /// The fraction of the residual that an iterated correction may leave, if the caller needs less than usual.
    pub fall: f64,
    /// Whether a small A may be factorised to check an iteration.
    pub may_factorise: bool,
}

impl Aim {
    /// Asks only whether x is within `error`.
    pub fn within(error: f64) -> Self {
        Self {
            error,
            will_correct: false,
            fall: 1.0,
            may_factorise: true,
        }
    }
}

#[derive(Default)]
pub struct Finding {
    pub audit: Audit,
    /// What to add to x, if that was found.
    pub correction: Option<Vec<f64>>,
    /// By component, with each unknown taken at the size of its field.
    pub backward_error: f64,
    /// Whether the run's method has arrived at the corrected x, and can go on from there.
    pub can_go_on: bool,
    /// Whether A is singular, so that the error is the distance to the nearest of many solutions.
    pub is_one_of_many: bool,
}

impl Finding {
    pub(super) fn new(
        audit: Audit,
        correction: Vec<f64>,
        backward_error: f64,
        by: &Corrector,
    ) -> Self {
        Self {
            audit,
            correction: Some(correction),
            backward_error,
            can_go_on: by.run.is_some(),
            is_one_of_many: by.null_space.is_some(),
        }
    }

    /// Returns what to report. A small distance from one of many solutions says nothing of the one that the user means.
    pub fn into_audit(self, limit: f64) -> Audit {
        if self.is_one_of_many && !self.audit.doubts(limit) {
            Audit::OneOfMany
        } else {
            self.audit
        }
    }
}

impl From<Audit> for Finding {
    fn from(audit: Audit) -> Self {
        Self {
            audit,
            ..Self::default()
        }
    }
}
