//! The sizes of the levels of a hierarchy, and the limit on their growth.

use crate::linalg::Matrix;
use crate::methods::Notes;
use crate::text::{count, counted, significant};

/// Algebraic coarsening keeps all the levels together within about this many times the entries of A.
const MOST_COMPLEXITY: usize = 3;
/// A level may take this share of the entries that are left, so that those below it have room too.
const SHARE_OF_A_LEVEL: f64 = 0.7;

pub struct Census {
    /// Those of each level, the finest first.
    unknowns: Vec<usize>,
    finest_entries: usize,
    all_entries: usize,
}

impl Census {
    pub fn of(finest: &Matrix) -> Self {
        Self {
            unknowns: vec![finest.n()],
            finest_entries: finest.nnz(),
            all_entries: finest.nnz(),
        }
    }

    /// Counts a further level.
    pub fn add(&mut self, unknowns: usize, entries: usize) {
        self.unknowns.push(unknowns);
        self.all_entries += entries;
    }

    /// Returns the entries that are left for all further levels.
    pub fn room(&self) -> usize {
        (MOST_COMPLEXITY * self.finest_entries).saturating_sub(self.all_entries)
    }

    /// Returns the most entries that the next level should have.
    pub fn allowance(&self) -> usize {
        (SHARE_OF_A_LEVEL * self.room() as f64) as usize
    }

    /// Notes the sizes of the levels and their operator complexity.
    pub fn report(&self, notes: &mut Notes) {
        let complexity = self.all_entries as f64 / self.finest_entries as f64;
        let sizes: Vec<String> = self.unknowns.iter().map(|&size| count(size)).collect();
        notes.remarks.push(format!(
            "{} of {} unknowns, with {} times the entries of A.",
            counted(sizes.len(), "level"),
            sizes.join(" → "),
            significant(complexity, 3)
        ));
        notes.levels = self.unknowns.clone();
        notes.operator_complexity = Some(complexity);
    }
}
