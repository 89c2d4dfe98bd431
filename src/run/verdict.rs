//! The last checks before a run may claim success.

use super::{Problem, Stopping};
use crate::linalg::Norm;
use crate::linalg::vector::max_or_nan;
use crate::methods::{Halt, Status};
use crate::text::{scientific, significant};

/// Judges a direct method by its backward error, taken row by row so that a badly scaled row cannot hide.
pub fn of_direct(problem: &Problem, x: &[f64]) -> Halt {
    let (a, b, x_size) = (&problem.a, &problem.b, Norm::Inf.of(x));
    let row_error = |i: usize| {
        let row_size: f64 = a.row(i).map(|(_, value)| value.abs()).sum();
        ratio((b[i] - a.row_product(i, x)).abs(), row_size * x_size + b[i].abs())
    };
    let error = (0..a.n()).map(row_error).fold(0.0, max_or_nan);
    if error <= 64.0 * f64::EPSILON * (a.n() as f64).sqrt() {
        Status::Solved.because("")
    } else if error.is_finite() {
        let error = significant(error, 2);
        Status::Inaccurate
            .because(format!("The backward error is {error}, far above rounding. Try gauss:pivot=scaled."))
    } else {
        Status::Inaccurate.because("The elimination overflowed. Try gauss:pivot=scaled.")
    }
}

/// Accepts a met criterion, unless x is so large that its residual means nothing.
pub fn of_iterative(problem: &Problem, x: &[f64], reference: f64, norm: Norm) -> Halt {
    if problem.a.residual_noise(x, norm) <= 0.1 * reference || reference == 0.0 {
        return Status::Converged.because("");
    }
    Status::Stagnated.because("x is so large that its residual is lost in rounding errors. A may be singular.")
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
