//! One number, as people and programs write it.

use super::complex::parse_two_parts;
use crate::error::{Result, bail};
use crate::text::clip;

/// A word that a message quotes is clipped to this length.
pub const LONGEST_QUOTED_WORD: usize = 30;
/// The same for a whole line.
pub const LONGEST_QUOTED_LINE: usize = 40;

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
