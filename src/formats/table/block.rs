//! The block of numbers in a table, without its title, header, row labels and margins.

use super::columns::Columns;
use super::decimal::DecimalMark;
use super::headings::{is_one_of, mentions_number};
use super::separator::Separator;
use super::survey::{Survey, counts_from_zero, numbers_columns_from_one};
use crate::error::{Result, bail};
use crate::formats::number::LONGEST_QUOTED_LINE;
use crate::linalg::memory;
use crate::text::{clip, counted};

/// A cell is held as an 8-byte value, and then as a 16-byte entry.
const BYTES_PER_CELL: f64 = 24.0;

pub struct Block {
    pub width: usize,
    /// The numbers, row after row.
    pub values: Vec<f64>,
    /// Their imaginary parts, or none if all are real.
    pub imaginary: Vec<f64>,
    /// The line of the text that each row is on.
    pub lines: Vec<usize>,
    /// One name for each column, or none.
    pub names: Vec<String>,
    pub warnings: Vec<String>,
}

impl Block {
    pub fn read(text: &str) -> Result<Self> {
        let separator = Separator::detect(text);
        let survey = Survey::of(text, separator)?;
        let Columns {
            places,
            names,
            mut warnings,
        } = Columns::choose(&survey)?;
        warnings.extend(skipped_number(text, &survey, separator, &names)?);
        let decimal_mark = survey.decimal_evidence.decide(separator)?;
        // A cell takes at least a byte of text, so one long row cannot make a ragged table look huge.
        let most_cells = survey.rows.saturating_mul(places.len()).min(text.len());
        memory::ensure(BYTES_PER_CELL * most_cells as f64)?;
        let mut block = Self {
            width: places.len(),
            values: Vec::with_capacity(most_cells),
            imaginary: Vec::new(),
            lines: Vec::new(),
            names,
            warnings,
        };
        separator.for_each_row(text, &mut |line, cells| {
            if line >= survey.first_line {
                block.push_row(line, cells, &places, decimal_mark)?;
            }
            Ok(())
        })?;
        Ok(block)
    }

    /// Parses the cells at `places` and adds them as a row.
    fn push_row(
        &mut self,
        line: usize,
        cells: &[&str],
        places: &[usize],
        decimal_mark: DecimalMark,
    ) -> Result<()> {
        for (parsed, &place) in places.iter().enumerate() {
            let Some(cell) = cells.get(place) else {
                let hint = if self.lines.is_empty() {
                    "; if this line gives the size, remove it"
                } else {
                    ""
                };
                bail!(
                    "line {line}: this row has {}, but another has {}{hint}",
                    counted(parsed, "value"),
                    self.width
                );
            };
            let value = decimal_mark
                .parse(cell)
                .map_err(|error| error.at(format!("line {line}, column {}", place + 1)))?;
            if value.im != 0.0 || !self.imaginary.is_empty() {
                self.imaginary.resize(self.values.len(), 0.0);
                self.imaginary.push(value.im);
            }
            self.values.push(value.re);
        }
        self.lines.push(line);
        Ok(())
    }

    pub fn height(&self) -> usize {
        self.lines.len()
    }

    /// Whether there is one row more than a square matrix has.
    pub fn has_spare_row(&self) -> bool {
        self.width > 1 && self.height() == self.width + 1
    }

    /// Whether the last row is further from the one above it than any other row is.
    pub fn sets_last_row_apart(&self) -> bool {
        let mut gaps = self.lines.windows(2).map(|pair| pair[1] - pair[0]);
        let last_gap = gaps.next_back().unwrap_or(0);
        gaps.all(|gap| gap < last_gap)
    }

    pub fn first_row(&self) -> &[f64] {
        &self.values[..self.width]
    }

    pub fn rows(&self) -> impl Iterator<Item = &[f64]> {
        self.values.chunks_exact(self.width)
    }

    pub fn column(&self, column: usize) -> impl Iterator<Item = f64> {
        self.rows().map(move |row| row[column])
    }

    /// Whether a column has one of these headings.
    pub fn is_headed(&self, column: usize, headings: &[&str]) -> bool {
        self.names
            .get(column)
            .is_some_and(|name| is_one_of(name, headings))
    }

    /// Returns the first column that has one of these headings, or `None` if none has.
    pub fn column_headed(&self, headings: &[&str]) -> Option<usize> {
        self.names.iter().position(|name| is_one_of(name, headings))
    }

    /// Whether the first row is 0, 1, 2, …, as pandas writes when the columns have no names.
    pub fn first_row_numbers_columns(&self) -> bool {
        let mut first_row = self.first_row().iter().enumerate();
        self.names.is_empty()
            && self.width > 1
            && first_row.all(|(column, &value)| value == column as f64)
    }
}

/// Returns a warning about the first line above the data that is skipped although it has a number.
fn skipped_number(
    text: &str,
    survey: &Survey,
    separator: Separator,
    names: &[String],
) -> Result<Option<String>> {
    let lines_above = text.split_inclusive('\n').take(survey.first_line - 1);
    let above = &text[..lines_above.map(str::len).sum()];
    let mut warning = None;
    separator.for_each_row(above, &mut |line, cells| {
        let numbers_columns = counts_from_zero(cells.strip_prefix(&[""]).unwrap_or(cells)) || numbers_columns_from_one(cells);
        let is_header = numbers_columns || (!names.is_empty() && survey.header == cells);
        let title = cells.join(" ");
        if warning.is_none() && !is_header && mentions_number(&title) {
            warning = Some(format!(
                "Line {line}: '{}' is skipped as a title; if it gives a common factor, write that on a line of its own, as in '1000 *'.",
                clip(title.trim(), LONGEST_QUOTED_LINE)
            ));
        }
        Ok(())
    })?;
    Ok(warning)
}
