//! The block of numbers in a table, without its title, header, row labels and margins.

use super::cells::{self, DecimalMark, Separator, is_numeric};
use crate::error::{Result, bail};
use crate::linalg::memory;
use crate::text::counted;

/// The headings of a right-hand side. The last may also be an ordinary name.
pub const RHS_NAMES: [&str; 5] = ["rhs", "right-hand side", "right hand side", "=", "b"];
pub const ROW_NAMES: [&str; 4] = ["i", "row", "rows", "r"];
pub const COLUMN_NAMES: [&str; 5] = ["j", "col", "cols", "column", "c"];
pub const LABEL_NAMES: [&str; 11] = [
    "",
    "index",
    "node",
    "eq",
    "equation",
    "id",
    "no",
    "nr",
    "#",
    "unnamed: 0",
    "row",
];
const TITLE_WORDS: [&str; 8] = [
    "problem", "example", "exercise", "question", "matrix", "system", "table", "case",
];

pub fn is_one_of(word: &str, words: &[&str]) -> bool {
    words.iter().any(|known| word.eq_ignore_ascii_case(known))
}

pub struct Grid {
    pub width: usize,
    /// By rows.
    pub values: Vec<f64>,
    /// The line of each row.
    pub lines: Vec<usize>,
    /// One for each column, or none.
    pub names: Vec<String>,
    pub warnings: Vec<String>,
}

/// What a column holds, over all rows.
#[derive(Clone, Copy, Default)]
struct Column {
    numbers: usize,
    words: usize,
    /// Cells that are their row's own number, counted from 0 or from 1.
    counting: [usize; 2],
}

/// What a first pass finds.
#[derive(Default)]
struct Survey {
    /// The last row of words above the numbers.
    header: Vec<String>,
    first_line: Option<usize>,
    /// The first row, if it is 0, 1, 2, …
    counting_row: Option<Vec<String>>,
    rows: usize,
    columns: Vec<Column>,
    decimal: DecimalMark,
}

fn owned(cells: &[&str]) -> Vec<String> {
    cells.iter().map(|&cell| cell.to_owned()).collect()
}

fn counts_from_zero<'a>(cells: impl Iterator<Item = &'a &'a str>) -> bool {
    cells
        .zip(0..)
        .all(|(cell, number)| cell.parse::<usize>() == Ok(number))
}

/// Whether a word is like x1 or rhs, and not like a word of a sentence.
fn is_symbol(word: &str) -> bool {
    let letters = word.chars().take_while(|c| c.is_alphabetic()).count();
    let is_short =
        (1..=2).contains(&letters) && word.chars().all(|c| c.is_alphanumeric() || c == '_');
    is_short
        && !is_one_of(
            word,
            &["is", "in", "of", "to", "as", "at", "on", "by", "ax"],
        )
        || [&["rhs", "value", "val"][..], &ROW_NAMES, &COLUMN_NAMES]
            .iter()
            .any(|names| is_one_of(word, names))
}

impl Survey {
    /// A row with a stray word must not pass for a header: the rest would then be misread as [A b].
    fn is_heading(cells: &[&str]) -> bool {
        let filled = || cells.iter().filter(|cell| !cell.is_empty());
        let words = filled().filter(|cell| !is_numeric(cell)).count();
        let is_wordy = |first: &&str| {
            !is_numeric(first) && (2 * words > filled().count() || is_one_of(first, &TITLE_WORDS))
        };
        filled().next().is_some_and(is_wordy)
            || cells[0].is_empty()
                && filled().count() + 1 == cells.len()
                && counts_from_zero(filled())
    }

    fn observe(&mut self, line: usize, cells: &[&str]) {
        if self.first_line.is_none() && Self::is_heading(cells) {
            self.header = owned(cells);
            return;
        }
        // A printed DataFrame numbers its columns, and has nothing above the rows' numbers.
        if let Some(header) = self
            .counting_row
            .take()
            .filter(|header| header.len() + 1 == cells.len() && cells[0] == "0")
        {
            *self = Self {
                header,
                ..Self::default()
            };
        } else if self.rows == 0 && counts_from_zero(cells.iter()) {
            self.counting_row = Some(owned(cells));
        }
        self.first_line.get_or_insert(line);
        self.columns
            .resize(self.columns.len().max(cells.len()), Column::default());
        for (column, cell) in self
            .columns
            .iter_mut()
            .zip(cells)
            .filter(|(_, cell)| !cell.is_empty())
        {
            *(if is_numeric(cell) {
                &mut column.numbers
            } else {
                &mut column.words
            }) += 1;
            if column.counting.contains(&self.rows) {
                (0..2).for_each(|base| {
                    column.counting[base] += usize::from(cell.parse() == Ok(self.rows + base))
                });
            }
            self.decimal.observe(cell, line);
        }
        self.rows += 1;
    }

    /// Drops a header that is really a title, and takes one that NumPy wrote as a comment.
    fn settle_header(&mut self, line_above: Option<&str>, separator: Separator) -> Result<()> {
        let comment = line_above.filter(|line| self.header.is_empty() && cells::is_comment(line));
        separator.for_each_row(
            comment
                .unwrap_or_default()
                .trim_start_matches(['#', '%', ' ']),
            &mut |_, cells| {
                self.header = owned(cells);
                Ok(())
            },
        )?;
        let ends_in_rhs = self
            .header
            .last()
            .is_some_and(|last| is_one_of(last, &["b", "rhs"]));
        let is_marked = comment.is_none()
            && (separator != Separator(b' ')
                || ends_in_rhs
                || line_above.is_some_and(|line| line.contains('"')));
        if !is_marked
            && !self
                .header
                .iter()
                .all(|word| is_symbol(word) || is_numeric(word) && comment.is_none())
        {
            self.header.clear();
        }
        Ok(())
    }

    /// The columns that hold the matrix, and their names if they have any.
    fn choose_columns(&mut self, warnings: &mut Vec<String>) -> Result<(Vec<usize>, Vec<String>)> {
        let mut chosen: Vec<usize> = (0..self.columns.len())
            .filter(|&at| self.columns[at].numbers + self.columns[at].words > 0)
            .collect();
        let (first, end) = (chosen[0], chosen[chosen.len() - 1] + 1);
        let header_end = self
            .header
            .iter()
            .rposition(|name| !name.is_empty())
            .map_or(0, |last| last + 1);
        let is_counting = self.columns[first].counting.contains(&self.rows);
        // R and pandas leave out the cell above the row labels.
        if header_end > 0
            && header_end + 1 == end
            && (is_counting || self.columns[first].numbers == 0)
            && !self.header[0].is_empty()
        {
            self.header.insert(0, String::new());
        }
        let name = |at: usize| self.header.get(at).map_or("", String::as_str);
        let is_labelled = is_counting
            && is_one_of(name(first), &LABEL_NAMES)
            && !name(first + 1).is_empty()
            && !is_one_of(name(first + 1), &COLUMN_NAMES);
        if chosen.len() > 1 && (self.columns[first].words == self.rows || is_labelled) {
            chosen.remove(0);
        } else if is_counting && self.rows > 2 && chosen.len() == self.rows + 1 {
            warnings.push(
                "The first column only counts the rows, yet is taken as part of the matrix, and the last as b."
                    .to_owned(),
            );
        }
        while let Some(&last) = chosen.last().filter(|&&last| {
            chosen.len() > 1
                && self.rows > 1
                && self.columns[last].numbers == 0
                && !name(last).is_empty()
        }) {
            warnings.push(format!(
                "The column headed '{}' holds no numbers, so it is taken as notes.",
                name(last)
            ));
            chosen.pop();
        }
        let is_title = self.header.iter().filter(|name| !name.is_empty()).count() < chosen.len();
        let lost = (chosen[0]..self.header.len()).find(|at| {
            !chosen.contains(at)
                && (is_one_of(name(*at), &RHS_NAMES)
                    || *at < end && self.columns[*at].words == 0 && !name(*at).is_empty())
        });
        if let Some(at) = lost.filter(|_| !is_title) {
            bail!(
                "line {}: the column headed '{}' holds no numbers",
                self.first_line.unwrap_or(1),
                name(at)
            );
        }
        if !chosen.is_sorted_by(|a, b| a + 1 == *b) && is_title {
            warnings.push("An empty column is passed over.".to_owned());
        }
        let names: Vec<String> = chosen.iter().map(|&at| name(at).to_owned()).collect();
        let are_names = names
            .iter()
            .all(|name| !name.is_empty() && !is_numeric(name))
            && header_end <= end + 1;
        Ok((chosen, if are_names { names } else { Vec::new() }))
    }
}

impl Grid {
    pub fn read(text: &str) -> Result<Self> {
        let (separator, mut survey, mut warnings) =
            (Separator::detect(text), Survey::default(), Vec::new());
        separator.for_each_row(text, &mut |line, cells| {
            survey.observe(line, cells);
            Ok(())
        })?;
        let Some(first_line) = survey.first_line else {
            bail!("it holds no numbers, in any format that residuum reads")
        };
        survey.settle_header(text.lines().take(first_line - 1).last(), separator)?;
        let ((columns, names), decimal) = (
            survey.choose_columns(&mut warnings)?,
            survey.decimal.decide(separator)?,
        );
        // Each cell takes a byte at least, so a ragged table cannot claim more than its text could hold.
        let expected = survey.rows.saturating_mul(columns.len()).min(text.len());
        memory::ensure(24.0 * expected as f64)?;
        let mut grid = Self {
            width: columns.len(),
            values: Vec::with_capacity(expected),
            lines: Vec::new(),
            names,
            warnings,
        };
        separator.for_each_row(text, &mut |line, cells| {
            if line < first_line {
                Ok(())
            } else {
                grid.push(line, cells, &columns, decimal)
            }
        })?;
        Ok(grid)
    }

    fn push(
        &mut self,
        line: usize,
        cells: &[&str],
        columns: &[usize],
        decimal: char,
    ) -> Result<()> {
        for (found, &column) in columns.iter().enumerate() {
            let Some(cell) = cells.get(column) else {
                let hint = if self.lines.is_empty() {
                    "; if this line gives the size, remove it"
                } else {
                    ""
                };
                bail!(
                    "line {line}: this row has {}, but another has {}{hint}",
                    counted(found, "value"),
                    self.width
                );
            };
            self.values.push(
                cells::number(cell, decimal)
                    .map_err(|error| error.at(format!("line {line}, column {}", column + 1)))?,
            );
        }
        self.lines.push(line);
        Ok(())
    }

    pub fn rows(&self) -> impl Iterator<Item = &[f64]> + Clone {
        self.values.chunks_exact(self.width)
    }

    pub fn is_headed(&self, column: usize, names: &[&str]) -> bool {
        self.names
            .get(column)
            .is_some_and(|name| is_one_of(name, names))
    }

    /// Whether the first row is 0, 1, 2, …, as pandas writes when the columns have no names.
    pub fn has_numbered_header(&self) -> bool {
        self.names.is_empty()
            && self.width > 1
            && self
                .values
                .iter()
                .take(self.width)
                .zip(0..)
                .all(|(&value, number)| value == f64::from(number))
    }
}
