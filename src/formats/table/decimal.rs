//! Finding whether a table has decimal points or decimal commas, and parsing its cells to match.

use super::cells::is_numeric;
use super::separator::Separator;
use crate::error::{Error, Result, bail};
use crate::formats::complex::{Complex, parse_complex};
use crate::formats::number::LONGEST_QUOTED_WORD;
use crate::text::clip;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum DecimalMark {
    Point,
    Comma,
}

impl DecimalMark {
    fn character(self) -> char {
        match self {
            Self::Point => '.',
            Self::Comma => ',',
        }
    }

    /// Returns what may group thousands: the other mark, an apostrophe, or a no-break space, which a legacy code
    /// page leaves as the replacement character.
    fn grouping_marks(self) -> [char; 5] {
        let other = match self {
            Self::Point => ',',
            Self::Comma => '.',
        };
        [
            other,
            '\'',
            '\u{a0}',
            '\u{202f}',
            char::REPLACEMENT_CHARACTER,
        ]
    }

    /// Parses a cell that is written with this decimal mark.
    pub fn parse(self, cell: &str) -> Result<Complex> {
        if cell.is_empty() {
            bail!("the cell is empty; write 0 for a zero");
        }
        let is_plain = self == Self::Point && cell.is_ascii() && !cell.contains([',', '\'']);
        if is_plain {
            return parse_complex(cell);
        }
        // Each part of a complex number has a decimal mark of its own.
        if self == Self::Comma && cell.ends_with(['i', 'j']) && !cell.contains('.') {
            return parse_complex(&cell.replace(',', "."));
        }
        let not_a_number = || {
            Error::new(format!(
                "'{}' is not a number",
                clip(cell, LONGEST_QUOTED_WORD)
            ))
        };
        let (whole, fraction) = match cell.split_once(self.character()) {
            Some((whole, fraction)) => (whole, Some(fraction)),
            None => (cell, None),
        };
        let grouping_mark = self
            .grouping_marks()
            .into_iter()
            .find(|&mark| whole.contains(mark));
        let mut plain = match grouping_mark {
            Some(mark) if could_be_grouped(whole, mark) => whole.replace(mark, ""),
            Some(_) => return Err(not_a_number()),
            None => whole.to_owned(),
        };
        if let Some(fraction) = fraction {
            plain.push('.');
            plain.push_str(fraction);
        }
        match parse_complex(&plain) {
            // The message quotes a word as it stands in the file, and not as it was rewritten.
            Err(_) if !is_numeric(cell) => Err(not_a_number()),
            parsed => parsed,
        }
    }
}

/// The first cell of each kind that bears on the decimal mark, as a message would quote it.
#[derive(Debug, Default)]
pub struct DecimalEvidence {
    /// A cell like `0.5`. One like `1.234` is no evidence, since its point could group thousands.
    point: Option<String>,
    /// A cell like `0,5`.
    comma: Option<String>,
    /// A cell like `1,234`.
    ambiguous_comma: Option<String>,
}

impl DecimalEvidence {
    pub fn observe(&mut self, cell: &str, line: usize) {
        let Some(last_mark) = cell.chars().rfind(|&c| c == '.' || c == ',') else {
            return;
        };
        if !is_numeric(cell) {
            return;
        }
        let first_of_kind = match (last_mark, could_be_grouped(cell, last_mark)) {
            ('.', false) => &mut self.point,
            ('.', true) => return,
            (_, false) => &mut self.comma,
            (_, true) => &mut self.ambiguous_comma,
        };
        if first_of_kind.is_none() {
            *first_of_kind = Some(format!(
                "line {line}: '{}'",
                clip(cell, LONGEST_QUOTED_WORD)
            ));
        }
    }

    /// Returns the decimal mark, or an error if the cells disagree or leave it in doubt.
    pub fn decide(&self, separator: Separator) -> Result<DecimalMark> {
        match (&self.point, &self.comma) {
            (Some(point), Some(comma)) => {
                bail!(
                    "{comma} has a decimal comma, but {point} has a decimal point; use one of them"
                )
            }
            (Some(_), None) => Ok(DecimalMark::Point),
            (None, Some(_)) => Ok(DecimalMark::Comma),
            (None, None) => match &self.ambiguous_comma {
                None => Ok(DecimalMark::Point),
                // Spreadsheets part cells with semicolons where the comma is the decimal mark.
                Some(_) if separator == Separator::Semicolon => Ok(DecimalMark::Comma),
                Some(cell) => bail!(
                    "{cell} could have a decimal comma or a thousands separator; write it with a decimal point, or without the comma"
                ),
            },
        }
    }
}

/// Whether `mark` could be grouping the thousands of a whole number, as in `12,345,678`.
fn could_be_grouped(cell: &str, mark: char) -> bool {
    let is_digits = |group: &str| group.bytes().all(|byte| byte.is_ascii_digit());
    let mut groups = cell.trim_start_matches(['+', '-', '−']).split(mark);
    let leading = groups.next().unwrap_or_default();
    let starts_well =
        (1..=3).contains(&leading.len()) && is_digits(leading) && !leading.starts_with('0');
    starts_well && groups.all(|group| group.len() == 3 && is_digits(group))
}
