//! The two ends of a symmetric spectrum, from three vectors of storage.

use super::Operator;
use crate::linalg::vector::{axpy, axpy_square, dot, scale};
use crate::linalg::{Cancel, Cancelled, Norm};

/// An estimate has settled if it moves by less than this fraction from one check to the next.
const SETTLED_CHANGE: f64 = 0.002;
/// A β under this fraction of the operator's norm is rounding: the Krylov space is invariant.
const BREAKDOWN: f64 = 4.0 * f64::EPSILON;
/// This widens Gershgorin's bound, so that no eigenvalue lies at an end of the interval.
const BOUND_MARGIN: f64 = 1.001;
/// This many halvings take the interval below the rounding error of the largest entry.
const BISECTIONS: usize = 64;

/// Estimates of the least and greatest eigenvalue. Both lie inside the true range.
#[derive(Debug, Clone, Copy)]
pub struct Extremes {
    pub least: f64,
    pub greatest: f64,
    /// Whether they stopped moving before the steps ran out.
    pub settled: bool,
}

/// Limits on the number of Lanczos steps.
#[derive(Debug, Clone, Copy)]
pub struct Effort {
    /// The steps before the first check of the answer.
    pub least: usize,
    /// The steps after which it is returned, settled or not.
    pub most: usize,
}

/// Runs Lanczos from `start` until the quantity `watched(least, greatest)` settles. It is checked
/// each time that the number of steps has grown by a third.
pub fn extreme_eigenvalues(
    operator: &mut Operator,
    start: Vec<f64>,
    effort: Effort,
    watched: impl Fn(f64, f64) -> f64,
    cancel: &Cancel,
) -> Result<Extremes, Cancelled> {
    let n = start.len();
    let mut previous = vec![0.0; n];
    let mut current = start;
    let mut next = vec![0.0; n];
    scale(1.0 / Norm::Two.of(&current), &mut current);
    // The tridiagonal matrix has the αs on its diagonal and the βs beside it.
    let mut alphas = Vec::new();
    let mut betas = vec![0.0];
    let mut norm_estimate = 0.0f64;
    let mut next_check = effort.least;
    let mut last_watched = f64::NAN;
    loop {
        cancel.check()?;
        // βₖ₊₁vₖ₊₁ = Avₖ − βₖvₖ₋₁ − αₖvₖ
        operator(&current, &mut next);
        axpy(-betas[alphas.len()], &previous, &mut next);
        let alpha = dot(&current, &next);
        let beta = axpy_square(-alpha, &current, &mut next).sqrt();
        alphas.push(alpha);
        betas.push(beta);
        norm_estimate = norm_estimate.max(alpha.abs() + beta);

        let steps = alphas.len();
        let is_check = steps == next_check;
        let is_invariant = beta <= BREAKDOWN * norm_estimate;
        let must_stop = steps >= effort.most || !beta.is_finite();
        if is_check || is_invariant || must_stop {
            let least = tridiagonal_eigenvalue(&alphas, &betas, 0);
            let greatest = tridiagonal_eigenvalue(&alphas, &betas, steps - 1);
            let now_watched = watched(least, greatest);
            let change = (now_watched - last_watched).abs();
            let has_stopped_moving = is_check && change <= SETTLED_CHANGE * now_watched.abs();
            let settled = beta.is_finite() && (is_invariant || has_stopped_moving);
            if settled || must_stop {
                return Ok(Extremes {
                    least,
                    greatest,
                    settled,
                });
            }
            next_check = steps + steps / 3;
            last_watched = now_watched;
        }
        scale(1.0 / beta, &mut next);
        (previous, current, next) = (current, next, previous);
    }
}

/// Returns the eigenvalue of a symmetric tridiagonal matrix that has `rank` others below it, by
/// bisection. `couplings[i]` joins row i to the one before, so the first is zero.
pub fn tridiagonal_eigenvalue(diagonal: &[f64], couplings: &[f64], rank: usize) -> f64 {
    let bound = BOUND_MARGIN * (Norm::Inf.of(diagonal) + 2.0 * Norm::Inf.of(couplings));
    let mut low = -bound;
    let mut high = bound;
    for _ in 0..BISECTIONS {
        let middle = 0.5 * (low + high);
        if eigenvalues_below(diagonal, couplings, middle) > rank {
            high = middle;
        } else {
            low = middle;
        }
    }
    0.5 * (low + high)
}

/// Returns the Sturm count: the number of negative pivots of T − shift·I.
pub(super) fn eigenvalues_below(diagonal: &[f64], couplings: &[f64], shift: f64) -> usize {
    let mut count = 0;
    let mut pivot = 1.0;
    for (alpha, beta) in diagonal.iter().zip(couplings) {
        pivot = alpha - shift - beta * beta / pivot;
        // A zero pivot followed by a zero coupling would give 0/0.
        if pivot == 0.0 {
            pivot = f64::MIN_POSITIVE;
        }
        if pivot < 0.0 {
            count += 1;
        }
    }
    count
}
