//! The row order that puts the largest product of entries on the diagonal.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::f64::consts::LN_2;

use crate::linalg::scaling::{Scaling, shifted};
use crate::linalg::{Cancel, Cancelled, Matrix, Norm};

/// Stands for the partner of a row or column that has none yet.
const UNMATCHED: usize = usize::MAX;

impl Matrix {
    /// Returns the old index of each new row, or `None` if every order leaves a zero on the
    /// diagonal. If some order makes the matrix strictly dominant, this is it.
    pub fn max_product_matching(&self, cancel: &Cancel) -> Result<Option<Vec<usize>>, Cancelled> {
        Ok(Assignment::solved(self, cancel)?.map(|assignment| assignment.row_of))
    }

    /// Returns powers of two that bring the entries of that matching near 1 and leave no larger one (Olschowka and
    /// Neumaier), or `None` if there is no matching.
    pub fn matching_scaling(&self, cancel: &Cancel) -> Result<Option<Scaling>, Cancelled> {
        let Some(assignment) = Assignment::solved(self, cancel)? else {
            return Ok(None);
        };
        // Any amount can be moved from the rows' duals to the columns'. This one keeps the factors in range.
        let middle = |duals: &[f64]| {
            let greatest = duals.iter().copied().fold(f64::MIN, f64::max);
            (greatest + duals.iter().copied().fold(f64::MAX, f64::min)) / 2.0
        };
        let moved = (middle(&assignment.row_duals) - middle(&assignment.column_duals)) / 2.0;
        let factors = |duals: &[f64], added: f64| {
            let power_of_two = |dual: &f64| shifted(1.0, ((dual + added) / LN_2).round() as i32);
            duals.iter().map(power_of_two).collect()
        };
        Ok(Some(Scaling {
            rows: factors(&assignment.row_duals, -moved),
            columns: factors(&assignment.column_duals, moved),
        }))
    }
}

/// The assignment problem with costs −log|aᵢⱼ|, solved by shortest augmenting paths.
struct Assignment<'a> {
    a: &'a Matrix,
    /// The row matched to each column.
    row_of: Vec<usize>,
    /// The column matched to each row.
    column_of: Vec<usize>,
    /// The dual variables, which keep every reduced cost at zero or above.
    row_duals: Vec<f64>,
    column_duals: Vec<f64>,
    /// The length of the best path to each column in this search, and infinite between searches.
    distance: Vec<f64>,
    /// The last row on that path.
    reached_from: Vec<usize>,
}

/// A column in the search's queue. Candidates compare field by field, so ties go to an unmatched
/// column and then to the diagonal, and no row moves without cause.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Candidate {
    /// Numbers from +0 up sort as their bits do.
    distance_bits: u64,
    is_matched: bool,
    is_off_diagonal: bool,
    column: usize,
}

/// A shortest path from a row to an unmatched column, and what the search for it visited.
struct Path {
    last_column: usize,
    length: f64,
    /// The matched columns whose distance is final.
    scanned: Vec<usize>,
    /// The columns that were given any distance.
    reached: Vec<usize>,
}

impl<'a> Assignment<'a> {
    /// Returns `None` if some row cannot be matched.
    fn solved(a: &'a Matrix, cancel: &Cancel) -> Result<Option<Self>, Cancelled> {
        let mut assignment = Self::new(a);
        for row in 0..a.n() {
            cancel.check()?;
            let Some(path) = assignment.shortest_path(row) else {
                return Ok(None);
            };
            assignment.augment(row, path);
        }
        Ok(Some(assignment))
    }

    fn new(a: &'a Matrix) -> Self {
        let n = a.n();
        let least_cost = |i: usize| {
            let (_, values) = a.row_slices(i);
            -Norm::Inf.of(values).ln()
        };
        Self {
            a,
            row_of: vec![UNMATCHED; n],
            column_of: vec![UNMATCHED; n],
            row_duals: (0..n).map(least_cost).collect(),
            column_duals: vec![0.0; n],
            distance: vec![f64::INFINITY; n],
            reached_from: vec![UNMATCHED; n],
        }
    }

    /// Runs Dijkstra's search from row `start`. Returns `None` if it reaches no unmatched column.
    fn shortest_path(&mut self, start: usize) -> Option<Path> {
        let mut queue = BinaryHeap::new();
        let mut scanned = Vec::new();
        let mut reached = Vec::new();
        let mut row = start;
        let mut length = 0.0;
        loop {
            for (column, value) in self.a.row(row) {
                let cost = -value.abs().ln();
                let reduced_cost = cost - self.row_duals[row] - self.column_duals[column];
                let distance = length + reduced_cost.max(0.0);
                if distance < self.distance[column] {
                    self.distance[column] = distance;
                    self.reached_from[column] = row;
                    reached.push(column);
                    queue.push(Reverse(Candidate {
                        distance_bits: distance.abs().to_bits(),
                        is_matched: self.row_of[column] != UNMATCHED,
                        is_off_diagonal: column != row,
                        column,
                    }));
                }
            }
            // A candidate is out of date if a shorter path to its column has been found since.
            let column = loop {
                let Reverse(nearest) = queue.pop()?;
                length = f64::from_bits(nearest.distance_bits);
                if length == self.distance[nearest.column] {
                    break nearest.column;
                }
            };
            if self.row_of[column] == UNMATCHED {
                return Some(Path {
                    last_column: column,
                    length,
                    scanned,
                    reached,
                });
            }
            scanned.push(column);
            row = self.row_of[column];
        }
    }

    /// Updates the duals, and matches row `start` by moving each row on `path` to its next column.
    fn augment(&mut self, start: usize, path: Path) {
        self.row_duals[start] += path.length;
        for column in path.scanned {
            let slack = path.length - self.distance[column];
            self.column_duals[column] -= slack;
            self.row_duals[self.row_of[column]] += slack;
        }
        let mut column = path.last_column;
        while column != UNMATCHED {
            let row = self.reached_from[column];
            let vacated = self.column_of[row];
            self.row_of[column] = row;
            self.column_of[row] = column;
            column = vacated;
        }
        for column in path.reached {
            self.distance[column] = f64::INFINITY;
        }
    }
}

#[cfg(test)]
mod tests;
