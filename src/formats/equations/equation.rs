//! One equation, with everything moved to its left side.

use super::expression;
use super::imaginary::Unit;
use super::linear::Linear;
use crate::error::{Result, bail};
use crate::formats::complex::refuse_polar_form;
use crate::formats::number::LONGEST_QUOTED_LINE;
use crate::text::clip;

pub struct Equation {
    pub left_minus_right: Linear,
    /// The unknown on the left side if there is only one, as in `x1 = 0.4 x2 + 0.2`.
    pub left_unknown: Option<String>,
}

impl Equation {
    pub fn parse(text: &str, unit: Option<Unit>) -> Result<Self> {
        refuse_polar_form(text)?;
        let text = &expression::with_plain_symbols(text);
        let equals_sign = if text.contains("==") { "==" } else { "=" };
        let sides: Vec<&str> = text.split(equals_sign).collect();
        let [left, right] = sides[..] else {
            bail!(
                "'{}' must have exactly one equals sign",
                clip(text, LONGEST_QUOTED_LINE)
            );
        };
        // An equation may end a sentence.
        let right = right.trim_end().strip_suffix('.').unwrap_or(right);
        let left = expression::parse(left, unit)?;
        let right = expression::parse(right, unit)?;
        let left_unknown = match &left.terms[..] {
            [only] => Some(only.unknown.clone()),
            _ => None,
        };
        let left_minus_right = left.plus(right.scaled(-1.0));
        if !left_minus_right.is_finite() {
            bail!("a coefficient is too large for a 64-bit number");
        }
        Ok(Self {
            left_minus_right,
            left_unknown,
        })
    }
}
