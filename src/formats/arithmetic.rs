//! The value of an entry that is written as a formula, such as `(1)/(3)` or `2*1e3 - 4i`.
//!
//! ```text
//! sum     = product { product }          each later product starts with its sign
//! product = factor { ("*" | "/") factor | "i" }
//! factor  = { "+" | "-" } atom [ "^" factor ]
//! atom    = number | "i" | "(" sum ")"
//! ```

use super::complex::Complex;
use super::number::{LONGEST_QUOTED_WORD, parse_number};
use crate::error::{Error, ErrorKind, Result, bail};
use crate::text::clip;

/// Brackets may be nested this deeply, which keeps recursion from overflowing the stack.
pub const MOST_NESTING: usize = 20;
const IMAGINARY_UNITS: [char; 2] = ['i', 'j'];

pub fn evaluate(formula: &str) -> Result<Complex> {
    let formula = formula.replace(['−', '–'], "-");
    let mut parser = Parser {
        formula: formula.trim(),
        rest: formula.trim(),
    };
    if parser.rest.is_empty() {
        bail!("the entry is empty; write 0 for a zero");
    }
    let value = parser.sum(0)?;
    if !parser.rest.is_empty() {
        return Err(parser.refusal("is not a number"));
    }
    if !value.is_finite() {
        return Err(parser
            .refusal("has no finite value")
            .of_kind(ErrorKind::NotFinite));
    }
    Ok(value)
}

/// Returns the square root of a formula whose value is real and not negative.
pub fn square_root(formula: &str) -> Result<f64> {
    let value = evaluate(formula)?;
    if value.im != 0.0 || value.re < 0.0 {
        bail!("a square root is taken only of a real number that is not negative");
    }
    Ok(value.re.sqrt())
}

/// Appends a constant such as π to a formula, with the `*` that a typesetter leaves out.
pub fn append_constant(formula: &mut String, value: f64) {
    formula.truncate(formula.trim_end().len());
    if formula.ends_with(|c: char| c.is_alphanumeric() || c == ')' || c == '.') {
        formula.push('*');
    }
    formula.push_str(&format!("{value:?} "));
}

/// Divides, with a single rounding if the divisor is real.
pub fn quotient(dividend: Complex, divisor: Complex) -> Complex {
    if divisor.im == 0.0 {
        return Complex::new(dividend.re / divisor.re, dividend.im / divisor.re);
    }
    dividend / divisor
}

struct Parser<'a> {
    formula: &'a str,
    /// What is not yet read. It never starts with white space.
    rest: &'a str,
}

impl Parser<'_> {
    fn refusal(&self, cause: &str) -> Error {
        let quoted = clip(self.formula, LONGEST_QUOTED_WORD);
        Error::new(format!("'{quoted}' {cause}"))
    }

    /// Takes one of the `symbols` if it comes next, and returns whether it did.
    fn accept(&mut self, symbols: &[char]) -> bool {
        let Some(rest) = self.rest.strip_prefix(symbols) else {
            return false;
        };
        self.rest = rest.trim_start();
        true
    }

    fn sum(&mut self, depth: usize) -> Result<Complex> {
        let mut sum = self.product(depth)?;
        while self.rest.starts_with(['+', '-']) {
            sum += self.product(depth)?;
        }
        Ok(sum)
    }

    fn product(&mut self, depth: usize) -> Result<Complex> {
        let mut product = self.factor(depth)?;
        loop {
            if self.accept(&['*']) || self.rest.starts_with(IMAGINARY_UNITS) {
                product *= self.factor(depth)?;
            } else if self.accept(&['/']) {
                product = quotient(product, self.factor(depth)?);
            } else {
                return Ok(product);
            }
        }
    }

    fn factor(&mut self, depth: usize) -> Result<Complex> {
        if depth > MOST_NESTING {
            bail!("the brackets are nested too deeply");
        }
        let mut is_negative = false;
        while self.rest.starts_with(['+', '-']) {
            is_negative ^= self.rest.starts_with('-');
            self.accept(&['+', '-']);
        }
        let mut value = self.atom(depth)?;
        if self.accept(&['^']) {
            let exponent = self.factor(depth + 1)?;
            if value.im != 0.0 || exponent.im != 0.0 {
                return Err(self.refusal("has a complex power, which is not worked out"));
            }
            value.re = value.re.powf(exponent.re);
        }
        // Subtracting from zero, unlike negating, never gives −0.
        let zero = Complex::new(0.0, 0.0);
        Ok(if is_negative { zero - value } else { value })
    }

    fn atom(&mut self, depth: usize) -> Result<Complex> {
        if self.accept(&IMAGINARY_UNITS) {
            return Ok(Complex::new(0.0, 1.0));
        }
        if self.accept(&['(']) {
            let value = self.sum(depth + 1)?;
            if !self.accept(&[')']) {
                return Err(self.refusal("is not a number"));
            }
            return Ok(value);
        }
        let (number, rest) = self.rest.split_at(number_length(self.rest));
        if number.is_empty() {
            return Err(self.refusal("is not a number"));
        }
        self.rest = rest.trim_start();
        Ok(Complex::new(parse_number(number)?, 0.0))
    }
}

/// Returns the length of the number that `text` starts with, including any exponent.
fn number_length(text: &str) -> usize {
    let is_part = |byte: &u8| byte.is_ascii_digit() || b".,".contains(byte);
    let digits = |from: usize| from + text[from..].bytes().take_while(is_part).count();
    let mantissa = digits(0);
    match text.as_bytes()[mantissa..] {
        [b'e' | b'E', b'0'..=b'9', ..] => digits(mantissa + 1),
        [b'e' | b'E', b'+' | b'-', b'0'..=b'9', ..] => digits(mantissa + 2),
        _ => mantissa,
    }
}
