//! The two ends of a symmetric spectrum, from three vectors of storage.

use super::Operator;
use crate::linalg::vector::{axpy, axpy_square, dot, scale};
use crate::linalg::{Cancel, Cancelled, Norm};

/// Estimates of the least and greatest eigenvalue. Both lie inside the true range.
#[derive(Debug, Clone, Copy)]
pub struct Extremes {
    pub least: f64,
    pub greatest: f64,
    pub settled: bool,
}

/// The steps before the first look at the answer, and the most to take.
#[derive(Debug, Clone, Copy)]
pub struct Effort {
    pub least: usize,
    pub most: usize,
}

/// Runs Lanczos from `start` until `watched(least, greatest)` moves by under 0.2% while the step count grows by a third.
pub fn extreme_eigenvalues(
    operator: &mut Operator,
    start: Vec<f64>,
    effort: Effort,
    watched: impl Fn(f64, f64) -> f64,
    cancel: &Cancel,
) -> Result<Extremes, Cancelled> {
    let n = start.len();
    let (mut previous, mut current, mut next) = (vec![0.0; n], start, vec![0.0; n]);
    scale(1.0 / Norm::Two.of(&current), &mut current);
    let (mut diagonal, mut couplings) = (Vec::new(), vec![0.0]);
    let (mut checkpoint, mut last_seen, mut size) = (effort.least, f64::NAN, 0.0f64);
    loop {
        cancel.check()?;
        operator(&current, &mut next);
        axpy(-couplings[diagonal.len()], &previous, &mut next);
        let alpha = dot(&current, &next);
        let beta = axpy_square(-alpha, &current, &mut next).sqrt();
        diagonal.push(alpha);
        couplings.push(beta);
        size = size.max(alpha.abs() + beta);
        let (steps, exhausted) = (diagonal.len(), beta <= 4.0 * f64::EPSILON * size);
        if steps == checkpoint || steps >= effort.most || exhausted || !beta.is_finite() {
            let [least, greatest] =
                [0, steps - 1].map(|rank| tridiagonal_eigenvalue(&diagonal, &couplings, rank));
            let seen = watched(least, greatest);
            let steady = steps == checkpoint && (seen - last_seen).abs() <= 0.002 * seen.abs();
            let settled = beta.is_finite() && (exhausted || steady);
            if settled || steps >= effort.most || !beta.is_finite() {
                return Ok(Extremes {
                    least,
                    greatest,
                    settled,
                });
            }
            (checkpoint, last_seen) = (steps + steps / 3, seen);
        }
        scale(1.0 / beta, &mut next);
        (previous, current, next) = (current, next, previous);
    }
}

/// The eigenvalue of a symmetric tridiagonal matrix that has `rank` others below it, by bisection on Sturm counts.
/// `couplings[i]` joins row i to the one before, so the first is zero.
pub fn tridiagonal_eigenvalue(diagonal: &[f64], couplings: &[f64], rank: usize) -> f64 {
    let bound = 1.001 * (Norm::Inf.of(diagonal) + 2.0 * Norm::Inf.of(couplings));
    let count_below = |shift: f64| {
        let mut pivot = 1.0;
        let negative = |&(alpha, beta): &(&f64, &f64)| {
            pivot = alpha - shift - beta * beta / pivot;
            // A pivot of exactly zero would turn the next into NaN where nothing couples them.
            pivot = if pivot == 0.0 {
                f64::MIN_POSITIVE
            } else {
                pivot
            };
            pivot < 0.0
        };
        diagonal.iter().zip(couplings).filter(negative).count()
    };
    let (mut low, mut high) = (-bound, bound);
    for _ in 0..64 {
        let middle = 0.5 * (low + high);
        if count_below(middle) > rank {
            high = middle
        } else {
            low = middle
        }
    }
    0.5 * (low + high)
}
