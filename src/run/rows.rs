//! The sizes of the equations, and what a residual says once they are taken into account.

use std::sync::Arc;

use super::problem::Problem;
use crate::linalg::{Matrix, Norm};
use crate::text::count;

/// Rows this many times larger than another drown it in a norm.
pub const UNEVEN: f64 = 1e3;
/// The most rows that a sentence names.
const ROWS_NAMED: usize = 3;

/// The largest entry of each row, and 1 for an empty one.
pub fn row_sizes(a: &Matrix) -> Arc<Vec<f64>> {
    a.cache
        .row_sizes
        .get_or(|| Arc::new((0..a.n()).map(|i| row_size(a, i)).collect()))
}

fn row_size(a: &Matrix, i: usize) -> f64 {
    let largest = a
        .row_slices(i)
        .1
        .iter()
        .fold(0.0, |largest: f64, value| largest.max(value.abs()));
    if largest > 0.0 { largest } else { 1.0 }
}

/// The largest row's size over the smallest's.
pub fn row_spread(a: &Matrix) -> f64 {
    a.cache.row_spread.get_or(|| {
        let mut smallest = f64::MAX;
        let mut largest = 0.0f64;
        for size in (0..a.n()).map(|i| row_size(a, i)) {
            smallest = smallest.min(size);
            largest = largest.max(size);
        }
        largest / smallest
    })
}

pub fn has_uneven_rows(a: &Matrix) -> bool {
    row_spread(a) >= UNEVEN
}

/// Rows so large that they fill the norms of b and r, while smaller ones are left unsolved.
#[derive(Debug, Clone)]
pub struct HugeRows {
    /// As the caller numbers them.
    rows: Vec<usize>,
    /// ‖Sr‖₂/‖Sb‖₂, where S divides each row by its largest entry.
    pub scaled_residual: f64,
    /// A proved lower bound on ‖x − x*‖∞/‖x‖∞.
    pub least_error: f64,
}

impl HugeRows {
    /// Returns `None` unless rows far larger than the worst-solved one hold nearly all of ‖b‖.
    pub fn find(problem: &Problem, x: &[f64]) -> Option<Self> {
        let Problem { a, b, .. } = problem;
        if row_spread(a) < UNEVEN {
            return None;
        }
        let sizes = row_sizes(a);
        let mut r = vec![0.0; a.n()];
        a.residual(b, x, &mut r);
        let scaled = |i: usize| (r[i] / sizes[i]).abs();
        let worst = (0..a.n()).max_by(|&i, &j| scaled(i).total_cmp(&scaled(j)))?;

        let is_huge = |size: f64| size >= UNEVEN * sizes[worst];
        let rest_of_b =
            Norm::Two.of_pairs(b, &sizes, |b, size| if is_huge(size) { 0.0 } else { b });
        if UNEVEN.sqrt() * rest_of_b >= Norm::Two.of(b) {
            return None;
        }
        let scaled_norm = |v: &[f64]| Norm::Two.of_pairs(v, &sizes, |v, size| v / size);
        Some(Self {
            rows: (0..a.n())
                .filter(|&i| is_huge(sizes[i]))
                .map(|i| problem.callers_index(i))
                .collect(),
            scaled_residual: scaled_norm(&r) / scaled_norm(b),
            // rᵢ is row i times the error, so it cannot exceed the row's 1-norm times the largest error.
            least_error: r[worst].abs() / Norm::One.of(a.row_slices(worst).1) / Norm::Inf.of(x),
        })
    }

    /// Such as `rows 1 and 4`, or `rows 1, 2, 3 and 57 more`.
    pub fn named(&self) -> String {
        let mut rows: Vec<usize> = self.rows.iter().map(|&i| i + 1).collect();
        rows.sort_unstable();
        let mut words: Vec<String> = rows.iter().take(ROWS_NAMED).map(usize::to_string).collect();
        if rows.len() > ROWS_NAMED {
            words.push(format!("{} more", count(rows.len() - ROWS_NAMED)));
        }
        match words.split_last() {
            Some((last, earlier)) if !earlier.is_empty() => {
                format!("rows {} and {last}", earlier.join(", "))
            }
            _ => format!("row {}", words.concat()),
        }
    }
}
