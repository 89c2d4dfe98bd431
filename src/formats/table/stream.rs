//! Numbers whose lines need not be the rows of a matrix, and the ways in which they can make A and b.
//!
//! The count of the numbers says whether there is a b. The line breaks say whether it stands beside A or below it.

use super::cells::is_numeric;
use super::decimal::DecimalEvidence;
use super::headings::{RHS_WORDS, has_word};
use super::layout::covered_size;
use super::separator::Separator;
use super::size::Size;
use crate::error::{Result, bail};
use crate::formats::choices::{Choices, Wanted, Way, way};
use crate::formats::complex::Complex;
use crate::formats::contents::{Contents, Shape};
use crate::text::count;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Arrangement {
    MatrixAlone,
    Beside,
    Below,
    Above,
    Triplets,
    Vector,
    /// The first line is no size, and every line is a row.
    Table,
}

/// A line of numbers.
struct Row {
    line: usize,
    length: usize,
}

pub struct Stream {
    rows: Vec<Row>,
    values: Vec<Complex>,
    /// The lines of words among the numbers, each with the count of the numbers before it.
    labels: Vec<(usize, Vec<String>)>,
}

impl Stream {
    /// Reads the lines from `start` on. Fails if one mixes words and numbers, or has an empty cell.
    pub fn of(text: &str, separator: Separator, start: usize) -> Result<Self> {
        let mut evidence = DecimalEvidence::default();
        separator.for_each_row(text, &mut |line, cells| {
            cells
                .iter()
                .filter(|_| line >= start)
                .for_each(|cell| evidence.observe(cell, line));
            Ok(())
        })?;
        let decimal_mark = evidence.decide(separator)?;
        let mut stream = Self {
            rows: Vec::new(),
            values: Vec::new(),
            labels: Vec::new(),
        };
        separator.for_each_row(text, &mut |line, cells| {
            let first = cells.iter().position(|cell| !cell.is_empty()).unwrap_or(0);
            let cells =
                &cells[first..=cells.iter().rposition(|cell| !cell.is_empty()).unwrap_or(0)];
            if line < start {
                return Ok(());
            }
            if cells
                .iter()
                .all(|cell| cell.starts_with(char::is_alphabetic) || *cell == "=")
                && !cells.iter().any(|cell| is_numeric(cell))
            {
                stream.labels.push((
                    stream.values.len(),
                    cells.iter().map(|&cell| cell.to_owned()).collect(),
                ));
            } else {
                for cell in cells {
                    stream.values.push(decimal_mark.parse(cell)?);
                }
                stream.rows.push(Row {
                    line,
                    length: cells.len(),
                });
            }
            Ok(())
        })?;
        Ok(stream)
    }

    pub fn first_line(&self) -> Option<usize> {
        self.rows.first().map(|row| row.line)
    }

    /// Whether several words stand above the first number, as those of a header do.
    pub fn starts_with_words(&self) -> bool {
        self.labels
            .iter()
            .any(|(before, words)| *before == 0 && words.len() > 1)
    }

    pub fn is_no_table(&self) -> bool {
        match &self.rows[..] {
            [] => false,
            [first, others @ ..] => {
                first.length > 1
                    && (others.is_empty() || others.iter().any(|row| row.length != first.length))
            }
        }
    }

    pub fn drop_first_value(&mut self) {
        self.values.remove(0);
        self.rows[0].length -= 1;
        for (before, _) in &mut self.labels {
            *before = before.saturating_sub(1);
        }
    }

    /// Whether the first n numbers are set apart from the others, by a blank line or by standing one to a line.
    fn starts_with_vector(&self, n: usize) -> bool {
        let numbers_in = |rows: &[Row]| rows.iter().map(|row| row.length).sum::<usize>();
        let paragraphs: Vec<usize> = self
            .rows
            .chunk_by(|row, next| next.line == row.line + 1)
            .map(numbers_in)
            .collect();
        let runs: Vec<usize> = self
            .rows
            .chunk_by(|row, next| next.length == row.length)
            .map(numbers_in)
            .collect();
        paragraphs == [n, n * n] || runs == [n, n * n]
    }

    /// Returns the reading that takes `size` for one, or `None` to take it for a row.
    pub fn after_size(&self, size: Size, choices: &mut Choices) -> Result<Option<Contents>> {
        let mut arrangements = self.arrangements(size, choices.wanted);
        if arrangements.is_empty() {
            return Ok(None);
        }
        let width = 1 + usize::from(size.second.is_some());
        let is_system_with_rhs = choices.wanted == Wanted::System { has_rhs: true };
        if size.is_bare
            && self.rows.first().is_some_and(|row| row.line > size.line)
            && self.rows.iter().all(|row| row.length == width)
            && !is_system_with_rhs
        {
            arrangements.push(Arrangement::Table);
        }
        let ways = arrangements
            .iter()
            .map(|arrangement| arrangement.way(size.line))
            .collect();
        let n = size.n;
        Ok(Some(match arrangements[choices.fork(ways)] {
            Arrangement::Table => return Ok(None),
            Arrangement::Vector => self.array(0, Shape::new(n, 1))?,
            Arrangement::MatrixAlone => self.array(0, Shape::new(n, n))?,
            Arrangement::Beside => self.array(0, Shape::new(n, n + 1))?,
            Arrangement::Below => self.with_rhs_below(n)?,
            Arrangement::Above => self
                .array(n, Shape::new(n, n))?
                .with_rhs("the numbers above A", self.array(0, Shape::new(n, 1))?)?,
            Arrangement::Triplets => {
                let entries = self
                    .values
                    .chunks(3)
                    .map(|row| (row[0].re - 1.0, row[1].re - 1.0, row[2].re));
                Contents {
                    may_be_one_triangle: true,
                    ..Contents::from_entries(Shape::new(n, n), self.rows.len(), entries)?
                }
            }
        }))
    }

    /// Returns the arrangements that account for every number and every label.
    fn arrangements(&self, Size { n, second, .. }: Size, wanted: Wanted) -> Vec<Arrangement> {
        let total = self.values.len();
        let is_second = |allowed: &[usize]| second.is_none_or(|second| allowed.contains(&second));
        let is_unbroken = self
            .labels
            .iter()
            .all(|(before, words)| *before == 0 && !self.is_header(words));
        if matches!(wanted, Wanted::Vector(_)) {
            return Vec::from_iter(
                (total == n && is_second(&[1]) && is_unbroken).then_some(Arrangement::Vector),
            );
        }
        // Rows that grow by one are a triangle.
        if second.is_none()
            && self
                .rows
                .iter()
                .zip(2..)
                .all(|(row, length)| row.length == length)
        {
            return Vec::new();
        }
        let square = n * n;
        let beside = total == square + n && is_second(&[1, n, n + 1]) && is_unbroken;
        let below = is_second(&[1, n]) && self.has_rhs_below(n);
        if beside && self.starts_with_vector(n) {
            return vec![Arrangement::Above];
        }
        let fits_beside = self.keeps_rows_of(n + 1);
        let fits_below = self.keeps_rows_of(n);
        let candidates = [
            (
                Arrangement::MatrixAlone,
                total == square && is_second(&[n]) && is_unbroken,
            ),
            (
                Arrangement::Beside,
                beside && (fits_beside || !fits_below || !below),
            ),
            (
                Arrangement::Below,
                below && (fits_below || !fits_beside || !beside),
            ),
            (
                Arrangement::Triplets,
                is_second(&[n, self.rows.len()]) && is_unbroken && self.lists_entries(n),
            ),
        ];
        candidates
            .into_iter()
            .filter_map(|(arrangement, fits)| fits.then_some(arrangement))
            .collect()
    }

    fn is_header(&self, words: &[String]) -> bool {
        words.len() > 1
            && self
                .rows
                .first()
                .is_some_and(|row| row.length == words.len())
            && !has_word(&words.join(" "), &["matrix"])
    }

    /// Whether n numbers follow an n×n matrix, perhaps after a label or their own size.
    fn has_rhs_below(&self, n: usize) -> bool {
        let (square, size) = (n * n, Complex::from(n as f64));
        let between = self.values.get(square..self.values.len().saturating_sub(n));
        let has_own_line = |between: &[Complex]| {
            let mut ends = self.rows.iter().scan(0, |end, row| {
                *end += row.length;
                Some(*end)
            });
            ends.any(|end| end == square) && ends.next() == Some(square + between.len())
        };
        let labels_rhs = |(before, words): &(usize, Vec<String>)| match *before {
            0 => !self.is_header(words),
            _ => *before == square && has_word(&words.join(" "), &RHS_WORDS),
        };
        self.labels.iter().all(labels_rhs)
            && between.is_some_and(|between| {
                between.is_empty()
                    || ((between == [size] || between == [size, Complex::ONE])
                        && has_own_line(between))
            })
    }

    /// Whether every line and every paragraph lies within one row of this length, or is made of whole rows.
    fn keeps_rows_of(&self, length: usize) -> bool {
        let mut end = 0;
        let keeps_rows = |count: usize, end: &mut usize| {
            let start = std::mem::replace(end, *end + count);
            start / length == (*end - 1) / length
                || (start.is_multiple_of(length) && count.is_multiple_of(length))
        };
        let mut paragraphs = self.rows.chunk_by(|row, next| next.line == row.line + 1);
        let mut paragraph_end = 0;
        self.rows.iter().all(|row| keeps_rows(row.length, &mut end))
            && paragraphs
                .all(|rows| keeps_rows(rows.iter().map(|row| row.length).sum(), &mut paragraph_end))
    }

    /// Whether the lines are `i j value`, and give every row and column of an n×n matrix an entry.
    fn lists_entries(&self, n: usize) -> bool {
        let indices = |column: usize| {
            self.values
                .iter()
                .skip(column)
                .step_by(3)
                .map(|value| value.re)
        };
        self.rows.iter().all(|row| row.length == 3)
            && self.values.iter().all(|value| value.im == 0.0)
            && (0..2).all(|column| covered_size(indices(column)) == Some(n))
    }

    /// Reads a square matrix that has b below it, one number to a line.
    pub fn above_column(&self, choices: &mut Choices) -> Option<Result<Contents>> {
        let n = self.rows.first()?.length;
        let (matrix, column) = self.rows.split_at_checked(n)?;
        let fits = matrix.iter().all(|row| row.length == n)
            && column.len() == n
            && column.iter().all(|row| row.length == 1);
        (fits && self.has_rhs_below(n) && !choices.takes_any_shape())
            .then(|| self.with_rhs_below(n))
    }

    fn with_rhs_below(&self, n: usize) -> Result<Contents> {
        let rhs = self.array(self.values.len() - n, Shape::new(n, 1))?;
        self.array(0, Shape::new(n, n))?
            .with_rhs("the numbers below A", rhs)
    }

    fn array(&self, start: usize, shape: Shape) -> Result<Contents> {
        let values = &self.values[start..start + shape.dense_length()];
        Contents::from_complex_rows(&values.chunks(shape.columns).collect::<Vec<_>>())
    }

    /// Fails if a lone number stands above longer lines, since that makes no table either.
    pub fn refuse_wrong_count(
        &self,
        Size {
            line,
            n,
            second,
            is_bare,
        }: Size,
    ) -> Result<()> {
        let is_wrong = ![n * n, n * n + n].contains(&self.values.len());
        if is_wrong && is_bare && second.is_none() && self.rows.iter().any(|row| row.length > 1) {
            bail!(
                "line {line} may give the size, {}, but {} numbers follow, where A has {}, or {} with b; keep only the size, A and b",
                count(n),
                count(self.values.len()),
                count(n * n),
                count(n * n + n)
            );
        }
        Ok(())
    }
}

impl Arrangement {
    fn way(self, line: usize) -> Way {
        let sized = |word, rest| way(word, format!("line {line} as the size{rest}"));
        match self {
            Self::MatrixAlone | Self::Vector => sized("size", ""),
            Self::Beside => sized("beside", ", and b beside A"),
            Self::Below => sized("below", ", and b below A"),
            Self::Above => sized("above", ", and b above A"),
            Self::Triplets => sized("triplets", ", and the others as 'i j value'"),
            Self::Table => way("no-size", format!("line {line} as numbers of the matrix")),
        }
    }
}
