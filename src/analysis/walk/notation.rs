//! How numbers are written in a walk's sentences.

use crate::text::significant;

pub fn number(value: f64) -> String {
    significant(value, 6)
}

/// Writes a number as a factor or after a minus sign, where a negative one needs brackets.
pub fn operand(value: f64) -> String {
    if value < 0.0 {
        format!("({})", number(value))
    } else {
        number(value)
    }
}
