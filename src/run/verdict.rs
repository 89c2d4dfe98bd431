//! The last checks before a run may claim success.

use super::{Problem, Stopping};
use crate::linalg::Norm;
use crate::linalg::vector::max_or_nan;
use crate::methods::{Halt, Status};
use crate::text::{scientific, significant};

/// How far a single row's backward error may exceed the whole system's limit. Rows of very different size cost a few
/// digits under partial pivoting; a row that was lost altogether costs them all.
const ROW_ALLOWANCE: f64 = 1e4;

/// Judges a direct method by its backward error, and by that of each row, so that a badly scaled one cannot hide.
pub fn of_direct(problem: &Problem, x: &[f64]) -> Halt {
    let (a, b, x_size) = (&problem.a, &problem.b, Norm::Inf.of(x));
    let (mut largest_residual, mut largest_scale, mut error) = (0.0, 0.0, 0.0);
    for i in 0..a.n() {
        let residual = (b[i] - a.row_product(i, x)).abs();
        let scale = a.row(i).map(|(_, value)| value.abs()).sum::<f64>() * x_size + b[i].abs();
        (largest_residual, largest_scale) = (
            max_or_nan(largest_residual, residual),
            max_or_nan(largest_scale, scale),
        );
        error = max_or_nan(error, ratio(residual, scale));
    }
    let limit = 64.0 * f64::EPSILON * (a.n() as f64).sqrt();
    if ratio(largest_residual, largest_scale) <= limit && error <= ROW_ALLOWANCE * limit {
        Status::Solved.because("")
    } else if error.is_finite() {
        let error = significant(error, 2);
        Status::Inaccurate.because(format!(
            "The backward error is {error}, far above rounding. Try gauss:pivot=scaled."
        ))
    } else {
        Status::Inaccurate.because("The elimination overflowed. Try gauss:pivot=scaled.")
    }
}

/// Accepts a met criterion, unless x is so large that its residual means nothing.
pub fn of_iterative(problem: &Problem, x: &[f64], reference: f64, norm: Norm) -> Halt {
    if problem.a.residual_noise(x, norm) <= 0.1 * reference || reference == 0.0 {
        return Status::Converged.because("");
    }
    Status::Stagnated
        .because("x is so large that its residual is lost in rounding errors. A may be singular.")
}

/// Withdraws a success if x, in the user's own units, overflows or loses its digits to underflow.
pub fn representable(problem: &Problem, x: &[f64], halt: Halt) -> Halt {
    let lost = Norm::Inf.of_pairs(x, x, |x, _| problem.scaled_x(problem.user_x(x)) - x);
    if !halt.status.is_success() || lost <= f64::EPSILON * Norm::Inf.of(x) {
        return halt;
    }
    let status = if halt.status == Status::Solved {
        Status::Inaccurate
    } else {
        Status::Breakdown
    };
    status.because(
        "The solution lies outside the range of 64-bit numbers. Change the units of A or b.",
    )
}

/// A warning for a criterion that was met while the residual is still large.
pub fn false_comfort(stopping: &Stopping, relative_residual: f64) -> Option<String> {
    let limit = match stopping.criterion {
        super::Criterion::Relative => return None,
        criterion if criterion.watches_change() => (100.0 * stopping.tolerance).clamp(1e-10, 1e-2),
        _ => 1e-2,
    };
    (relative_residual > limit).then(|| {
        let (formula, residual) = (stopping.criterion.formula(), scientific(relative_residual));
        format!("{formula} is small, but the relative residual is still {residual}: x may be far from the solution.")
    })
}

/// `top / bottom`, where nothing out of nothing is 0, and a divisor that overflowed proves nothing.
pub fn ratio(top: f64, bottom: f64) -> f64 {
    match (top == 0.0, bottom.is_finite()) {
        (true, _) => 0.0,
        (false, true) => top / bottom,
        (false, false) => f64::NAN,
    }
}
