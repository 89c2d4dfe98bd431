//! Pieces of formulas that several exercises write alike.

use super::math::{Cell, Mark, Math, Token};
use super::number::Number;

impl Math {
    pub fn of(number: &Number) -> Self {
        Self::new().number(number)
    }

    pub fn prose(words: impl Into<String>) -> Self {
        Self::new().words(words)
    }

    /// Appends `= value`.
    pub fn giving(self, value: &Number) -> Self {
        self.sign("=").number(value)
    }

    /// Appends `left·right`, after a sign.
    pub fn times(self, left: &Number, right: &Number) -> Self {
        self.operand(left).sign("·").operand(right)
    }

    /// Appends the fraction of two numbers.
    pub fn quotient(self, numerator: &Number, denominator: &Number) -> Self {
        self.fraction(Self::of(numerator), Self::of(denominator))
    }

    /// Appends a figure that needs only a few digits.
    pub fn figure(self, value: f64) -> Self {
        self.with(Token::Rounded(value))
    }
}

impl From<Math> for Cell {
    fn from(content: Math) -> Self {
        Self {
            content,
            mark: Mark::Plain,
        }
    }
}

/// The cell that numbers a row of a table.
pub fn counter(count: usize) -> Cell {
    Math::prose(count.to_string()).into()
}
