//! Row operations that bring a matrix to echelon form, each shown with the matrix that it leaves.

use std::mem;

use super::notation::{entry, identity, is_one, row_name, row_swap, ruled, value, words};
use super::notebook::Notebook;
use super::pivot::{Choice, Chooser};
use super::remainder::Remainder;
use crate::error::Result;
use crate::working::arithmetic::Arithmetic;
use crate::working::document::{Rows, Step};
use crate::working::math::{Array, Mark, Math};
use crate::working::number::Number;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Form {
    /// Zeros below each pivot.
    Echelon,
    /// Each pivot is 1, with zeros above it too.
    Reduced,
}

pub struct Reduction {
    /// A, then any right-hand sides.
    pub rows: Rows,
    pub pivot_columns: Vec<usize>,
    /// L of PA = LU, for [`Form::Echelon`].
    pub lower: Rows,
    pub permutation: Vec<usize>,
    pub swaps: usize,
    /// The columns of A.
    columns: usize,
    form: Form,
    /// What has been said about the pivot, which opens the next step.
    preamble: Math,
}

impl Reduction {
    pub fn new(rows: Rows, columns: usize, form: Form) -> Self {
        Self {
            pivot_columns: Vec::new(),
            lower: identity(rows.len(), rows[0][0].arithmetic()),
            permutation: (0..rows.len()).collect(),
            swaps: 0,
            columns,
            form,
            preamble: Math::new(),
            rows,
        }
    }

    /// Clears the columns in turn. Returns whether it got to the end; if not, the last step says why.
    pub fn run(&mut self, mut chooser: Chooser, notebook: &mut Notebook) -> Result<bool> {
        chooser.introduce(notebook);
        for column in 0..self.columns {
            let top = self.pivot_columns.len();
            if top == self.rows.len() {
                break;
            }
            let remaining = self.rows[top..].iter();
            let candidates: Vec<Number> = remaining.map(|row| row[column].clone()).collect();
            match chooser.choose(top, column, &candidates, notebook)? {
                Choice::Row { row, reason } => {
                    self.preamble = reason;
                    self.pivot_columns.push(column);
                    self.swap_into_place(row, notebook);
                    self.clear_column(notebook)?;
                }
                Choice::NoPivot => self.pass_over(top, column, notebook),
                Choice::Failure(step) => {
                    let matrix = self.marked(top, column);
                    notebook.write(step.showing(Math::new().array(matrix)));
                    return Ok(false);
                }
            }
        }
        Ok(true)
    }

    pub fn matrix(&self) -> Math {
        Math::new().array(ruled(&self.rows, self.columns))
    }

    /// The columns of A as they stand.
    pub fn upper(&self) -> Rows {
        let of_a = |row: &Vec<Number>| row[..self.columns].to_vec();
        self.rows.iter().map(of_a).collect()
    }

    /// The row and column of the latest pivot.
    fn pivot_place(&self) -> (usize, usize) {
        let row = self.pivot_columns.len() - 1;
        (row, self.pivot_columns[row])
    }

    fn constant(&self, value: f64) -> Number {
        Number::given(value, self.rows[0][0].arithmetic())
    }

    fn marked(&self, row: usize, column: usize) -> Array {
        let mut array = ruled(&self.rows, self.columns);
        array.rows[row][column].mark = Mark::Pivot;
        array
    }

    /// Writes a step that ends with the matrix, in which row `changed` is new from the pivot's column on.
    fn record(
        &mut self,
        text: Math,
        mut lines: Vec<Math>,
        changed: Option<usize>,
        notebook: &mut Notebook,
    ) {
        let (top, column) = self.pivot_place();
        let mut array = self.marked(top, column);
        if let Some(i) = changed {
            let cells = array.rows[i][column..].iter_mut();
            for cell in cells.filter(|cell| cell.mark == Mark::Plain) {
                cell.mark = Mark::Changed;
            }
        }
        lines.push(Math::new().array(array));
        notebook.write_lines(mem::take(&mut self.preamble).then(text), lines);
    }

    fn swap_into_place(&mut self, row: usize, notebook: &mut Notebook) {
        let (top, _) = self.pivot_place();
        if row == top {
            return;
        }
        self.rows.swap(top, row);
        self.permutation.swap(top, row);
        let (above, below) = self.lower.split_at_mut(row);
        above[top][..top].swap_with_slice(&mut below[0][..top]);
        self.swaps += 1;
        let text = words("Swap ").then(row_swap(top, row)).words(".");
        self.record(text, Vec::new(), None, notebook);
    }

    fn clear_column(&mut self, notebook: &mut Notebook) -> Result<()> {
        let (top, column) = self.pivot_place();
        let mut first_row = top + 1;
        if self.form == Form::Reduced {
            self.normalise(notebook)?;
            first_row = 0;
        }
        for i in first_row..self.rows.len() {
            if i != top && !self.rows[i][column].is_zero() {
                self.clear_entry(i, notebook)?;
            }
        }
        let is_unannounced = !self.preamble.tokens.is_empty();
        if is_unannounced && top + 1 < self.rows.len() {
            let text = words("The entries below it are already zero.");
            self.record(text, Vec::new(), None, notebook);
        }
        Ok(())
    }

    /// Divides the pivot's row by the pivot.
    fn normalise(&mut self, notebook: &mut Notebook) -> Result<()> {
        let (top, column) = self.pivot_place();
        let pivot = self.rows[top][column].clone();
        if is_one(&pivot) {
            return Ok(());
        }
        self.rows[top][column] = self.constant(1.0);
        for entry in &mut self.rows[top][column + 1..] {
            if !entry.is_zero() {
                *entry = &*entry / &pivot;
                notebook.count(entry, 1)?;
            }
        }
        let quotient = Math::new().fraction(row_name(top), value(&pivot));
        let operation = row_name(top).sign("←").then(quotient);
        let text = words(format!("Divide row {} by the pivot.", top + 1));
        self.record(text, vec![operation], Some(top), notebook);
        Ok(())
    }

    /// Subtracts from row `i` the multiple of the pivot's row that leaves a zero in the pivot's column.
    fn clear_entry(&mut self, i: usize, notebook: &mut Notebook) -> Result<()> {
        let (top, column) = self.pivot_place();
        let multiplier = Remainder::of(&self.rows[i][column])
            .over(&self.rows[top][column])
            .calculate(entry("m", i, top), notebook)?;
        let operation = row_name(i)
            .sign("←")
            .then(row_name(i))
            .sign("−")
            .operand(&multiplier.number)
            .sign("·")
            .then(row_name(top));
        let mut lines = match self.form {
            Form::Echelon => vec![multiplier.line, operation],
            Form::Reduced => vec![operation],
        };
        let multiplier = multiplier.number;

        self.rows[i][column] = self.constant(0.0);
        for j in column + 1..self.rows[i].len() {
            if self.rows[top][j].is_zero() {
                continue;
            }
            let updated = Remainder::of(&self.rows[i][j])
                .less(&[&multiplier, &self.rows[top][j]])
                .calculate(entry("a", i, j), notebook)?;
            self.rows[i][j] = updated.number;
            if matches!(multiplier.arithmetic(), Arithmetic::Digits(_)) {
                lines.push(updated.line);
            }
        }
        if self.form == Form::Echelon {
            self.lower[i][top] = multiplier;
        }
        let text = words(format!("Clear column {} in row {}.", column + 1, i + 1));
        self.record(text, lines, Some(i), notebook);
        Ok(())
    }

    /// Leaves a column that has no pivot, and wipes out what rounding has left in it.
    fn pass_over(&mut self, top: usize, column: usize, notebook: &mut Notebook) {
        let opening = format!(
            "Column {} has no pivot: from row {} down",
            column + 1,
            top + 1
        );
        let mut remaining = self.rows[top..].iter().map(|row| &row[column]);
        let text = match remaining.find(|entry| !entry.is_zero()) {
            None => words(format!("{opening} it is zero.")),
            Some(residue) => words(format!("{opening} it is zero in exact arithmetic. The "))
                .number(residue)
                .words(" there is only rounding error, so write 0 and do not divide by it."),
        };
        let zero = self.constant(0.0);
        for row in &mut self.rows[top..] {
            row[column] = zero.clone();
        }
        notebook.write(Step::saying(text).showing(self.matrix()));
    }
}
