//! The reasons for which a matrix gets no factors.

use super::condition::{Factors, SINGULAR_CONDITION, is_clearly_regular, scaled_condition};
use crate::linalg::{Cancel, Matrix};
use crate::status::{Halt, Status};
use crate::text::significant;

/// Ends a refusal for size. No one method is named, since none has been tried.
pub const AUTO_FITS: &str = "auto chooses a method that suits the size.";

pub fn refuse_empty_line(a: &Matrix) -> Result<(), Halt> {
    match a.empty_line() {
        Some(line) => Err(singular(&format!("{line} is all zeros"))),
        None => Ok(()),
    }
}

/// Fails if the factors show that A is singular to working precision, or are themselves spoilt.
pub fn refuse_singular(a: &Matrix, factors: &dyn Factors, cancel: &Cancel) -> Result<(), Halt> {
    if is_clearly_regular(a, factors, cancel)? {
        return Ok(());
    }
    let found = scaled_condition(a, factors, cancel)?;
    if found.condition < SINGULAR_CONDITION {
        Ok(())
    } else if found.confirmed && found.condition.is_infinite() {
        Err(singular(
            "solving with its factors divides by zero or overflows",
        ))
    } else if found.confirmed {
        Err(singular(&format!(
            "its condition number after scaling is about {}",
            significant(found.condition, 1)
        )))
    } else {
        Err(Status::Inaccurate.because(
            "Entries grew too large during elimination (pivot growth), which spoilt the factors.",
        ))
    }
}

pub fn singular(evidence: &str) -> Halt {
    Status::Singular.because(format!("A is singular to working precision: {evidence}."))
}

/// Every candidate for this column's pivot is zero.
pub fn no_pivot(column: usize) -> Halt {
    singular(&format!("column {} has no pivot left", column + 1))
}

/// Every order of the rows leaves a zero on the diagonal.
pub fn pattern_has_no_pivot() -> Halt {
    singular("its pattern leaves a column without a pivot")
}
