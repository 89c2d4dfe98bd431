//! The Fortran formats that lay out the numbers of a Harwell-Boeing file.

use crate::error::Result;
use crate::formats::number::parse_number;

/// No real file has a wider field or more fields on a line, so a format that does is damaged.
const LARGEST_COUNT: usize = 999;
/// The largest power of ten that a scale factor or an implied decimal point may stand for.
const LARGEST_SHIFT: i32 = 99;

/// A format of one repeated field. `(1P3D24.15)` has scale 1, and 3 fields of width 24 with 15 decimals.
#[derive(Debug, Clone, Copy)]
pub struct Format {
    pub fields_per_line: usize,
    pub width: usize,
    /// How many of the last digits are decimals in a field that has no decimal point.
    decimals: i32,
    /// A field that has no exponent is divided by ten to this power.
    scale: i32,
}

/// The number in one field.
pub struct Field {
    pub value: f64,
    /// Whether the value depends on a decimal point that only the format gives.
    pub has_implied_point: bool,
}

impl Format {
    /// Returns the format, or `None` if it is not like `(16I5)` or `(1P3D24.15)`.
    pub fn parse(text: &str) -> Option<Self> {
        let text = text.to_ascii_uppercase().replace([' ', ',', '(', ')'], "");
        let (scale, descriptor) = text.split_once('P').unwrap_or(("0", &text));
        let (repeat, size) = descriptor.split_once(['I', 'E', 'D', 'F', 'G'])?;
        // `ES12.4`, `EN12.4` and `E12.4E3` differ from `E12.4` only in what they write.
        let size = size.trim_start_matches(['S', 'N']).split('E').next()?;
        let (width, decimals) = size.split_once('.').unwrap_or((size, "0"));
        let is_integer = descriptor.contains('I');
        let format = Self {
            fields_per_line: if repeat.is_empty() {
                1
            } else {
                repeat.parse().ok()?
            },
            width: width.parse().ok()?,
            decimals: if is_integer {
                0
            } else {
                decimals.parse().ok()?
            },
            scale: scale.parse().ok()?,
        };
        let is_plausible = (1..=LARGEST_COUNT).contains(&format.fields_per_line)
            && (1..=LARGEST_COUNT).contains(&format.width)
            && (-LARGEST_SHIFT..=LARGEST_SHIFT).contains(&format.scale);
        is_plausible.then_some(format)
    }

    /// Returns the `expected` fields of a line, or `None` if one of them is blank.
    pub fn split(self, line: &str, expected: usize) -> Option<Vec<&str>> {
        // Some writers ignore their own widths and leave gaps, so words are tried first.
        let words: Vec<&str> = line.split_whitespace().collect();
        if words.len() == expected && words.iter().all(|word| word.len() <= self.width + 1) {
            return Some(words);
        }
        // Otherwise fields may touch, and only their columns tell them apart.
        let mut fields = Vec::new();
        for index in 0..expected {
            let start = index * self.width;
            let field = line.get(start..line.len().min(start + self.width))?;
            if field.trim().is_empty() {
                return None;
            }
            fields.push(field);
        }
        Some(fields)
    }

    pub fn read(self, field: &str) -> Result<Field> {
        // Old compilers write a blank for an exponent's plus sign.
        let plain = field
            .trim()
            .to_ascii_uppercase()
            .replace("E ", "E+")
            .replace("D ", "D+");
        let written = parse_number(&plain)?;
        let has_inner_sign = plain.rfind(['+', '-']).is_some_and(|offset| offset > 0);
        let has_exponent = plain.contains(['E', 'D']) || has_inner_sign;
        let implied_decimals = if plain.contains('.') {
            0
        } else {
            self.decimals.clamp(0, LARGEST_SHIFT)
        };
        let scale = if has_exponent { 0 } else { self.scale };
        Ok(Field {
            value: written / 10f64.powi(implied_decimals + scale),
            has_implied_point: implied_decimals > 0 && written != 0.0,
        })
    }
}
