//! Assembling a matrix a row at a time.

use sprs::CsMatI;

use super::{Matrix, Shift};

/// Assembles a [`Matrix`] from the top row down.
pub struct RowBuilder {
    width: usize,
    /// Where each row starts in `columns` and `values`, and where the last one ends.
    starts: Vec<u32>,
    columns: Vec<u32>,
    values: Vec<f64>,
    /// Room to sort a row in.
    scratch: Vec<(usize, f64)>,
    duplicates: usize,
}

impl RowBuilder {
    pub fn new(width: usize, expected_entries: usize) -> Self {
        Self {
            width,
            starts: vec![0],
            columns: Vec::with_capacity(expected_entries),
            values: Vec::with_capacity(expected_entries),
            scratch: Vec::new(),
            duplicates: 0,
        }
    }

    /// Makes room for this many rows at once, which leaves no gaps in the heap as growing does.
    pub fn expecting_rows(mut self, rows: usize) -> Self {
        self.starts.reserve_exact(rows);
        self
    }

    /// Adds a row. Its entries may come in any order, and those in one column are summed.
    #[inline]
    pub fn push_row(&mut self, entries: impl IntoIterator<Item = (usize, f64)>) {
        self.scratch.clear();
        self.scratch.extend(entries);
        self.scratch.sort_by_key(|&(column, _)| column);
        for same_column in self.scratch.chunk_by(|(left, _), (right, _)| left == right) {
            self.duplicates += same_column.len() - 1;
            let sum: f64 = same_column.iter().map(|&(_, value)| value).sum();
            if sum != 0.0 {
                let (column, _) = same_column[0];
                self.columns.push(column as u32);
                self.values.push(sum);
            }
        }
        self.starts.push(self.columns.len() as u32);
    }

    /// Adds a row whose columns are strictly increasing.
    #[inline]
    pub fn push_sorted_row(&mut self, entries: impl IntoIterator<Item = (usize, f64)>) {
        // On chained iterators `for_each` is faster than a `for` loop.
        entries.into_iter().for_each(|(column, value)| {
            if value != 0.0 {
                self.columns.push(column as u32);
                self.values.push(value);
            }
        });
        self.starts.push(self.columns.len() as u32);
    }

    /// Adds `count` rows that repeat earlier ones by `shift`.
    pub fn push_shifted_rows(&mut self, count: usize, shift: Shift) {
        let first_new = self.starts.len() - 1;

        let mut done = 0;
        // Each round also copies the rows of the rounds before, so their number doubles.
        while done < count {
            let first_source = first_new - shift.rows;
            let available = shift.rows + done;
            let copied = available.min(count - done);
            let source =
                self.starts[first_source] as usize..self.starts[first_source + copied] as usize;
            let old_length = self.columns.len();
            let column_shift = (available / shift.rows * shift.columns) as u32;
            let start_shift = (old_length - source.start) as u32;

            self.values.extend_from_within(source.clone());
            self.columns.extend_from_within(source);
            for column in &mut self.columns[old_length..] {
                *column += column_shift;
            }
            self.starts
                .extend_from_within(first_source + 1..=first_source + copied);
            for start in &mut self.starts[first_new + done + 1..] {
                *start += start_shift;
            }
            done += copied;
        }
    }

    /// Returns a row that has been added already.
    #[inline]
    pub fn row(&self, i: usize) -> impl Iterator<Item = (usize, f64)> + '_ {
        let span = self.starts[i] as usize..self.starts[i + 1] as usize;
        self.columns[span.clone()]
            .iter()
            .zip(&self.values[span])
            .map(|(&j, &value)| (j as usize, value))
    }

    /// Returns how many entries were added to another in the same position.
    pub(super) fn duplicates(&self) -> usize {
        self.duplicates
    }

    pub fn finish(self) -> Matrix {
        let shape = (self.starts.len() - 1, self.width);
        Matrix::new(CsMatI::new(shape, self.starts, self.columns, self.values))
    }
}
