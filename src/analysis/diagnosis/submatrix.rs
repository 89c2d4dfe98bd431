//! Some rows of A with the same columns, which remember where they came from.

use std::sync::Arc;

use crate::linalg::{Matrix, Norm, RowBuilder};

/// A row balances if its sum is below this share of its diagonal entry. A small mass term leaves it so.
const BALANCED_ROW: f64 = 0.02;

#[derive(Clone)]
pub struct Submatrix {
    pub a: Arc<Matrix>,
    /// The user's number for each row, from 0.
    origins: Arc<Vec<usize>>,
}

impl Submatrix {
    pub fn whole(a: Arc<Matrix>) -> Self {
        let origins = Arc::new((0..a.n()).collect());
        Self { a, origins }
    }

    pub fn n(&self) -> usize {
        self.a.n()
    }

    /// Keeps `rows`, which must be in order and not empty.
    pub fn keeping(&self, rows: &[usize]) -> Self {
        if rows.len() == self.n() {
            return self.clone();
        }
        let mut places = vec![None; self.n()];
        for (place, &row) in rows.iter().enumerate() {
            places[row] = Some(place as u32);
        }
        let entries = rows.iter().map(|&i| self.a.row_slices(i).1.len()).sum();
        let mut kept = RowBuilder::new(rows.len(), entries);
        for &i in rows {
            let row = self.a.row(i);
            kept.push_sorted_row(row.filter_map(|(j, value)| Some((places[j]? as usize, value))));
        }
        Self {
            a: Arc::new(kept.finish()),
            origins: Arc::new(self.users_rows(rows.iter().copied())),
        }
    }

    pub fn users_rows(&self, rows: impl IntoIterator<Item = usize>) -> Vec<usize> {
        rows.into_iter().map(|row| self.origins[row]).collect()
    }

    pub fn is_symmetric(&self) -> bool {
        self.a.basics().symmetric
    }

    /// Returns the size of the largest entry beside the diagonal in row `i`.
    pub fn strongest_coupling(&self, i: usize) -> f64 {
        let sizes = self.a.off_diagonal(i).map(|(_, value)| value.abs());
        sizes.fold(0.0, f64::max)
    }

    pub fn row_size(&self, i: usize) -> f64 {
        Norm::Inf.of(self.a.row_slices(i).1)
    }

    pub fn row_sum(&self, i: usize) -> f64 {
        self.a.row_slices(i).1.iter().sum()
    }

    /// Whether the diagonal has one sign and many rows sum to about zero, as away from the boundary in diffusion
    /// or elasticity.
    pub fn is_conservative(&self) -> bool {
        let balances = |&i: &usize| self.row_sum(i).abs() <= BALANCED_ROW * self.a.get(i, i).abs();
        self.a.basics().diagonal_sign.is_some()
            && 3 * (0..self.n()).filter(balances).count() >= self.n()
    }
}
