//! The dense symmetric matrix in which one supernode is eliminated.

/// Unknowns are named by their planned step. Only the first `summed` can hold pivots.
#[derive(Default)]
pub struct Front {
    pub steps: Vec<u32>,
    pub summed: usize,
    /// Starts with the square matrix, column by column. What lies above the diagonal means nothing.
    pub values: Vec<f64>,
    /// The columns of LD, laid out in the same way.
    pub products: Vec<f64>,
}

/// The Schur complement that a front leaves to its parent.
pub struct Remainder {
    /// The delayed pivots, and then the border in ascending order.
    pub steps: Vec<u32>,
    pub delayed: usize,
    /// Each column from the diagonal down.
    pub values: Vec<f64>,
}

impl Front {
    pub fn size(&self) -> usize {
        self.steps.len()
    }

    /// Returns column `j` from the diagonal down.
    #[inline(always)]
    pub fn column(&self, j: usize) -> &[f64] {
        &self.values[j * self.size()..][j..self.size()]
    }

    /// Exchanges two unknowns, also in the columns of LD from `first_product` to `left + 1`.
    pub fn swap(&mut self, left: usize, right: usize, first_product: usize) {
        if left == right {
            return;
        }
        let size = self.size();
        self.steps.swap(left, right);
        for j in first_product..=left + 1 {
            self.products.swap(j * size + left, j * size + right);
        }
        for j in 0..left {
            self.values.swap(j * size + left, j * size + right);
        }
        self.values.swap(left * size + left, right * size + right);
        for between in left + 1..right {
            self.values
                .swap(left * size + between, between * size + right);
        }
        let (before, after) = self.values.split_at_mut(right * size);
        before[left * size..][right + 1..size].swap_with_slice(&mut after[right + 1..size]);
    }

    /// Returns what is left after `eliminated` unknowns.
    pub fn remainder(&self, eliminated: usize) -> Remainder {
        let left = self.size() - eliminated;
        let mut values = Vec::with_capacity(left * (left + 1) / 2);
        for j in eliminated..self.size() {
            values.extend_from_slice(self.column(j));
        }
        Remainder {
            steps: self.steps[eliminated..].to_vec(),
            delayed: self.summed - eliminated,
            values,
        }
    }
}
