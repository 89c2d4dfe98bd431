//! An array as it was written, with entries that can still be worked on exactly.

use crate::error::Result;
use crate::formats::choices::{Choices, way};
use crate::formats::complex::Complex;
use crate::formats::contents::Contents;
use crate::formats::formula::Exact;

#[derive(Clone, Default, PartialEq)]
pub struct Entry {
    pub value: Complex,
    /// The value of a formula. A plain number has none, since its digits say it all.
    exact: Option<Box<Exact>>,
}

impl Entry {
    pub fn exact(&self) -> Result<Exact> {
        match &self.exact {
            Some(exact) => Ok(Exact::clone(exact)),
            None => Exact::as_typed(self.value),
        }
    }

    pub fn is_zero(&self) -> bool {
        self.value == Complex::ZERO
    }
}

impl From<Complex> for Entry {
    fn from(value: Complex) -> Self {
        Self { value, exact: None }
    }
}

impl From<Exact> for Entry {
    fn from(exact: Exact) -> Self {
        Self {
            value: exact.rounded(),
            exact: Some(Box::new(exact)),
        }
    }
}

#[derive(Clone, Default)]
pub struct Array {
    /// At least one, all of the same length.
    pub rows: Vec<Vec<Entry>>,
    /// How many entries of each row stand before a bar, for the rows that have one.
    pub bars: Vec<usize>,
    /// Whether it has a pair like `1 +2i`, which is two entries in MATLAB and one on paper.
    pub has_loose_imaginary: bool,
}

impl Array {
    pub fn of(rows: Vec<Vec<Entry>>) -> Self {
        Self {
            rows,
            ..Self::default()
        }
    }

    pub fn columns(&self) -> usize {
        self.rows[0].len()
    }

    pub fn length(&self) -> usize {
        self.rows.len() * self.columns()
    }

    pub fn is_vector(&self) -> bool {
        self.rows.len() == 1 || self.columns() == 1
    }

    pub fn entries(&self) -> impl Iterator<Item = &Entry> {
        self.rows.iter().flatten()
    }

    pub fn transposed(&self) -> Self {
        let column = |j: usize| self.rows.iter().map(|row| row[j].clone()).collect();
        Self {
            has_loose_imaginary: self.has_loose_imaginary,
            ..Self::of((0..self.columns()).map(column).collect())
        }
    }

    pub fn conjugated(self) -> Result<Self> {
        self.changed(|entry| entry.value.im != 0.0, Exact::conjugate)
    }

    pub fn times(self, factor: &Exact) -> Result<Self> {
        let is_one = *factor == Exact::whole(1);
        self.changed(|entry| !is_one && !entry.is_zero(), |value| &value * factor)
    }

    fn changed(
        mut self,
        is_affected: impl Fn(&Entry) -> bool,
        change: impl Fn(Exact) -> Exact,
    ) -> Result<Self> {
        for entry in self
            .rows
            .iter_mut()
            .flatten()
            .filter(|entry| is_affected(entry))
        {
            *entry = change(entry.exact()?).kept_short()?.into();
        }
        Ok(self)
    }

    /// A bar before the last column of every row makes that column b, whatever the shape.
    pub fn to_contents(&self, choices: &mut Choices) -> Result<Contents> {
        let values = |row: &Vec<Entry>| row.iter().map(|entry| entry.value).collect::<Vec<_>>();
        let mut contents =
            Contents::from_complex_rows(&self.rows.iter().map(values).collect::<Vec<_>>())?;
        let last = self.columns() - 1;
        let has_other_bar = self.bars.iter().any(|&bar| bar != last);
        if self.bars.len() == self.rows.len() && !has_other_bar {
            contents.take_rhs_column(last);
            contents.rhs_origin = Some("the last column".to_owned());
        } else if has_other_bar && last <= self.rows.len() {
            choices.doubt(
                way("no-bar", "the bar skipped"),
                "a bar marks b, but does not stand before the last column",
            );
        }
        if self.has_loose_imaginary {
            choices.doubt(
                way("two-entries", "a pair like 1 +2i as two entries"),
                "a pair like 1 +2i is two entries in MATLAB, but one on paper, which is written 1+2i",
            );
        }
        Ok(contents)
    }
}
