//! One side of an equation, reduced to a coefficient for each unknown and a constant.

use crate::error::{Result, bail};
use crate::formats::parse_number;
use crate::text::clip;

const MOST_BRACKETS: usize = 20;

#[derive(Debug, Clone, Default)]
pub struct Linear {
    /// An unknown may appear more than once.
    pub terms: Vec<(String, f64)>,
    pub constant: f64,
}

impl Linear {
    pub fn parse(text: &str) -> Result<Self> {
        let plain = text.replace(['−', '–'], "-").replace(['×', '·', '⋅'], "*");
        let plain = if plain.contains("_{") {
            plain.replace('{', "").replace('}', " ")
        } else {
            plain
        };
        let mut parser = Parser {
            rest: plain.trim(),
            depth: 0,
        };
        let sum = parser.sum()?;
        if parser.rest.is_empty() {
            Ok(sum)
        } else {
            parser.unexpected()
        }
    }

    fn map(mut self, change: impl Fn(f64) -> f64) -> Self {
        self.terms
            .iter_mut()
            .for_each(|term| term.1 = change(term.1));
        Self {
            constant: change(self.constant),
            ..self
        }
    }

    pub fn plus(mut self, sign: f64, other: Self) -> Self {
        let other = other.map(|value| sign * value);
        self.terms.extend(other.terms);
        Self {
            constant: self.constant + other.constant,
            ..self
        }
    }

    fn times(self, other: Self) -> Result<Self> {
        match (self.terms.first(), other.terms.first()) {
            (Some(first), Some(second)) => bail!("{} times {} is not linear", first.0, second.0),
            (None, _) => Ok(other.map(|value| self.constant * value)),
            (_, None) => Ok(self.map(|value| value * other.constant)),
        }
    }
}

struct Parser<'a> {
    rest: &'a str,
    depth: usize,
}

impl<'a> Parser<'a> {
    fn advance(&mut self, length: usize) -> &'a str {
        let (taken, rest) = self.rest.split_at(length);
        self.rest = rest.trim_start();
        taken
    }

    fn eat(&mut self, symbol: char) -> bool {
        self.rest.starts_with(symbol) && !self.advance(1).is_empty()
    }

    fn unexpected<T>(&self) -> Result<T> {
        match self.rest.chars().next() {
            None => bail!("a number or an unknown is missing"),
            Some('^' | '²' | '³') => {
                bail!(
                    "powers are not read: that of an unknown is not linear, and 10^3 is written 1e3"
                )
            }
            Some(_) => bail!("cannot read '{}'", clip(self.rest, 20)),
        }
    }

    fn sum(&mut self) -> Result<Linear> {
        let mut sum = self.product()?;
        while self.rest.starts_with(['+', '-']) {
            sum = sum.plus(1.0, self.product()?);
        }
        Ok(sum)
    }

    fn product(&mut self) -> Result<Linear> {
        let mut product = self.factor()?;
        loop {
            if self.eat('*') {
                product = product.times(self.factor()?)?;
            } else if self.eat('/') {
                product = match self.factor()? {
                    Linear { terms, .. } if !terms.is_empty() => {
                        bail!("dividing by {} is not linear", terms[0].0)
                    }
                    Linear { constant: 0.0, .. } => bail!("it divides by zero"),
                    Linear { constant, .. } => product.map(|value| value / constant),
                };
            } else if self
                .rest
                .starts_with(|c: char| c.is_alphabetic() || c == '(')
            {
                // `2 (3)` is more likely a value and an equation's number than a product.
                let (before, factor) = (self.rest, self.factor()?);
                if factor.terms.is_empty() {
                    bail!(
                        "cannot read '{}'; write * for a product of numbers",
                        clip(before, 20)
                    );
                }
                product = product.times(factor)?;
            } else {
                return Ok(product);
            }
        }
    }

    fn factor(&mut self) -> Result<Linear> {
        let mut sign = 1.0;
        while self.rest.starts_with(['+', '-']) {
            sign *= if self.advance(1) == "-" { -1.0 } else { 1.0 };
        }
        let factor = match self.rest.chars().next() {
            Some('(') if self.depth >= MOST_BRACKETS => bail!("the brackets are nested too deeply"),
            Some('(') => {
                self.advance(1);
                self.depth += 1;
                let inside = self.sum()?;
                self.depth -= 1;
                if self.eat(')') {
                    inside
                } else {
                    bail!("a ( is never closed")
                }
            }
            Some('0'..='9' | '.') => Linear {
                terms: Vec::new(),
                constant: self.number()?,
            },
            Some(first) if first.is_alphabetic() => Linear {
                terms: vec![(self.name()?, 1.0)],
                constant: 0.0,
            },
            _ => return self.unexpected(),
        };
        Ok(factor.map(|value| sign * value))
    }

    fn number(&mut self) -> Result<f64> {
        let digits_end = |from: usize| {
            self.rest[from..]
                .find(|c: char| !c.is_ascii_digit() && c != '.' && c != ',')
                .map_or(self.rest.len(), |at| from + at)
        };
        let mantissa = digits_end(0);
        let end = match self.rest.as_bytes()[mantissa..] {
            // Fortran's D needs its sign and a decimal point, since 2d1 is as likely twice d1.
            [b'd' | b'D', b'+' | b'-', b'0'..=b'9', b'0'..=b'9', ..]
                if self.rest[..mantissa].contains('.') =>
            {
                digits_end(mantissa + 2)
            }
            [b'e' | b'E', b'+' | b'-', b'0'..=b'9', ..] => digits_end(mantissa + 2),
            [b'e' | b'E', b'0'..=b'9', ..] => digits_end(mantissa + 1),
            _ => mantissa,
        };
        let word = self.advance(end);
        match word.split_once(',') {
            Some((whole, part))
                if part.len() == 3
                    && !part.contains(['.', 'e', 'E'])
                    && (1..=3).contains(&whole.len())
                    && whole != "0" =>
            {
                bail!(
                    "'{word}' could have a decimal comma or a thousands separator; write it with a decimal point, or without the comma"
                )
            }
            _ => parse_number(&word.replace(',', ".")),
        }
    }

    /// x1, x_1 and x₁ are the same unknown.
    fn name(&mut self) -> Result<String> {
        let is_part = |c: char| c.is_alphanumeric() && !"²³".contains(c) || c == '_';
        let word = self.advance(
            self.rest
                .find(|c: char| !is_part(c))
                .unwrap_or(self.rest.len()),
        );
        if ["nan", "inf", "infinity"].contains(&word.to_lowercase().as_str()) {
            bail!("'{word}' is not a finite number");
        }
        let lowered = |c: char| {
            if ('₀'..='₉').contains(&c) {
                char::from(b'0' + (c as u32 - '₀' as u32) as u8)
            } else {
                c
            }
        };
        let name: String = word.chars().map(lowered).collect();
        Ok(match name.rsplit_once('_') {
            Some((letters, digits))
                if digits.parse::<u64>().is_ok() && letters.chars().all(char::is_alphabetic) =>
            {
                format!("{letters}{digits}")
            }
            _ => name,
        })
    }
}
