//! Ritz values of M⁻¹A for a symmetric A and a symmetric definite M, by Lanczos in the M inner
//! product.

use super::Operator;
use super::lanczos::{eigenvalues_below, tridiagonal_eigenvalue};
use crate::linalg::vector::{axpy, dot, scale};
use crate::linalg::{Cancel, Matrix, Norm};

/// An eigenvalue under this fraction of the largest cannot be told from zero.
pub const RESOLUTION: f64 = 1e-12;
/// Once MINRES would have shrunk a random residual this far, no eigenvalue is left far from every
/// Ritz value.
const SETTLED_RESIDUAL: f64 = 1e-8;
/// A good preconditioner settles in a few steps, which give too few values for a picture.
const LEAST_STEPS: usize = 40;
/// A β under this fraction of the operator's norm is rounding: the Krylov space is invariant.
const BREAKDOWN: f64 = 1e-10;
/// The steps between two looks for an eigenvalue of zero.
const CHECK_INTERVAL: usize = 50;
/// Each value costs a bisection. So this many nearest to zero are all computed, and beyond them
/// ever fewer, which a logarithmic axis does not show.
const DENSELY_SAMPLED: usize = 40;

pub struct SymmetricRitz {
    /// A sample in rising order, with the two ends and the values nearest to zero.
    pub values: Vec<f64>,
    /// Whether M⁻¹A also has an eigenvalue that cannot be told from zero.
    pub has_zero: bool,
    pub steps: usize,
    pub settled: bool,
}

/// Runs Lanczos from the residual `start`, until it settles, has taken `most_steps` or is
/// cancelled. Returns `None` if M proves not to be definite or the numbers overflow.
pub fn preconditioned_ritz_values(
    a: &Matrix,
    solve_m: &mut Operator,
    start: Vec<f64>,
    most_steps: usize,
    cancel: &Cancel,
) -> Option<SymmetricRitz> {
    let n = start.len();
    // The Lanczos vectors are z = M⁻¹v, and the recurrence is in the v.
    let mut previous = vec![0.0; n];
    let mut current = start;
    let mut next = vec![0.0; n];
    let mut z = vec![0.0; n];
    solve_m(&current, &mut z);
    // Negating both A and M leaves M⁻¹A as it is, so a negative definite M will do.
    let sign = dot(&current, &z).signum();
    let mut beta = (sign * dot(&current, &z)).sqrt();
    let mut t = Tridiagonal::new();
    let mut minres = MinresResidual::new();
    loop {
        // βₖ₊₁vₖ₊₁ = Azₖ − βₖvₖ₋₁ − αₖvₖ
        scale(1.0 / beta, &mut current);
        scale(1.0 / beta, &mut z);
        a.apply(&z, &mut next);
        let beta_before = t.last_coupling();
        axpy(-beta_before, &previous, &mut next);
        let alpha = sign * dot(&z, &next);
        axpy(-alpha, &current, &mut next);
        solve_m(&next, &mut z);
        let beta_squared = sign * dot(&next, &z);
        beta = beta_squared.abs().sqrt();
        t.alphas.push(alpha);
        t.betas.push(beta);
        minres.advance(beta_before, alpha, beta);

        let is_invariant = beta <= BREAKDOWN * alpha.hypot(beta_before);
        if !(alpha + beta).is_finite() || (beta_squared < 0.0 && !is_invariant) {
            return None;
        }
        let steps = t.alphas.len();
        let is_small = minres.norm <= SETTLED_RESIDUAL;
        let is_singular = steps.is_multiple_of(CHECK_INTERVAL) && t.has_zero();
        let must_stop = steps >= most_steps || cancel.is_cancelled();
        let is_finished = is_invariant || is_singular || (is_small && steps >= LEAST_STEPS.min(n));
        if is_finished || must_stop {
            return Some(SymmetricRitz {
                values: t.ritz_values(),
                has_zero: t.has_zero(),
                steps,
                settled: is_finished || is_small,
            });
        }
        (previous, current, next) = (current, next, previous);
    }
}

/// The relative residual that MINRES would have, from the Givens rotations of the tridiagonal matrix.
struct MinresResidual {
    norm: f64,
    sine: f64,
    cosine: f64,
    cosine_before: f64,
}

impl MinresResidual {
    fn new() -> Self {
        Self {
            norm: 1.0,
            sine: 0.0,
            cosine: 1.0,
            cosine_before: 1.0,
        }
    }

    /// Takes in the next column, whose entries are given from the top down.
    fn advance(&mut self, beta_before: f64, alpha: f64, beta: f64) {
        let pivot = self.cosine * alpha - self.cosine_before * self.sine * beta_before;
        let length = pivot.hypot(beta);
        self.cosine_before = self.cosine;
        self.cosine = pivot / length;
        self.sine = beta / length;
        self.norm *= self.sine;
    }
}

/// The projection of M⁻¹A. `betas[i]` joins row i to the one before, and the last lies outside it.
struct Tridiagonal {
    alphas: Vec<f64>,
    betas: Vec<f64>,
}

impl Tridiagonal {
    fn new() -> Self {
        Self {
            alphas: Vec::new(),
            betas: vec![0.0],
        }
    }

    fn last_coupling(&self) -> f64 {
        self.betas[self.alphas.len()]
    }

    fn count_below(&self, shift: f64) -> usize {
        eigenvalues_below(&self.alphas, &self.betas, shift)
    }

    fn eigenvalue(&self, rank: usize) -> f64 {
        tridiagonal_eigenvalue(&self.alphas, &self.betas, rank)
    }

    /// Returns the size under which an eigenvalue counts as zero.
    fn zero_level(&self) -> f64 {
        let ends = [0, self.alphas.len() - 1].map(|rank| self.eigenvalue(rank));
        (RESOLUTION * Norm::Inf.of(&ends)).max(f64::MIN_POSITIVE)
    }

    fn has_zero(&self) -> bool {
        let zero = self.zero_level();
        self.count_below(zero) > self.count_below(-zero)
    }

    fn ritz_values(&self) -> Vec<f64> {
        let steps = self.alphas.len();
        let zero = self.zero_level();
        let negatives = self.count_below(-zero);
        let first_positive = self.count_below(zero);
        let is_indefinite = negatives > 0 && first_positive < steps;
        if !is_indefinite || self.has_zero() {
            return self.sample(negatives, first_positive);
        }
        // Ritz values stray into the gap round zero. Harmonic ones never do, but overshoot the ends.
        let least = self.eigenvalue(0);
        let greatest = self.eigenvalue(steps - 1);
        let mut values = self.with_zero_added().sample(negatives, negatives + 1);
        values.retain(|value| (least..greatest).contains(value));
        values.insert(0, least);
        values.push(greatest);
        values
    }

    /// Adds the row that makes it singular. Its other eigenvalues are the harmonic Ritz values.
    fn with_zero_added(&self) -> Self {
        let mut pivot = 1.0;
        for (alpha, beta) in self.alphas.iter().zip(&self.betas) {
            pivot = alpha - beta * beta / pivot;
        }
        let mut alphas = self.alphas.clone();
        alphas.push(self.last_coupling().powi(2) / pivot);
        Self {
            alphas,
            betas: self.betas.clone(),
        }
    }

    /// Returns a sample of the lowest `negatives` eigenvalues, and of those from `first_positive` on.
    fn sample(&self, negatives: usize, first_positive: usize) -> Vec<f64> {
        let below = thinning(negatives).into_iter().rev();
        let above = thinning(self.alphas.len() - first_positive).into_iter();
        below
            .map(|offset| negatives - 1 - offset)
            .chain(above.map(|offset| first_positive + offset))
            .map(|rank| self.eigenvalue(rank))
            .collect()
    }
}

/// Returns ever more widely spaced indices under `count`, with the first and the last.
fn thinning(count: usize) -> Vec<usize> {
    let mut indices = Vec::new();
    let mut index = 0;
    while index + 1 < count {
        indices.push(index);
        index += 1 + index / DENSELY_SAMPLED;
    }
    indices.extend(count.checked_sub(1));
    indices
}
