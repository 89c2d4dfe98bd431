//! Equations so large that the residual of the others does not show.

use super::problem::Problem;
use crate::linalg::Norm;
use crate::structure::row_sizes::{UNEVEN, row_sizes, row_spread};
use crate::text::count;

/// The most rows that a sentence names.
const ROWS_NAMED: usize = 3;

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
