//! Pieces of formulas that several exercises write alike.

use num_bigint::BigInt;

use super::math::{Cell, Mark, Math, Token};
use super::number::Number;

/// The size of a fraction can be seen at a glance up to this denominator.
const PLAIN_DENOMINATOR: u32 = 20;
/// A fraction of more bits than this is of no use to a reader.
const MOST_READABLE_BITS: u64 = 40;

impl Math {
    pub fn of(number: &Number) -> Self {
        Self::new().number(number)
    }

    pub fn prose(words: impl Into<String>) -> Self {
        Self::new().words(words)
    }

    /// Writes a number, or only its first digits if it is a very long fraction.
    pub fn short(number: &Number) -> Self {
        if number.bits() > MOST_READABLE_BITS {
            Self::new().figure(number.to_f64())
        } else {
            Self::of(number)
        }
    }

    /// Appends `= value`, unless that would write the same fraction twice, and a decimal beside a long fraction.
    pub fn giving(self, value: &Number) -> Self {
        let given = if self.ends_in_fraction(value) {
            self
        } else {
            self.sign("=").number(value)
        };
        given.in_decimals_too(value)
    }

    /// Appends `≈` and a decimal, if `value` is a fraction whose size is hard to see.
    pub fn in_decimals_too(self, value: &Number) -> Self {
        match value {
            Number::Exact(exact) if *exact.denom() > PLAIN_DENOMINATOR.into() => {
                self.sign("≈").figure(value.to_f64())
            }
            _ => self,
        }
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
