//! Triangular factors, and substitution with them.

use super::exact::Truth;
use super::notation::{
    augmented, diagonal_matrix, entry_names, identity, ruled, symbol, unknown_names, words,
};
use super::notebook::Notebook;
use super::reduction::Form;
use super::solution_set::EchelonSystem;
use super::substitution::Triangle;
use crate::error::Result;
use crate::working::document::{Findings, Rows, Step};
use crate::working::exercise::Exercise;
use crate::working::math::Math;
use crate::working::number::Number;

/// PA = LU, or LDU if there is a diagonal.
pub struct Factors {
    pub lower: Rows,
    pub diagonal: Option<Vec<Number>>,
    pub upper: Rows,
    /// U, or Lᵀ.
    pub upper_name: Math,
    pub pivot_columns: Vec<usize>,
    pub permutation: Vec<usize>,
}

impl Factors {
    pub fn show(&self, notebook: &mut Notebook, text: &str) {
        let mut identity_line = self.permuted("A").sign("=").symbol("L");
        let mut lines = Vec::new();
        if self.is_permuted() {
            let unit_rows = identity(self.lower.len(), self.lower[0][0].arithmetic());
            let p: Rows = self.in_pivot_order(&unit_rows);
            lines.push(symbol("P").sign("=").matrix(&p));
        }
        let mut factors = symbol("L").sign("=").matrix(&self.lower).sign(",");
        if let Some(diagonal) = &self.diagonal {
            identity_line = identity_line.symbol("D");
            let d = diagonal_matrix(diagonal);
            factors = factors.symbol("D").sign("=").matrix(&d).sign(",");
        }
        let upper_name = self.upper_name.clone();
        lines.push(
            factors
                .then(upper_name.clone())
                .sign("=")
                .matrix(&self.upper),
        );
        let text = words(text).then(identity_line).then(upper_name).words(".");
        notebook.write_lines(text, lines);
    }

    /// Adds L, U and the permutation. A diagonal is multiplied into U, so that LU = PA.
    pub fn report(&self, findings: &mut Findings) {
        let mut upper = self.upper.clone();
        if let Some(diagonal) = &self.diagonal {
            for (row, scale) in upper.iter_mut().zip(diagonal) {
                *row = row.iter().map(|entry| scale * entry).collect();
            }
            findings.matrices.push(("D", diagonal_matrix(diagonal)));
        }
        findings.lower = Some(self.lower.clone());
        findings.upper = Some(upper);
        findings.permutation = Some(self.permutation.clone());
    }

    /// Returns the right-hand side that is left for U. `letter` is the name of `rhs`.
    pub fn forward(
        &self,
        rhs: &[Number],
        letter: &'static str,
        notebook: &mut Notebook,
    ) -> Result<Vec<Number>> {
        let rhs = self.in_pivot_order(rhs);
        let text = words("Solve ")
            .then(symbol("L").symbol("y").sign("="))
            .then(self.permuted(letter))
            .words(" from the top down.");
        let y = solve_downwards(&self.lower, &rhs, "y", text, notebook)?;
        let Some(diagonal) = &self.diagonal else {
            return Ok(y);
        };
        let text = words("Solve ")
            .then(symbol("D").symbol("z").sign("=").symbol("y"))
            .words(".");
        solve_downwards(&diagonal_matrix(diagonal), &y, "z", text, notebook)
    }

    pub fn triangle<'a>(&'a self, names: &'a [Math]) -> Triangle<'a> {
        Triangle {
            rows: &self.upper,
            pivot_columns: &self.pivot_columns,
            names,
        }
    }

    /// The equation that back substitution solves, for the unknown `letter`.
    pub fn upper_equation(&self, letter: &'static str) -> Math {
        let rhs = if self.diagonal.is_some() { "z" } else { "y" };
        self.upper_name.clone().symbol(letter).sign("=").symbol(rhs)
    }

    pub fn heading_of_back_substitution(&self) -> &'static str {
        let rank = self.pivot_columns.len();
        if rank == self.upper.len() && rank == self.upper[0].len() {
            "Back substitution"
        } else {
            "Rank and solutions"
        }
    }

    pub fn show_upper_system(&self, y: &[Number], notebook: &mut Notebook) {
        let text = words("That leaves ")
            .then(self.upper_equation("x"))
            .words(".");
        let system = ruled(&augmented(&self.upper, y), self.upper[0].len());
        notebook.write(Step::saying(text).showing(Math::new().array(system)));
    }

    pub fn back(
        &self,
        exercise: &Exercise,
        y: &[Number],
        truth: &Truth,
        notebook: &mut Notebook,
    ) -> Result<Findings> {
        let names = unknown_names(exercise);
        let system = EchelonSystem {
            upper: self.triangle(&names),
            rhs: y,
            form: Form::Echelon,
            truth,
        };
        system.solve(notebook)
    }

    fn is_permuted(&self) -> bool {
        !self.permutation.is_sorted()
    }

    fn permuted(&self, letter: &'static str) -> Math {
        if self.is_permuted() {
            symbol("P").symbol(letter)
        } else {
            symbol(letter)
        }
    }

    fn in_pivot_order<T: Clone>(&self, items: &[T]) -> Vec<T> {
        self.permutation.iter().map(|&i| items[i].clone()).collect()
    }
}

fn solve_downwards(
    rows: &Rows,
    rhs: &[Number],
    letter: &'static str,
    text: Math,
    notebook: &mut Notebook,
) -> Result<Vec<Number>> {
    let n = rhs.len();
    let triangle = Triangle {
        rows,
        pivot_columns: &(0..n).collect::<Vec<_>>(),
        names: &entry_names(letter, n),
    };
    let solved = triangle.forward(rhs, notebook)?;
    let system = Math::new().array(ruled(&augmented(rows, rhs), n));
    let step = Step::saying(text).showing(system);
    notebook.write(solved.lines.into_iter().fold(step, Step::showing));
    Ok(solved.x)
}
