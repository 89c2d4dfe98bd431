//! The entries of one row.

use super::array::Entry;
use crate::error::{Result, bail};
use crate::formats::complex::{Complex, parse_complex, refuse_polar_form};
use crate::formats::formula::{Names, evaluate};
use crate::formats::lines::split_outside_brackets;
use crate::formats::number::{LONGEST_QUOTED_WORD, finite_number, parse_two_parts};
use crate::text::clip;

const SIGNS: [char; 3] = ['+', '-', '−'];
const OPERATORS: [char; 3] = ['*', '/', '^'];

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Notation {
    /// `[1 2; 3 4]`
    Flat,
    /// `[[1, 2], [3, 4]]`
    Nested,
}

#[derive(Default)]
pub struct Row {
    pub entries: Vec<Entry>,
    /// How many entries stand before the last bar that has some on both sides.
    pub bar: Option<usize>,
    pub has_loose_imaginary: bool,
}

impl Row {
    /// In Python only commas part entries. Elsewhere spaces do too.
    pub fn parse(
        text: &str,
        notation: Notation,
        is_python: bool,
        names: &dyn Names,
    ) -> Result<Self> {
        let text = text.trim();
        let cells = split_outside_brackets(text.trim_end_matches(','), |c| c == ',');
        let has_commas = cells.len() > 1;
        if has_commas && cells.contains(&"") {
            bail!("an entry is missing between two commas");
        }
        let mut row = Self::default();
        for part in text.split(['|', '│']) {
            let before = row.entries.len();
            for cell in split_outside_brackets(part, |c| c == ',') {
                if has_commas && !cell.is_empty() && (is_python || parse_two_parts(cell).is_some())
                {
                    row.entries.push(entry(cell, names)?);
                } else {
                    row.push_words(cell, notation, has_commas, names)?;
                }
            }
            if before > 0 && row.entries.len() > before {
                row.bar = Some(before);
            }
        }
        Ok(row)
    }

    /// Cuts at spaces as MATLAB does: `a -b` is two entries, while `a - b` and `a * b` are one.
    fn push_words(
        &mut self,
        cell: &str,
        notation: Notation,
        has_commas: bool,
        names: &dyn Names,
    ) -> Result<()> {
        let mut words = split_outside_brackets(cell, char::is_whitespace);
        words.retain(|word| !word.is_empty());
        let mut rest = &words[..];
        while let Some(first) = rest.first() {
            let joins = |pair: &&[&str]| are_one_entry(pair[0], pair[1], notation);
            let (own, after) = rest.split_at(1 + rest.windows(2).take_while(joins).count());
            let is_number = |word: &&str| finite_number(word).is_some();
            let is_sum_of_numbers = own
                .iter()
                .all(|word| is_number(word) || word.trim_matches(SIGNS).is_empty());
            if own.len() > 1 && is_sum_of_numbers && !has_commas {
                bail!(
                    "'{}' may be one entry or two; leave no space after the sign, or put commas between the entries",
                    clip(&own.join(" "), LONGEST_QUOTED_WORD)
                );
            }
            self.entries.push(match own {
                [word] => entry(word, names)?,
                _ => entry(&own.join(" "), names)?,
            });
            self.has_loose_imaginary |= after.first().is_some_and(|next| {
                next.starts_with('+')
                    && is_number(first)
                    && parse_two_parts(next).is_some_and(|value| value.re == 0.0)
            });
            rest = after;
        }
        Ok(())
    }
}

fn are_one_entry(word: &str, next: &str, notation: Notation) -> bool {
    // NumPy pads the real part to line up its columns: `3. -1.j`.
    let is_padded = || {
        notation == Notation::Nested
            && word.contains('.')
            && next.starts_with(SIGNS)
            && parse_two_parts(&[word, next].concat()).is_some()
    };
    word.ends_with(SIGNS)
        || word.ends_with(OPERATORS)
        || next.starts_with(OPERATORS)
        || next.trim_matches(SIGNS).is_empty()
        || is_padded()
}

fn entry(text: &str, names: &dyn Names) -> Result<Entry> {
    if let Some(number) = finite_number(text).filter(|_| text.is_ascii() && !text.contains('/')) {
        return Ok(Complex::from(number).into());
    }
    // Some ways to write a complex number, such as `1 + 2im` and `3+j4`, are no formulas.
    match (evaluate(text, names), parse_complex(text)) {
        (Ok(exact), _) => Ok(exact.into()),
        (Err(_), Ok(number)) if text.contains(char::is_numeric) => Ok(number.into()),
        (Err(error), _) => {
            refuse_polar_form(text)?;
            Err(error)
        }
    }
}
