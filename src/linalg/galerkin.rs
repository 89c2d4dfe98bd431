//! The triple product RAP, a row at a time, so that neither RA nor AP is ever stored.

use std::ops::Range;

use super::{Matrix, RowBuilder, Shift, parallel};

/// A sparse accumulator, in which rows are summed.
struct Accumulator {
    /// For each column, its place in `entries`. It is never cleared, so a place is valid only if
    /// the entry there has that column.
    places: Vec<u32>,
    /// Columns and their sums, in the order in which they first appeared.
    entries: Vec<(usize, f64)>,
}

impl Accumulator {
    fn new(width: usize) -> Self {
        Self {
            places: vec![0; width],
            entries: Vec::new(),
        }
    }

    /// Replaces the contents with the product of a sparse row vector and `matrix`.
    #[inline]
    fn set_to_product(&mut self, vector: impl Iterator<Item = (usize, f64)>, matrix: &Matrix) {
        let (starts, columns, values) = matrix.arrays();
        self.entries.clear();
        for (row, factor) in vector {
            let span = starts[row] as usize..starts[row + 1] as usize;
            for (&column, value) in columns[span.clone()].iter().zip(&values[span]) {
                let column = column as usize;
                let place = &mut self.places[column];
                match self.entries.get_mut(*place as usize) {
                    Some((found, sum)) if *found == column => *sum += factor * value,
                    _ => {
                        *place = self.entries.len() as u32;
                        self.entries.push((column, factor * value));
                    }
                }
            }
        }
    }
}

impl Matrix {
    /// Returns RAP. Where a row of RA is empty it gets a 1 on the diagonal, to remain an equation.
    pub fn galerkin_product(&self, restriction: &Matrix, prolongation: &Matrix) -> Matrix {
        let repeats_row_above = repeated_coarse_rows(restriction, self, prolongation);
        Matrix::stacked(parallel::by_stretches(
            restriction.n(),
            self.nnz(),
            |rows| self.galerkin_rows(restriction, prolongation, rows, &repeats_row_above),
        ))
    }

    fn galerkin_rows(
        &self,
        restriction: &Matrix,
        prolongation: &Matrix,
        rows: Range<usize>,
        repeats_row_above: &[bool],
    ) -> Matrix {
        let mut row_of_ra = Accumulator::new(self.columns());
        let mut row_of_rap = Accumulator::new(prolongation.columns());
        let mut builder = RowBuilder::new(prolongation.columns(), self.nnz());
        let mut i = rows.start;
        // Only the first row of a run is computed, which with constant coefficients is very few.
        for run in repeats_row_above[rows].chunk_by(|_, &next_repeats| next_repeats) {
            row_of_ra.set_to_product(restriction.row(i), self);
            if row_of_ra.entries.is_empty() {
                builder.push_sorted_row([(i, 1.0)]);
            } else {
                row_of_rap.set_to_product(row_of_ra.entries.iter().copied(), prolongation);
                builder.push_row(row_of_rap.entries.iter().copied());
            }
            builder.push_shifted_rows(run.len() - 1, Shift::DIAGONAL);
            i += run.len();
        }
        builder.finish()
    }
}

/// Marks the rows of RAP known to equal the row above, moved along the diagonal.
///
/// One coarse point is two fine ones. So a row repeats if its row of R does, and every row of A
/// and of P that goes into it repeats the row two above.
fn repeated_coarse_rows(restriction: &Matrix, a: &Matrix, prolongation: &Matrix) -> Vec<bool> {
    let repeats_in_p = repeated_transfer_rows(prolongation, Shift::INTERPOLATION);
    let repeats_in_ap = a.repeated_rows(2, Some(&repeats_in_p));
    let mut marks = repeated_transfer_rows(restriction, Shift::RESTRICTION);
    for (i, mark) in marks.iter_mut().enumerate() {
        if *mark {
            let (columns, _) = restriction.row_slices(i);
            *mark = !columns.is_empty() && columns.iter().all(|&j| repeats_in_ap[j as usize]);
        }
    }
    marks
}

/// Marks the rows of a grid transfer that are known to repeat by `shift`.
fn repeated_transfer_rows(transfer: &Matrix, shift: Shift) -> Vec<bool> {
    let mut marks = vec![false; transfer.n()];
    if let Some(runs) = transfer.runs() {
        runs.mark_repeated_rows(shift, &mut marks);
    }
    marks
}
