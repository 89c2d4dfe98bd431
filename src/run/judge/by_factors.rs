//! The error from factors, by iterative refinement with residuals in extra precision, as in LAPACK's xGERFSX.

use super::audit::{Audit, FieldError};
use super::case::{Case, Correction};
use super::corrector::Corrector;
use super::finding::Finding;
use crate::linalg::vector::{axpy, max_or_nan, random};
use crate::run::problem::Problem;
use crate::system::Rounding;

/// An error under this is so far from any limit that one solve settles the matter.
const NEGLIGIBLE: f64 = 3e-6;
/// A correction is solved for once a further step changes it by less than this fraction.
const SETTLED: f64 = 1e-2;
/// Refinement that works at all gains a factor of two or more at each step.
const MOST_STEPS: usize = 30;
/// The fraction of itself to which a correction from factors is right, on all but the worst matrices.
const ACCURACY: f64 = 1e-6;
/// Random patterns of rounding errors that are tried. One alone may happen to miss the sensitive direction.
const PROBES: u64 = 3;
/// The rounding errors of a sum come to about this share of its terms, with those of making A and b.
const ROUNDING: f64 = 1.5 * f64::EPSILON;

/// An x that the digits left out of the input can move by more than this is no answer.
const MOST_FROM_SHOWING: f64 = 0.01;
/// The patterns of signs that are tried for those digits, since it is their worst case that counts.
const SHOWING_PROBES: u64 = 16;

/// Returns `None` if refinement does not converge, so that these factors can tell nothing.
pub fn find(case: &Case, factors: &mut Corrector) -> Option<Finding> {
    let mut finding = of_stored_system(case, factors)?;
    if let Some(roundings) = case.problem.roundings {
        let moved = moved_by_showing(case, factors, roundings);
        if moved.size > MOST_FROM_SHOWING {
            finding.audit = Audit::Rounded(moved);
        }
    }
    Some(finding)
}

/// Returns about how far x moves if every number is changed by as much as it may have been rounded.
fn moved_by_showing(
    case: &Case,
    factors: &mut Corrector,
    [of_a, of_b]: [Rounding; 2],
) -> FieldError {
    let Problem { a, b, .. } = case.problem;
    let in_row = |i: usize| {
        a.row(i)
            .map(|(j, value)| of_a.of(value) * case.x[j].abs())
            .sum::<f64>()
            + of_b.of(b[i])
    };
    let bounds: Vec<f64> = (0..a.n()).map(in_row).collect();
    let sizes = case.sizes_of_x();
    let moved = |seed: u64| {
        let signs = random(bounds.len(), seed);
        let change = bounds
            .iter()
            .zip(signs)
            .map(|(bound, sign)| bound.copysign(sign))
            .collect();
        case.size_of(&factors.solve(change), &sizes)
    };
    (0..SHOWING_PROBES)
        .map(moved)
        .max_by(|p, q| p.size.total_cmp(&q.size))
        .unwrap_or_default()
}

fn of_stored_system(case: &Case, factors: &mut Corrector) -> Option<Finding> {
    let terms = case.problem.a.term_sizes(&case.problem.b, case.x);
    let rounding_errors = |seed: u64| {
        let mut errors = random(terms.len(), seed);
        for (error, term) in errors.iter_mut().zip(&terms) {
            *error *= ROUNDING * term;
        }
        errors
    };

    let mut disturbed = rounding_errors(0);
    axpy(1.0, &case.residual, &mut disturbed);
    let at_once = case.measure(factors.solve(disturbed), None, ACCURACY);
    if at_once.error.size <= NEGLIGIBLE {
        let backward_error = case
            .relative_residual(&case.residual, &at_once.sizes)
            .backward_error();
        if backward_error <= NEGLIGIBLE {
            let audit = Audit::Measured {
                error: at_once.error,
                from_rounding: FieldError::default(),
            };
            return Some(Finding::new(audit, at_once.delta, backward_error, factors));
        }
    }

    let correction = refined(case, factors)?;
    let mut noise = vec![0.0; correction.sizes.len()];
    for seed in 0..PROBES {
        let moved = factors.solve(rounding_errors(seed));
        for (noise, moved) in noise.iter_mut().zip(case.fields.largest(moved.into_iter())) {
            *noise = max_or_nan(*noise, moved);
        }
    }
    let correction = case.allowing_for(&noise, correction);
    let from_rounding = case.worst(&noise, &correction.sizes);
    let backward_error = case
        .relative_residual(&case.residual, &correction.sizes)
        .backward_error();
    let audit = Audit::Measured {
        error: correction.error,
        from_rounding,
    };
    Some(Finding::new(
        audit,
        correction.delta,
        backward_error,
        factors,
    ))
}

/// Solves for the correction, and refines it until it has settled.
fn refined(case: &Case, factors: &mut Corrector) -> Option<Correction> {
    let mut delta = factors.solve(case.residual.clone());
    let mut last_step: Option<Vec<f64>> = None;
    for _ in 0..MOST_STEPS {
        let left = case.problem.a.accurate_residual(&case.residual, &delta);
        let step = factors.solve(left.clone());
        axpy(1.0, &step, &mut delta);
        let correction = case.measure(delta, Some(&step), 1.0);
        let size_of = |step: &[f64]| case.size_of(step, &correction.sizes).size;
        let enough = (SETTLED * correction.error.size).clamp(f64::EPSILON, SETTLED);
        // Spoilt factors may give a small step for a large residual. What a singular A leaves is out of their reach.
        let is_solved = || {
            factors.null_space.is_some()
                || case
                    .relative_residual(&left, &correction.sizes)
                    .backward_error()
                    <= enough
        };
        if size_of(&step) <= enough && is_solved() {
            return Some(correction);
        }
        let is_converging = size_of(&step) < last_step.map_or(f64::INFINITY, |last| size_of(&last));
        if !is_converging {
            return None;
        }
        last_step = Some(step);
        delta = correction.delta;
    }
    None
}
