//! The row that ILUT is eliminating.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

/// A sparse row spread out in a full-length array, so that any entry can be updated in constant time.
pub struct WorkRow {
    /// The number of the row in hand.
    row: usize,
    values: Vec<f64>,
    /// Column j has an entry if `last_used_by[j] == row`, so `values` never needs clearing.
    last_used_by: Vec<usize>,
    /// The columns left of the diagonal that are still to be eliminated, lowest first.
    left: BinaryHeap<Reverse<usize>>,
    /// The columns right of the diagonal.
    right: Vec<usize>,
}

impl WorkRow {
    pub fn new(n: usize) -> Self {
        Self {
            row: 0,
            values: vec![0.0; n],
            last_used_by: vec![usize::MAX; n],
            left: BinaryHeap::new(),
            right: Vec::new(),
        }
    }

    /// Starts on a new `row` with these entries. Its diagonal always has a place, even where A has no entry.
    pub fn load(&mut self, row: usize, entries: impl Iterator<Item = (usize, f64)>) {
        self.row = row;
        self.values[row] = 0.0;
        self.last_used_by[row] = row;
        self.right.clear();
        for (column, value) in entries {
            self.add(column, value);
        }
    }

    /// Adds `value` to the entry in `column`, which is made if there is none.
    #[inline]
    pub fn add(&mut self, column: usize, value: f64) {
        if self.last_used_by[column] == self.row {
            self.values[column] += value;
            return;
        }
        self.values[column] = value;
        self.last_used_by[column] = self.row;
        if column < self.row {
            self.left.push(Reverse(column));
        } else {
            self.right.push(column);
        }
    }

    /// Removes and returns the first entry left of the diagonal, or `None` if all have been eliminated.
    pub fn pop_leftmost(&mut self) -> Option<(usize, f64)> {
        let Reverse(column) = self.left.pop()?;
        Some((column, self.values[column]))
    }

    pub fn diagonal(&self) -> f64 {
        self.values[self.row]
    }

    /// Returns the entries right of the diagonal, in the order in which they arose.
    pub fn right_entries(&self) -> impl Iterator<Item = (usize, f64)> {
        self.right
            .iter()
            .map(|&column| (column, self.values[column]))
    }
}
