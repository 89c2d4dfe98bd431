//! Collecting the entries that a solver library prints one by one.

use super::complex::Complex;
use super::contents::{Contents, Shape};
use super::decode::line_of;
use super::number::{LONGEST_QUOTED_LINE, LONGEST_QUOTED_WORD};
use crate::error::{Error, Result, bail};
use crate::linalg::Triplet;
use crate::text::clip;

/// The significant digits that C's `%g` and a C++ stream print unless told otherwise.
pub const DEFAULT_DIGITS: usize = 6;

/// Entries counted from 0.
#[derive(Default)]
pub struct Listing {
    real: Vec<Triplet>,
    imaginary: Vec<Triplet>,
    /// The least number of rows that holds every entry.
    pub rows: usize,
    pub columns: usize,
}

impl Listing {
    pub fn push(&mut self, row: u32, column: u32, value: Complex) {
        self.rows = self.rows.max(row as usize + 1);
        self.columns = self.columns.max(column as usize + 1);
        self.real.push((row, column, value.re));
        if value.im != 0.0 {
            self.imaginary.push((row, column, value.im));
        }
    }

    /// Adds a row that is written out in full.
    pub fn push_row(&mut self, values: &[Complex]) -> Result<()> {
        if self.rows > 0 && values.len() != self.columns {
            bail!(
                "the row has length {}, but those above have {}",
                values.len(),
                self.columns
            );
        }
        let row = self.rows as u32;
        for (column, &value) in (0..).zip(values) {
            self.push(row, column, value);
        }
        Ok(())
    }

    pub fn shape(&self) -> Shape {
        Shape::new(self.rows, self.columns)
    }

    /// Whether values printed to this many significant digits seem to have needed them all. One
    /// fewer counts too, since a rounded value may end in 0.
    pub fn may_be_rounded_to(&self, digits: usize) -> bool {
        let mut most = 0;
        for &(_, _, value) in self.real.iter().chain(&self.imaginary) {
            let shortest = format!("{value:e}");
            let mantissa = shortest.bytes().take_while(|&byte| byte != b'e');
            most = most.max(mantissa.filter(u8::is_ascii_digit).count());
            if most > digits {
                return false;
            }
        }
        most + 1 >= digits
    }

    pub fn into_contents(self, shape: Shape) -> Result<Contents> {
        let checked = |entries: Vec<Triplet>| {
            let length = entries.len();
            let entries = entries
                .into_iter()
                .map(|(i, j, value)| (f64::from(i), f64::from(j), value));
            Contents::from_entries(shape, length, entries)
        };
        checked(self.real)?.with_imaginary(checked(self.imaginary)?)
    }

    /// The same for the stored entries of a sparse matrix, which may be half of a symmetric one.
    pub fn into_sparse(self, shape: Shape) -> Result<Contents> {
        let mut contents = self.into_contents(shape)?;
        contents.may_be_one_triangle = true;
        Ok(contents)
    }
}

/// Returns the lines that are not blank, trimmed.
pub fn filled_lines(text: &str) -> impl Iterator<Item = &str> + Clone {
    text.lines().map(str::trim).filter(|line| !line.is_empty())
}

/// Returns the lines that are neither blank nor a comment, trimmed.
pub fn data_lines(text: &str) -> impl Iterator<Item = &str> + Clone {
    filled_lines(text).filter(|line| !line.starts_with(['#', '%']))
}

/// Gives `read` each of the `lines` of `text`. An error names the line and the format.
pub fn read_lines<'a>(
    text: &'a str,
    format: &str,
    lines: impl Iterator<Item = &'a str>,
    mut read: impl FnMut(&'a str) -> Result<()>,
) -> Result<()> {
    for line in lines {
        read(line).map_err(|error| error.at(format!("{} of {format}", line_of(text, line))))?;
    }
    Ok(())
}

pub fn parse_index(word: &str) -> Result<u32> {
    let word = word.trim();
    word.parse().or_else(|_| {
        bail!(
            "'{}' is no row or column index",
            clip(word, LONGEST_QUOTED_WORD)
        )
    })
}

pub fn expected(what: &str, found: &str) -> Error {
    let found = clip(found, LONGEST_QUOTED_LINE);
    Error::new(format!("expected {what}, but found '{found}'"))
}
