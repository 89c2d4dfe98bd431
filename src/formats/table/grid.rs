//! The block of numbers in a table, without its title, header, row labels and margins.

use super::cells::{self, DecimalMark, Separator, is_numeric};
use crate::error::{Error, Result, bail};
use crate::linalg::memory;
use crate::text::counted;

/// The headings of a right-hand side. The last may also be an ordinary name.
pub const RHS_NAMES: [&str; 5] = ["rhs", "right-hand side", "right hand side", "=", "b"];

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

/// What a first pass finds.
#[derive(Default)]
struct Survey {
    /// The last row of words above the numbers.
    header: Vec<String>,
    first_line: Option<usize>,
    rows: usize,
    /// The first column that is used, and one past the last.
    span: Option<[usize; 2]>,
    labelled_rows: usize,
    /// One past the last column that holds a number.
    numbers_end: usize,
    /// Rows whose first cell is their own number, counted from 0 or from 1.
    numbered_rows: [usize; 2],
    decimal: DecimalMark,
}

impl Survey {
    /// A row with a stray word must not pass for a header: the rest would then be misread as [A b].
    fn is_heading(cells: &[&str]) -> bool {
        let filled = || cells.iter().filter(|cell| !cell.is_empty());
        let words = filled().filter(|cell| !is_numeric(cell)).count();
        let counts_from = |first: usize| filled().zip(first..).all(|(cell, number)| cell.parse() == Ok(number));
        2 * words > filled().count() && filled().next().is_some_and(|first| !is_numeric(first))
            || cells[0].is_empty() && filled().count() + 1 == cells.len() && counts_from(0)
    }

    fn observe(&mut self, line: usize, cells: &[&str]) {
        if self.first_line.is_none() && Self::is_heading(cells) {
            self.header = cells.iter().map(|&cell| cell.to_owned()).collect();
            return;
        }
        self.first_line.get_or_insert(line);
        let (Some(first), Some(last)) =
            (cells.iter().position(|cell| !cell.is_empty()), cells.iter().rposition(|cell| !cell.is_empty()))
        else {
            return;
        };
        self.span = Some(self.span.map_or([first, last + 1], |[from, to]| [from.min(first), to.max(last + 1)]));
        self.labelled_rows += usize::from(!is_numeric(cells[first]) && last > first);
        (0..2).for_each(|base| self.numbered_rows[base] += usize::from(cells[first].parse() == Ok(self.rows + base)));
        self.numbers_end =
            self.numbers_end.max(cells.iter().rposition(|cell| is_numeric(cell)).map_or(0, |last| last + 1));
        self.rows += 1;
        cells.iter().for_each(|cell| self.decimal.observe(cell, line));
    }
}

impl Grid {
    pub fn read(text: &str) -> Result<Self> {
        let (separator, mut survey) = (Separator::detect(text), Survey::default());
        separator.for_each_row(text, &mut |line, cells| {
            survey.observe(line, cells);
            Ok(())
        })?;
        let (Some(first_line), Some([mut from, mut to])) = (survey.first_line, survey.span) else {
            bail!("it holds no numbers, in any format that residuum reads");
        };
        // NumPy writes its header as a comment.
        if let Some(comment) =
            text.lines().take(first_line - 1).last().filter(|line| survey.header.is_empty() && cells::is_comment(line))
        {
            separator.for_each_row(comment.trim_start_matches(['#', '%', ' ']), &mut |_, cells| {
                survey.header = cells.iter().map(|&cell| cell.to_owned()).collect();
                Ok(())
            })?;
        }
        // pandas and R put the rows' numbers under an empty corner.
        let is_numbered = survey.header.get(from).is_some_and(String::is_empty)
            && survey.header.len() >= to
            && survey.numbered_rows.contains(&survey.rows);
        from += usize::from(to - from > 1 && (survey.labelled_rows == survey.rows || is_numbered));
        let header_end = survey.header.iter().rposition(|name| !name.is_empty()).map_or(0, |last| last + 1);
        let mut warnings = Vec::new();
        let mut beyond_numbers = survey.header.iter().take(header_end).skip(survey.numbers_end);
        if let Some(name) = beyond_numbers
            .find(|name| RHS_NAMES.contains(&name.to_lowercase().as_str()))
            .filter(|_| header_end <= to + 1 && separator != Separator(b' '))
        {
            bail!("line {first_line}: the column headed '{name}' holds no numbers");
        }
        if header_end == to && (from + 1..to).contains(&survey.numbers_end) && survey.rows > 1 {
            to = survey.numbers_end;
            warnings
                .push(format!("The column headed '{}' holds no numbers, so it is taken as notes.", survey.header[to]));
        }
        let names = match header_end.min(if warnings.is_empty() { usize::MAX } else { to }) {
            end if end == to && survey.header[from..to].iter().all(|name| !is_numeric(name)) => {
                survey.header[from..to].to_vec()
            }
            end if end == to - from && from > 0 => survey.header[..end].to_vec(),
            _ => Vec::new(),
        };
        let (width, decimal) = (to - from, survey.decimal.decide(separator)?);
        // Each cell takes at least two bytes, so a ragged table cannot claim more than its text could hold.
        let expected = survey.rows.saturating_mul(width).min(text.len());
        memory::ensure(24.0 * expected as f64)?;
        let mut grid = Self { width, values: Vec::with_capacity(expected), lines: Vec::new(), names, warnings };
        separator.for_each_row(text, &mut |line, cells| {
            if line < first_line {
                Ok(())
            } else {
                grid.push(line, cells.get(from..).unwrap_or_default(), from, decimal)
            }
        })?;
        Ok(grid)
    }

    fn push(&mut self, line: usize, cells: &[&str], margin: usize, decimal: char) -> Result<()> {
        for (cell, column) in cells.iter().take(self.width).zip(margin + 1..) {
            self.values
                .push(cells::number(cell, decimal).map_err(|error| error.at(format!("line {line}, column {column}")))?);
        }
        if cells.len() < self.width {
            let fault = format!("this row has {}, but another has {}", counted(cells.len(), "value"), self.width);
            return Err(Error::new(fault).at(format!("line {line}")));
        }
        self.lines.push(line);
        Ok(())
    }

    pub fn rows(&self) -> impl Iterator<Item = &[f64]> + Clone {
        self.values.chunks_exact(self.width)
    }

    /// Whether the first row is 0, 1, 2, …, as pandas writes when the columns have no names.
    pub fn has_numbered_header(&self) -> bool {
        self.names.is_empty()
            && self.width > 1
            && self.values.iter().take(self.width).zip(0..).all(|(&value, number)| value == f64::from(number))
    }
}
