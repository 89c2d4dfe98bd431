//! Reading the solutions off an echelon form: one, many or none.

use super::exact::Truth;
use super::notation::{is_one, listed, symbol, value, words};
use super::notebook::Notebook;
use super::reduction::Form;
use super::substitution::Triangle;
use crate::error::Result;
use crate::text::counted;
use crate::working::document::{Findings, Rows, Solutions, Step};
use crate::working::math::{Array, Cell, Math};
use crate::working::number::Number;

/// Data that were computed in double precision can contradict each other by this share of their size.
const ROUNDING_OF_DATA: f64 = 1e-13;

/// Ux = rhs, where U is in echelon form.
pub struct EchelonSystem<'a> {
    pub upper: Triangle<'a>,
    pub rhs: &'a [Number],
    pub form: Form,
    /// About the system that this one came from.
    pub truth: &'a Truth,
}

impl EchelonSystem<'_> {
    /// Finds x, the rank, the number of solutions and any null space.
    pub fn solve(&self, notebook: &mut Notebook) -> Result<Findings> {
        let mut findings = Findings {
            rank: Some(self.rank()),
            ..Findings::default()
        };
        let free = self.free_columns();
        if self.rank() < self.rhs.len() || !free.is_empty() {
            self.state_rank(notebook);
        }
        if !self.truth.is_consistent {
            self.show_contradiction(notebook);
            findings.solutions = Some(Solutions::None);
            if !free.is_empty() {
                let mut unshown = Notebook::new(notebook.limits);
                findings.null_space = Some(self.null_space(&free, &mut unshown)?);
            }
            return Ok(findings);
        }
        self.dismiss_zero_rows(notebook);
        if free.is_empty() {
            findings.solutions = Some(Solutions::One);
            findings.x = Some(self.only_solution(notebook)?);
            return Ok(findings);
        }
        let x = self.particular_solution(&free, notebook)?;
        let null_space = self.null_space(&free, notebook)?;
        self.show_general_solution(&x, &free, &null_space, notebook);
        findings.solutions = Some(Solutions::Many);
        findings.x = Some(x);
        findings.null_space = Some(null_space);
        Ok(findings)
    }

    fn rank(&self) -> usize {
        self.upper.pivot_columns.len()
    }

    fn free_columns(&self) -> Vec<usize> {
        let is_free = |j: &usize| !self.upper.pivot_columns.contains(j);
        (0..self.upper.names.len()).filter(is_free).collect()
    }

    /// The first row whose left side is zero and whose right side is not.
    fn unbalanced_row(&self) -> Option<usize> {
        (self.rank()..self.rhs.len()).find(|&i| !self.rhs[i].is_zero())
    }

    fn state_rank(&self, notebook: &mut Notebook) {
        let text = format!(
            "The echelon form has {}, so A has rank {}, with {} in {}.",
            counted(self.rank(), "pivot"),
            self.rank(),
            counted(self.rhs.len(), "equation"),
            counted(self.upper.names.len(), "unknown")
        );
        notebook.write(Step::saying(words(text)));
    }

    fn show_contradiction(&self, notebook: &mut Notebook) {
        let step = match self.unbalanced_row() {
            Some(i) => {
                let zero = &self.upper.rows[i][0];
                let mut text = format!("Row {} cannot hold, so there is no solution.", i + 1);
                let size = |entry: &Number| entry.to_f64().abs();
                let largest = self.rhs.iter().map(size).fold(0.0, f64::max);
                if size(&self.rhs[i]) <= ROUNDING_OF_DATA * largest {
                    text += " It misses only in the last digits of the data, though. If those were rounded, the system that was meant may have many solutions.";
                }
                Step::saying(words(text)).showing(value(zero).sign("=").number(&self.rhs[i]))
            }
            None => Step::saying(words(
                "Each zero row reads 0 = 0, but only through rounding. In exact arithmetic one of them cannot hold, so there is no solution.",
            )),
        };
        notebook.write(step.failing());
    }

    fn dismiss_zero_rows(&self, notebook: &mut Notebook) {
        let (first, last) = (self.rank() + 1, self.rhs.len());
        if first > last {
            return;
        }
        let text = match self.unbalanced_row() {
            Some(i) => words("The ").number(&self.rhs[i]).words(format!(
                " on the right of row {} is only rounding error. In exact arithmetic each zero row reads 0 = 0, so the equations are consistent.",
                i + 1
            )),
            None if first == last => words(format!(
                "Row {last} reads 0 = 0, so the equations are consistent."
            )),
            None => words(format!(
                "Rows {first} to {last} read 0 = 0, so the equations are consistent."
            )),
        };
        notebook.write(Step::saying(text));
    }

    fn only_solution(&self, notebook: &mut Notebook) -> Result<Vec<Number>> {
        let mut solved = self.upper.back(self.rhs, notebook)?;
        let text = match self.form {
            Form::Echelon => "Solve each row for its unknown, from the bottom up.",
            Form::Reduced => {
                solved.lines.reverse();
                "Each row gives one unknown."
            }
        };
        notebook.write_lines(words(text), solved.lines);
        Ok(solved.x)
    }

    fn particular_solution(&self, free: &[usize], notebook: &mut Notebook) -> Result<Vec<Number>> {
        let names = listed(free.iter().map(|&j| self.upper.names[j].clone()));
        let text = match free {
            [_] => words("The unknown ").then(names).words(
                " has no pivot, so it is free and there are infinitely many solutions. For one of them, set it to 0 and solve from the bottom up.",
            ),
            _ => words("The unknowns ").then(names).words(
                " have no pivot, so they are free and there are infinitely many solutions. For one of them, set these to 0 and solve from the bottom up.",
            ),
        };
        let solved = self.upper.back(self.rhs, notebook)?;
        notebook.write_lines(text, solved.lines);
        Ok(solved.x)
    }

    fn null_space(&self, free: &[usize], notebook: &mut Notebook) -> Result<Rows> {
        let mut basis = Vec::new();
        for &column in free {
            let solved = self.upper.null_vector(column, notebook)?;
            let setting = |&j: &usize| self.upper.names[j].clone().sign("=").number(&solved.x[j]);
            let text =
                words("For a vector of the null space, put 0 on the right of every row and set ")
                    .then(listed(free.iter().map(setting)))
                    .words(".");
            notebook.write_lines(text, solved.lines);
            basis.push(solved.x);
        }
        Ok(basis)
    }

    fn show_general_solution(
        &self,
        x: &[Number],
        free: &[usize],
        null_space: &Rows,
        notebook: &mut Notebook,
    ) {
        let names = self.upper.names;
        let mut in_vectors = column_of_names(names).sign("=").column(x);
        for (&j, vector) in free.iter().zip(null_space) {
            in_vectors = in_vectors.sign("+").then(names[j].clone()).column(vector);
        }
        let mut lines = vec![in_vectors];
        for &i in self.upper.pivot_columns {
            let terms = free.iter().zip(null_space);
            let terms = terms.map(|(&j, vector)| (&vector[i], &names[j]));
            lines.push(names[i].clone().sign("=").then(combination(&x[i], terms)));
        }
        let text = words("The general solution adds to this ")
            .then(symbol("x"))
            .words(" any combination of the null vectors.");
        notebook.write_lines(text, lines);
    }
}

fn column_of_names(names: &[Math]) -> Math {
    let row = |name: &Math| {
        vec![Cell {
            content: name.clone(),
            ..Cell::default()
        }]
    };
    Math::new().array(Array {
        rows: names.iter().map(row).collect(),
        ..Array::default()
    })
}

/// Writes a constant plus multiples of unknowns, without its zero terms.
fn combination<'a>(constant: &Number, terms: impl Iterator<Item = (&'a Number, &'a Math)>) -> Math {
    let mut terms = terms.filter(|(factor, _)| !factor.is_zero()).peekable();
    let mut sum = Math::new();
    if !constant.is_zero() || terms.peek().is_none() {
        sum = sum.number(constant);
    }
    for (factor, name) in terms {
        if factor.is_negative() {
            sum = sum.sign("−");
        } else if !sum.tokens.is_empty() {
            sum = sum.sign("+");
        }
        if !is_one(&factor.abs()) {
            sum = sum.number(&factor.abs()).sign("·");
        }
        sum = sum.then(name.clone());
    }
    sum
}
