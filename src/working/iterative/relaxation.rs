//! The arithmetic of one sweep of Jacobi, Gauss-Seidel, SOR, red-black or SSOR.

use crate::methods::Splitting;
use crate::methods::stationary::red_black::colouring;
use crate::working::arithmetic::Arithmetic;
use crate::working::document::Rows;
use crate::working::exercise::{Assignment, Exercise};
use crate::working::number::Number;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Scheme {
    Jacobi,
    Sor,
    Ssor,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Pass {
    Forward,
    Backward,
}

#[derive(Debug, Clone)]
pub struct Relaxation {
    pub scheme: Scheme,
    pub omega: Number,
    /// The colour of each unknown, if the sweep takes one colour after another.
    pub colours: Option<Vec<usize>>,
}

/// The new value of one unknown.
pub struct Update {
    pub row: usize,
    pub numerator: Number,
    /// What the row's equation gives, before ω is applied.
    pub unrelaxed: Number,
    pub value: Number,
}

impl Relaxation {
    /// Returns `None` for a method that is no point sweep.
    pub fn of(exercise: &Exercise, assignment: &Assignment) -> Option<Self> {
        let splitting = assignment.method.splitting()?;
        let scheme = match splitting {
            Splitting::Jacobi => Scheme::Jacobi,
            Splitting::Sor | Splitting::RedBlack => Scheme::Sor,
            Splitting::Ssor => Scheme::Ssor,
            Splitting::Line | Splitting::Adi => return None,
        };
        Some(Self {
            scheme,
            omega: exercise.number(assignment.omega),
            colours: (splitting == Splitting::RedBlack)
                .then(|| colouring(&exercise.in_doubles().a, exercise.grid)),
        })
    }

    pub fn name(&self) -> &'static str {
        match (self.scheme, self.is_weighted()) {
            (Scheme::Jacobi, false) => "Jacobi",
            (Scheme::Jacobi, true) => "Weighted Jacobi",
            (Scheme::Sor, false) if self.colours.is_some() => "Red-black Gauss-Seidel",
            (Scheme::Sor, true) if self.colours.is_some() => "Red-black SOR",
            (Scheme::Sor, false) => "Gauss-Seidel",
            (Scheme::Sor, true) => "SOR",
            (Scheme::Ssor, _) => "SSOR",
        }
    }

    pub fn is_weighted(&self) -> bool {
        !self.old_weight().is_zero()
    }

    /// Returns 1 − ω.
    pub fn old_weight(&self) -> Number {
        &Number::given(1.0, self.omega.arithmetic()) - &self.omega
    }

    pub fn converted(&self, arithmetic: Arithmetic) -> Self {
        Self {
            omega: self.omega.converted(arithmetic),
            ..self.clone()
        }
    }

    /// Rows are taken in the order of this.
    fn turn(&self, row: usize) -> (usize, usize) {
        (self.colours.as_ref().map_or(0, |colours| colours[row]), row)
    }

    /// Returns the `n` rows in the order in which `pass` takes them.
    pub fn rows(&self, pass: Pass, n: usize) -> Vec<usize> {
        let mut rows: Vec<usize> = (0..n).collect();
        rows.sort_by_key(|&row| self.turn(row));
        if pass == Pass::Backward {
            rows.reverse();
        }
        rows
    }

    pub fn passes(&self) -> &'static [Pass] {
        match self.scheme {
            Scheme::Jacobi | Scheme::Sor => &[Pass::Forward],
            Scheme::Ssor => &[Pass::Forward, Pass::Backward],
        }
    }

    /// Whether `pass` uses the new value of unknown `column` in equation `row`.
    pub fn uses_new(&self, pass: Pass, row: usize, column: usize) -> bool {
        match (self.scheme, pass) {
            (Scheme::Jacobi, _) => false,
            (_, Pass::Forward) => self.turn(column) < self.turn(row),
            (_, Pass::Backward) => self.turn(column) > self.turn(row),
        }
    }

    /// Updates every unknown once, and returns the updates in their order. The diagonal must hold no zero.
    pub fn relax(&self, pass: Pass, a: &Rows, b: &[Number], x: &mut [Number]) -> Vec<Update> {
        let old = x.to_vec();
        let old_weight = self.old_weight();
        let mut updates = Vec::new();
        for row in self.rows(pass, x.len()) {
            let mut numerator = b[row].clone();
            for (column, entry) in off_diagonal(a, row) {
                let is_new = self.uses_new(pass, row, column);
                let known = if is_new { &x[column] } else { &old[column] };
                numerator = &numerator - &(entry * known);
            }
            let unrelaxed = &numerator / &a[row][row];
            let value = if old_weight.is_zero() {
                unrelaxed.clone()
            } else {
                &(&old_weight * &old[row]) + &(&self.omega * &unrelaxed)
            };
            x[row] = value.clone();
            updates.push(Update {
                row,
                numerator,
                unrelaxed,
                value,
            });
        }
        updates
    }
}

/// The nonzero entries of a row beside its diagonal, each with its column.
pub fn off_diagonal(a: &Rows, row: usize) -> impl Iterator<Item = (usize, &Number)> {
    let entries = a[row].iter().enumerate();
    entries.filter(move |(column, entry)| *column != row && !entry.is_zero())
}
