//! Decoupling the rows that only hold an unknown at a given value.
//!
//! Such a row is an identity row, or a penalty row with a huge diagonal entry. Either spoils an iteration: the first
//! makes a symmetric matrix nonsymmetric, and the second fills every norm.

use crate::linalg::{Matrix, Norm, RowBuilder};
use crate::run::restatement::Change;
use crate::structure::fixed_rows::FixedRows;

/// The change that couples the fixed unknowns to nothing.
pub struct Decoupling {
    /// Each fixed unknown, with its diagonal entry.
    fixed: Vec<(usize, f64)>,
    /// The diagonal entry that those rows get.
    typical: f64,
    /// The entries of other rows in fixed columns, which go over to the right-hand side.
    moved: Vec<(usize, usize, f64)>,
    /// The entries of fixed rows over their diagonal ones, whose slight effect is put back afterwards.
    dropped: Vec<(usize, usize, f64)>,
}

impl Decoupling {
    /// Returns the change and the matrix that it leaves, or `None` if no other row depends on a fixed unknown.
    pub fn of(a: &Matrix) -> Option<(Self, Matrix)> {
        let mut is_fixed = vec![false; a.n()];
        for &i in &FixedRows::of(a).tight {
            is_fixed[i] = true;
        }
        if !is_fixed.contains(&true) || !a.entries().any(|(i, j, _)| is_fixed[j] && !is_fixed[i]) {
            return None;
        }
        let diagonal = a.diagonal();
        let mut change = Self {
            fixed: Vec::new(),
            // The new rows take after the others in size and sign, so that they disturb neither norms nor definiteness.
            typical: typical_diagonal(&diagonal, &is_fixed),
            moved: Vec::new(),
            dropped: Vec::new(),
        };
        let mut rows = RowBuilder::new(a.n(), a.nnz());
        for i in 0..a.n() {
            if is_fixed[i] {
                rows.push_sorted_row([(i, change.typical)]);
                change.fixed.push((i, diagonal[i]));
                let others = a
                    .off_diagonal(i)
                    .map(|(j, value)| (i, j, value / diagonal[i]));
                change.dropped.extend(others);
            } else {
                rows.push_sorted_row(a.row(i).filter(|&(j, _)| !is_fixed[j]));
                let on_fixed = a.row(i).filter(|&(j, _)| is_fixed[j]);
                change
                    .moved
                    .extend(on_fixed.map(|(j, value)| (i, j, value)));
            }
        }
        Some((change, rows.finish()))
    }

    pub fn fixed_count(&self) -> usize {
        self.fixed.len()
    }

    /// Sets each fixed unknown of a start to what the changed right-hand side `b` gives it.
    pub fn satisfy(&self, b: &[f64], start: &mut [f64]) {
        for &(i, _) in &self.fixed {
            start[i] = b[i] / self.typical;
        }
    }

    fn with_dropped_terms(&self, sign: f64, x: Vec<f64>) -> Vec<f64> {
        let mut changed = x.clone();
        for &(i, j, weight) in &self.dropped {
            changed[i] += sign * weight * x[j];
        }
        changed
    }
}

impl Change for Decoupling {
    fn rhs(&self, mut b: Vec<f64>) -> Vec<f64> {
        for &(i, diagonal) in &self.fixed {
            b[i] /= diagonal;
        }
        for &(i, j, value) in &self.moved {
            b[i] -= value * b[j];
        }
        for &(i, _) in &self.fixed {
            b[i] *= self.typical;
        }
        b
    }

    fn unknowns(&self, x: Vec<f64>) -> Vec<f64> {
        self.with_dropped_terms(1.0, x)
    }

    fn solution(&self, y: Vec<f64>) -> Vec<f64> {
        self.with_dropped_terms(-1.0, y)
    }

    fn sizes(&self, sizes: Vec<f64>) -> Vec<f64> {
        sizes
    }
}

/// The mean of the free unknowns' diagonal entries, or 1 if they cancel.
fn typical_diagonal(diagonal: &[f64], is_fixed: &[bool]) -> f64 {
    let free: Vec<f64> = diagonal
        .iter()
        .zip(is_fixed)
        .filter(|&(_, &is_fixed)| !is_fixed)
        .map(|(&d, _)| d)
        .collect();
    let mean = (Norm::One.of(&free) / free.len() as f64).copysign(free.iter().sum());
    if mean.is_normal() { mean } else { 1.0 }
}
