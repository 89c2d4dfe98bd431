//! Parsing one side of an equation, by recursive descent over this grammar:
//!
//! ```text
//! sum     = product { product }          each later product starts with its sign
//! product = factor { ["*" | "/"] factor }
//! factor  = { "+" | "-" } (number | name | "(" sum ")")
//! ```

use super::imaginary::Unit;
use super::linear::Linear;
use crate::error::{Error, Result, bail};
use crate::formats::complex::Complex;
use crate::formats::number::{parse_number, vulgar_fraction};
use crate::text::clip;

/// Brackets may be nested this deeply, which keeps the recursion from overflowing the stack.
const MOST_NESTING: usize = 20;
/// How much a message quotes of the text that cannot be read.
const LONGEST_QUOTED_REST: usize = 20;

/// Replaces the typographic and the full-width forms of signs, digits and letters.
pub fn with_plain_symbols(text: &str) -> String {
    let plain = |c: char| match c {
        '−' | '–' | '‐' | '‑' | '‒' => '-',
        '×' | '·' | '⋅' | '∙' | '∗' => '*',
        '÷' | '⁄' | '∕' => '/',
        '！'..='～' => char::from(b'!' + (c as u32 - '！' as u32) as u8),
        _ => c,
    };
    text.chars().map(plain).collect()
}

/// Without a `unit`, i and j are unknowns.
pub fn parse(text: &str, unit: Option<Unit>) -> Result<Linear> {
    let mut plain = with_plain_symbols(text);
    // LaTeX writes a subscript as x_{12}.
    if plain.contains("_{") {
        plain = plain.replace('{', "").replace('}', " ");
    }
    let mut parser = Parser {
        rest: plain.trim(),
        nesting: 0,
        unit,
    };
    let sum = parser.sum()?;
    if !parser.rest.is_empty() {
        return Err(parser.unexpected());
    }
    Ok(sum)
}

struct Parser<'a> {
    /// The text that is not yet read. It never starts with white space.
    rest: &'a str,
    nesting: usize,
    unit: Option<Unit>,
}

impl<'a> Parser<'a> {
    /// Takes the next `length` bytes, and skips the white space after them.
    fn take(&mut self, length: usize) -> &'a str {
        let (taken, rest) = self.rest.split_at(length);
        self.rest = rest.trim_start();
        taken
    }

    /// Takes `symbol` if it comes next, and returns whether it did.
    fn accept(&mut self, symbol: char) -> bool {
        let is_next = self.rest.starts_with(symbol);
        if is_next {
            self.take(symbol.len_utf8());
        }
        is_next
    }

    fn unexpected(&self) -> Error {
        match self.rest.chars().next() {
            None => Error::new("a number or an unknown is missing"),
            Some('^' | '²' | '³') => Error::new(
                "powers are not read: that of an unknown is not linear, and 10^3 is written 1e3",
            ),
            Some('%') => Error::new("a percentage is not read; write 0.2*y for 20 % of y"),
            Some(_) => Error::new(format!(
                "cannot read '{}'",
                clip(self.rest, LONGEST_QUOTED_REST)
            )),
        }
    }

    fn sum(&mut self) -> Result<Linear> {
        let mut sum = self.product()?;
        while self.rest.starts_with(['+', '-']) {
            sum = sum.plus(self.product()?);
        }
        Ok(sum)
    }

    fn product(&mut self) -> Result<Linear> {
        let mut product = self.factor()?;
        loop {
            if self.accept('*') {
                product = product.times(self.factor()?)?;
            } else if self.accept('/') {
                product = product.divided_by(self.factor()?)?;
            } else if self
                .rest
                .starts_with(|c: char| c.is_alphabetic() || c == '(')
            {
                product = product.times(self.implied_factor()?)?;
            } else {
                return Ok(product);
            }
        }
    }

    /// Reads a factor with no `*` before it. It must not be a real number, since `2 (3)` is more likely
    /// a value and an equation's number than a product.
    fn implied_factor(&mut self) -> Result<Linear> {
        let start = self.rest;
        let factor = self.factor()?;
        if factor.terms.is_empty()
            && factor.constant.im == 0.0
            && self.unit.is_none_or(|unit| !start.starts_with(unit.letter))
        {
            bail!(
                "cannot read '{}'; write * for a product of numbers",
                clip(start, LONGEST_QUOTED_REST)
            );
        }
        Ok(factor)
    }

    fn factor(&mut self) -> Result<Linear> {
        let mut sign = 1.0;
        while self.rest.starts_with(['+', '-']) {
            if self.take(1) == "-" {
                sign = -sign;
            }
        }
        let unsigned = match self.rest.chars().next() {
            Some('(') => self.bracketed_sum()?,
            Some(first)
                if first.is_ascii_digit() || first == '.' || vulgar_fraction(first).is_some() =>
            {
                Linear::constant(self.number()?.into())
            }
            Some(first) if first.is_alphabetic() => match self.imaginary_number()? {
                Some(value) => Linear::constant(value),
                None => Linear::unknown(self.name()?),
            },
            _ => return Err(self.unexpected()),
        };
        Ok(unsigned.scaled(sign))
    }

    fn bracketed_sum(&mut self) -> Result<Linear> {
        if self.nesting >= MOST_NESTING {
            bail!("the brackets are nested too deeply");
        }
        self.accept('(');
        self.nesting += 1;
        let sum = self.sum()?;
        self.nesting -= 1;
        if !self.accept(')') {
            bail!("a ( is never closed");
        }
        Ok(sum)
    }

    /// Reads a number, which may have a decimal comma.
    fn number(&mut self) -> Result<f64> {
        let digits = number_length(self.rest);
        let fraction = self.rest[digits..]
            .chars()
            .next()
            .filter(|&c| vulgar_fraction(c).is_some());
        let word = self.take(digits + fraction.map_or(0, char::len_utf8));
        if comma_could_group_thousands(word) {
            bail!(
                "'{word}' could have a decimal comma or a thousands separator; write it with a decimal point, or without the comma"
            );
        }
        parse_number(&word.replace(',', "."))
    }

    /// Reads `j` or `j4` if it comes next and is no unknown.
    fn imaginary_number(&mut self) -> Result<Option<Complex>> {
        let Some(unit) = self.unit else {
            return Ok(None);
        };
        let Some(after) = self.rest.strip_prefix(unit.letter) else {
            return Ok(None);
        };
        if unit.may_lead && after.starts_with(|c: char| c.is_ascii_digit()) {
            self.take(1);
            return Ok(Some(Complex::new(0.0, self.number()?)));
        }
        if after.starts_with(is_part_of_name) || (!unit.may_lead && index_at(after).is_some()) {
            return Ok(None);
        }
        self.take(1);
        Ok(Some(Complex::i()))
    }

    fn name(&mut self) -> Result<String> {
        let length = self
            .rest
            .find(|c| !is_part_of_name(c))
            .unwrap_or(self.rest.len());
        if let Some(index) = index_at(&self.rest[length..]) {
            let written = self.take(length + index.len() + "()".len());
            return Ok(format!(
                "{}{}",
                written[..length].trim_end_matches('_'),
                index.trim()
            ));
        }
        let word = self.take(length);
        if ["nan", "inf", "infinity"].contains(&word.to_lowercase().as_str()) {
            bail!(NotFinite, "'{word}' is not a finite number");
        }
        Ok(with_plain_subscript(word))
    }
}

fn is_part_of_name(c: char) -> bool {
    c.is_alphabetic() || matches!(c, '0'..='9' | '₀'..='₉' | '_')
}

/// Returns what is in the brackets if `text` starts with an index such as `(1)` or `[1]`.
fn index_at(text: &str) -> Option<&str> {
    let close = if text.starts_with('(') { ')' } else { ']' };
    let inside = text.strip_prefix(['(', '['])?;
    let after = inside
        .trim_start_matches(' ')
        .trim_start_matches(|c: char| c.is_ascii_digit())
        .trim_start_matches(' ');
    let index = &inside[..inside.len() - after.len()];
    (after.starts_with(close) && !index.trim().is_empty()).then_some(index)
}

/// Returns the length of the number that `text` starts with, including any exponent.
fn number_length(text: &str) -> usize {
    let digits_length = |text: &str| {
        text.bytes()
            .take_while(|byte| b"0123456789.,".contains(byte))
            .count()
    };
    let (mantissa, after) = text.split_at(digits_length(text));
    let exponent_mark_length = match after.as_bytes() {
        [b'e' | b'E', b'0'..=b'9', ..] => 1,
        [b'e' | b'E', b'+' | b'-', b'0'..=b'9', ..] => 2,
        // Fortran's D counts only in its full form, 2.0D+01, since 2d1 is as likely twice d1.
        [b'd' | b'D', b'+' | b'-', b'0'..=b'9', b'0'..=b'9', ..] if mantissa.contains('.') => 2,
        _ => return mantissa.len(),
    };
    mantissa.len() + exponent_mark_length + digits_length(&after[exponent_mark_length..])
}

/// Whether a number is like `1,234`.
fn comma_could_group_thousands(word: &str) -> bool {
    let Some((before, after)) = word.split_once(',') else {
        return false;
    };
    (1..=3).contains(&before.len())
        && before != "0"
        && after.len() == 3
        && !after.contains(['.', 'e', 'E'])
}

/// Returns `x1` for each of `x1`, `x_1` and `x₁`.
fn with_plain_subscript(word: &str) -> String {
    let to_plain_digit = |c: char| match c {
        '₀'..='₉' => char::from(b'0' + (c as u32 - '₀' as u32) as u8),
        _ => c,
    };
    let name: String = word.chars().map(to_plain_digit).collect();
    if let Some((letters, digits)) = name.rsplit_once('_')
        && letters.chars().all(char::is_alphabetic)
        && digits.parse::<u64>().is_ok()
    {
        return format!("{letters}{digits}");
    }
    name
}
