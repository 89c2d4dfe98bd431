//! The error from letting the method go on a little: x moves towards x*, by most of the way.

use crate::linalg::{Cancel, Norm, in_thread_pool, vector};
use crate::methods::Method;
use crate::run::problem::Problem;

/// One further iteration is made for this many of the run. It leaves room for the other checks within a fifth.
const ITERATIONS_PER_FURTHER_ONE: u64 = 9;
/// The further iterations are taken to remove at least this share of the error, whatever the residual does.
const LEAST_PROGRESS: f64 = 0.1;

/// Returns an estimate of ‖x − x*‖∞, or `None` if the method could not go on.
pub fn error(
    problem: &Problem,
    x: &[f64],
    method: &mut dyn Method,
    iterations: u64,
    cancel: &Cancel,
) -> Option<f64> {
    let Problem { a, b, .. } = problem;
    let residual = a.residual_norm(b, x, Norm::Two);
    let mut later = x.to_vec();
    for _ in 0..(iterations / ITERATIONS_PER_FURTHER_ONE).max(1) {
        cancel.check().ok()?;
        // A breakdown here means that the residual has vanished, or that nothing more can be learnt.
        if in_thread_pool(x.len(), || method.step(b, &mut later)).is_err() {
            break;
        }
    }
    method.flush(&mut later);

    // If the error shrank as the residual did, by a factor q, then x moved by 1 − q of it.
    let shrinkage = a.residual_norm(b, &later, Norm::Two) / residual;
    vector::axpy(-1.0, x, &mut later);
    let error = problem.largest_entry(&later) / (1.0 - shrinkage).max(LEAST_PROGRESS);
    // A method that stands still short of the solution shows nothing of the error.
    let is_stuck = error == 0.0 && residual > 0.0;
    (error.is_finite() && !is_stuck).then_some(error)
}
