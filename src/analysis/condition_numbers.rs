//! κ = ‖A‖‖A⁻¹‖ in three norms: exact for a small matrix, estimated for a large one.

use nalgebra::DMatrix;

use super::properties::ConditionNumbers;
use crate::factor::condition::{Factors, estimate_one_norm};
use crate::linalg::eigen::{self, Certainty, Effort, Operator};
use crate::linalg::{Cancel, Cancelled, Matrix, Norm, vector};
use crate::size;

/// Matrix entries that Lanczos reads before its first look at ‖A‖₂. The top of a spectrum is often
/// clustered, so an early look would seem settled too soon.
const NORM_WORK: usize = 50_000_000;
/// Each Lanczos step on A⁻¹ is a solve, but few are needed: its largest eigenvalue tends to stand apart.
const INVERSE_EFFORT: Effort = Effort { least: 3, most: 30 };

/// A smaller κ is written to six digits, and a larger one to three.
pub const MAX_SIX_DIGIT_KAPPA: f64 = 1e6;
/// The relative errors that leave those digits right.
const SIX_DIGITS: f64 = 1e-7;
const THREE_DIGITS: f64 = 1e-4;

impl ConditionNumbers {
    /// Computes them from A and a way to apply A⁻¹, and says how far they can be trusted.
    pub fn of(
        a: &Matrix,
        inverse: &dyn Factors,
        cancel: &Cancel,
    ) -> Result<(Self, Certainty), Cancelled> {
        if a.n() <= size::SMALL {
            Ok(from_inverse(a, inverse))
        } else {
            estimate(a, inverse, cancel)
        }
    }
}

/// Writes A⁻¹ out, since its norm keeps the digits that the least singular value of A would lose.
fn from_inverse(a: &Matrix, inverse: &dyn Factors) -> (ConditionNumbers, Certainty) {
    let inverse = eigen::dense_matrix_of(a.n(), &mut |x, y| {
        y.copy_from_slice(x);
        inverse.solve(y);
    });
    let a = a.to_dense();
    let kappa = ConditionNumbers {
        one: dense_one_norm(&a) * dense_one_norm(&inverse),
        two: dense_two_norm(&a) * dense_two_norm(&inverse),
        infinity: dense_infinity_norm(&a) * dense_infinity_norm(&inverse),
    };
    // For a computed inverse X, both ‖AX − I‖ and ‖XA − I‖ bound its relative error.
    let identity = DMatrix::identity(a.nrows(), a.nrows());
    let error = dense_one_norm(&(&a * &inverse - &identity))
        .min(dense_one_norm(&(&inverse * &a - &identity)));
    let allowed = if kappa.two < MAX_SIX_DIGIT_KAPPA {
        SIX_DIGITS
    } else {
        THREE_DIGITS
    };
    let certainty = if error <= allowed {
        Certainty::Exact
    } else {
        Certainty::Estimate
    };
    (kappa, certainty)
}

fn dense_one_norm(matrix: &DMatrix<f64>) -> f64 {
    // nalgebra's `row_sum` adds the rows together, which gives the sum of each column.
    matrix.abs().row_sum().max()
}

fn dense_infinity_norm(matrix: &DMatrix<f64>) -> f64 {
    matrix.abs().column_sum().max()
}

/// Returns the largest singular value, or NaN if it cannot be computed.
fn dense_two_norm(matrix: &DMatrix<f64>) -> f64 {
    if !vector::all_finite(matrix.as_slice()) {
        return f64::NAN;
    }
    // A singular value takes a few iterations, so this limit only guards against a stall.
    let max_iterations = 100 * matrix.nrows() + 100;
    match matrix
        .clone()
        .try_svd(false, false, f64::EPSILON, max_iterations)
    {
        Some(svd) => svd.singular_values.max(),
        None => f64::NAN,
    }
}

fn estimate(
    a: &Matrix,
    inverse: &dyn Factors,
    cancel: &Cancel,
) -> Result<(ConditionNumbers, Certainty), Cancelled> {
    let n = a.n();
    let transposed = a.transposed();
    let solve = &|x: &mut [f64]| inverse.solve(x);
    let solve_transposed = &|x: &mut [f64]| inverse.solve_transposed(x);

    // ‖B‖₁ = ‖Bᵀ‖∞, so one function serves both norms of A, and one estimator both of A⁻¹.
    let (inverse_one_norm, _) = estimate_one_norm(n, solve, solve_transposed, cancel)?;
    let one = infinity_norm(&transposed) * inverse_one_norm;
    let infinity = if a.basics().symmetric {
        one
    } else {
        let (inverse_infinity_norm, _) = estimate_one_norm(n, solve_transposed, solve, cancel)?;
        infinity_norm(a) * inverse_infinity_norm
    };

    let norm = two_norm(a, &transposed, cancel)?;
    let inverse_norm = inverse_two_norm(a, inverse, cancel)?;
    let two = norm.value * inverse_norm.value;
    let certainty = Certainty::of_estimate(norm.settled && inverse_norm.settled);
    Ok((ConditionNumbers { one, two, infinity }, certainty))
}

fn infinity_norm(a: &Matrix) -> f64 {
    let mut largest: f64 = 0.0;
    for i in 0..a.n() {
        let (_, values) = a.row_slices(i);
        largest = largest.max(Norm::One.of(values));
    }
    largest
}

struct NormEstimate {
    value: f64,
    settled: bool,
}

impl NormEstimate {
    /// Estimates the 2-norm of a symmetric operator, which is its largest eigenvalue in size.
    fn of_symmetric(
        operator: &mut Operator,
        start: Vec<f64>,
        effort: Effort,
        cancel: &Cancel,
    ) -> Result<Self, Cancelled> {
        let size = |least: f64, greatest: f64| greatest.max(-least);
        let ends = eigen::extreme_eigenvalues(operator, start, effort, size, cancel)?;
        Ok(Self {
            value: size(ends.least, ends.greatest),
            settled: ends.settled,
        })
    }

    /// Turns ‖BᵀB‖₂ into ‖B‖₂.
    fn sqrt(self) -> Self {
        Self {
            value: self.value.sqrt(),
            ..self
        }
    }
}

fn two_norm(a: &Matrix, transposed: &Matrix, cancel: &Cancel) -> Result<NormEstimate, Cancelled> {
    let start = vector::random(a.n(), 4);
    let effort = Effort {
        least: (NORM_WORK / a.nnz()).clamp(30, 200),
        most: 300,
    };
    if a.basics().symmetric {
        return NormEstimate::of_symmetric(&mut |x, y| a.apply(x, y), start, effort, cancel);
    }
    let gram = &mut |x: &[f64], y: &mut [f64]| transposed.apply(&a.times(x), y);
    Ok(NormEstimate::of_symmetric(gram, start, effort, cancel)?.sqrt())
}

fn inverse_two_norm(
    a: &Matrix,
    inverse: &dyn Factors,
    cancel: &Cancel,
) -> Result<NormEstimate, Cancelled> {
    let symmetric = a.basics().symmetric;
    let operator = &mut |x: &[f64], y: &mut [f64]| {
        y.copy_from_slice(x);
        inverse.solve(y);
        if !symmetric {
            inverse.solve_transposed(y);
        }
    };
    // The eigenvector sought is usually smooth, so the start is a constant plus noise.
    let start = vector::random(a.n(), 5)
        .into_iter()
        .map(|noise| 1.0 + noise)
        .collect();
    let found = NormEstimate::of_symmetric(operator, start, INVERSE_EFFORT, cancel)?;
    Ok(if symmetric { found } else { found.sqrt() })
}
