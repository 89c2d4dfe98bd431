//! The entries of one row.

use crate::error::{Result, bail};
use crate::formats::complex::{Complex, parse_complex, parse_two_parts};
use crate::formats::number::finite_number;

/// In MATLAB, a row goes on after a line that ends in this. In NumPy it marks omitted values.
pub const CONTINUATION: &str = "...";
const SIGNS: [char; 3] = ['+', '-', '−'];

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Notation {
    /// `[1 2; 3 4]`
    Flat,
    /// `[[1, 2], [3, 4]]`
    Nested,
}

#[derive(Default)]
pub struct Row {
    pub values: Vec<Complex>,
    /// How many values stand before the last bar that has values on both sides.
    pub bar: Option<usize>,
    /// Whether it has a pair like `1 +2i`, which is two entries in MATLAB and one on paper.
    pub has_loose_imaginary: bool,
}

impl Row {
    pub fn parse(text: &str, notation: Notation) -> Result<Self> {
        let cells = text.trim().trim_end_matches(',').split(',');
        let has_commas = text.contains(',');
        if has_commas && cells.clone().any(|cell| cell.trim().is_empty()) {
            bail!("an entry is missing between two commas");
        }
        let mut row = Self::default();
        for part in text.split(['|', '│']) {
            let before = row.values.len();
            for cell in part.split(',') {
                match parse_two_parts(cell) {
                    Some(value) if has_commas => row.values.push(value),
                    _ => row.push_words(cell, notation)?,
                }
            }
            if before > 0 && row.values.len() > before {
                row.bar = Some(before);
            }
        }
        Ok(row)
    }

    fn push_words(&mut self, cell: &str, notation: Notation) -> Result<()> {
        let is_continuation = |word: &str| word == CONTINUATION && notation == Notation::Flat;
        let words: Vec<&str> = cell
            .split_whitespace()
            .filter(|word| !is_continuation(word))
            .collect();
        let mut rest = &words[..];
        while let Some(first) = rest.first() {
            let length = match rest {
                [_, sign, _, ..] if sign.trim_matches(SIGNS).is_empty() => 3,
                [real, _, ..] if real.ends_with(SIGNS) => 2,
                // NumPy pads the real part to line up its columns: `3. -1.j`.
                [real, next, ..]
                    if notation == Notation::Nested
                        && real.contains('.')
                        && next.starts_with(SIGNS) =>
                {
                    2
                }
                _ => 1,
            };
            if length > 1
                && let Some(value) = parse_two_parts(&rest[..length].concat())
            {
                self.values.push(value);
                rest = &rest[length..];
                continue;
            }
            self.values.push(parse_complex(first)?);
            rest = &rest[1..];
            self.has_loose_imaginary |= rest.first().is_some_and(|next| {
                next.starts_with('+')
                    && finite_number(first).is_some()
                    && parse_two_parts(next).is_some_and(|value| value.re == 0.0)
            });
        }
        Ok(())
    }
}
