//! deal.II's printed sparse matrices. Its vectors and full matrices are plain tables.

use super::complex::parse_complex;
use super::contents::Contents;
use super::decode::offset_of;
use super::listing::{DEFAULT_DIGITS, Listing, data_lines, expected, parse_index, read_lines};
use crate::error::Result;
use crate::system::Rounding;

const FORMAT: &str = "deal.II's output";
/// `print_formatted` gives a value this many characters besides its decimals: `-4.`, `e+00` and a space.
const CELL_BESIDES_DECIMALS: usize = 8;

/// An entry as `print` writes it.
struct Printed<'a> {
    row: &'a str,
    column: &'a str,
    value: &'a str,
}

impl<'a> Printed<'a> {
    /// Splits `(0,1) -1`, or `0,1:-1` as it is printed across the page.
    fn split(entry: &'a str) -> Option<Self> {
        let (position, value) = match entry.strip_prefix('(') {
            Some(opened) => opened.split_once(')')?,
            None => entry.split_once(':')?,
        };
        let (row, column) = position.split_once(',')?;
        let is_index = |word: &str| !word.is_empty() && word.bytes().all(|b| b.is_ascii_digit());
        let value = value.trim();
        (is_index(row) && is_index(column) && !value.is_empty()).then_some(Self {
            row,
            column,
            value,
        })
    }
}

/// Returns the text of each entry: a line that starts with a bracket, or a word of any other line.
fn entries(text: &str) -> impl Iterator<Item = &str> {
    data_lines(text).flat_map(|line| {
        let is_across = !line.starts_with('(');
        let words = line.split(move |c: char| is_across && c.is_whitespace());
        words.filter(|word| !word.is_empty())
    })
}

/// MATLAB lists a sparse matrix in the same way, but has no index 0.
pub fn recognises(text: &str) -> bool {
    let mut printed = entries(text).map_while(Printed::split).enumerate();
    printed.any(|(k, entry)| {
        // A row of Fortran's complex numbers, `(4,0) (1,2)`, must not pass for an entry.
        if entry.value.starts_with('(') {
            k == 0
                && entry.row == "0"
                && entry.column == "0"
                && entries(text).count() > 2
                && !entry.value.contains(' ')
        } else {
            entry.row == "0" || entry.column == "0"
        }
    })
}

pub fn read(text: &str) -> Result<Contents> {
    let mut listing = Listing::default();
    read_lines(text, FORMAT, entries(text), |entry| {
        let Some(Printed { row, column, value }) = Printed::split(entry) else {
            return Err(expected("(row,column) value", entry));
        };
        listing.push(
            parse_index(row)?,
            parse_index(column)?,
            parse_complex(value)?,
        );
        Ok(())
    })?;
    into_matrix(listing, DEFAULT_DIGITS)
}

/// Whether this is `print_formatted` in its scientific form, with blanks for entries that are not stored.
pub fn recognises_formatted(text: &str) -> bool {
    let Some(decimals) = decimals_of_first(text) else {
        return false;
    };
    let (mut rows, mut columns, mut values) = (0, 0, 0);
    for line in formatted_rows(text) {
        rows += 1;
        for word in line.split_whitespace() {
            match column_of(word, line, decimals) {
                Some(column) => columns = columns.max(column + 1),
                None => return false,
            }
            values += 1;
        }
    }
    rows == columns && values < rows * columns
}

pub fn read_formatted(text: &str) -> Result<Contents> {
    let decimals = decimals_of_first(text).unwrap_or_default();
    let mut listing = Listing::default();
    read_lines(text, FORMAT, formatted_rows(text), |line| {
        let row = listing.rows as u32;
        for word in line.split_whitespace() {
            let column = column_of(word, line, decimals)
                .ok_or_else(|| expected("a value in line with its column", word))?;
            listing.push(row, column as u32, parse_complex(word)?);
        }
        Ok(())
    })?;
    into_matrix(listing, decimals + 1)
}

fn formatted_rows(text: &str) -> impl Iterator<Item = &str> {
    text.lines().filter(|line| !line.trim().is_empty())
}

fn decimals_of_first(text: &str) -> Option<usize> {
    decimals_of(text.split_whitespace().next()?)
}

/// Returns 3 for `-4.000e+00`, and `None` for a word of another form.
fn decimals_of(word: &str) -> Option<usize> {
    let (_, fraction) = word.split_once('.')?;
    fraction.find('e')
}

/// Returns the column at whose right edge a word of this line ends.
fn column_of(word: &str, line: &str, decimals: usize) -> Option<usize> {
    let cell = decimals + CELL_BESIDES_DECIMALS;
    let end = offset_of(line, word) + word.len() + 1;
    (decimals_of(word) == Some(decimals) && end.is_multiple_of(cell)).then(|| end / cell - 1)
}

fn into_matrix(listing: Listing, digits: usize) -> Result<Contents> {
    let may_be_rounded = listing.may_be_rounded_to(digits);
    // The size is not printed, but deal.II stores the whole diagonal of a square matrix.
    let shape = listing.shape();
    let mut contents = listing.into_sparse(shape)?;
    if may_be_rounded {
        contents.rounding = Rounding::to_digits(digits);
        contents.warn(format!(
            "The values may be rounded to {digits} digits. Print them with a precision of 17 to keep them all."
        ));
    }
    Ok(contents)
}
