//! The block of numbers in a table, without its title, header, row labels and margins.

use super::cells::{is_comment, is_numeric, words_of};
use super::columns::Columns;
use super::decimal::DecimalMark;
use super::headings::is_one_of;
use super::separator::Separator;
use super::survey::Survey;
use super::titles::{self, StatedSize};
use crate::error::{Result, bail};
use crate::formats::choices::Choices;
use crate::linalg::memory;
use crate::text::counted;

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
    /// The label of the last row, if the rows have labels.
    pub last_label: Option<String>,
    /// How many columns stand before the bar, if the rows have just one.
    pub bar: Option<usize>,
    /// The size that a title or a comment states.
    pub stated_size: Option<StatedSize>,
}

impl Block {
    pub fn read(text: &str, choices: &mut Choices) -> Result<Self> {
        let separator = Separator::detect(text);
        let survey = Survey::of(text, separator)?;
        let Columns { places, names } = Columns::choose(&survey, choices)?;
        let stated_size = skip_titles(text, &survey, places.len(), choices);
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
            stated_size,
            last_label: None,
            bar: (separator == Separator::Spaces)
                .then(|| bar_in(text, survey.first_line))
                .flatten(),
        };
        separator.for_each_row(text, &mut |line, cells| {
            if line >= survey.first_line {
                block.push_row(line, cells, &places, decimal_mark)?;
                if block.height() == survey.rows {
                    let label = cells[..places[0]].iter().find(|cell| !cell.is_empty());
                    block.last_label = label.map(|&label| label.to_owned());
                }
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
                bail!(
                    "line {line}: this row has {}, but another has {}",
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

    /// Whether the first row is further from the next than any other row is.
    pub fn sets_first_row_apart(&self) -> bool {
        let mut gaps = self.lines.windows(2).map(|pair| pair[1] - pair[0]);
        let first_gap = gaps.next().unwrap_or(0);
        gaps.all(|gap| gap < first_gap)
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
    ///
    /// A column that was joined on starts again at 0.
    pub fn first_row_numbers_columns(&self) -> bool {
        let is_joined =
            |column: usize, value: f64| column > 2 && column + 1 == self.width && value == 0.0;
        let mut first_row = self.first_row().iter().enumerate();
        self.names.is_empty()
            && self.width > 1
            && first_row.all(|(column, &value)| value == column as f64 || is_joined(column, value))
    }
}

/// Checks what is skipped above the data, and returns the size that it states, if any.
fn skip_titles(
    text: &str,
    survey: &Survey,
    width: usize,
    choices: &mut Choices,
) -> Option<StatedSize> {
    let mut stated_size = None;
    for (line, title) in titles::of(text, survey.first_line) {
        titles::skip(title, line, choices);
        let numbers: Vec<&str> = words_of(title).filter(|word| is_numeric(word)).collect();
        let is_like_row = numbers.len() > width
            || (numbers.len() > 1 && numbers.len() == words_of(title).count());
        let is_header = line < survey.first_line && survey.header.len() >= numbers.len();
        if is_like_row && !is_comment(title) && !is_header {
            titles::doubt(
                line,
                "it holds a row of numbers, but they are not parted as those of the last line are",
                choices,
            );
        }
        stated_size = stated_size.or_else(|| {
            titles::stated_size(title, line).filter(|size| size.is_sure || is_comment(title))
        });
    }
    if let Some((line, cells)) = survey.title_with_numbers
        && cells == width
    {
        titles::doubt(
            line,
            "this row has words beside numbers, so it is neither a header nor a row of the matrix",
            choices,
        );
    }
    stated_size
}

fn bar_in(text: &str, line: usize) -> Option<usize> {
    let row = text.lines().nth(line - 1)?;
    let (before, after) = row.split_once('|')?;
    (words_of(before).all(is_numeric) && !after.contains('|')).then(|| words_of(before).count())
}
