//! Finding the spectral radius of Jacobi's iteration matrix J = I − D⁻¹A.
//!
//! It comes from the first of these that applies: the closed form for a constant stencil, a dense
//! eigensolver, Lanczos on a symmetric matrix similar to J, and Arnoldi. The last three work on J
//! after balancing.

use std::sync::Arc;

use super::stencil::ConstantStencil;
pub use super::young::JacobiRadius;
use crate::linalg::cache::Cached;
use crate::linalg::eigen::{self, Certainty, Effort, Eigenvalue, MAX_NILPOTENT_SIZE};
use crate::linalg::{Cancel, Cancelled, Matrix, Norm, vector};
use crate::size;

/// An estimate may read this many numbers, some seconds' work, before it gives up.
const WORK_BUDGET: f64 = 1.5e10;
/// Besides the matrix, a Lanczos step reads about this many vectors.
const VECTORS_PER_STEP: usize = 4;
/// Lanczos's answer is first looked at after this many steps.
const FIRST_CHECK: usize = 30;
/// However large the matrix, the budget allows enough steps for a few such looks.
const FEWEST_STEPS: usize = 60;
/// However small the matrix, the steps are limited, since each look costs more than the last.
const MOST_STEPS: usize = 20_000;
/// An Arnoldi step costs about this many Lanczos steps, as it orthogonalises against its basis.
const ARNOLDI_STEP_COST: usize = 12;
/// J is far from normal if its powers leave a residual this many times larger than ρᵏ would.
const FAR_FROM_NORMAL: f64 = 1e3;
/// The test for that may read this many matrix entries, in at most `MOST_POWERS` steps.
const POWER_WORK: usize = 100_000_000;
const MOST_POWERS: usize = 1000;

impl Cached for Option<JacobiRadius> {}
/// The eigenvalues of J, if the radius came from a list of them.
impl Cached for Arc<Vec<Eigenvalue>> {}

impl JacobiRadius {
    /// Returns the radius for `a`, or `None` if a diagonal entry is zero or J overflows.
    /// Only the first call that finishes computes it.
    pub fn of(a: &Matrix, cancel: &Cancel) -> Result<Option<Self>, Cancelled> {
        a.cache.try_get_or(|| compute(a, cancel))
    }

    /// Returns whether J is so far from normal that ρ says little about a run: whether the residual
    /// of a random start stays far above ρᵏ. `a` must be the matrix that this radius is of.
    pub fn is_far_from_normal(&self, a: &Matrix) -> bool {
        let basics = a.basics();
        if basics.symmetric && basics.diagonal_sign.is_some() {
            return false;
        }
        let diagonal = a.diagonal();
        let mut residual = vector::random(a.n(), 2);
        vector::scale(1.0 / Norm::Two.of(&residual), &mut residual);
        for _ in 0..(POWER_WORK / a.nnz()).min(MOST_POWERS) {
            let change: Vec<f64> = residual.iter().zip(&diagonal).map(|(r, d)| r / d).collect();
            vector::axpy(-1.0, &a.times(&change), &mut residual);
            if Norm::Two.of(&residual) > FAR_FROM_NORMAL * self.radius {
                return true;
            }
            vector::scale(1.0 / self.radius, &mut residual);
        }
        false
    }

    /// Returns the eigenvalues of J that `of` has found, unless it found just the ends of a real
    /// range. For a large matrix they are a sample that includes the largest.
    pub fn eigenvalues(a: &Matrix) -> Option<Arc<Vec<Eigenvalue>>> {
        a.cache.get()
    }
}

fn compute(a: &Matrix, cancel: &Cancel) -> Result<Option<JacobiRadius>, Cancelled> {
    let diagonal = a.diagonal();
    if diagonal.contains(&0.0) {
        return Ok(None);
    }

    if let Some(stencil) = ConstantStencil::of(a)
        && let Some(values) = stencil.jacobi_eigenvalues()
    {
        // A grid in its natural order is always consistently ordered.
        return Ok(Some(keep(a, values, Certainty::Exact, true)));
    }

    let jacobi = a.map(|i, j, value| if i == j { 0.0 } else { -value / diagonal[i] });
    if !vector::all_finite(jacobi.arrays().2) {
        return Ok(None);
    }
    let is_nilpotent = a.n() <= MAX_NILPOTENT_SIZE && eigen::is_nilpotent(&jacobi.to_dense());
    let jacobi = jacobi.balanced();
    let consistently_ordered = is_consistently_ordered(&jacobi);
    cancel.check()?;
    // Nothing is left of J if A is triangular in some order.
    if jacobi.nnz() == 0 || is_nilpotent {
        let zeros = vec![0.0.into(); a.n().min(size::SMALL)];
        return Ok(Some(keep(a, zeros, Certainty::Exact, consistently_ordered)));
    }
    if a.n() <= size::SMALL {
        let found = eigen::checked_eigenvalues(&jacobi.to_dense());
        return Ok(found.map(|found| keep(a, found.values, found.certainty, consistently_ordered)));
    }

    let work_per_step = (a.nnz() + VECTORS_PER_STEP * a.n()) as f64;
    let steps = ((WORK_BUDGET / work_per_step) as usize).clamp(FEWEST_STEPS, MOST_STEPS);
    if equals_its_transpose(&jacobi) {
        return by_lanczos(&jacobi, steps, consistently_ordered, cancel);
    }
    let apply = &mut |x: &[f64], y: &mut [f64]| jacobi.apply(x, y);
    let outer = eigen::outer_eigenvalues(
        apply,
        starting_vector(a.n()),
        steps / ARNOLDI_STEP_COST,
        cancel,
    )?;
    if outer.values.is_empty() {
        return Ok(None);
    }
    let certainty = Certainty::of_estimate(outer.settled);
    Ok(Some(keep(a, outer.values, certainty, consistently_ordered)))
}

/// Sums up the eigenvalues of J, and keeps them with A.
fn keep(
    a: &Matrix,
    values: Vec<Eigenvalue>,
    certainty: Certainty,
    consistently_ordered: bool,
) -> JacobiRadius {
    let values = a.cache.get_or(|| Arc::new(values));
    JacobiRadius::from_eigenvalues(&values, certainty, consistently_ordered)
}

/// Tests Young's condition: every cycle steps to a higher index as often as to a lower one.
fn is_consistently_ordered(jacobi: &Matrix) -> bool {
    let step = |i: usize, j: usize, _: f64| if j > i { 1.0 } else { -1.0 };
    jacobi.undirected().cycles_sum_to_zero(0.0, step)
}

fn equals_its_transpose(matrix: &Matrix) -> bool {
    matrix
        .entries()
        .all(|(i, j, value)| matrix.get(j, i) == value)
}

/// The slowest mode of a discretised equation is smooth, so a constant plus noise finds it soonest.
fn starting_vector(n: usize) -> Vec<f64> {
    let noise = vector::random(n, 1);
    noise.iter().map(|noise| 1.0 + noise).collect()
}

fn by_lanczos(
    symmetric: &Matrix,
    steps: usize,
    consistently_ordered: bool,
    cancel: &Cancel,
) -> Result<Option<JacobiRadius>, Cancelled> {
    let apply = &mut |x: &[f64], y: &mut [f64]| symmetric.apply(x, y);
    let start = starting_vector(symmetric.n());
    let effort = Effort {
        least: FIRST_CHECK,
        most: steps,
    };
    // Rates of convergence depend on 1 − ρ, so that is what has to settle.
    let gap = |least: f64, greatest: f64| 1.0 - greatest.max(-least);
    let extremes = eigen::extreme_eigenvalues(apply, start, effort, gap, cancel)?;
    let greatest = extremes.greatest;
    // Consistent ordering puts the eigenvalues in ± pairs, and the smooth start favours the + end.
    let least = if consistently_ordered {
        -greatest.max(-extremes.least)
    } else {
        extremes.least
    };
    if !(least + greatest).is_finite() {
        return Ok(None);
    }
    // That the spectrum is real is exact, although its ends are estimates.
    let ends = [least.into(), greatest.into()];
    let mut found = JacobiRadius::from_eigenvalues(&ends, Certainty::Exact, consistently_ordered);
    found.certainty = Certainty::of_estimate(extremes.settled);
    Ok(Some(found))
}
