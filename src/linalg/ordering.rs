//! Other orders for the unknowns. An order lists the old index of each new unknown.

use super::{Matrix, RowBuilder};

/// Unknowns further apart than this do not share the second-level cache.
const CACHE_REACH: usize = 40_000;
/// This many rows are enough to tell whether most entries lie far from the diagonal.
const SAMPLED_ROWS: usize = 500;

impl Matrix {
    /// Returns whether most of what a product reads from x is out of cache, as with a large mesh
    /// numbered at random.
    pub fn is_scattered(&self) -> bool {
        if self.n() <= 2 * CACHE_REACH {
            return false;
        }
        let mut near = 0;
        let mut far = 0;
        for i in (0..self.n()).step_by(self.n().div_ceil(SAMPLED_ROWS)) {
            for (j, _) in self.row(i) {
                if i.abs_diff(j) > CACHE_REACH {
                    far += 1;
                } else {
                    near += 1;
                }
            }
        }
        far > near
    }

    /// Returns the matrix with both its rows and its columns put in `order`.
    pub fn reordered(&self, order: &[usize]) -> Matrix {
        let mut new_index = vec![0u32; order.len()];
        for (new, &old) in order.iter().enumerate() {
            new_index[old] = new as u32;
        }
        let mut builder = RowBuilder::new(self.n(), self.nnz()).expecting_rows(order.len());
        // Plain integers sort fastest, so each key is a new column above the entry's place in its old row.
        let mut keys: Vec<u64> = Vec::new();
        for &old in order {
            let (columns, values) = self.row_slices(old);
            let new_columns = columns.iter().map(|&j| u64::from(new_index[j as usize]));
            keys.clear();
            keys.extend(
                new_columns
                    .zip(0..)
                    .map(|(j, place)| j << u32::BITS | place),
            );
            keys.sort_unstable();
            let entry = |&key: &u64| ((key >> u32::BITS) as usize, values[key as u32 as usize]);
            builder.push_sorted_row(keys.iter().map(entry));
        }
        builder.finish()
    }
}
