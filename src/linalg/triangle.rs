//! Sparse triangular matrices with ones on the diagonal, stored for quick substitution.
//!
//! Each row of a substitution has to wait for the unknown found just before it. The entries beside
//! the diagonal are therefore kept apart, so that this unknown can stay in a register.

use super::{Matrix, RowBuilder};

/// I + T, where T is strictly lower or strictly upper triangular.
#[derive(Debug)]
pub struct Triangle {
    /// Entry i couples unknowns i − 1 and i. There are n + 1, of which the first and last are zero.
    adjacent: Vec<f64>,
    /// The other entries of T.
    distant: Matrix,
}

impl Triangle {
    /// Returns the number of nonzero entries off the diagonal.
    pub fn nnz(&self) -> usize {
        let adjacent = self.adjacent.iter().filter(|&&value| value != 0.0);
        adjacent.count() + self.distant.nnz()
    }

    pub fn transposed(&self) -> Self {
        Self {
            adjacent: self.adjacent.clone(),
            distant: self.distant.transposed(),
        }
    }

    /// Solves (I + L)x = b for a lower triangle.
    pub fn solve_lower(&self, b: &[f64], x: &mut [f64]) {
        let mut previous = 0.0;
        for (i, (b, adjacent)) in b.iter().zip(&self.adjacent).enumerate() {
            previous = (b - self.distant.csr.sparse_row(i).dot(x)) - adjacent * previous;
            x[i] = previous;
        }
    }

    /// Replaces x by (I + L)⁻ᵀx for a lower triangle, whose rows are the columns of Lᵀ.
    pub fn solve_lower_transposed(&self, x: &mut [f64]) {
        let mut previous = 0.0;
        for (i, adjacent) in self.adjacent[1..].iter().enumerate().rev() {
            previous = x[i] - adjacent * previous;
            x[i] = previous;
            self.distant.csr.sparse_row(i).subtract_from(previous, x);
        }
    }

    /// Replaces x by (I + U)⁻¹x for an upper triangle.
    pub fn solve_upper(&self, x: &mut [f64]) {
        let mut previous = 0.0;
        for (i, adjacent) in self.adjacent[1..].iter().enumerate().rev() {
            // The unknowns found last are added last, when they are ready.
            let distant = self.distant.csr.sparse_row(i).dot_from_right(x);
            previous = (x[i] - distant) - adjacent * previous;
            x[i] = previous;
        }
    }
}

/// Assembles a [`Triangle`] from the top row down.
pub struct TriangleBuilder {
    rows: usize,
    adjacent: Vec<f64>,
    distant: RowBuilder,
}

impl TriangleBuilder {
    pub fn new(n: usize, expected_entries: usize) -> Self {
        Self {
            rows: 0,
            adjacent: vec![0.0; n + 1],
            distant: RowBuilder::new(n, expected_entries),
        }
    }

    /// Adds a row whose columns are strictly increasing, and all on this triangle's side of the diagonal.
    #[inline]
    pub fn push_row(&mut self, entries: impl Iterator<Item = (usize, f64)>) {
        let i = self.rows;
        self.distant.push_sorted_row(entries.filter(|&(j, value)| {
            let is_adjacent = i.abs_diff(j) == 1;
            if is_adjacent {
                self.adjacent[i.max(j)] = value;
            }
            !is_adjacent
        }));
        self.rows += 1;
    }

    /// Returns row `i` of Lx, for a lower triangle that has that row already.
    #[inline]
    pub fn lower_row_product(&self, i: usize, x: &[f64]) -> f64 {
        let terms = self.distant.row(i).map(|(j, value)| value * x[j]);
        terms.sum::<f64>() + self.adjacent[i] * x[i.saturating_sub(1)]
    }

    /// Returns the entries of row `i`, for an upper triangle that has that row already.
    #[inline]
    pub fn upper_row(&self, i: usize) -> impl Iterator<Item = (usize, f64)> + '_ {
        let adjacent = self.adjacent[i + 1];
        let first = (adjacent != 0.0).then_some((i + 1, adjacent));
        first.into_iter().chain(self.distant.row(i))
    }

    pub fn finish(self) -> Triangle {
        Triangle {
            adjacent: self.adjacent,
            distant: self.distant.finish(),
        }
    }
}
