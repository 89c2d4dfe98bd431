//! Forward and back substitution.

use super::notebook::Notebook;
use super::remainder::Remainder;
use crate::error::Result;
use crate::working::document::Rows;
use crate::working::math::Math;
use crate::working::number::Number;

/// A triangular matrix, or one in echelon form.
pub struct Triangle<'a> {
    pub rows: &'a Rows,
    /// The column of each row's pivot. Any further rows are zero.
    pub pivot_columns: &'a [usize],
    /// The name of each column's unknown.
    pub names: &'a [Math],
}

/// A solution, and the line that gave each of its entries.
pub struct Substituted {
    pub x: Vec<Number>,
    pub lines: Vec<Math>,
}

impl Triangle<'_> {
    pub fn forward(&self, rhs: &[Number], notebook: &mut Notebook) -> Result<Substituted> {
        self.substitute(0..self.pivot_columns.len(), rhs, self.zeros(), notebook)
    }

    /// Any free unknowns are taken as 0.
    pub fn back(&self, rhs: &[Number], notebook: &mut Notebook) -> Result<Substituted> {
        let order = (0..self.pivot_columns.len()).rev();
        self.substitute(order, rhs, self.zeros(), notebook)
    }

    /// Solves for a zero right-hand side, with the unknown `free` as 1 and the other free ones as 0.
    pub fn null_vector(&self, free: usize, notebook: &mut Notebook) -> Result<Substituted> {
        let mut x = self.zeros();
        x[free] = Number::given(1.0, x[free].arithmetic());
        let order = (0..self.pivot_columns.len()).rev();
        self.substitute(order, &self.zeros(), x, notebook)
    }

    fn zeros(&self) -> Vec<Number> {
        vec![Number::given(0.0, self.rows[0][0].arithmetic()); self.names.len()]
    }

    fn substitute(
        &self,
        order: impl Iterator<Item = usize>,
        rhs: &[Number],
        mut x: Vec<Number>,
        notebook: &mut Notebook,
    ) -> Result<Substituted> {
        let mut lines = Vec::new();
        for i in order {
            let (row, column) = (&self.rows[i], self.pivot_columns[i]);
            let mut remainder = Remainder::of(&rhs[i]).over(&row[column]);
            for j in (0..x.len()).filter(|&j| j != column) {
                remainder = remainder.less(&[&row[j], &x[j]]);
            }
            let found = remainder.calculate(self.names[column].clone(), notebook)?;
            x[column] = found.number;
            lines.push(found.line);
        }
        Ok(Substituted { x, lines })
    }
}
