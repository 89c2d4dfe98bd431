//! Reading the lines of a Harwell-Boeing file, which the format calls cards.

use super::fortran::Format;
use crate::error::{Error, Result, bail};
use crate::formats::contents::{Contents, Order, Shape};
use crate::formats::decode::{last_line_of, line_of};
use crate::text::{clip, count};

const LONGEST_QUOTED_COUNTS: usize = 60;

/// The formats of the three arrays of a matrix in compressed columns.
#[derive(Clone, Copy)]
pub struct MatrixFormats {
    pub pointers: Format,
    pub indices: Format,
    /// `None` for a pattern, whose values are all 1.
    pub values: Option<Format>,
}

pub struct Cards<'a> {
    text: &'a str,
    unread: std::str::Lines<'a>,
    /// Whether any value so far took its decimal point from the format.
    pub has_implied_points: bool,
}

impl<'a> Cards<'a> {
    /// Starts at the second line. The first is a title, and may be blank.
    pub fn after_title(text: &'a str) -> Self {
        let mut unread = text.lines();
        unread.next();
        Self {
            text,
            unread,
            has_implied_points: false,
        }
    }

    /// Returns the next line that is not blank, or `None` at the end of the file.
    pub fn next_line(&mut self) -> Option<&'a str> {
        self.unread.find(|line| !line.trim().is_empty())
    }

    /// Returns the next line that is not blank, or an error that the file ends before `what`.
    pub fn expect_line(&mut self, what: &str) -> Result<&'a str> {
        self.next_line().ok_or_else(|| {
            Error::new(format!("the file ends before {what}")).at(last_line_of(self.text))
        })
    }

    /// Returns an error that names the line, which must be a slice of the file's text.
    pub fn error(&self, line: &str, message: impl AsRef<str>) -> Error {
        Error::new(message).at(line_of(self.text, line))
    }

    /// Returns the whole numbers, at least `fewest`, that follow the first `skipped_words` of a line.
    pub fn counts(&self, line: &str, skipped_words: usize, fewest: usize) -> Result<Vec<usize>> {
        let words = line.split_whitespace().skip(skipped_words);
        let counts: Vec<usize> = words.map_while(|word| word.parse().ok()).collect();
        if counts.len() < fewest {
            let found = clip(line.trim(), LONGEST_QUOTED_COUNTS);
            return Err(self.error(
                line,
                format!("expected {fewest} whole numbers, found '{found}'"),
            ));
        }
        Ok(counts)
    }

    pub fn values(&mut self, format: Format, how_many: usize, what: &str) -> Result<Vec<f64>> {
        self.checked_values(format, how_many, what, |_| Ok(()))
    }

    /// Passes each value to `check` as it is read, so that a bad one is reported with its line.
    fn checked_values(
        &mut self,
        format: Format,
        how_many: usize,
        what: &str,
        check: impl Fn(f64) -> Result<()>,
    ) -> Result<Vec<f64>> {
        let completion = format!("all {} {what} are given", count(how_many));
        let mut values = Vec::with_capacity(how_many.min(self.text.len()));
        while values.len() < how_many {
            let line = self.expect_line(&completion)?;
            let expected = format.fields_per_line.min(how_many - values.len());
            let Some(fields) = format.split(line, expected) else {
                return Err(self.error(
                    line,
                    format!(
                        "expected {expected} {what} of {} columns each",
                        format.width
                    ),
                ));
            };
            let at_line = |error: Error| error.at(line_of(self.text, line));
            for field in fields {
                let field = format.read(field).map_err(at_line)?;
                check(field.value).map_err(at_line)?;
                self.has_implied_points |= field.has_implied_point;
                values.push(field.value);
            }
        }
        Ok(values)
    }

    /// Reads the column pointers, row indices and values of a sparse matrix.
    pub fn matrix(
        &mut self,
        shape: Shape,
        entries: usize,
        formats: MatrixFormats,
    ) -> Result<Contents> {
        let pointers = self.checked_values(
            formats.pointers,
            shape.columns.saturating_add(1),
            "column pointers",
            |pointer| check_index(pointer, "column pointer", entries.saturating_add(1)),
        )?;
        if pointers.last() != Some(&(entries as f64 + 1.0)) {
            bail!(
                "the last column pointer does not match the {} entries declared",
                count(entries)
            );
        }
        let rows = self.checked_values(formats.indices, entries, "row indices", |row| {
            check_index(row, "row index", shape.rows)
        })?;
        let values = match formats.values {
            Some(format) => self.values(format, entries, "values")?,
            None => vec![1.0; entries],
        };
        let from_zero = |index: &f64| index - 1.0;
        Contents::from_compressed(
            shape,
            Order::Columns,
            pointers.iter().map(from_zero),
            rows.iter().map(from_zero).zip(values.iter().copied()),
        )
    }
}

fn check_index(index: f64, what: &str, largest: usize) -> Result<()> {
    if index == 0.0 {
        bail!("a {what} is 0, but this format counts from 1: add 1 to a 0-based file's indices");
    }
    if index < 1.0 || index > largest as f64 {
        bail!("the {what} {index} is not from 1 to {}", count(largest));
    }
    Ok(())
}
