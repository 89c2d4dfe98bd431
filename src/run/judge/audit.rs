//! What the judge found out about the error, and the verdict that follows.

use crate::methods::Notes;
use crate::run::stopping::{Criterion, Stopping};
use crate::status::{Halt, Status};
use crate::text::{count, significant};

/// At the default tolerance, an x with under three right digits is no success.
const LEAST_LIMIT: f64 = 1e-3;
/// However loose the tolerance, an x without one right digit is none.
const GREATEST_LIMIT: f64 = 0.1;

/// Returns the error beyond which a run has failed. Each two digits off the tolerance allow one digit more.
pub fn limit_of_doubt(stopping: &Stopping) -> f64 {
    let tolerance = match stopping.criterion {
        Criterion::PercentChange => stopping.tolerance / 100.0,
        _ => stopping.tolerance,
    };
    let loosening = tolerance / Stopping::default().tolerance;
    (LEAST_LIMIT * loosening.sqrt()).clamp(LEAST_LIMIT, GREATEST_LIMIT)
}

/// The largest error in any field, relative to that field's size.
#[derive(Debug, Clone, Copy, Default)]
pub struct FieldError {
    pub size: f64,
    /// `None` if all of x is one field.
    pub place: Option<Place>,
}

/// A field, as a user can find it.
#[derive(Debug, Clone, Copy)]
pub struct Place {
    /// One of its unknowns, counted from 0.
    pub unknown: usize,
    /// How many it has.
    pub unknowns: usize,
}

impl FieldError {
    /// Such as `85% of its largest entry`, to follow "x is off by".
    fn worded(self) -> String {
        let amount = if self.size < 10.0 {
            format!("{}% of", significant(100.0 * self.size, 2))
        } else {
            format!("{} times", significant(self.size, 1))
        };
        match self.place {
            None => format!("{amount} its largest entry"),
            Some(Place {
                unknown,
                unknowns: 1,
            }) => {
                format!("{amount} the size of unknown {}", count(unknown + 1))
            }
            Some(Place { unknown, unknowns }) => format!(
                "{amount} the largest entry in one field ({} unknowns, among them number {})",
                count(unknowns),
                count(unknown + 1)
            ),
        }
    }
}

#[derive(Debug, Clone, Default)]
pub enum Audit {
    /// The run had no answer to judge, or b is zero, so that no error is relative to anything.
    #[default]
    Unknown,
    /// From a correction that was solved for.
    Measured {
        /// The distance from the solution of A and b as they are stored.
        error: FieldError,
        /// How far rounding A and b can move that solution, whatever the method. Only factors show it.
        from_rounding: FieldError,
    },
    /// A or b was rounded for showing, which can move the solution by this much.
    Rounded(FieldError),
    /// From a correction that was solved for only in part, with no sign of more.
    AtLeast(FieldError),
    /// No method could solve for the correction. What was seen of it is a lower bound.
    CannotTell(FieldError),
    /// A is singular to working precision, so the residual says nothing of the error.
    Singular,
    /// A is singular and b is consistent, so x is one of many solutions.
    OneOfMany,
}

impl Audit {
    pub fn error(&self) -> Option<f64> {
        let error = match self {
            Self::Measured {
                error,
                from_rounding,
            } => error.size + from_rounding.size,
            Self::AtLeast(error) | Self::Rounded(error) => error.size,
            Self::CannotTell(error) if error.size > LEAST_LIMIT => error.size,
            _ => return None,
        };
        error.is_finite().then_some(error)
    }

    pub fn is_lower_bound(&self) -> bool {
        matches!(self, Self::AtLeast(_) | Self::CannotTell(_))
    }

    /// Returns the part of the error that a correction would remove.
    pub fn correctable_error(&self) -> f64 {
        match self {
            Self::Measured { error, .. } | Self::AtLeast(error) => error.size,
            _ => 0.0,
        }
    }

    /// Whether x may be off by more than `limit`.
    pub fn doubts(&self, limit: f64) -> bool {
        match self {
            Self::Unknown | Self::OneOfMany => false,
            Self::Measured { .. } | Self::AtLeast(_) => {
                self.error().is_none_or(|error| error > limit)
            }
            Self::CannotTell(_) | Self::Singular | Self::Rounded(_) => true,
        }
    }

    /// Returns the final verdict on a run that ended with `halt`, and notes what is to be said of its x.
    pub fn verdict(&self, halt: Halt, stopping: &Stopping, notes: &mut Notes) -> Halt {
        if !self.doubts(limit_of_doubt(stopping)) {
            if matches!(self, Self::OneOfMany) && halt.status.is_success() {
                notes.doubt =
                    Some("A is singular, so other x solve the system equally well.".to_owned());
            }
            return halt;
        }
        if !halt.status.is_success() {
            notes.doubt = self.size_of_error();
            return halt;
        }
        notes.is_suspect = true;
        let sentences = [self.size_of_error(), self.cause(halt.status, stopping)];
        Status::Inaccurate.because(
            sentences
                .into_iter()
                .flatten()
                .collect::<Vec<_>>()
                .join(" "),
        )
    }

    fn size_of_error(&self) -> Option<String> {
        self.error()?;
        match self {
            Self::Measured {
                error,
                from_rounding,
            } if error.size < from_rounding.size => {
                Some(format!("x may be off by about {}.", from_rounding.worded()))
            }
            Self::Rounded(error) => Some(format!("x may be off by about {}.", error.worded())),
            Self::Measured { error, .. } => Some(format!("x is off by about {}.", error.worded())),
            Self::AtLeast(error) | Self::CannotTell(error) => {
                Some(format!("x is off by about {}, or more.", error.worded()))
            }
            _ => None,
        }
    }

    fn cause(&self, claimed: Status, stopping: &Stopping) -> Option<String> {
        let cause = match self {
            Self::Unknown | Self::OneOfMany => return None,
            Self::Measured { from_rounding, .. }
                if 2.0 * from_rounding.size > limit_of_doubt(stopping) =>
            {
                "A is so ill-conditioned that rounding A and b to 64 bits leaves x in doubt. \
                 No method can mend that; the problem needs another formulation."
            }
            Self::Measured { .. } | Self::AtLeast(_) if claimed == Status::Solved => {
                "Rounding in the elimination has spoilt it."
            }
            Self::Measured { .. } | Self::AtLeast(_) => {
                "The stopping rule was met, but on this system it passes an x that wrong."
            }
            Self::Rounded(_) => {
                "The input shows its numbers rounded, and the digits that it leaves out can move x that far. \
                 Save A and b to a file with all their digits."
            }
            Self::CannotTell(_) => {
                "The residual is small, but whether x is right cannot be told: no method could solve for its error."
            }
            Self::Singular => {
                "A is singular to working precision, so a small residual proves nothing: \
                 very different x fit the equations equally well."
            }
        };
        Some(cause.to_owned())
    }
}
