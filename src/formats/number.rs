//! One number, as people and programs write it.

use crate::error::{Result, bail};
use crate::text::clip;

/// Reads a finite number. Beyond the usual forms it takes `−1`, `2.5D+01`, `1.5-120` and `1/3`.
pub fn parse_number(word: &str) -> Result<f64> {
    let value = match word.split_once('/') {
        Some((top, bottom)) => decimal(top)
            .zip(decimal(bottom))
            .map(|(top, bottom)| top / bottom),
        None => decimal(word),
    };
    let shown = || clip(word, 30);
    match value {
        Some(value) if value.is_finite() => Ok(value),
        Some(_) if word.contains('/') => bail!("'{}' has no finite value", shown()),
        Some(_) if word.contains(|c: char| c.is_ascii_digit()) => {
            bail!("'{}' is too large for a 64-bit number", shown())
        }
        Some(_) => bail!("'{}' is not a finite number", shown()),
        None if is_complex(word) => bail!(
            "'{}' is complex, and residuum solves real systems only",
            shown()
        ),
        None if decimal(&word.replace(',', ".")).is_some() => {
            bail!("'{}' has a comma: write a decimal point", shown())
        }
        None => bail!("'{}' is not a number", shown()),
    }
}

fn decimal(word: &str) -> Option<f64> {
    if let Ok(value) = fast_float2::parse(word) {
        return Some(value);
    }
    let mut plain = word
        .trim()
        .replace(['−', '–'], "-")
        .replace(['d', 'D'], "e");
    // Fortran drops the E to make room for a three-digit exponent.
    if let [
        ..,
        b'0'..=b'9',
        b'+' | b'-',
        b'0'..=b'9',
        b'0'..=b'9',
        b'0'..=b'9',
    ] = plain.as_bytes()
        && plain.contains('.')
    {
        plain.insert(plain.len() - 4, 'e');
    }
    fast_float2::parse(&plain).ok()
}

fn is_complex(word: &str) -> bool {
    let parts = word.trim_matches(['(', ')']).strip_suffix(['i', 'j']);
    parts
        .and_then(|parts| parts.rsplit(['+', '-']).next())
        .and_then(decimal)
        .is_some()
}
