//! Finding what parts the cells of a table, and cutting its lines into cells.

use super::cells::{is_comment, is_numeric};
use crate::error::{Error, Result};

/// Quotes, which are trimmed from a cell.
const WRAPPING_CHARACTERS: &str = "\"'“”‘’";

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Separator {
    Tab,
    Semicolon,
    Comma,
    Bar,
    /// Any run of white space.
    Spaces,
}

impl Separator {
    /// The order in which they are tried. A comma comes late because it may be a decimal mark.
    const BY_PREFERENCE: [Self; 5] = [
        Self::Tab,
        Self::Semicolon,
        Self::Comma,
        Self::Bar,
        Self::Spaces,
    ];

    fn character(self) -> char {
        match self {
            Self::Tab => '\t',
            Self::Semicolon => ';',
            Self::Comma => ',',
            Self::Bar => '|',
            Self::Spaces => ' ',
        }
    }

    /// Returns the separator that cuts the last row into numbers. If none does, it returns one that
    /// occurs in the last two rows, so that the error which follows quotes a single cell.
    pub fn detect(text: &str) -> Self {
        let last_rows: Vec<&str> = text
            .lines()
            .rev()
            .filter(|line| !is_comment(line) && line.contains(|c: char| c.is_ascii_digit()))
            .take(2)
            .collect();
        if let Some(last_row) = last_rows.first() {
            for separator in Self::BY_PREFERENCE {
                if separator.may_part(last_row) && separator.cuts_into_numbers(last_row) {
                    return separator;
                }
            }
        }
        Self::BY_PREFERENCE
            .into_iter()
            .find(|separator| last_rows.iter().any(|row| separator.may_part(row)))
            .unwrap_or(Self::Spaces)
    }

    /// Whether this could be the separator of `line`. Spaces always could, as one column needs none.
    fn may_part(self, line: &str) -> bool {
        self == Self::Spaces || line.contains(self.character())
    }

    /// Whether every cell of `line` is a number or empty, apart from a label in the first.
    fn cuts_into_numbers(self, line: &str) -> bool {
        let mut are_numbers = true;
        let outcome = self.for_each_row(line, &mut |_, cells| {
            let has_label = cells.len() > 1 && cells[0].starts_with(char::is_alphabetic);
            let values = if has_label { &cells[1..] } else { cells };
            are_numbers = values
                .iter()
                .all(|cell| cell.is_empty() || is_numeric(cell));
            Ok(())
        });
        outcome.is_ok() && are_numbers
    }

    /// Calls `visit` with the line number and the trimmed cells of each row. Comments, blank lines
    /// and ruled lines are skipped, so a row has at least one cell.
    pub fn for_each_row(
        self,
        text: &str,
        visit: &mut dyn FnMut(usize, &[&str]) -> Result<()>,
    ) -> Result<()> {
        let mut cells = Vec::new();
        for (line_number, line) in (1..).zip(text.lines()) {
            if is_comment(line) {
                continue;
            }
            if line.contains('"') {
                let record = self.split_quoted(line)?;
                let mut quoted_cells: Vec<&str> = record.iter().map(trim).collect();
                if self == Self::Spaces {
                    quoted_cells.retain(|cell| !cell.is_empty());
                }
                if quoted_cells.iter().any(|cell| !cell.is_empty()) {
                    visit(line_number, &quoted_cells)?;
                }
            } else {
                self.split_unquoted(line, &mut cells);
                if !cells.iter().all(|cell| is_blank_or_ruled(cell)) {
                    visit(line_number, &cells)?;
                }
            }
        }
        Ok(())
    }

    /// Splits a line by the rules of CSV, in which a quoted cell may hold the separator.
    fn split_quoted(self, line: &str) -> Result<csv::StringRecord> {
        let separator = self.character();
        // CSV honours a quote only at the very start of a cell, so a space before it is removed.
        let tidied = line.replace(&format!("{separator} \""), &format!("{separator}\""));
        let mut record = csv::StringRecord::new();
        csv::ReaderBuilder::new()
            .delimiter(separator as u8)
            .has_headers(false)
            .buffer_capacity(line.len() + 1)
            .from_reader(tidied.trim_start_matches(' ').as_bytes())
            .read_record(&mut record)
            .map_err(|error| Error::new(error.to_string()))?;
        Ok(record)
    }

    /// Replaces `cells` with those of a line that has no double quotes.
    fn split_unquoted<'a>(self, line: &'a str, cells: &mut Vec<&'a str>) {
        cells.clear();
        if self == Self::Spaces {
            // A semicolon that ends the row and a bar before b are only decoration.
            let words = line.trim_end().trim_end_matches(';').split_whitespace();
            cells.extend(words.map(trim).filter(|&cell| cell != "|"));
        } else {
            cells.extend(line.split(self.character()).map(trim));
        }
        // So is a sign between the last coefficient and b.
        if let [.., before, "=" | ":", _] = cells[..]
            && (is_numeric(before) || cells.len() > 3)
        {
            cells.remove(cells.len() - 2);
        }
    }
}

fn trim(cell: &str) -> &str {
    cell.trim_matches(|c: char| {
        !c.is_ascii_digit() && (c.is_whitespace() || WRAPPING_CHARACTERS.contains(c))
    })
}

/// Whether a cell is empty or part of a ruled line, like `---` or `:--:`. A lone `-` is neither.
fn is_blank_or_ruled(cell: &str) -> bool {
    cell.len() != 1 && cell.chars().all(|c| matches!(c, '-' | ':' | '=' | '>'))
}
