//! The triple product RAP, a row at a time, so that AP is never stored.

use super::{Matrix, RowBuilder};

/// A sparse row being summed.
struct Accumulator {
    /// For each column, its place in `entries`, which is stale unless that entry names the column.
    places: Vec<u32>,
    entries: Vec<(usize, f64)>,
}

impl Accumulator {
    /// Becomes the sum of the rows of `matrix` that `factors` names, each times its factor.
    #[inline]
    fn combine(&mut self, factors: impl Iterator<Item = (usize, f64)>, matrix: &Matrix) {
        let (starts, columns, values) = matrix.arrays();
        self.entries.clear();
        for (row, factor) in factors {
            let span = starts[row] as usize..starts[row + 1] as usize;
            for (&column, value) in columns[span.clone()].iter().zip(&values[span]) {
                let place = &mut self.places[column as usize];
                match self.entries.get_mut(*place as usize) {
                    Some(entry) if entry.0 == column as usize => entry.1 += factor * value,
                    _ => {
                        *place = self.entries.len() as u32;
                        self.entries.push((column as usize, factor * value));
                    }
                }
            }
        }
    }
}

impl Matrix {
    /// `left`·A·`right`. A row that `left` leaves empty gets a 1 on the diagonal, so that it is still an equation.
    pub fn between(&self, left: &Matrix, right: &Matrix) -> Matrix {
        let [mut half, mut whole] =
            [self, right].map(|matrix| Accumulator { places: vec![0; matrix.columns()], entries: Vec::new() });
        let mut builder = RowBuilder::new(right.columns(), self.nnz());
        for i in 0..left.n() {
            half.combine(left.row(i), self);
            whole.combine(half.entries.iter().copied(), right);
            builder.push_row(whole.entries.iter().copied().chain(half.entries.is_empty().then_some((i, 1.0))));
        }
        builder.finish()
    }
}
