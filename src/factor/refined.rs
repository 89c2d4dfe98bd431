//! Iterative refinement, which makes solves backward stable although the pivots were chosen for sparsity.

use super::condition::{Factors, Probe};
use crate::linalg::vector::{axpy, max_or_nan};
use crate::linalg::{Matrix, Norm};

/// Partial pivoting leaves a backward error of about this size, so a smaller one is not refined.
const GOOD_ERROR: f64 = 16.0 * f64::EPSILON;
/// Factors are unstable if refinement cannot bring the backward error under this.
const STABLE_ERROR: f64 = 1e-13;
/// Refinement that works gains several digits a step.
const MOST_STEPS: usize = 5;
/// The factors F are close to A if ‖(I − AF⁻¹)b‖₂ is under this, for a b whose entries are random in −1..1.
const CLOSE_RESIDUAL: f64 = 1e-3;

/// What a solve with a random b shows.
pub struct StabilityCheck {
    /// Whether refinement brings the backward error to rounding level.
    pub is_stable: bool,
    /// Whether no singular matrix lies between A and the product of the factors, short of a rare chance.
    pub is_close: bool,
    /// Whether A needs no other test for singularity.
    pub is_regular: bool,
}

pub struct Refined<Inner> {
    pub a: Matrix,
    /// `None` if A is symmetric.
    pub transposed: Option<Matrix>,
    pub inner: Inner,
}

impl<Inner: Factors> Refined<Inner> {
    /// A random b reaches the weakest direction of A. `row_scales` are the factors that even out its rows.
    pub fn check_stability(&self, row_scales: &[f64]) -> StabilityCheck {
        let mut probe = Probe::new(&self.a, &self.inner, row_scales, 1);
        let solve = |v: &mut [f64]| self.inner.solve(v);
        let error = improve(&self.a, &solve, &probe.b, &mut probe.x, STABLE_ERROR);
        StabilityCheck {
            is_stable: error <= STABLE_ERROR,
            is_close: probe.miss < CLOSE_RESIDUAL,
            is_regular: probe.shows_regular(),
        }
    }
}

impl<Inner: Factors> Factors for Refined<Inner> {
    fn solve(&self, x: &mut [f64]) {
        refine(&self.a, &|v| self.inner.solve(v), x);
    }

    fn solve_roughly(&self, x: &mut [f64]) {
        self.inner.solve(x);
    }

    fn solve_transposed(&self, x: &mut [f64]) {
        let transposed = self.transposed.as_ref().unwrap_or(&self.a);
        refine(transposed, &|v| self.inner.solve_transposed(v), x);
    }
}

/// Overwrites `x` with A⁻¹x.
fn refine(a: &Matrix, solve: &dyn Fn(&mut [f64]), x: &mut [f64]) {
    let b = x.to_vec();
    solve(x);
    improve(a, solve, &b, x, GOOD_ERROR);
}

/// Refines a solution of Ax = b until its backward error meets `goal`, and returns that error.
fn improve(a: &Matrix, solve: &dyn Fn(&mut [f64]), b: &[f64], x: &mut [f64], goal: f64) -> f64 {
    let mut residual = vec![0.0; b.len()];
    let mut error = backward_error(a, b, x, &mut residual);
    for _ in 0..MOST_STEPS {
        if error <= goal {
            break;
        }
        let mut next = residual.clone();
        solve(&mut next);
        axpy(1.0, x, &mut next);
        let next_error = backward_error(a, b, &next, &mut residual);
        // This is false too if either is not a number.
        let has_helped = next_error <= 0.5 * error;
        if !has_helped {
            break;
        }
        x.copy_from_slice(&next);
        error = next_error;
    }
    error
}

/// Sets `residual` to b − Ax, and returns the largest |rᵢ| / (‖aᵢ‖₁‖x‖∞ + |bᵢ|).
fn backward_error(a: &Matrix, b: &[f64], x: &[f64], residual: &mut [f64]) -> f64 {
    let x_size = Norm::Inf.of(x);
    let mut error = 0.0;
    for i in 0..a.n() {
        let mut product = 0.0;
        let mut row_size = 0.0;
        for (j, value) in a.row(i) {
            product += value * x[j];
            row_size += value.abs();
        }
        residual[i] = b[i] - product;
        if residual[i] != 0.0 {
            error = max_or_nan(error, residual[i].abs() / (row_size * x_size + b[i].abs()));
        }
    }
    error
}
