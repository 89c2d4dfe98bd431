//! Cutting a line into the fields of a Fortran format, and reading the number in each.

use super::fortran::Field;
use crate::error::Result;
use crate::formats::number::parse_number;

/// From this column on, a punched card may carry its sequence number.
const SEQUENCE_COLUMN: usize = 72;

/// The texts of a line's fields, which are trimmed and may be empty.
pub struct Cut<'a> {
    pub texts: Vec<&'a str>,
    /// Whether something stands in columns that no field covers.
    pub skips_text: bool,
}

/// Returns `None` if a field starts or ends in the middle of a character.
pub fn cut<'a>(line: &'a str, fields: &[Field]) -> Option<Cut<'a>> {
    let in_columns = |field: &Field| {
        let end = line.len().min(field.start + field.width);
        line.get(field.start.min(end)..end).map(str::trim)
    };
    // Some writers ignore their own widths and leave gaps, so words are tried first.
    let words: Vec<&str> = line.split_whitespace().collect();
    let fits = |(word, field): (&&str, &Field)| {
        word.len() <= field.width + 1 && word.ends_with(|c: char| c.is_ascii_digit() || c == '.')
    };
    if words.len() == fields.len()
        && words.iter().zip(fields).all(fits)
        && !is_aligned_with_blanks(line, fields)
    {
        return Some(Cut {
            texts: words,
            skips_text: false,
        });
    }
    // Otherwise fields may touch or be blank, and only their columns tell them apart.
    let texts = fields.iter().map(in_columns).collect::<Option<_>>()?;
    let is_covered = |column: usize| {
        let covers = |field: &Field| (field.start..field.start + field.width).contains(&column);
        fields.iter().any(covers)
    };
    let mut columns = line.bytes().take(SEQUENCE_COLUMN).enumerate();
    let skips_text =
        columns.any(|(column, byte)| !byte.is_ascii_whitespace() && !is_covered(column));
    Some(Cut { texts, skips_text })
}

/// Whether some fields are blank, and each of the others holds one word that ends at its right edge.
fn is_aligned_with_blanks(line: &str, fields: &[Field]) -> bool {
    let mut has_blank = false;
    for field in fields {
        match line
            .get(field.start..field.start + field.width)
            .map(str::trim_start)
        {
            Some("") => has_blank = true,
            Some(word) if !word.contains(char::is_whitespace) => {}
            _ => return false,
        }
    }
    has_blank
}

pub struct Number {
    pub value: f64,
    /// Whether the value depends on a decimal point that only the format gives.
    pub has_implied_point: bool,
}

/// Reads the text of a field that is not blank.
pub fn read(text: &str, field: Field) -> Result<Number> {
    let Some((mantissa, exponent)) = split_exponent(text) else {
        return Ok(Number {
            value: parse_number(text)?,
            has_implied_point: false,
        });
    };
    let implied_decimals = if mantissa.contains('.') {
        0
    } else {
        field.decimals
    };
    let power = i64::from(exponent.unwrap_or(-field.scale)) - implied_decimals as i64;
    // The power goes into the text, since dividing afterwards would round a second time.
    let value = match power {
        0 => parse_number(mantissa)?,
        _ => parse_number(&format!("{mantissa}e{power}"))?,
    };
    Ok(Number {
        value,
        has_implied_point: implied_decimals > 0 && value != 0.0,
    })
}

/// Splits `1.5D+03`, `1.5E 03` or `1.5+3` into the mantissa and any exponent. Returns `None` if the
/// text has no such form.
fn split_exponent(text: &str) -> Option<(&str, Option<i32>)> {
    let unsigned = text.strip_prefix(['+', '-']).unwrap_or(text);
    let rest = unsigned.trim_start_matches(|c: char| c.is_ascii_digit() || c == '.');
    let mantissa = &text[..text.len() - rest.len()];
    if !mantissa.contains(|c: char| c.is_ascii_digit()) {
        return None;
    }
    if rest.is_empty() {
        return Some((mantissa, None));
    }
    let exponent = match rest.strip_prefix(['E', 'e', 'D', 'd', 'Q', 'q']) {
        Some(exponent) => exponent.trim_start(),
        None => rest,
    };
    Some((mantissa, Some(exponent.parse().ok()?)))
}
