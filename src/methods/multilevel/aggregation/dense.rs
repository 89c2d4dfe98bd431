//! The coarsest level: Gaussian elimination that stops when only null vectors are left.

use super::block::ROUNDING;
use super::operator::Operator;
use crate::linalg::vector::{chunk_axpy, chunk_dot};

/// LU factors of the unknowns that have a pivot. The others are held at zero.
pub struct DenseSolver {
    /// The unknowns, in the order of their elimination.
    order: Vec<usize>,
    /// The rows of L and U together, in that order. The pivots are on the diagonal, and both factors are divided by
    /// them, so that the transpose has the same form.
    factors: Vec<Vec<f64>>,
}

impl DenseSolver {
    pub fn new<const B: usize>(operator: &Operator<B>) -> Self {
        let mut rows = dense_rows(operator);
        let sizes = operator.sizes.as_flattened();
        let n = rows.len();
        let mut order: Vec<usize> = (0..n).collect();
        let mut rank = 0;
        while rank < n {
            let merit = |k: usize| rows[k][k].abs() / sizes[order[k]];
            // The last pivot of a null vector collects the rounding errors of every unknown.
            let usable = (rank..n).filter(|&k| merit(k) > ROUNDING * n as f64);
            let Some(best) = usable.max_by(|&left, &right| merit(left).total_cmp(&merit(right)))
            else {
                break;
            };
            order.swap(rank, best);
            rows.swap(rank, best);
            rows.iter_mut().for_each(|row| row.swap(rank, best));
            eliminate(&mut rows, rank);
            rank += 1;
        }
        order.truncate(rank);
        rows.truncate(rank);
        rows.iter_mut().for_each(|row| row.truncate(rank));
        Self {
            order,
            factors: rows,
        }
    }

    pub fn transposed(&self) -> Self {
        let column = |j: usize| self.factors.iter().map(|row| row[j]).collect();
        Self {
            order: self.order.clone(),
            factors: (0..self.order.len()).map(column).collect(),
        }
    }

    /// Solves Ax = b. `work` is as long as they are.
    pub fn solve(&self, b: &[f64], x: &mut [f64], work: &mut [f64]) {
        let y = &mut work[..self.order.len()];
        for (k, row) in self.factors.iter().enumerate() {
            y[k] = b[self.order[k]] - chunk_dot(&row[..k], &y[..k]);
        }
        x.fill(0.0);
        for (k, row) in self.factors.iter().enumerate().rev() {
            y[k] = y[k] / row[k] - chunk_dot(&row[k + 1..], &y[k + 1..]);
            x[self.order[k]] = y[k];
        }
    }
}

fn dense_rows<const B: usize>(operator: &Operator<B>) -> Vec<Vec<f64>> {
    let n = operator.nodes() * B;
    let mut rows = vec![vec![0.0; n]; n];
    for (i, node_rows) in rows.chunks_mut(B).enumerate() {
        for (j, entry) in operator.a.row(i) {
            for (row, values) in node_rows.iter_mut().zip(entry) {
                row[j * B..][..B].copy_from_slice(values);
            }
        }
    }
    rows
}

fn eliminate(rows: &mut [Vec<f64>], k: usize) {
    let (done, below) = rows.split_at_mut(k + 1);
    let pivot = done[k][k];
    let pivot_row = &mut done[k][k + 1..];
    pivot_row.iter_mut().for_each(|value| *value /= pivot);
    for row in below {
        chunk_axpy(-row[k], pivot_row, &mut row[k + 1..]);
        row[k] /= pivot;
    }
}
