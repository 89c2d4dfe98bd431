//! The dense matrix in which one supernode is eliminated.

/// Rows and columns are named by their planned step. The first `summed` of each have received everything that will
/// ever be added to them, so only they can hold pivots.
#[derive(Default)]
pub struct Front {
    pub rows: Vec<u32>,
    pub columns: Vec<u32>,
    pub summed: usize,
    /// The square matrix, column by column.
    pub values: Vec<f64>,
}

impl Front {
    pub fn size(&self) -> usize {
        self.rows.len()
    }

    #[inline(always)]
    pub fn column(&self, j: usize) -> &[f64] {
        &self.values[j * self.size()..][..self.size()]
    }

    pub fn swap_rows(&mut self, first: usize, second: usize) {
        if first != second {
            self.rows.swap(first, second);
            for column in self.values.chunks_exact_mut(self.rows.len()) {
                column.swap(first, second);
            }
        }
    }

    /// `left` must not be to the right of `right`.
    pub fn swap_columns(&mut self, left: usize, right: usize) {
        if left != right {
            let size = self.size();
            self.columns.swap(left, right);
            let (before, after) = self.values.split_at_mut(right * size);
            before[left * size..][..size].swap_with_slice(&mut after[..size]);
        }
    }

    /// Returns the Schur complement that is left after the first `pivots` steps. Its summed part is the delayed pivots.
    pub fn remainder(&self, pivots: usize) -> Self {
        let mut values = Vec::with_capacity((self.size() - pivots).pow(2));
        for j in pivots..self.size() {
            values.extend_from_slice(&self.column(j)[pivots..]);
        }
        Self {
            rows: self.rows[pivots..].to_vec(),
            columns: self.columns[pivots..].to_vec(),
            summed: self.summed - pivots,
            values,
        }
    }
}
