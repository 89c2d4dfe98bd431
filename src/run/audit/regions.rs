//! A proved lower bound on the error, which finds what iterations are blind to: a region that is tied to the rest so
//! weakly that it can sit at the wrong level and leave almost no residual.
//!
//! For any w, wᵀr = (Aᵀw)ᵀ(x* − x), so ‖x − x*‖∞ ≥ |wᵀr|/‖Aᵀw‖₁. Here w sums the equations of one region, in which
//! the strong couplings cancel and only the weak ones remain.

use crate::linalg::Matrix;
use crate::run::problem::Problem;
use crate::run::rows::row_sizes;
use crate::run::yardstick::row_noise;

/// Two unknowns belong to one region if their coupling is at least this share of both their rows' sizes.
const STRONG: f64 = 1e-3;

/// A lower bound on ‖x − x*‖∞, from the worst region.
pub fn least_error(problem: &Problem, x: &[f64]) -> f64 {
    let Problem { a, b, .. } = problem;
    let region_of = regions(a);
    let mut residual = vec![0.0; a.n()];
    let mut noise = vec![0.0; a.n()];
    // Entry j of Aᵀw for the region of j itself. A column of another region goes straight into `weight`.
    let mut column_sums = vec![0.0; a.n()];
    let mut weight = vec![0.0; a.n()];
    for (i, &region) in region_of.iter().enumerate() {
        residual[region] += b[i] - a.row_product(i, x);
        noise[region] += row_noise(a, i, x).powi(2);
        for (j, value) in a.row(i) {
            if region_of[j] == region {
                column_sums[j] += value;
            } else {
                weight[region] += value.abs();
            }
        }
    }
    for (sum, &region) in column_sums.iter().zip(&region_of) {
        weight[region] += sum.abs();
    }
    // What rounding alone could have put in the residual proves nothing.
    let bound = |region: usize| (residual[region].abs() - noise[region].sqrt()) / weight[region];
    (0..a.n())
        .filter(|&region| weight[region] > 0.0)
        .map(bound)
        .fold(0.0, f64::max)
}

/// For each unknown, the first one of its region.
fn regions(a: &Matrix) -> Vec<usize> {
    const UNSEEN: usize = usize::MAX;
    let sizes = row_sizes(a);
    let mut region_of = vec![UNSEEN; a.n()];
    let mut waiting = Vec::new();
    for first in 0..a.n() {
        if region_of[first] != UNSEEN {
            continue;
        }
        region_of[first] = first;
        waiting.push(first);
        while let Some(i) = waiting.pop() {
            for (j, value) in a.row(i) {
                if region_of[j] == UNSEEN && value.abs() >= STRONG * sizes[i].max(sizes[j]) {
                    region_of[j] = first;
                    waiting.push(j);
                }
            }
        }
    }
    region_of
}
