//! One equation, with everything moved to its left side.

use crate::error::{Result, bail};
use crate::formats::complex::refuse_polar_form;
use crate::formats::formula::{self, Constants, Dialect, Linear, Operand, Unit};
use crate::formats::number::LONGEST_QUOTED_LINE;
use crate::text::clip;

pub struct Equation {
    pub left_minus_right: Linear,
    /// The unknown on the left side if there is only one, as in `x1 = 0.4 x2 + 0.2`.
    pub left_unknown: Option<String>,
}

impl Equation {
    pub fn parse(text: &str, unit: Option<Unit>, constants: &Constants) -> Result<Self> {
        refuse_polar_form(text)?;
        let text = &formula::with_plain_symbols(text);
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
        let left = formula::parse::<Linear>(left, Dialect::Equation(unit), constants)?;
        let right = formula::parse::<Linear>(right, Dialect::Equation(unit), constants)?;
        let left_unknown = match &left.terms[..] {
            [only] => Some(only.unknown.clone()),
            _ => None,
        };
        let left_minus_right = left.plus(right.negated())?;
        Ok(Self {
            left_minus_right,
            left_unknown,
        })
    }
}
