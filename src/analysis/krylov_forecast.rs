//! A count of iterations for CG or MINRES, from the Ritz values and a trial together.
//!
//! The bound from κ is often several times too high, since these methods learn the outlying
//! eigenvalues and then speed up. So the count rests on the pace of a trial, and κ only says how
//! slow the rest of the run can be: ½√κ·ln(2/tolerance) iterations, or κ·ln(2/tolerance) if λ has both signs.

use super::caveat::Caveat;
use super::opening::{Opening, Origin};
use super::prediction::Prediction;
use super::ritz::{Ritz, Shape};
use crate::methods::MethodSpec;

/// The middle of a bracket this wide is still within a factor of two of both ends, with some to spare.
const WIDEST_BRACKET: f64 = 3.0;
/// A count from theory alone stands if the run is within this factor of it.
const BORNE_OUT: f64 = 2.0;

/// Returns why no count can be predicted for the method, or `None` if one can.
pub fn obstacle(spec: &MethodSpec, ritz: &Ritz) -> Option<Caveat> {
    match ritz.shape {
        _ if !spec.is_lanczos() => Some(Caveat::NoTheory),
        Shape::General => Some(Caveat::NotSymmetric),
        Shape::TwoSided if spec.needs_definite() => Some(Caveat::NotDefinite),
        Shape::OneSided | Shape::TwoSided => None,
    }
}

/// Returns the count that Chebyshev's bound gives from κ alone.
pub fn by_condition_alone(ritz: &Ritz, origin: Origin, tolerance: f64) -> Option<f64> {
    // The bound is 2·rateᵏ.
    let count = origin.count_at(ritz.rate()?, tolerance / 2.0);
    count.is_finite().then_some(count)
}

pub fn predict(
    ritz: &Ritz,
    n: usize,
    origin: Origin,
    trial: &Opening,
    tolerance: f64,
) -> Prediction {
    let given = |count: f64| Prediction {
        count: Some(count),
        caveat: None,
    };
    let withheld = |caveat: Caveat| Prediction {
        count: None,
        caveat: Some(caveat),
    };
    // A trial that happened to finish the run is a measurement, and only theory is left to predict.
    if trial.end.criterion <= tolerance {
        let by_condition = by_condition_alone(ritz, origin, tolerance);
        let by_theory = by_condition.unwrap_or(f64::INFINITY).min(n as f64);
        let ratio = by_theory / trial.end.iteration as f64;
        return if (1.0 / BORNE_OUT..=BORNE_OUT).contains(&ratio) {
            given(by_theory)
        } else {
            withheld(Caveat::EndsAbruptly)
        };
    }

    let count_at = |rate: f64| trial.end.count_at(rate, tolerance);
    let steps = (trial.end.iteration - origin.iteration) as f64;
    let at_mean_pace = count_at((trial.end.criterion / origin.criterion).powf(1.0 / steps));
    let at_recent_pace = count_at(trial.recent_rate);
    let at_slowest = ritz.rate().map_or(f64::INFINITY, count_at);
    let low = at_mean_pace.min(at_recent_pace).min(at_slowest);
    let high = if trial.is_complete {
        at_mean_pace.max(at_recent_pace).min(at_slowest)
    } else {
        at_slowest
    };
    if high.is_finite() && high <= WIDEST_BRACKET * low {
        given((low * high).sqrt().round())
    } else {
        withheld(Caveat::UnevenPace)
    }
}
