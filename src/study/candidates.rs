//! Where to look next for the best value of a relaxation parameter, given the curve so far.

use super::curve::{SweepCurve, Trial};
use crate::methods::RelaxationKind;
use crate::methods::stationary::digits::{GREATEST_FACTOR, round_factor};
use crate::text::rounded;

/// The search for a factor goes no lower than this.
const LEAST_FACTOR: f64 = 1e-6;
/// The digits of a shift that matter.
const SHIFT_DIGITS: usize = 3;
/// A step past the end of the curve divides the distance to 0 or to 2 by this, or multiplies a shift by it.
const OUTWARD_RATIO: f64 = 2.0;
/// Where nothing converges, these are tried too: under-relaxation may cure divergence, and a factor
/// close to 2 may cure slowness.
const FAR_FACTORS: [f64; 14] = [
    0.4, 0.3, 0.2, 0.1, 0.05, 0.02, 0.005, 0.001, 1.98, 1.99, 1.996, 1.998, 1.999, 1.9997,
];
/// For a shift, the ends of the curve are multiplied and divided by these.
const FAR_SHIFT_RATIOS: [f64; 3] = [4.0, 16.0, 100.0];

/// Returns untried values around the best one. Each gap beside it is cut into `parts`. Where the
/// curve is still falling at its end, the values go on past that end.
pub fn values_near_best(curve: &SweepCurve, kind: RelaxationKind, parts: usize) -> Vec<f64> {
    let Some(best) = curve.best() else {
        return Vec::new();
    };
    let centre = best.omega();
    let below = curve.trials.iter().rfind(|trial| trial.omega() < centre);
    let above = curve.trials.iter().find(|trial| trial.omega() > centre);
    let is_level_with = |neighbour: Option<&Trial>| {
        neighbour.is_some_and(|trial| trial.converges() && trial.iterations() == best.iterations())
    };
    let mut values = Vec::new();
    for part in 1..parts {
        let between = |end: &Trial| centre + (end.omega() - centre) * part as f64 / parts as f64;
        let ratio = OUTWARD_RATIO.powi(part as i32);
        match below {
            Some(end) => values.push(between(end)),
            None if is_level_with(above) => {}
            None => values.push(centre / ratio),
        }
        values.push(match (above, kind) {
            (Some(end), _) => between(end),
            (None, RelaxationKind::Factor) => 2.0 - (2.0 - centre) / ratio,
            (None, RelaxationKind::Shift) => centre * ratio,
        });
    }
    untried(curve, kind, &values)
}

/// Returns untried values far outside the usual range, for a curve on which nothing converges.
pub fn far_values(curve: &SweepCurve, kind: RelaxationKind) -> Vec<f64> {
    let mut values = Vec::new();
    match (kind, curve.trials.first(), curve.trials.last()) {
        (RelaxationKind::Shift, Some(first), Some(last)) => {
            for ratio in FAR_SHIFT_RATIOS {
                values.extend([first.omega() / ratio, last.omega() * ratio]);
            }
        }
        (RelaxationKind::Shift, ..) => {}
        (RelaxationKind::Factor, ..) => values.extend(FAR_FACTORS),
    }
    untried(curve, kind, &values)
}

/// Rounds the values, and keeps one of each that is new.
fn untried(curve: &SweepCurve, kind: RelaxationKind, values: &[f64]) -> Vec<f64> {
    let mut kept = Vec::new();
    for &value in values {
        let value = match kind {
            RelaxationKind::Factor => round_factor(value).clamp(LEAST_FACTOR, GREATEST_FACTOR),
            RelaxationKind::Shift => rounded(value, SHIFT_DIGITS),
        };
        if value.is_normal() && curve.at(value).is_none() && !kept.contains(&value) {
            kept.push(value);
        }
    }
    kept
}
