//! Finding the unknowns of one node in any numbering: their rows have nearly the same pattern.

use super::evidence::{LONGEST_ROW, sample};
use super::{MOST_COMPONENTS, fragments};
use crate::linalg::Matrix;

/// Twins share at least this fraction of the longer of their rows. The rest allows for dropped zeros.
const LEAST_LIKENESS: f64 = 0.76;

struct Twin {
    unknown: usize,
    /// The fraction of the longer row that both rows share.
    likeness: f64,
}

/// Returns the commonest number of unknowns with one pattern, which is 1 for most scalar problems.
pub fn usual_group_size(a: &Matrix) -> usize {
    let mut search = Grouping::new(a);
    let mut votes = [0; MOST_COMPONENTS + 1];
    for i in sample(a.n()) {
        let mut twins = search.twins_of(i, |_| true);
        // In a slender framework whole neighbouring nodes look alike, so only equal patterns count.
        if twins.len() >= MOST_COMPONENTS {
            twins.retain(|twin| twin.likeness == 1.0);
        }
        let size = 1 + twins.len();
        votes[if size > MOST_COMPONENTS { 1 } else { size }] += 1;
    }
    let sizes = (1..=MOST_COMPONENTS).rev();
    sizes.max_by_key(|&size| votes[size]).unwrap_or(1)
}

/// Puts each unknown in a group with its closest twins, up to `size` in all. Each group is in rising order.
pub fn groups(a: &Matrix, size: usize) -> Vec<Vec<usize>> {
    let mut search = Grouping::new(a);
    let mut is_taken = vec![false; a.n()];
    let mut groups = Vec::new();
    for i in 0..a.n() {
        if is_taken[i] {
            continue;
        }
        let mut twins = search.twins_of(i, |j| !is_taken[j]);
        // The sort is stable, so among equals the nearest in number comes first.
        twins.sort_by(|left, right| right.likeness.total_cmp(&left.likeness));
        let mut group = vec![i];
        group.extend(twins.iter().take(size - 1).map(|twin| twin.unknown));
        group.sort_unstable();
        for &member in &group {
            is_taken[member] = true;
        }
        groups.push(group);
    }
    fragments::join(a, groups, size)
}

struct Grouping<'a> {
    a: &'a Matrix,
    /// Marks the columns of the row in hand.
    is_in_row: Vec<bool>,
}

impl<'a> Grouping<'a> {
    fn new(a: &'a Matrix) -> Self {
        Self {
            a,
            is_in_row: vec![false; a.n()],
        }
    }

    /// Returns the twins of unknown `i` among those of its neighbours that are free.
    fn twins_of(&mut self, i: usize, is_free: impl Fn(usize) -> bool) -> Vec<Twin> {
        let (columns, _) = self.a.row_slices(i);
        if columns.len() > LONGEST_ROW {
            return Vec::new();
        }
        self.mark(columns, true);
        let twins = columns
            .iter()
            .map(|&j| j as usize)
            .filter(|&j| j != i && is_free(j))
            .filter_map(|j| self.as_twin(j, columns.len()))
            .collect();
        self.mark(columns, false);
        twins
    }

    fn mark(&mut self, columns: &[u32], mark: bool) {
        for &j in columns {
            self.is_in_row[j as usize] = mark;
        }
    }

    /// Compares the row of `unknown` with the marked one, which has `marked` entries.
    fn as_twin(&self, unknown: usize, marked: usize) -> Option<Twin> {
        let (columns, _) = self.a.row_slices(unknown);
        let longer = columns.len().max(marked) as f64;
        if (columns.len().min(marked) as f64) < LEAST_LIKENESS * longer {
            return None;
        }
        let shared = columns.iter().filter(|&&j| self.is_in_row[j as usize]);
        let likeness = shared.count() as f64 / longer;
        (likeness >= LEAST_LIKENESS).then_some(Twin { unknown, likeness })
    }
}
