//! An array as it was written, and what its bar and its transpose mark mean.

use super::row::Row;
use crate::error::Result;
use crate::formats::complex::Complex;
use crate::formats::contents::Contents;

pub struct Array {
    /// Empty if the array is not assigned to anything.
    pub name: String,
    /// At least one, all of the same length.
    pub rows: Vec<Row>,
}

impl Array {
    /// Transposes the array if `after` starts with MATLAB's or NumPy's mark for that, and returns the text after the mark.
    pub fn apply_mark<'a>(&mut self, after: &'a str, warnings: &mut Vec<String>) -> &'a str {
        let conjugates = after.starts_with('\'');
        let Some(rest) = ["'", ".'", ".T"]
            .iter()
            .find_map(|mark| after.strip_prefix(mark))
        else {
            return after;
        };
        let mut values = self.rows.iter().flat_map(|row| &row.values);
        if conjugates && values.any(|value| value.im != 0.0) {
            warnings.push(
                "' also conjugates, as in MATLAB. To transpose only, write .' for it.".to_owned(),
            );
        }
        // Subtracting from zero, unlike negating, never gives −0.
        let entry = |value: Complex| {
            if conjugates {
                Complex::new(value.re, 0.0 - value.im)
            } else {
                value
            }
        };
        let column = |j: usize| Row {
            values: self.rows.iter().map(|row| entry(row.values[j])).collect(),
            ..Row::default()
        };
        self.rows = (0..self.columns()).map(column).collect();
        rest
    }

    pub fn columns(&self) -> usize {
        self.rows[0].values.len()
    }

    /// A bar before the last column of every row makes that column b, whatever the shape.
    pub fn into_contents(self) -> Result<Contents> {
        let last = self.columns() - 1;
        let marks_rhs = self.rows.iter().all(|row| row.bar == Some(last));
        let has_other_bar = self
            .rows
            .iter()
            .any(|row| row.bar.is_some_and(|bar| bar != last));
        let rows: Vec<Vec<Complex>> = self.rows.into_iter().map(|row| row.values).collect();
        let mut contents = Contents::from_complex_rows(&rows)?;
        if marks_rhs {
            contents.take_rhs_column(last);
            contents.rhs_origin = Some("the last column".to_owned());
        } else if has_other_bar {
            contents.warn("A bar that is not before the last column is skipped. To mark b, put one value after it in each row.");
        }
        Ok(contents)
    }
}
