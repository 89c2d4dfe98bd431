//! A system seen as its diagonals.

use std::ops::Range;

use crate::error::{Result, bail};
use crate::working::direct::exact_rank;
use crate::working::document::{Rows, Step, Table};
use crate::working::exercise::Exercise;
use crate::working::limits::Limits;
use crate::working::math::{Cell, Math};
use crate::working::number::Number;
use crate::working::phrases::counter;

pub struct Shape {
    adjective: &'static str,
    /// The name of each diagonal, from the lowest.
    letters: &'static [&'static str],
}

pub const TRIDIAGONAL: Shape = Shape {
    adjective: "tridiagonal",
    letters: &["l", "d", "u"],
};

pub const PENTADIAGONAL: Shape = Shape {
    adjective: "pentadiagonal",
    letters: &["e", "l", "d", "u", "f"],
};

pub struct Band<'a> {
    pub exercise: &'a Exercise,
    shape: &'static Shape,
    pub rank: usize,
    /// The first row whose pivot is zero in exact arithmetic.
    zero_pivot: Option<usize>,
}

impl<'a> Band<'a> {
    /// Refuses a matrix with an entry outside the band.
    pub fn of(exercise: &'a Exercise, shape: &'static Shape, limits: &Limits) -> Result<Self> {
        for (i, row) in exercise.a.iter().enumerate() {
            let is_outside = |j: &usize| i.abs_diff(*j) > shape.letters.len() / 2;
            if let Some(j) = (0..row.len())
                .filter(is_outside)
                .find(|&j| !row[j].is_zero())
            {
                bail!(
                    "A is not {}: it has an entry in row {}, column {}; gauss takes any matrix",
                    shape.adjective,
                    i + 1,
                    j + 1
                );
            }
        }
        Ok(Self {
            exercise,
            shape,
            rank: exact_rank(&exercise.as_typed().a, limits)?,
            zero_pivot: first_singular_corner(&exercise.a, limits)?,
        })
    }

    pub fn n(&self) -> usize {
        self.exercise.equations()
    }

    pub fn is_singular(&self) -> bool {
        self.rank < self.n()
    }

    /// The diagonals on each side of the main one.
    pub fn width(&self) -> usize {
        self.shape.letters.len() / 2
    }

    /// The rows below, or the columns beside, diagonal entry `i` that lie in the band.
    pub fn after(&self, i: usize) -> Range<usize> {
        i + 1..self.n().min(i + 1 + self.width())
    }

    /// The name of the entry in row `i` and column `j`, such as u₂.
    pub fn entry(&self, i: usize, j: usize) -> Math {
        Math::new().indexed(self.shape.letters[j + self.width() - i], i + 1)
    }

    pub fn opening(&self) -> Step {
        let mut row = Math::new();
        for (place, letter) in self.shape.letters.iter().enumerate() {
            let index = match place as isize - self.width() as isize {
                0 => "i".to_owned(),
                offset => format!("i{offset:+}"),
            };
            if place > 0 {
                row = row.sign("+");
            }
            row = row.indexed(letter, "i").indexed("x", index);
        }
        let text = Math::prose(format!("A is {}, so each row reads", self.shape.adjective));
        Step::saying(text)
            .beginning("The diagonals")
            .showing(row.sign("=").indexed("b", "i"))
            .tabulating(self.table(&self.exercise.a, &self.exercise.b, 0))
    }

    /// Lists b and the diagonals, without the lowest `skipped` of them.
    pub fn table(&self, a: &Rows, b: &[Number], skipped: usize) -> Table {
        let mut table = Table::default();
        let letters = [&["i"], &self.shape.letters[skipped..], &["b"]].concat();
        for letter in letters {
            table.headings.push(Math::new().symbol(letter));
        }
        for (i, row) in a.iter().enumerate() {
            let mut cells = vec![counter(i + 1)];
            for place in skipped..self.shape.letters.len() {
                let column = (i + place).checked_sub(self.width());
                let entry = column.and_then(|j| row.get(j));
                cells.push(entry.map(Cell::of).unwrap_or_default());
            }
            cells.push(Cell::of(&b[i]));
            table.rows.push(cells);
        }
        table
    }

    /// Says why the pivot of row `i` cannot be divided by, if it cannot.
    pub fn breakdown(&self, i: usize, pivot: &Number) -> Option<Step> {
        let state = match (pivot.is_zero(), self.zero_pivot == Some(i)) {
            (false, false) => return None,
            (true, true) => "is zero",
            (true, false) => "has been rounded to zero",
            (false, true) => "is zero but for rounding",
        };
        let remedy = if self.is_singular() {
            format!("A is singular, with rank {}.", self.rank)
        } else {
            "A is not singular. The method gauss can swap rows.".to_owned()
        };
        let text = format!(
            "The pivot of row {} {state}, so the method stops. {remedy}",
            i + 1
        );
        Some(Step::saying(Math::prose(text)).failing())
    }
}

/// The first k pivots multiply to the determinant of the top left k × k corner.
fn first_singular_corner(a: &Rows, limits: &Limits) -> Result<Option<usize>> {
    for last in 0..a.len() {
        let corner: Rows = a[..=last].iter().map(|row| row[..=last].to_vec()).collect();
        if exact_rank(&corner, limits)? <= last {
            return Ok(Some(last));
        }
    }
    Ok(None)
}
