//! What is true of a matrix whatever the rounding, found by Bareiss's elimination in whole numbers.
//!
//! Every entry stays a minor of the matrix, so no fraction has to be reduced and no limit is needed.

use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::{One, Signed, Zero};

use super::notation::augmented;
use crate::error::Result;
use crate::working::arithmetic::Arithmetic;
use crate::working::document::Rows;
use crate::working::limits::Limits;
use crate::working::number::Number;

/// A matrix part of the way through elimination, with each row scaled to whole numbers.
#[derive(Clone)]
pub struct WholeMatrix {
    rows: Vec<Vec<BigInt>>,
    last_pivot: BigInt,
}

impl WholeMatrix {
    pub fn of(rows: &Rows) -> Self {
        Self {
            rows: rows.iter().map(|row| whole_multiple(row)).collect(),
            last_pivot: BigInt::one(),
        }
    }

    pub fn is_zero(&self, i: usize, j: usize) -> bool {
        self.rows[i][j].is_zero()
    }

    /// Whether an entry is negative, provided that every pivot so far was positive.
    pub fn is_negative(&self, i: usize, j: usize) -> bool {
        self.rows[i][j].is_negative()
    }

    pub fn swap(&mut self, i: usize, other: usize) {
        self.rows.swap(i, other);
    }

    /// Clears below a pivot, which must not be zero.
    pub fn clear_below(&mut self, row: usize, column: usize) {
        let (above, below) = self.rows.split_at_mut(row + 1);
        let pivot_row = &above[row];
        let pivot = &pivot_row[column];
        for target in below {
            let leading = target[column].clone();
            for (entry, source) in target.iter_mut().zip(pivot_row).skip(column) {
                *entry = (&*entry * pivot - &leading * source) / &self.last_pivot;
            }
        }
        self.last_pivot = pivot.clone();
    }

    /// Brings it to echelon form, and returns the columns that have a pivot.
    pub fn reduce(&mut self, limits: &Limits) -> Result<Vec<usize>> {
        let mut pivot_columns = Vec::new();
        for column in 0..self.rows[0].len() {
            limits.check([])?;
            let row = pivot_columns.len();
            if let Some(found) = (row..self.rows.len()).find(|&i| !self.is_zero(i, column)) {
                self.swap(row, found);
                self.clear_below(row, column);
                pivot_columns.push(column);
            }
        }
        Ok(pivot_columns)
    }

    /// Solves a reduced [A | b] that has a pivot in each of A's `n` columns.
    fn substitute_back(&self, n: usize) -> Vec<Number> {
        // By Cramer's rule, x times this determinant is whole.
        let determinant = &self.rows[n - 1][n - 1];
        let mut scaled = vec![BigInt::zero(); n];
        for i in (0..n).rev() {
            let row = &self.rows[i];
            let known: BigInt = (i + 1..n).map(|j| &row[j] * &scaled[j]).sum();
            scaled[i] = (determinant * &row[n] - known) / &row[i];
        }
        let unscaled = |entry| Number::Exact(BigRational::new(entry, determinant.clone()));
        scaled.into_iter().map(unscaled).collect()
    }
}

/// The facts about Ax = b.
pub struct Truth {
    pub is_consistent: bool,
    /// The solution, if there is exactly one.
    pub x: Option<Vec<Number>>,
}

impl Truth {
    pub fn of(a: &Rows, b: &[Number], limits: &Limits) -> Result<Self> {
        let n = a[0].len();
        let mut whole = WholeMatrix::of(&augmented(a, b));
        let pivot_columns = whole.reduce(limits)?;
        let is_consistent = !pivot_columns.contains(&n);
        let rank = pivot_columns.len() - usize::from(!is_consistent);
        Ok(Self {
            is_consistent,
            x: (is_consistent && rank == n).then(|| whole.substitute_back(n)),
        })
    }
}

fn whole_multiple(row: &[Number]) -> Vec<BigInt> {
    let fraction = |number: &Number| match number.converted(Arithmetic::Exact) {
        Number::Exact(value) => value,
        _ => unreachable!("it was converted to a fraction"),
    };
    let fractions: Vec<BigRational> = row.iter().map(fraction).collect();
    let mut common_denominator = BigRational::one();
    for fraction in &fractions {
        let missing = (fraction * &common_denominator).denom().clone();
        common_denominator *= missing;
    }
    let whole = |fraction: &BigRational| (fraction * &common_denominator).to_integer();
    fractions.iter().map(whole).collect()
}
