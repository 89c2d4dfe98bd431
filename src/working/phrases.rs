//! Pieces of formulas that several exercises write alike.

use num_bigint::BigInt;

use super::math::{Cell, Mark, Math, Token};
use super::number::Number;

impl Math {
    pub fn of(number: &Number) -> Self {
        Self::new().number(number)
    }

    pub fn prose(words: impl Into<String>) -> Self {
        Self::new().words(words)
    }

    /// Appends `= value`, unless that would write the same fraction twice.
    pub fn giving(self, value: &Number) -> Self {
        if self.ends_in_fraction(value) {
            return self;
        }
        self.sign("=").number(value)
    }

    fn ends_in_fraction(&self, value: &Number) -> bool {
        let Number::Exact(value) = value else {
            return false;
        };
        let Some(Token::Fraction {
            numerator,
            denominator,
        }) = self.tokens.last()
        else {
            return false;
        };
        !value.is_integer()
            && numerator.is_whole(value.numer())
            && denominator.is_whole(value.denom())
    }

    fn is_whole(&self, whole: &BigInt) -> bool {
        match self.tokens.as_slice() {
            [Token::Number(Number::Exact(only))] => only.is_integer() && only.numer() == whole,
            _ => false,
        }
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
