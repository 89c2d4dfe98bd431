//! One number, as people and programs write it.

use crate::error::{Result, bail};
use crate::linalg::real_form::Complex;
use crate::text::clip;

/// A word that a message quotes is clipped to this length.
pub const LONGEST_QUOTED_WORD: usize = 30;
/// The same for a whole line.
pub const LONGEST_QUOTED_LINE: usize = 40;

/// The ways to write √−1. Julia's `im` comes first, because it is the longest.
const UNITS: [&str; 6] = ["im", "i", "j", "I", "J", "ⅈ"];
const SIGNS: [char; 4] = ['+', '-', '−', '–'];
/// Longer text is not searched for two parts, which takes time for each sign in it.
const LONGEST_COMPLEX_NUMBER: usize = 200;

/// Reads a finite number. Beyond the usual forms it takes `−1`, `2.5D+01`, `1.5-120` and `1/3`.
pub fn parse_number(word: &str) -> Result<f64> {
    let number = parse_fraction_or_decimal(word);
    let cause = match number {
        Some(value) if value.is_finite() => return Ok(value),
        Some(_) if word.contains('/') => "has no finite value",
        Some(_) if word.contains(|c: char| c.is_ascii_digit()) => {
            "is too large for a 64-bit number"
        }
        Some(_) => "is not a finite number",
        None if parse_two_parts(word).is_some() => "is complex, but a real number belongs here",
        None if parse_decimal(&word.replace(',', ".")).is_some() => {
            "has a comma: write a decimal point"
        }
        None => "is not a number",
    };
    let quoted = clip(word, LONGEST_QUOTED_WORD);
    match number {
        Some(_) => bail!(NotFinite, "'{quoted}' {cause}"),
        None => bail!("'{quoted}' {cause}"),
    }
}

/// Reads what [`parse_number`] does, without the cost of a message for what it does not.
pub(super) fn finite_number(word: &str) -> Option<f64> {
    parse_fraction_or_decimal(word).filter(|value| value.is_finite())
}

fn parse_fraction_or_decimal(word: &str) -> Option<f64> {
    match word.split_once(['/', '⁄']) {
        Some((numerator, denominator)) => {
            Some(parse_decimal(numerator)? / parse_decimal(denominator)?)
        }
        None => parse_decimal(word).or_else(|| parse_mixed_number(word)),
    }
}

/// Reads `½` or `-2¾`.
fn parse_mixed_number(word: &str) -> Option<f64> {
    let mut characters = word.chars();
    let (numerator, denominator) = vulgar_fraction(characters.next_back()?)?;
    let signed = characters.as_str();
    let digits = signed.strip_prefix(['+', '-', '−', '–']).unwrap_or(signed);
    let whole: u32 = if digits.is_empty() {
        0
    } else {
        digits.parse().ok()?
    };
    let sign = if signed.starts_with(['-', '−', '–']) {
        -1.0
    } else {
        1.0
    };
    let denominator = f64::from(denominator);
    Some(sign * (f64::from(whole) * denominator + f64::from(numerator)) / denominator)
}

/// Returns the numerator and the denominator of a character such as `½`.
pub fn vulgar_fraction(character: char) -> Option<(u8, u8)> {
    Some(match character {
        '½' => (1, 2),
        '⅓' => (1, 3),
        '⅔' => (2, 3),
        '¼' => (1, 4),
        '¾' => (3, 4),
        '⅕' => (1, 5),
        '⅖' => (2, 5),
        '⅗' => (3, 5),
        '⅘' => (4, 5),
        '⅙' => (1, 6),
        '⅚' => (5, 6),
        '⅐' => (1, 7),
        '⅛' => (1, 8),
        '⅜' => (3, 8),
        '⅝' => (5, 8),
        '⅞' => (7, 8),
        '⅑' => (1, 9),
        '⅒' => (1, 10),
        _ => return None,
    })
}

fn parse_decimal(word: &str) -> Option<f64> {
    if let Ok(value) = fast_float2::parse(word) {
        return Some(value);
    }
    let mut plain = word
        .trim()
        .replace(['−', '–'], "-")
        .replace(['d', 'D'], "e");
    if let Some(offset) = bare_exponent_offset(&plain) {
        plain.insert(offset, 'e');
    }
    fast_float2::parse(&plain).ok()
}

/// Returns where the `-120` of `1.5-120` starts, or `None` if the word does not end like that.
/// Fortran drops the E to make room for an exponent of three digits.
fn bare_exponent_offset(word: &str) -> Option<usize> {
    let (mantissa, [sign, digits @ ..]) = word.as_bytes().split_last_chunk::<4>()?;
    let is_mantissa = mantissa.contains(&b'.') && mantissa.last().is_some_and(u8::is_ascii_digit);
    let is_exponent = matches!(sign, b'+' | b'-') && digits.iter().all(u8::is_ascii_digit);
    (is_mantissa && is_exponent).then_some(mantissa.len())
}

/// Reads a number that is written with an imaginary part, or returns `None`.
pub(super) fn parse_two_parts(word: &str) -> Option<Complex> {
    let mut text = word.trim();
    if text.len() > LONGEST_COMPLEX_NUMBER {
        return None;
    }
    if let Some(inside) = text.strip_prefix('(').and_then(|t| t.strip_suffix(')')) {
        if let Some((re, im)) = inside.split_once(',') {
            return Some(Complex::new(real_term(re)?, real_term(im)?));
        }
        text = inside.trim();
    }
    // The sign of an exponent leaves no number to its left, so only the right split succeeds.
    let sum = text.match_indices(SIGNS).find_map(|(offset, _)| {
        let (first, second) = text.split_at(offset);
        match imaginary_term(second) {
            Some(im) => Some(Complex::new(real_term(first)?, im)),
            None => Some(Complex::new(real_term(second)?, imaginary_term(first)?)),
        }
    });
    sum.or_else(|| Some(Complex::new(0.0, imaginary_term(text)?)))
}

/// Splits `- 2` into −1 and `2`.
fn split_sign(term: &str) -> (f64, &str) {
    let term = term.trim();
    match term.strip_prefix(SIGNS) {
        Some(rest) if term.starts_with('+') => (1.0, rest.trim_start()),
        Some(rest) => (-1.0, rest.trim_start()),
        None => (1.0, term),
    }
}

fn real_term(term: &str) -> Option<f64> {
    let (sign, size) = split_sign(term);
    Some(sign * finite_number(size)?)
}

/// Reads `2i`, `-i`, `2*I`, or `j2` as engineers write it.
fn imaginary_term(term: &str) -> Option<f64> {
    let (sign, term) = split_sign(term);
    let size = UNITS.iter().find_map(|unit| {
        let before = term.strip_suffix(unit).map(str::trim_end);
        let after = term.strip_prefix(unit).map(str::trim_start);
        match (before, after) {
            (Some(""), _) => Some("1"),
            // `1/2i` is 1/(2i) in MATLAB and Python, and i/2 on paper.
            (Some(size), _) if size.contains('/') && !size.ends_with('*') => None,
            (Some(size), _) => Some(size.strip_suffix('*').unwrap_or(size).trim_end()),
            (None, Some(size)) if size.starts_with('*') => Some(size[1..].trim_start()),
            (None, Some(size)) if *unit == "j" && !size.starts_with(SIGNS) => Some(size),
            _ => None,
        }
    })?;
    Some(sign * finite_number(size)?)
}
