//! The error from factors: x* − x = A⁻¹r.

use crate::linalg::{Norm, vector};
use crate::run::problem::Problem;
use crate::run::yardstick::row_noise;

/// Random patterns of rounding errors that are tried. One alone may happen to miss the sensitive direction.
const PROBES: u64 = 3;
/// Factors are trusted if the correction solves its own equation to this backward error.
const TRUSTED_BACKWARD_ERROR: f64 = 1e-8;

/// Overwrites a vector v with A⁻¹v.
pub type Solve<'a> = dyn FnMut(&mut Vec<f64>) + 'a;

/// The two parts of ‖x − x*‖∞.
#[derive(Debug, Clone, Copy)]
pub struct ErrorParts {
    /// What the residual accounts for. More iterations would remove it.
    pub from_residual: f64,
    /// What rounding A and b to 64 bits can cause. No method can remove it.
    pub from_rounding: f64,
}

/// Returns `None` if the factors are too unstable to tell.
pub fn error_parts(problem: &Problem, x: &[f64], solve: &mut Solve) -> Option<ErrorParts> {
    let Problem { a, b, .. } = problem;
    let mut r = vec![0.0; a.n()];
    a.residual(b, x, &mut r);
    let mut correction = r.clone();
    solve(&mut correction);
    let correction_size = Norm::Inf.of(&correction);
    let holds_in_row = |i: usize| {
        let scale = Norm::One.of(a.row_slices(i).1) * correction_size + r[i].abs();
        (r[i] - a.row_product(i, &correction)).abs() <= TRUSTED_BACKWARD_ERROR * scale
    };
    if !(0..a.n()).all(holds_in_row) {
        return None;
    }

    let mut from_rounding = 0.0;
    for seed in 0..PROBES {
        let mut noise = vector::random(a.n(), seed);
        for (i, noise) in noise.iter_mut().enumerate() {
            *noise = row_noise(a, i, x).copysign(*noise);
        }
        solve(&mut noise);
        from_rounding = vector::max_or_nan(from_rounding, problem.largest_entry(&noise));
    }
    Some(ErrorParts {
        from_residual: problem.largest_entry(&correction),
        from_rounding,
    })
}

/// Both parts together from a single solve, for a large system that a stable direct method has solved.
pub fn error_in_one_solve(problem: &Problem, x: &[f64], solve: &mut Solve) -> f64 {
    let Problem { a, b, .. } = problem;
    let mut signs = fastrand::Rng::with_seed(0);
    let perturbed_residual = |i: usize| {
        let sign = if signs.bool() { 1.0 } else { -1.0 };
        b[i] - a.row_product(i, x) + sign * row_noise(a, i, x)
    };
    let mut correction: Vec<f64> = (0..a.n()).map(perturbed_residual).collect();
    solve(&mut correction);
    problem.largest_entry(&correction)
}
