//! Parsing a formula, by recursive descent over this grammar:
//!
//! ```text
//! formula = sum { ("<" | "<=" | ">" | ">=") sum }   only a field may compare
//! sum     = product { product }          each later product starts with its sign
//! product = factor { ["*" | "/"] factor }
//! factor  = signed [ ("^" | "**") signed ]
//! signed  = { "+" | "-" } (number | name [arguments] | "√" signed | "(" formula ")")
//! ```

use std::cmp::Ordering;
use std::marker::PhantomData;

use super::operand::Operand;
use super::{Exact, Names, functions};
use crate::advice::Advice;
use crate::error::{Error, Result, bail};
use crate::formats::number::{LONGEST_QUOTED_WORD, parse_number, vulgar_fraction};
use crate::text::clip;

/// Brackets may be nested this deeply, which keeps the recursion from overflowing the stack.
pub const MOST_NESTING: usize = 20;
/// How much a message quotes of the text that cannot be read.
const LONGEST_QUOTED_REST: usize = 20;

pub const COORDINATES: [&str; 3] = ["x", "y", "z"];

#[derive(Clone, Copy)]
pub enum Dialect {
    /// One side of an equation, in which a name without a value is an unknown. Without a unit, so are i and j.
    Equation(Option<Unit>),
    /// An entry of a matrix, in which every name must have a value.
    Entry,
    /// A quantity that varies in space. Its unknowns are the coordinates, and a comparison is 1 or 0.
    Field,
}

/// A way to write imaginary numbers in an equation.
#[derive(Clone, Copy)]
pub struct Unit {
    pub letter: char,
    /// Whether the unit may stand before its number, as in `3 + j4`. If not, j4 is an unknown.
    pub may_lead: bool,
}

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

pub fn parse<V: Operand>(text: &str, dialect: Dialect, names: &dyn Names) -> Result<V> {
    let mut plain = with_plain_symbols(text);
    // LaTeX writes a subscript as x_{12}.
    if plain.contains("_{") {
        plain = plain.replace('{', "").replace('}', " ");
    }
    let mut parser = Parser {
        whole: plain.trim(),
        rest: plain.trim(),
        nesting: 0,
        dialect,
        names,
        operand: PhantomData,
    };
    let sum = parser.formula()?;
    if !parser.rest.is_empty() {
        return Err(parser.unexpected());
    }
    Ok(sum)
}

struct Parser<'a, V> {
    whole: &'a str,
    /// The text that is not yet read. It never starts with white space.
    rest: &'a str,
    nesting: usize,
    dialect: Dialect,
    names: &'a dyn Names,
    operand: PhantomData<V>,
}

impl<'a, V: Operand> Parser<'a, V> {
    /// Takes the next `length` bytes, and skips the white space after them.
    fn take(&mut self, length: usize) -> &'a str {
        let (taken, rest) = self.rest.split_at(length);
        self.rest = rest.trim_start();
        taken
    }

    /// Takes `symbol` if it comes next, and returns whether it did.
    fn accept(&mut self, symbol: &str) -> bool {
        let is_next = self.rest.starts_with(symbol);
        if is_next {
            self.take(symbol.len());
        }
        is_next
    }

    fn unexpected(&self) -> Error {
        Error::new(match (self.dialect, self.rest.chars().next()) {
            (Dialect::Entry, _) => format!(
                "'{}' is not a number",
                clip(self.whole, LONGEST_QUOTED_WORD)
            ),
            (Dialect::Field, None) => "the formula ends too soon".to_owned(),
            (Dialect::Field, _) => {
                format!("cannot read '{}'", clip(self.rest, LONGEST_QUOTED_REST))
            }
            (_, None) => "a number or an unknown is missing".to_owned(),
            (_, Some('²' | '³')) => {
                "a power of an unknown is not linear, and that of a number is written 10^3"
                    .to_owned()
            }
            (_, Some('%')) => "a percentage is not read; write 0.2*y for 20 % of y".to_owned(),
            _ => format!("cannot read '{}'", clip(self.rest, LONGEST_QUOTED_REST)),
        })
    }

    /// A chain such as 1 < x < 2 holds where each of its links does.
    fn formula(&mut self) -> Result<V> {
        let mut left = self.sum()?;
        let mut chain: Option<V> = None;
        while let Some(accepts) = self.comparison() {
            let right = self.sum()?;
            let link = std::mem::replace(&mut left, right.clone()).compared(right, accepts)?;
            chain = Some(match chain {
                Some(earlier) => earlier.times(link)?,
                None => link,
            });
        }
        Ok(chain.unwrap_or(left))
    }

    /// Takes the sign of a comparison if one comes next, and returns the test that it stands for.
    fn comparison(&mut self) -> Option<fn(Ordering) -> bool> {
        if !matches!(self.dialect, Dialect::Field) {
            None
        } else if self.accept("<=") || self.accept("≤") {
            Some(Ordering::is_le)
        } else if self.accept(">=") || self.accept("≥") {
            Some(Ordering::is_ge)
        } else if self.accept("<") {
            Some(Ordering::is_lt)
        } else {
            self.accept(">").then_some(Ordering::is_gt)
        }
    }

    fn sum(&mut self) -> Result<V> {
        let mut sum = self.product()?;
        while self.rest.starts_with(['+', '-']) {
            sum = sum.plus(self.product()?)?;
        }
        Ok(sum)
    }

    fn product(&mut self) -> Result<V> {
        let mut product = self.factor()?;
        let mut has_divided = false;
        loop {
            if self.accept("*") {
                product = product.times(self.factor()?)?;
                has_divided = false;
            } else if self.accept("/") {
                product = product.divided_by(self.factor()?)?;
                has_divided = true;
            } else if self
                .rest
                .starts_with(|c: char| c.is_alphabetic() || "(√".contains(c))
            {
                product = product.times(self.implied_factor(has_divided)?)?;
            } else {
                return Ok(product);
            }
        }
    }

    /// Reads a factor with no `*` before it.
    fn implied_factor(&mut self, follows_divisor: bool) -> Result<V> {
        let start = self.rest;
        let factor = self.factor()?;
        let written = start[..start.len() - self.rest.len()].trim_end();
        let quoted = clip(written, LONGEST_QUOTED_REST);
        // `2 (3)` is more likely a value and an equation's number than a product.
        if !written.contains(|c: char| c.is_alphabetic() || c == '√') {
            bail!("cannot read '{quoted}'; write * for a product of numbers");
        }
        // On paper 1/2x is half of x, and so is 1/2i of i. But 1/2k and 1/2π are read either way.
        let is_on_paper = matches!(self.dialect, Dialect::Equation(_));
        let is_real_number = factor.value_for("").is_ok_and(|value| value.is_real());
        if follows_divisor && (is_real_number || !is_on_paper) {
            bail!("'{quoted}' may stand above or below the fraction bar; write brackets");
        }
        Ok(factor)
    }

    /// Takes the signs that come next, and returns whether they make a minus.
    fn is_negated(&mut self) -> bool {
        let mut is_negated = false;
        while self.rest.starts_with(['+', '-']) {
            is_negated ^= self.take(1) == "-";
        }
        is_negated
    }

    /// A second power is left unread, since languages differ on which comes first.
    fn factor(&mut self) -> Result<V> {
        let is_negated = self.is_negated();
        let mut value = self.atom()?;
        if self.accept("^") || self.accept("**") {
            let is_reciprocal = self.is_negated();
            let exponent = self.atom()?;
            value = value.power(if is_reciprocal {
                exponent.negated()
            } else {
                exponent
            })?;
        }
        Ok(if is_negated { value.negated() } else { value })
    }

    fn atom(&mut self) -> Result<V> {
        if self.nesting >= MOST_NESTING {
            bail!("the brackets are nested too deeply");
        }
        self.nesting += 1;
        let atom = match (self.rest.chars().next(), self.dialect) {
            (Some('('), _) => self.bracketed_sum()?,
            (Some('√'), _) => {
                self.accept("√");
                let radicand = self.atom()?;
                V::call("sqrt", vec![radicand])?
            }
            (Some(first), _)
                if first.is_ascii_digit() || first == '.' || vulgar_fraction(first).is_some() =>
            {
                V::constant(self.number()?)
            }
            (Some(first), Dialect::Entry | Dialect::Field) if first.is_alphabetic() => {
                self.named_value()?
            }
            (Some(first), Dialect::Equation(unit)) if first.is_alphabetic() => {
                match self.imaginary_number(unit)? {
                    Some(value) => V::constant(value),
                    None => self.constant_or_unknown()?,
                }
            }
            _ => return Err(self.unexpected()),
        };
        self.nesting -= 1;
        Ok(atom)
    }

    fn bracketed_sum(&mut self) -> Result<V> {
        self.accept("(");
        let sum = self.formula()?;
        if self.rest.is_empty() {
            bail!("a ( is never closed");
        }
        if !self.accept(")") {
            return Err(self.unexpected());
        }
        Ok(sum)
    }

    /// Reads a number. In an equation it may have a decimal comma.
    fn number(&mut self) -> Result<Exact> {
        let marks: &[u8] = match self.dialect {
            Dialect::Equation(_) => b".,",
            Dialect::Entry | Dialect::Field => b".",
        };
        let digits = number_length(self.rest, marks);
        if let Some(mark) = self.rest[digits..].chars().next()
            && let Some((numerator, denominator)) = vulgar_fraction(mark)
        {
            let whole = &self.take(digits + mark.len_utf8())[..digits];
            let whole = if whole.is_empty() {
                0.0
            } else {
                parse_number(whole)?
            };
            let fraction =
                &Exact::whole(numerator.into()) * &Exact::whole(denominator.into()).reciprocal()?;
            return Ok(&Exact::as_typed(whole)? + &fraction);
        }
        let word = self.take(digits);
        if comma_could_group_thousands(word) {
            bail!(
                "'{word}' could have a decimal comma or a thousands separator; write it with a decimal point, or without the comma"
            );
        }
        Exact::as_typed(parse_number(&word.replace(',', "."))?)
    }

    /// Reads `j` or `j4` if it comes next and is no unknown.
    fn imaginary_number(&mut self, unit: Option<Unit>) -> Result<Option<Exact>> {
        let Some(unit) = unit else {
            return Ok(None);
        };
        let Some(after) = self.rest.strip_prefix(unit.letter) else {
            return Ok(None);
        };
        if unit.may_lead && after.starts_with(|c: char| c.is_ascii_digit()) {
            self.take(1);
            return Ok(Some(&self.number()? * &Exact::i()));
        }
        if after.starts_with(is_part_of_name) || (!unit.may_lead && index_at(after).is_some()) {
            return Ok(None);
        }
        self.take(1);
        Ok(Some(Exact::i()))
    }

    /// Reads what stands in the brackets after a name: `(1, 2)`, `[1, 2]` or `[1][2]`.
    fn arguments(&mut self) -> Result<Vec<V>> {
        let mut arguments = Vec::new();
        loop {
            let close = match self.rest.chars().next() {
                Some('(') if arguments.is_empty() => ")",
                Some('[') => "]",
                _ => return Ok(arguments),
            };
            self.take(1);
            arguments.push(self.sum()?);
            while self.accept(",") {
                arguments.push(self.sum()?);
            }
            if !self.accept(close) {
                return Err(self.unexpected());
            }
        }
    }

    fn take_word(&mut self, is_part: impl Fn(char) -> bool) -> Result<&'a str> {
        let word = self.take(self.rest.find(|c| !is_part(c)).unwrap_or(self.rest.len()));
        if ["nan", "inf", "infinity"]
            .iter()
            .any(|known| functions::without_module(word).eq_ignore_ascii_case(known))
        {
            bail!(NotFinite, "'{word}' is not a finite number");
        }
        Ok(word)
    }

    /// Reads a name in an entry: a variable, an entry of an array, a function or a constant such as π.
    fn named_value(&mut self) -> Result<V> {
        let name = self.take_word(|c| is_part_of_name(c) || c == '.')?;
        let is_field = matches!(self.dialect, Dialect::Field);
        if is_field && COORDINATES.contains(&name) {
            return Ok(V::unknown(name.to_owned()));
        }
        let arguments = self.arguments()?;
        let indices: Result<Vec<Exact>> = arguments.iter().map(|one| one.value_for(name)).collect();
        if let Ok(indices) = indices
            && let Some(value) = self.names.value(name, &indices)?
        {
            return Ok(V::constant(value));
        }
        if functions::is_function(name) {
            return V::call(name, arguments);
        }
        match functions::constant(name) {
            Some(value) if arguments.is_empty() => Ok(V::constant(value)),
            _ if is_field => bail!(
                "'{}' is not known; a formula may use x, y, z, pi, sqrt, exp, ln, abs, sin, cos and tan",
                clip(name, LONGEST_QUOTED_WORD)
            ),
            _ if !arguments.is_empty() => Err(self.unexpected()),
            _ => {
                let name = clip(name, LONGEST_QUOTED_WORD);
                Err(Error::new(format!("'{name}' is not a number;"))
                    .with_advice(Advice::GiveValue(name)))
            }
        }
    }

    /// Reads a name in an equation.
    fn constant_or_unknown(&mut self) -> Result<V> {
        let start = self.rest;
        let word = self.take_word(is_part_of_name)?;
        if functions::is_function(word) && self.rest.starts_with('(') {
            if !functions::is_beyond_doubt(word) {
                bail!("{word} is not worked out in an equation; write its value");
            }
            return V::call(word, vec![self.bracketed_sum()?]);
        }
        if let Some(value) = self.names.value(word, &[])? {
            return Ok(V::constant(value));
        }
        let name = match index_at(&start[word.len()..]) {
            Some(index) => {
                self.take(index.len() + "()".len());
                format!("{}{}", word.trim_end_matches('_'), index.trim())
            }
            None => with_plain_subscript(word),
        };
        self.with_constants_parted(name)
    }

    /// Reads `kx` as k times x if k has a value, and any other name as an unknown.
    fn with_constants_parted(&self, name: String) -> Result<V> {
        let letters = name.trim_end_matches(|c: char| c.is_ascii_digit());
        let last_letter = letters
            .char_indices()
            .next_back()
            .map_or(0, |(offset, _)| offset);
        let (prefix, last) = name.split_at(last_letter);
        let Some(factor) = self.names.value(prefix, &[])? else {
            return Ok(V::unknown(name));
        };
        let last = match self.names.value(last, &[])? {
            Some(value) => V::constant(value),
            None => V::unknown(last.to_owned()),
        };
        V::constant(factor).times(last)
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
fn number_length(text: &str, decimal_marks: &[u8]) -> usize {
    let digits_length = |text: &str| {
        text.bytes()
            .take_while(|byte| byte.is_ascii_digit() || decimal_marks.contains(byte))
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
pub fn with_plain_subscript(word: &str) -> String {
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
