//! Text in aligned columns.

use std::fmt;

use unicode_width::UnicodeWidthStr;

use crate::text::pad;

#[derive(Debug, Clone, Copy)]
pub enum Align {
    Left,
    Right,
}

/// Displays as a line for each row, with two spaces between columns.
#[derive(Debug)]
pub struct Table {
    columns: Vec<Align>,
    rows: Vec<Vec<String>>,
}

impl Table {
    pub fn new(columns: &[Align]) -> Self {
        Self {
            columns: columns.to_vec(),
            rows: Vec::new(),
        }
    }

    /// Makes a table whose first row names its columns.
    pub fn with_headings(columns: &[(&str, Align)]) -> Self {
        let mut table = Self::new(&[]);
        table
            .columns
            .extend(columns.iter().map(|&(_, align)| align));
        table.push(columns.iter().map(|&(heading, _)| heading.to_owned()));
        table
    }

    /// Adds a row, which may leave out its last cells.
    pub fn push(&mut self, cells: impl IntoIterator<Item = String>) {
        self.rows.push(cells.into_iter().collect());
    }

    /// Returns the rows as text, without line ends.
    pub fn lines(&self) -> Vec<String> {
        let mut widths = vec![0; self.columns.len()];
        for row in &self.rows {
            for (width, cell) in widths.iter_mut().zip(row) {
                *width = cell.width().max(*width);
            }
        }
        let mut lines = Vec::new();
        for row in &self.rows {
            let mut cells = Vec::new();
            for ((cell, &width), align) in row.iter().zip(&widths).zip(&self.columns) {
                cells.push(match align {
                    Align::Left => pad(cell, width),
                    Align::Right => " ".repeat(width - cell.width()) + cell,
                });
            }
            lines.push(cells.join("  ").trim_end().to_owned());
        }
        lines
    }
}

impl fmt::Display for Table {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        for line in self.lines() {
            writeln!(out, "{line}")?;
        }
        Ok(())
    }
}
