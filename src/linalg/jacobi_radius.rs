//! Finding the spectral radius of Jacobi's iteration matrix J = I − D⁻¹A.
//!
//! It comes from the first of these that applies: the closed form for a constant stencil, a dense
//! eigensolver, Lanczos on a symmetric matrix similar to J, and Arnoldi.

use std::sync::Arc;

use super::eigen::{self, Certainty, DENSE_LIMIT, Effort, Eigenvalue};
use super::stencil::ConstantStencil;
pub use super::young::JacobiRadius;
use super::{Cancel, Cancelled, Matrix, vector};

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
/// The rounding allowed in a sum of logarithms round a cycle, which may be very long.
const CYCLE_ROUNDING: f64 = 1e-7;

impl JacobiRadius {
    /// Returns the radius for `a`, or `None` if a diagonal entry is zero or J overflows.
    /// Only the first call that finishes computes it.
    pub fn of(a: &Matrix, cancel: &Cancel) -> Result<Option<Self>, Cancelled> {
        a.learnt.jacobi_radius.try_get_or(|| compute(a, cancel))
    }

    /// Returns the eigenvalues of J if `of` has found them exactly. For a large grid they are a
    /// sample that includes the extremes.
    pub fn eigenvalues(a: &Matrix) -> Option<Arc<Vec<Eigenvalue>>> {
        a.learnt.jacobi_eigenvalues.get()
    }
}

fn compute(a: &Matrix, cancel: &Cancel) -> Result<Option<JacobiRadius>, Cancelled> {
    let diagonal = a.diagonal();
    if diagonal.contains(&0.0) {
        return Ok(None);
    }
    let keep_exact = |values: Vec<Eigenvalue>, consistently_ordered: bool| {
        let values = a.learnt.jacobi_eigenvalues.get_or(|| Arc::new(values));
        JacobiRadius::from_eigenvalues(&values, Certainty::Exact, consistently_ordered)
    };
    if let Some(stencil) = ConstantStencil::of(a)
        && let Some(values) = stencil.jacobi_eigenvalues()
    {
        // A grid in its natural order is always consistently ordered.
        return Ok(Some(keep_exact(values, true)));
    }

    let jacobi = iteration_matrix(a, &diagonal);
    let consistently_ordered = is_consistently_ordered(&jacobi);
    cancel.check()?;
    let balanced = balance(&jacobi);
    let operator = balanced.as_ref().unwrap_or(&jacobi);
    if a.n() <= DENSE_LIMIT {
        let values = eigen::all_eigenvalues(&operator.to_dense());
        return Ok(values.map(|values| keep_exact(values, consistently_ordered)));
    }

    let work_per_step = (a.nnz() + VECTORS_PER_STEP * a.n()) as f64;
    let steps = ((WORK_BUDGET / work_per_step) as usize).clamp(FEWEST_STEPS, MOST_STEPS);
    if balanced.as_ref().is_some_and(equals_its_transpose) {
        by_lanczos(operator, steps, consistently_ordered, cancel)
    } else {
        by_arnoldi(
            operator,
            steps / ARNOLDI_STEP_COST,
            consistently_ordered,
            cancel,
        )
    }
}

/// Returns J, without the columns of unknowns that their own row fixes, such as boundary values.
/// That changes no eigenvalue, and can make the pattern symmetric.
fn iteration_matrix(a: &Matrix, diagonal: &[f64]) -> Matrix {
    let is_fixed: Vec<bool> = (0..a.n())
        .map(|i| a.off_diagonal(i).next().is_none())
        .collect();
    a.map(|i, j, value| {
        if i == j || is_fixed[j] {
            0.0
        } else {
            -value / diagonal[i]
        }
    })
}

/// Tests Young's condition: every cycle steps to a higher index as often as to a lower one.
fn is_consistently_ordered(jacobi: &Matrix) -> bool {
    let step = |i: usize, j: usize, _: f64| if j > i { 1.0 } else { -1.0 };
    jacobi.undirected().cycles_sum_to_zero(0.0, step)
}

/// Returns a matrix B diagonally similar to J with |bᵢⱼ| = |bⱼᵢ|, or `None` if there is none.
///
/// It exists if the ratios |Jᵢⱼ/Jⱼᵢ| multiply to 1 round every cycle. It has J's eigenvalues
/// without J's sensitivity to rounding, and is symmetric if mirrored entries share their sign.
fn balance(jacobi: &Matrix) -> Option<Matrix> {
    let log_ratio = |i: usize, j: usize, value: f64| (value / jacobi.get(j, i)).abs().ln();
    if !jacobi.cycles_sum_to_zero(CYCLE_ROUNDING, log_ratio) {
        return None;
    }
    Some(jacobi.map(|i, j, value| {
        let geometric_mean = value.abs().sqrt() * jacobi.get(j, i).abs().sqrt();
        geometric_mean.copysign(value)
    }))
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

fn by_arnoldi(
    operator: &Matrix,
    steps: usize,
    consistently_ordered: bool,
    cancel: &Cancel,
) -> Result<Option<JacobiRadius>, Cancelled> {
    let apply = &mut |x: &[f64], y: &mut [f64]| operator.apply(x, y);
    let outer = eigen::outer_eigenvalues(apply, starting_vector(operator.n()), steps, cancel)?;
    if outer.values.is_empty() {
        return Ok(None);
    }
    let certainty = Certainty::of_estimate(outer.settled);
    let found = JacobiRadius::from_eigenvalues(&outer.values, certainty, consistently_ordered);
    Ok(Some(found))
}
