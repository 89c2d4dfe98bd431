//! The triple product RAP, a row at a time, so that AP is never stored.

use super::{Matrix, RowBuilder, Shift};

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
    pub fn galerkin_product(&self, left: &Matrix, right: &Matrix) -> Matrix {
        let [mut half, mut whole] = [self, right].map(|matrix| Accumulator {
            places: vec![0; matrix.columns()],
            entries: Vec::new(),
        });
        let mut builder = RowBuilder::new(right.columns(), self.nnz());
        // Where everything that a row is made from repeats two fine points further on, the row repeats one further on.
        // With constant coefficients that spares nearly all the arithmetic.
        let steady = self.steady_rows(2, Some(&right.rows_repeating(Shift::WIDENING)));
        let mut repeats = left.rows_repeating(Shift::NARROWING);
        for (i, repeats) in repeats
            .iter_mut()
            .enumerate()
            .filter(|(_, repeats)| **repeats)
        {
            let columns = left.row_slices(i).0;
            *repeats = !columns.is_empty() && columns.iter().all(|&j| steady[j as usize]);
        }
        let mut i = 0;
        for alike in repeats.chunk_by(|_, &next| next) {
            half.combine(left.row(i), self);
            whole.combine(half.entries.iter().copied(), right);
            builder.push_row(
                whole
                    .entries
                    .iter()
                    .copied()
                    .chain(half.entries.is_empty().then_some((i, 1.0))),
            );
            builder.push_shifted_rows(alike.len() - 1, Shift::DIAGONAL);
            i += alike.len();
        }
        builder.finish()
    }
}
