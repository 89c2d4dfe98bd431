//! One displayed variable: blocks of columns side by side, or a listing of entries.

use super::cells;
use super::line::{Entry, Heading, Line, is_from_r};
use crate::error::{Result, bail};
use crate::formats::complex::Complex;
use crate::formats::contents::{Contents, Shape};
use crate::formats::formula::Exact;
use crate::system::Rounding;
use crate::text::{count, counted};

#[derive(Default)]
pub struct Array<'a> {
    pub name: &'a str,
    /// Its first line, or 0 while it has none.
    pub line: usize,
    pub rounding: Rounding,
    heading: Heading,
    factor: Option<f64>,
    /// The rows of the finished blocks.
    rows: Vec<Vec<Complex>>,
    /// The rows of the block that is being read.
    block: Vec<Vec<Complex>>,
    /// How many columns that block is said to have.
    block_width: Option<usize>,
    column_names: Vec<String>,
    listed: Vec<Listed>,
}

/// An entry of a listing, counted from 0.
struct Listed {
    row: usize,
    column: usize,
    value: Complex,
}

impl<'a> Array<'a> {
    pub fn called(name: &'a str) -> Self {
        Self {
            name,
            ..Self::default()
        }
    }

    pub fn is_blank(&self) -> bool {
        self.line == 0
    }

    pub fn has_values(&self) -> bool {
        !(self.rows.is_empty() && self.block.is_empty() && self.listed.is_empty())
    }

    pub fn take(&mut self, number: usize, text: &str, line: Line) -> Result<()> {
        if self.is_blank() {
            self.line = number;
        }
        match line {
            Line::Elision => bail!(
                "the display leaves entries out; show all of them, or save the matrix to a file"
            ),
            Line::Factor { factor, .. } => {
                if self.has_values() || self.factor.is_some() {
                    bail!("a common factor must stand once, above all the numbers");
                }
                self.factor = Some(factor);
            }
            Line::Columns { first, last } => {
                self.start_block(first, last.saturating_sub(first).saturating_add(1))?
            }
            Line::Heading(heading) if heading.shape.is_some() => self.heading = heading,
            Line::Entry(entry) => self.take_entry(entry)?,
            Line::Scalar { value, .. } => self.take_row(&cells::split(value))?,
            Line::Other => self.take_other(text)?,
            Line::Heading(_) | Line::Name(_) | Line::Prompt(_) => {}
        }
        Ok(())
    }

    /// Takes a row of numbers, or one of R's lines with labels.
    fn take_other(&mut self, text: &str) -> Result<()> {
        self.heading.is_from_r |= is_from_r(text);
        let (first, after_first) = text.split_once(char::is_whitespace).unwrap_or((text, ""));
        let cells = cells::split(text);
        let has_numbers = cells.iter().any(|cell| cells::is_number(cell));
        if !has_numbers && (self.heading.is_from_r || !self.has_values()) {
            return self.take_column_names(cells);
        }
        let is_labelled = self.heading.is_from_r || !self.column_names.is_empty();
        if !is_labelled || cells::is_number(first) {
            return self.take_row(&cells);
        }
        self.heading.is_from_r = true;
        if let Some(index) = index_in(first, "]") {
            // A line of a vector starts with the index of its first value.
            self.end_block()?;
            self.expect_column(index)?;
        } else if let Some(index) = index_in(first, ",]") {
            if index == 1 && !self.block.is_empty() {
                self.end_block()?;
            }
            if index != self.block.len() + 1 {
                bail!(
                    "row {index} stands where row {} belongs",
                    self.block.len() + 1
                );
            }
        }
        self.take_row(&cells::split(after_first))
    }

    fn take_column_names(&mut self, names: Vec<String>) -> Result<()> {
        self.end_block()?;
        if !self.has_values() {
            // An earlier line of words was a title.
            self.column_names.clear();
        }
        self.block_width = Some(names.len());
        let first = names.first().and_then(|name| name.strip_prefix("[,"));
        match first.and_then(|rest| rest.strip_suffix(']')?.parse().ok()) {
            Some(first) => self.expect_column(first)?,
            None => self.column_names.extend(names),
        }
        Ok(())
    }

    fn start_block(&mut self, first: usize, width: usize) -> Result<()> {
        self.end_block()?;
        self.block_width = Some(width);
        self.expect_column(first)
    }

    fn expect_column(&self, first: usize) -> Result<()> {
        let next = self.rows.first().map_or(0, Vec::len) + 1;
        if first != next {
            bail!("column {first} stands where column {next} belongs");
        }
        Ok(())
    }

    fn take_row(&mut self, cells: &[String]) -> Result<()> {
        let row: Vec<Complex> = cells
            .iter()
            .map(|cell| self.parse(cell))
            .collect::<Result<_>>()?;
        let width = *self.block_width.get_or_insert(row.len());
        if row.len() != width {
            bail!(
                "this row has {}, but {width} belong here",
                counted(row.len(), "value")
            );
        }
        self.block.push(row);
        Ok(())
    }

    fn parse(&mut self, cell: &str) -> Result<Complex> {
        let factor = self.factor.unwrap_or(1.0);
        let value = cells::parse(cell)?;
        if let Some(unit) = cells::last_place(cell) {
            self.rounding
                .allow_for((value * factor).l1_norm(), 0.5 * unit * factor.abs());
        }
        if factor == 1.0 || !factor.is_finite() {
            return Ok(value * factor);
        }
        Ok((&Exact::as_typed(value)? * &Exact::as_typed(factor)?).rounded())
    }

    fn take_entry(&mut self, entry: Entry) -> Result<()> {
        let from_zero = |index: usize| index.checked_sub(entry.first_index);
        let (Some(row), Some(column)) = (from_zero(entry.row), from_zero(entry.column)) else {
            bail!("an index is 0, but MATLAB and Octave count from 1");
        };
        let value = match &cells::split(entry.value)[..] {
            [cell] => self.parse(cell)?,
            _ => bail!("an entry must have one value"),
        };
        self.listed.push(Listed { row, column, value });
        Ok(())
    }

    /// Puts the block that was being read to the right of the earlier ones.
    fn end_block(&mut self) -> Result<()> {
        let block = std::mem::take(&mut self.block);
        let was_announced = self.block_width.take().is_some();
        if self.rows.is_empty() {
            self.rows = block;
        } else if block.len() == self.rows.len() {
            for (row, more) in self.rows.iter_mut().zip(block) {
                row.extend(more);
            }
        } else if was_announced {
            bail!(
                "a block of columns has {}, but the first has {}",
                counted(block.len(), "row"),
                self.rows.len()
            );
        }
        Ok(())
    }

    pub fn into_contents(mut self) -> Result<Contents> {
        self.end_block()?;
        match (self.rows.is_empty(), self.listed.is_empty()) {
            (true, true) => bail!("no numbers follow"),
            (false, false) => bail!("rows of numbers are mixed with a listing of entries"),
            (true, false) => return self.into_sparse(),
            (false, true) => {}
        }
        let mut contents = Contents::from_complex_rows(&self.rows)?;
        if let Some(Shape { rows, columns }) = self.heading.shape
            && (rows, columns) != (contents.rows, contents.columns)
        {
            bail!(
                "the heading says {rows}×{columns}, but what is shown is {}×{}",
                contents.rows,
                contents.columns
            );
        }
        if self.column_names.len() == contents.columns {
            let is_rhs = |name: &String| name == "b" || name == "rhs";
            if contents.columns == contents.rows + 1
                && !self.column_names.iter().any(|name| name == "a")
                && let Some(column) = self.column_names.iter().position(is_rhs)
            {
                contents.take_rhs_column(column);
                self.column_names.remove(column);
            }
            contents.unknowns = self.column_names;
        }
        Ok(contents)
    }

    fn into_sparse(self) -> Result<Contents> {
        let listed = &self.listed;
        if let Some(promised) = self.heading.entries
            && promised != listed.len()
        {
            bail!(
                "the heading says {} entries, but the listing has {}",
                count(promised),
                count(listed.len())
            );
        }
        let size = |index: fn(&Listed) -> usize| {
            listed
                .iter()
                .map(index)
                .max()
                .unwrap_or(0)
                .saturating_add(1)
        };
        let least_shape = Shape::new(size(|entry| entry.row), size(|entry| entry.column));
        let shape = self.heading.shape.unwrap_or(least_shape);
        let part = |of: fn(Complex) -> f64| {
            let entries = listed
                .iter()
                .map(|entry| (entry.row as f64, entry.column as f64, of(entry.value)));
            Contents::from_entries(shape, listed.len(), entries)
        };
        part(|value| value.re)?.with_imaginary(part(|value| value.im)?)
    }
}

/// Returns the 3 of R's `[3]` or `[3,]`.
fn index_in(label: &str, ending: &str) -> Option<usize> {
    label.strip_prefix('[')?.strip_suffix(ending)?.parse().ok()
}
