//! The norm in which a stopping rule measures residuals.

use std::sync::Arc;

use super::problem::Problem;
use super::stopping::{Criterion, Stopping};
use crate::linalg::{Matrix, Norm};
use crate::structure::row_sizes::row_sizes;

#[derive(Clone)]
pub struct ResidualNorm {
    problem: Problem,
    norm: Norm,
    /// What each row is divided by first, under the scaled criterion.
    row_sizes: Option<Arc<Vec<f64>>>,
}

impl ResidualNorm {
    pub fn new(problem: &Problem, stopping: &Stopping) -> Self {
        let row_sizes = (stopping.criterion == Criterion::Scaled).then(|| row_sizes(&problem.a));
        Self {
            problem: problem.clone(),
            norm: stopping.norm,
            row_sizes,
        }
    }

    pub fn scales_rows(&self) -> bool {
        self.row_sizes.is_some()
    }

    /// The size of b.
    pub fn rhs(&self) -> f64 {
        match &self.row_sizes {
            Some(sizes) => self
                .norm
                .of_pairs(&self.problem.b, sizes, |b, size| b / size),
            None => self.norm.of(&self.problem.b),
        }
    }

    /// The size of b − Ax.
    pub fn residual(&self, x: &[f64]) -> f64 {
        let Problem { a, b, .. } = &self.problem;
        match &self.row_sizes {
            Some(sizes) => self.of_rows(|i| (b[i] - a.row_product(i, x)) / sizes[i]),
            None => a.residual_norm(b, x, self.norm),
        }
    }

    /// The size of the rounding errors in that.
    pub fn noise(&self, x: &[f64]) -> f64 {
        let a = &self.problem.a;
        match &self.row_sizes {
            Some(sizes) => self.of_rows(|i| row_noise(a, i, x) / sizes[i]),
            None => a.residual_noise(x, self.norm),
        }
    }

    fn of_rows(&self, entry: impl Fn(usize) -> f64 + Sync) -> f64 {
        self.norm.of_chunks(self.problem.a.n(), &|rows, out| {
            for (i, out) in rows.zip(out) {
                *out = entry(i);
            }
        })
    }
}

/// ε times row `i` of |A||x|: the size of the rounding errors in that entry of a residual.
pub fn row_noise(a: &Matrix, i: usize, x: &[f64]) -> f64 {
    f64::EPSILON * a.row(i).map(|(j, value)| (value * x[j]).abs()).sum::<f64>()
}
