//! The digits of a number, in each arithmetic.

use std::fmt;
use std::ops::Range;

use num_rational::BigRational;
use num_traits::Signed;

use crate::text::{counted, exact, significant};
use crate::working::arithmetic::{Arithmetic, Cut, decimal_exponent, power_of_ten};
use crate::working::number::Number;

/// The powers of ten that are easier to read without an exponent.
const PLAIN_EXPONENTS: Range<i32> = -4..6;
/// A double with no more digits than this may have been typed, so it is shown in full.
const MOST_DIGITS_IN_FULL: usize = 14;
/// A longer one is rounded to this many. It keeps its trailing zeros, so that 1.000000 is not taken for 1.
const DIGITS_OF_LONG_DOUBLE: usize = 7;
const DIGITS_OF_FIGURE: usize = 4;

impl Number {
    /// Returns every digit, for a program to read.
    pub fn in_full(&self) -> String {
        match self {
            _ if self.is_zero() => "0".to_owned(),
            Self::Exact(value) => value.to_string(),
            Self::Digits(value, precision) => with_digits(value, precision.digits),
            Self::Double(value) => exact(*value),
        }
    }
}

impl fmt::Display for Number {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Double(value) if digits_of(*value) > MOST_DIGITS_IN_FULL => {
                let rounded = format!("{value:.*e}", DIGITS_OF_LONG_DOUBLE - 1);
                let (mantissa, exponent) = rounded.split_once('e').ok_or(fmt::Error)?;
                let exponent = exponent.parse().map_err(|_| fmt::Error)?;
                let digits = mantissa.replace(['-', '.'], "");
                out.write_str(&decimal(self.is_negative(), &digits, exponent))
            }
            _ => out.write_str(&self.in_full()),
        }
    }
}

impl fmt::Display for Arithmetic {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Exact => write!(out, "exact fractions"),
            Self::Digits(precision) => {
                let cut = match precision.cut {
                    Cut::Round => "rounded",
                    Cut::Chop => "chopped",
                };
                write!(out, "{}, {cut}", counted(precision.digits, "digit"))
            }
            Self::Double => write!(
                out,
                "double precision, long numbers shown to {DIGITS_OF_LONG_DOUBLE} digits"
            ),
        }
    }
}

/// Writes a figure such as a percentage.
pub fn figure(value: f64) -> String {
    if value.is_nan() {
        return "undefined".to_owned();
    }
    significant(value, DIGITS_OF_FIGURE).replace("inf", "∞")
}

/// Counts the significant digits of the shortest decimal that reads back as `value`.
fn digits_of(value: f64) -> usize {
    let shortest = format!("{value:e}");
    let mantissa = shortest.chars().take_while(|&c| c != 'e');
    mantissa.filter(char::is_ascii_digit).count()
}

/// Writes a nonzero value that has at most `count` digits with exactly that many.
fn with_digits(value: &BigRational, count: usize) -> String {
    let exponent = decimal_exponent(value);
    let digits = (value.abs() * power_of_ten(count as i32 - 1 - exponent)).to_integer();
    decimal(value.is_negative(), &digits.to_string(), exponent)
}

/// Writes the number whose first digit counts tens to the power `exponent`.
fn decimal(is_negative: bool, digits: &str, exponent: i32) -> String {
    let sign = if is_negative { "-" } else { "" };
    let with_point = |whole_places: usize| match digits.split_at_checked(whole_places) {
        Some((whole, fraction)) if !fraction.is_empty() => format!("{sign}{whole}.{fraction}"),
        _ => format!("{sign}{digits:0<whole_places$}"),
    };
    let reaches_units = (0..digits.len() as i32).contains(&exponent);
    if !PLAIN_EXPONENTS.contains(&exponent) && !reaches_units {
        format!("{}e{exponent}", with_point(1))
    } else if exponent < 0 {
        format!("{sign}0.{}{digits}", "0".repeat((-exponent - 1) as usize))
    } else {
        with_point(exponent as usize + 1)
    }
}
