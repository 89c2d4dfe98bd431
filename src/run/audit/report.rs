//! What an audit found, and the sentence that says so.

use crate::text::significant;

/// An error that factors have measured is worth a warning from here on: x has under three correct digits.
const SUSPECT_ERROR: f64 = 1e-3;
/// An estimate made without factors tends to fall short, so it is doubted sooner.
const SUSPECT_ROUGH_ERROR: f64 = 1e-4;

/// Errors here are ‖x − x*‖∞/‖x‖∞.
#[derive(Debug, Clone, Default)]
pub enum Audit {
    /// The run failed or was not audited, b is zero, or nothing could be learnt.
    #[default]
    Unknown,
    /// From factors of A.
    Measured {
        /// The part that more iterations would remove.
        from_residual: f64,
        /// The part that rounding A and b can cause, whatever the method.
        from_rounding: f64,
    },
    /// From further iterations, and from lower bounds.
    Rough { error: f64 },
    /// A is singular to working precision, so the residual says nothing of the error.
    Singular,
    /// A is singular and b is consistent, so x is one of many solutions.
    OneOfMany,
}

impl Audit {
    pub fn error(&self) -> Option<f64> {
        let error = match *self {
            Self::Measured {
                from_residual,
                from_rounding,
            } => from_residual + from_rounding,
            Self::Rough { error } => error,
            Self::Unknown | Self::Singular | Self::OneOfMany => return None,
        };
        error.is_finite().then_some(error)
    }

    /// Whether x may be far off.
    pub fn is_suspect(&self) -> bool {
        match *self {
            Self::Measured {
                from_residual,
                from_rounding,
            } => from_residual + from_rounding > SUSPECT_ERROR,
            Self::Rough { error } => error > SUSPECT_ROUGH_ERROR,
            Self::Singular => true,
            Self::Unknown | Self::OneOfMany => false,
        }
    }

    /// Whether a smaller residual could bring the error down to `goal`, or at least well down.
    pub fn would_gain_from_going_on(&self, goal: f64) -> bool {
        match *self {
            Self::Measured {
                from_residual,
                from_rounding,
            } => from_residual > goal.max(from_rounding),
            Self::Rough { error } => error > goal,
            Self::Unknown | Self::Singular | Self::OneOfMany => false,
        }
    }

    /// Returns a sentence on the error alone, or `None` if it is not known.
    pub fn size_of_error(&self) -> Option<String> {
        self.error().filter(|_| self.is_suspect()).map(|error| {
            format!(
                "x may be off by about {} of its largest entry.",
                share(error)
            )
        })
    }

    /// Returns the cause and the cure, or `None` if x gives no reason for doubt.
    pub fn sentence(&self) -> Option<String> {
        let off = format!(
            "x may be off by about {} of its largest entry",
            share(self.error().unwrap_or(f64::INFINITY))
        );
        match *self {
            Self::OneOfMany => {
                Some("A is singular, so other x solve the system equally well.".to_owned())
            }
            Self::Unknown => None,
            _ if !self.is_suspect() => None,
            Self::Measured { from_rounding, .. } if from_rounding > SUSPECT_ERROR => Some(format!(
                "{off}: A is so ill-conditioned that rounding A and b to 64 bits can move x by {}. \
                 No method can mend that; the problem needs another formulation.",
                share(from_rounding)
            )),
            Self::Measured { from_rounding, .. } => Some(format!(
                "{off}: on this matrix, the stopping rule passes an x that wrong. \
                 A direct solve, tried here, is good to about {}; auto makes one.",
                significant(from_rounding.max(f64::EPSILON), 1)
            )),
            Self::Rough { .. } => Some(format!(
                "{off}, or more (an estimate): the stopping rule was met while x was still on its way. \
                 auto checks the error and goes on until it is small."
            )),
            Self::Singular => Some(
                "A is singular to working precision, so a small residual proves nothing: \
                 very different x fit the equations equally well."
                    .to_owned(),
            ),
        }
    }
}

/// A relative error as a percentage, or as a multiple once it is far above 1.
pub fn share(error: f64) -> String {
    if error < 10.0 {
        format!("{}%", significant(100.0 * error, 2))
    } else {
        format!("{} times the size", significant(error, 1))
    }
}
