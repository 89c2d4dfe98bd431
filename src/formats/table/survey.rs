//! The first pass over a table: where its numbers start, its header, and what each column holds.

use super::cells::{is_comment, is_numeric, may_be_meant_as_number};
use super::decimal::DecimalEvidence;
use super::headings::{RHS_WORDS, ROW_LABEL, TITLE_WORDS, has_word, is_one_of, is_symbol, is_word};
use super::separator::Separator;
use crate::error::{Result, bail};

/// How many cells of each kind a column has below the header.
#[derive(Clone, Copy, Default)]
pub struct ColumnTally {
    pub numbers: usize,
    pub words: usize,
    /// Words such as `4%`, `$4` or `-i`, which may be meant as numbers.
    pub doubtful_words: usize,
    /// Words such as `P` or `F1`, which may stand for numbers.
    pub symbols: usize,
    /// Cells that equal the number of their row, if the rows are counted from 0.
    row_numbers_from_zero: usize,
    /// The same if the rows are counted from 1.
    row_numbers_from_one: usize,
}

impl ColumnTally {
    /// Counts a cell that is not empty. `row` is counted from 0.
    fn observe(&mut self, cell: &str, row: usize) {
        if is_numeric(cell) {
            self.numbers += 1;
        } else {
            self.words += 1;
            self.symbols += usize::from(cell.chars().filter(|c| c.is_alphabetic()).count() == 1);
            self.doubtful_words += usize::from(may_be_meant_as_number(cell));
        }
        if self.counts_rows(row) {
            match cell.parse::<usize>() {
                Ok(number) if number == row => self.row_numbers_from_zero += 1,
                Ok(number) if number == row + 1 => self.row_numbers_from_one += 1,
                _ => {}
            }
        }
    }

    /// Whether the column reads 0, 1, 2, … or 1, 2, 3, … down all of the `rows` seen.
    pub fn counts_rows(&self, rows: usize) -> bool {
        self.row_numbers_from_zero == rows || self.row_numbers_from_one == rows
    }

    pub fn counts_from_zero(&self, rows: usize) -> bool {
        self.row_numbers_from_zero == rows
    }

    pub fn is_empty(&self) -> bool {
        self.numbers == 0 && self.words == 0
    }
}

#[derive(Default)]
pub struct Survey {
    /// The cells of the header, or none.
    pub header: Vec<String>,
    /// The line of the first row of data, counted from 1.
    pub first_line: usize,
    /// The number of rows of data.
    pub rows: usize,
    pub columns: Vec<ColumnTally>,
    /// The line and the number of cells of a header that has a number in it, as a mistyped row would.
    pub title_with_numbers: Option<(usize, usize)>,
    /// Whether the first row of data starts with a quote, as R's row names do.
    pub starts_quoted: bool,
    pub is_tabbed: bool,
    pub decimal_evidence: DecimalEvidence,
    /// A first row of 0, 1, 2, …, until the second row shows whether it is a header.
    possible_header: Option<Vec<String>>,
}

impl Survey {
    /// Surveys a table, and fails if it has no row of data.
    pub fn of(text: &str, separator: Separator) -> Result<Self> {
        let mut survey = Self::default();
        let last_row = text
            .lines()
            .rfind(|line| !is_comment(line) && line.contains(|c: char| c.is_ascii_digit()));
        let mut plain_width = None;
        separator.for_each_row(last_row.unwrap_or_default(), &mut |_, cells| {
            let filled = || cells.iter().filter(|cell| !cell.is_empty());
            plain_width = filled()
                .all(|cell| is_numeric(cell))
                .then(|| filled().count());
            Ok(())
        })?;
        separator.for_each_row(text, &mut |line, cells| {
            survey.observe_row(line, cells, plain_width);
            Ok(())
        })?;
        if survey.rows == 0 {
            bail!("it holds no numbers, in any format that residuum reads");
        }
        let line_above = text
            .lines()
            .take(survey.first_line - 1)
            .last()
            .unwrap_or_default();
        let first_row = text.lines().nth(survey.first_line - 1).unwrap_or_default();
        survey.starts_quoted = first_row.trim_start().starts_with('"');
        survey.is_tabbed = separator == Separator::Tab;
        if survey.header.is_empty() && is_comment(line_above) {
            survey.header = header_in_comment(line_above, separator)?;
        } else if is_title(&survey.header, line_above, separator) && !survey.heads_row_numbers() {
            survey.header.clear();
        }
        Ok(survey)
    }

    /// Whether the header is like `Joint u v`, above a first column that counts the rows.
    fn heads_row_numbers(&self) -> bool {
        let [first, others @ ..] = &self.header[..] else {
            return false;
        };
        others.len() > 1
            && self.header.len() == self.columns.len()
            && self.columns[0].counts_rows(self.rows)
            && !is_one_of(first, &TITLE_WORDS)
            && others.iter().all(|word| is_symbol(word))
    }

    fn observe_row(&mut self, line: usize, cells: &[&str], plain_width: Option<usize>) {
        // A spreadsheet pads its rows with empty cells.
        let cells = &cells[..=cells.iter().rposition(|cell| !cell.is_empty()).unwrap_or(0)];
        if self.rows == 0 && is_title_or_header(cells, plain_width) {
            let is_like_row = |cell: &&str| is_numeric(cell) || is_symbol(cell);
            let has_numbers = !cells[0].is_empty()
                && !numbers_all_but_rhs(cells)
                && cells.iter().any(|cell| is_numeric(cell))
                && cells.iter().all(is_like_row);
            self.title_with_numbers = has_numbers.then_some((line, cells.len()));
            // Of several such rows, the one nearest to the data is kept.
            self.header = to_strings(cells);
            return;
        }
        // A printed DataFrame numbers its columns and its rows from 0, with no cell above the row
        // numbers. Its header shows only at the next row, and the survey then starts again.
        // The same goes for a header like `DOF,1,2,F`, above rows that are numbered from 1.
        if let Some(header) = self.possible_header.take()
            && is_first_numbered_row(cells, &header)
        {
            *self = Self {
                header,
                ..Self::default()
            };
        } else if self.rows == 0 && counts_from_zero(cells) {
            self.possible_header = Some(to_strings(cells));
        } else if self.rows == 0 && numbers_columns_from_one(cells) {
            let name = |&cell: &&str| {
                let letter = if is_numeric(cell) { "x" } else { "" };
                format!("{letter}{cell}")
            };
            self.possible_header = Some(cells.iter().map(name).collect());
        }
        self.observe_data(line, cells);
    }

    fn observe_data(&mut self, line: usize, cells: &[&str]) {
        if self.rows == 0 {
            self.first_line = line;
        }
        if self.columns.len() < cells.len() {
            self.columns.resize(cells.len(), ColumnTally::default());
        }
        for (column, cell) in self.columns.iter_mut().zip(cells) {
            if !cell.is_empty() {
                column.observe(cell, self.rows);
                self.decimal_evidence.observe(cell, line);
            }
        }
        self.rows += 1;
    }
}

/// Whether a row above the data is a title or a header. One stray word is not enough: if a mistyped
/// first row were skipped, the rows below it would be misread as [A b].
///
/// `plain_width` is that of the last row, if it holds only numbers.
fn is_title_or_header(cells: &[&str], plain_width: Option<usize>) -> bool {
    let filled: Vec<&str> = cells
        .iter()
        .copied()
        .filter(|cell| !cell.is_empty())
        .collect();
    let words = filled.iter().filter(|cell| !is_numeric(cell)).count();
    let is_mostly_words = 2 * words > filled.len();
    let is_unlike_row =
        plain_width.is_some_and(|width| filled.len() != width && filled.len() - words < width);
    if let Some(first) = filled.first()
        && !is_numeric(first)
        && (is_mostly_words || (is_unlike_row && is_word(first)) || is_one_of(first, &TITLE_WORDS))
    {
        return true;
    }
    // pandas writes `,0,1,2` for columns that have no names, and one that is added may have a name.
    (cells[0].is_empty() && counts_from_zero(&cells[1..])) || numbers_all_but_rhs(cells)
}

/// Returns the header that NumPy's `savetxt` writes as a comment, or no cells for any other comment.
fn header_in_comment(comment: &str, separator: Separator) -> Result<Vec<String>> {
    let mut header = Vec::new();
    separator.for_each_row(
        comment.trim_start_matches(['#', '%', ' ']),
        &mut |_, cells| {
            if cells.iter().all(|cell| is_symbol(cell)) {
                header = to_strings(cells);
            }
            Ok(())
        },
    )?;
    Ok(header)
}

/// Whether the words above the data are a title. Only spaces can cut a sentence into what looks like
/// a header, so with any other separator the words are taken as one.
fn is_title(words: &[String], line_above_data: &str, separator: Separator) -> bool {
    let ends_in_rhs = words
        .last()
        .is_some_and(|last| is_one_of(last, &["b", "rhs"]));
    let is_quoted = line_above_data.contains('"');
    let are_symbols = words.iter().all(|word| is_symbol(word) || is_numeric(word));
    separator == Separator::Spaces && !ends_in_rhs && !is_quoted && !are_symbols
}

/// Whether the cells start with the number of the first row, counted as the `header` counts its columns.
fn is_first_numbered_row(cells: &[&str], header: &[String]) -> bool {
    if header[0] == "0" {
        cells.len() == header.len() + 1 && cells[0] == "0"
    } else {
        cells.len() == header.len() && cells[0] == "1"
    }
}

/// Whether the cells are a heading for row labels, then 1, 2, …, and perhaps a name for b.
fn numbers_columns_from_one(cells: &[&str]) -> bool {
    let numbers = match cells {
        [_, numbers @ .., last] if last.starts_with(char::is_alphabetic) => numbers,
        [_, numbers @ ..] => numbers,
        [] => return false,
    };
    let is_position = |(cell, position): (&&str, usize)| cell.parse() == Ok(position);
    is_one_of(cells[0], &ROW_LABEL) && numbers.len() > 1 && numbers.iter().zip(1..).all(is_position)
}

fn numbers_all_but_rhs(cells: &[&str]) -> bool {
    let has_index = cells[0].is_empty();
    let cells = &cells[usize::from(has_index)..];
    matches!(cells, [numbers @ .., last] if numbers.len() > 1 && counts_from_zero(numbers) && (has_word(last, &RHS_WORDS) || (has_index && *last == "0")))
}

/// Whether the cells read 0, 1, 2, ….
fn counts_from_zero(cells: &[&str]) -> bool {
    cells
        .iter()
        .enumerate()
        .all(|(index, cell)| cell.parse() == Ok(index))
}

fn to_strings(cells: &[&str]) -> Vec<String> {
    cells.iter().map(|&cell| cell.to_owned()).collect()
}
