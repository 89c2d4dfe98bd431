//! Ways to divide the unknowns into fields, and the sets within a field on which a constant is a null vector.

use crate::linalg::graph::disjoint_sets::DisjointSets;
use crate::linalg::{Matrix, Norm};
use crate::structure::nodes::{MOST_COMPONENTS, Regular};

/// A sum below this fraction of the size of its terms is only rounding. Assembled rows sum to a few ε.
const ROUNDING: f64 = 64.0 * f64::EPSILON;

impl Regular {
    /// Returns whether some field's own rows, of those that `counts`, all sum to zero over that field.
    ///
    /// A wrong layout fails within a few rows, so this is nearly free.
    pub fn is_promising(self, a: &Matrix, counts: impl Fn(usize) -> bool) -> bool {
        /// The rows that fail may all lie on one face, so a sample from end to end goes first.
        const STRIDE: usize = 61;
        (0..self.components).any(|component| {
            let nodes = (0..self.count).rev().step_by(STRIDE).chain(0..self.count);
            let rows = nodes.map(|node| self.unknown(node, component));
            rows.filter(|&i| counts(i)).all(|i| {
                let in_field = a.row(i).filter(|&(j, _)| self.component(j) == component);
                cancels(in_field.map(|(_, value)| value))
            })
        })
    }
}

/// Returns whether the terms sum to zero, to rounding.
pub fn cancels(terms: impl Iterator<Item = f64>) -> bool {
    let mut sum = Sum::default();
    for term in terms {
        sum.add(term);
    }
    sum.is_rounding_beside(sum.size)
}

#[derive(Clone, Copy, Default)]
struct Sum {
    value: f64,
    /// The sum of the magnitudes of the terms.
    size: f64,
    /// The column of one term.
    column: Option<usize>,
}

impl Sum {
    fn add(&mut self, term: f64) {
        self.value += term;
        self.size += term.abs();
    }

    fn is_rounding_beside(&self, size: f64) -> bool {
        size.is_finite() && self.value.abs() <= ROUNDING * size
    }
}

/// Returns whether one sweep each way ties every unknown to a row that does not cancel, so that no constant is a null
/// vector. The diagonal must have no zero. In a mesh's own order, most rows are settled by their first entry.
pub fn is_plainly_held(a: &Matrix) -> bool {
    let mut is_held = vec![false; a.n()];
    let touches_held = |is_held: &[bool], i: usize| {
        let (columns, _) = a.row_slices(i);
        columns.iter().any(|&j| is_held[j as usize])
    };
    for i in 0..a.n() {
        is_held[i] = touches_held(&is_held, i) || !cancels(a.row(i).map(|(_, value)| value));
    }
    (0..a.n()).rev().all(|i| {
        is_held[i] = is_held[i] || touches_held(&is_held, i);
        is_held[i]
    })
}

/// Returns the sets of unknowns on which a constant is a null vector of A, each in order and within one field.
///
/// Unknowns of one field belong together if they share a row. So each row meets one set of each field, and a set is
/// null unless one of its rows fails to cancel.
pub fn null_sets(a: &Matrix, fields: &[u8]) -> Vec<Vec<usize>> {
    let n = a.n();
    let field_of = |j: usize| fields[j] as usize;
    let mut sets = DisjointSets::new(n);
    let mut column_sizes: Option<Vec<f64>> = None;
    let mut held: Vec<usize> = Vec::new();
    for i in 0..n {
        let mut sums = [Sum::default(); MOST_COMPONENTS];
        let (columns, values) = a.row_slices(i);
        let mut at = 0;
        // Neighbours in a row are mostly of one field, and are summed in registers.
        while at < columns.len() {
            let field = field_of(columns[at] as usize);
            let mut sum = sums[field];
            let mut root = sum
                .column
                .unwrap_or_else(|| sets.root(columns[at] as usize));
            while at < columns.len() && field_of(columns[at] as usize) == field {
                sum.add(values[at]);
                root = sets.join(root, columns[at] as usize);
                at += 1;
            }
            sum.column = Some(root);
            sums[field] = sum;
        }
        let row_size: f64 = sums.iter().map(|sum| sum.size).sum();
        for sum in &sums {
            let Some(column) = sum.column else { continue };
            if sum.is_rounding_beside(sum.size) {
                continue;
            }
            // Entries that should be zero may be assembled as noise, which is tiny beside both row and column.
            let is_noise = sum.is_rounding_beside(row_size) && {
                let sizes = column_sizes.get_or_insert_with(|| sizes_of_columns(a));
                let in_field = a.row(i).filter(|&(j, _)| field_of(j) == field_of(column));
                sum.is_rounding_beside(in_field.map(|(j, _)| sizes[j]).fold(0.0, f64::max))
            };
            if !is_noise {
                held.push(column);
            }
        }
    }
    without_weakly_held(a, sets.without(&held))
}

/// Drops the sets whose rows each cancel to rounding, but all lean the same way, as a weak mass term makes them.
fn without_weakly_held(a: &Matrix, mut sets: Vec<Vec<usize>>) -> Vec<Vec<usize>> {
    /// Rounding errors take both signs, or on a regular mesh repeat an error of under one unit in the last place.
    const MEAN_ROUNDING: f64 = f64::EPSILON;
    if sets.is_empty() {
        return sets;
    }
    let zeros = vec![0.0; a.n()];
    let mut constants = zeros.clone();
    for &i in sets.iter().flatten() {
        constants[i] = 1.0;
    }
    let row_sums = a.accurate_residual(&zeros, &constants);
    sets.retain(|set| {
        let sum: f64 = set.iter().map(|&i| row_sums[i]).sum();
        let size: f64 = set.iter().map(|&i| Norm::One.of(a.row_slices(i).1)).sum();
        // A few rows cannot average their errors out.
        sum.abs() <= size * MEAN_ROUNDING.max(ROUNDING / set.len() as f64)
    });
    sets
}

fn sizes_of_columns(a: &Matrix) -> Vec<f64> {
    let mut sizes = vec![0.0; a.n()];
    for (_, j, value) in a.entries() {
        sizes[j] += value.abs();
    }
    sizes
}
