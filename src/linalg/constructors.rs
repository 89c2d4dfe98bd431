//! Making a matrix from its entries or from another matrix.

use sprs::CsMatI;

use super::{Matrix, RowBuilder};

/// A row, a column (both from 0) and a value.
pub type Triplet = (u32, u32, f64);

impl Matrix {
    /// Returns an n×n matrix, and how many entries repeated a position and were added to it.
    pub fn from_triplets<'a>(
        n: usize,
        triplets: impl Iterator<Item = &'a Triplet> + Clone,
    ) -> (Self, usize) {
        // A counting sort by row. On flattened iterators `for_each` is faster than a `for` loop.
        let mut starts = vec![0u32; n + 1];
        triplets
            .clone()
            .for_each(|&(row, ..)| starts[row as usize + 1] += 1);
        for row in 0..n {
            starts[row + 1] += starts[row];
        }
        let total = starts[n] as usize;
        let mut columns = vec![0u32; total];
        let mut values = vec![0.0; total];
        triplets.for_each(|&(row, column, value)| {
            let next_free = &mut starts[row as usize];
            columns[*next_free as usize] = column;
            values[*next_free as usize] = value;
            *next_free += 1;
        });
        // Filling a row has moved its start to its end, which is the start of the next row.
        starts.copy_within(..n, 1);
        starts[0] = 0;

        let spans = starts
            .windows(2)
            .map(|pair| pair[0] as usize..pair[1] as usize);
        let is_canonical = !values.contains(&0.0)
            && spans
                .clone()
                .all(|span| columns[span].is_sorted_by(|a, b| a < b));
        if is_canonical {
            return (Self::new(CsMatI::new((n, n), starts, columns, values)), 0);
        }
        let mut builder = RowBuilder::new(n, total);
        for span in spans {
            builder.push_row(span.map(|at| (columns[at] as usize, values[at])));
        }
        let duplicates = builder.duplicates();
        (builder.finish(), duplicates)
    }

    /// Returns a square matrix from its rows, written out in full. Surplus columns are ignored.
    pub fn from_rows<Row: AsRef<[f64]>>(rows: &[Row]) -> Self {
        let n = rows.len();
        let mut builder = RowBuilder::new(n, 0);
        for row in rows {
            builder.push_row(row.as_ref().iter().copied().enumerate().take(n));
        }
        builder.finish()
    }

    /// Replaces each nonzero value by `change(row, column, value)`. New zeros are not stored.
    pub fn map(&self, change: impl Fn(usize, usize, f64) -> f64) -> Self {
        let mut builder = RowBuilder::new(self.columns(), self.nnz());
        for i in 0..self.n() {
            builder.push_sorted_row(self.row(i).map(|(j, value)| (j, change(i, j, value))));
        }
        builder.finish()
    }

    /// Returns Aᵀ.
    pub fn transposed(&self) -> Self {
        Self::new(self.csr.0.transpose_view().to_csr())
    }

    /// Returns A + Aᵀ.
    pub fn plus_transpose(&self) -> Self {
        self.with_transpose(|value, image| value + image)
    }

    /// Returns the matrix of `combine(aᵢⱼ, aⱼᵢ)`, which is asked only where one of the two is not zero.
    pub(super) fn with_transpose(&self, combine: impl Fn(f64, f64) -> f64) -> Self {
        let transposed = self.transposed();
        let mut builder = RowBuilder::new(self.n(), 2 * self.nnz()).expecting_rows(self.n());
        for i in 0..self.n() {
            let mut row = self.row(i).peekable();
            let mut column = transposed.row(i).peekable();
            let merged = std::iter::from_fn(|| {
                let j = row
                    .peek()
                    .into_iter()
                    .chain(column.peek())
                    .map(|&(j, _)| j)
                    .min()?;
                let value = row
                    .next_if(|&(k, _)| k == j)
                    .map_or(0.0, |(_, value)| value);
                let image = column
                    .next_if(|&(k, _)| k == j)
                    .map_or(0.0, |(_, value)| value);
                Some((j, combine(value, image)))
            });
            builder.push_sorted_row(merged);
        }
        builder.finish()
    }

    /// Returns the matrix whose rows are those of `parts`, one after another. There must be at least one.
    pub(super) fn stacked(parts: Vec<Self>) -> Self {
        let mut parts = parts.into_iter();
        let first = parts.next().expect("there is a part");
        if parts.len() == 0 {
            return first;
        }
        let width = first.columns();
        let (mut starts, mut columns, mut values) = first.csr.0.into_raw_storage();
        for part in parts {
            let (its_starts, its_columns, its_values) = part.arrays();
            starts.extend(
                its_starts[1..]
                    .iter()
                    .map(|start| start + columns.len() as u32),
            );
            columns.extend_from_slice(its_columns);
            values.extend_from_slice(its_values);
        }
        Self::new(CsMatI::new(
            (starts.len() - 1, width),
            starts,
            columns,
            values,
        ))
    }
}
