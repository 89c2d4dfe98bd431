//! A count of iterations, from the spectral radius and a trial together.
//!
//! After the trial the run goes on at its recent rate, at ρ, or between the two. That brackets the
//! count, and one is given only if the bracket is narrow.

use super::caveat::Caveat;
use super::opening::{Opening, Origin};
use super::properties::SpectralRadius;
use crate::linalg::eigen::Certainty;
use crate::linalg::vector::{axpy, dot};
use crate::linalg::{Cancel, Cancelled, Norm};
use crate::status::Status;
use crate::structure::jacobi_radius::JacobiRadius;
use crate::system::System;

/// A smaller ρ is taken for 0: the error vanishes within n steps, and no rate says when.
pub const NILPOTENT_RADIUS: f64 = 1e-6;
/// Between these two, rounding hides which side of 1 ρ is on, so nothing is predicted.
pub const SURELY_CONVERGENT: f64 = 0.999_999_999_999;
pub const SURELY_DIVERGENT: f64 = 1.0 + 1e-9;
/// The count from ρ alone stands if it is within this factor of both ends of the bracket, give or take a step.
const BORNE_OUT: f64 = 1.6;
/// The middle of a bracket this wide is still within a factor of two of both ends, with some to spare.
const WIDEST_BRACKET: f64 = 3.0;
/// The smoothest mode stands in for the slowest if Jacobi shrinks it at most this many times as fast.
const NEARLY_SLOWEST: f64 = 1.1;
/// Relaxation counts as strong if 1 − ρ is over this many times Jacobi's. Gauss-Seidel's is twice.
const STRONG_RELAXATION: f64 = 20.0;

impl SpectralRadius {
    /// Returns why a run can end in `status` despite this radius, or `None` if the two agree.
    pub fn contradiction(self, status: Status) -> Option<Caveat> {
        let promises_convergence = self.value < SURELY_CONVERGENT;
        match status {
            _ if self.certainty == Certainty::Unsettled => Some(Caveat::UnsettledRadius),
            Status::Converged if self.value > SURELY_DIVERGENT => Some(Caveat::LacksGrowingMode),
            Status::Converged if !promises_convergence => Some(Caveat::RadiusOfOne),
            Status::Diverged if promises_convergence => Some(Caveat::GrowsFirst),
            Status::Stagnated if promises_convergence => Some(Caveat::Stalls),
            _ => None,
        }
    }
}

pub struct Prediction {
    pub count: Option<f64>,
    /// Why the count is not that of ρ alone.
    pub caveat: Option<Caveat>,
}

impl Prediction {
    pub fn of(
        system: &System,
        radius: SpectralRadius,
        origin: Origin,
        trial: &Opening,
        tolerance: f64,
        cancel: &Cancel,
    ) -> Result<Self, Cancelled> {
        let by_radius = origin.count_at(radius.value, tolerance);
        let at_radius = trial.end.count_at(radius.value, tolerance);
        let share = if trial.is_complete {
            None
        } else {
            slow_share(system, radius, cancel)?
        };
        let other_end = match share {
            Some(share) => {
                let slow_part = Origin {
                    criterion: share * origin.criterion,
                    ..origin
                };
                slow_part.count_at(radius.value, tolerance)
            }
            None => trial.end.count_at(trial.recent_rate, tolerance),
        };
        let low = at_radius.min(other_end);
        let high = at_radius.max(other_end);
        if high <= BORNE_OUT * by_radius + 1.0 && by_radius <= BORNE_OUT * low + 1.0 {
            return Ok(Self {
                count: Some(by_radius),
                caveat: None,
            });
        }

        let middle = (low * high).sqrt().round();
        let is_narrow = high <= WIDEST_BRACKET * low;
        // A trial that happened to finish the run is a measurement, and predicts nothing.
        let count = (is_narrow && trial.end.criterion > tolerance).then_some(middle);
        let caveat = if !is_narrow && !trial.is_complete {
            Caveat::TrialTooShort
        } else if !trial.is_complete && share.is_none() {
            Caveat::PaceUnsettled
        } else if middle > by_radius {
            Caveat::SlowerThanRadius
        } else {
            Caveat::LacksSlowMode
        };
        Ok(Self {
            count,
            caveat: Some(caveat),
        })
    }
}

/// Returns the share of the first residual that shrinks only by ρ a step, or `None` unless A is
/// symmetric and its slowest mode is the smoothest one of a grid.
fn slow_share(
    system: &System,
    radius: SpectralRadius,
    cancel: &Cancel,
) -> Result<Option<f64>, Cancelled> {
    let a = &system.a;
    let Some(grid) = system.any_grid().filter(|_| a.basics().symmetric) else {
        return Ok(None);
    };
    let Some(jacobi) = JacobiRadius::of(a, cancel)? else {
        return Ok(None);
    };
    let mode = grid.smoothest_mode();
    let diagonal_energy: f64 = mode.iter().zip(a.diagonal()).map(|(v, d)| d * v * v).sum();
    let jacobi_gap = 1.0 - jacobi.radius;
    let mode_gap = dot(&mode, &a.times(&mode)) / diagonal_energy;
    if !(0.0..=NEARLY_SLOWEST * jacobi_gap).contains(&mode_gap) {
        return Ok(None);
    }
    // Strong over-relaxation slows the rough modes to the pace of the smooth ones.
    if 1.0 - radius.value > STRONG_RELAXATION * jacobi_gap {
        return Ok(Some(1.0));
    }
    let mut residual = system.b.to_vec();
    axpy(-1.0, &a.times(&system.x0), &mut residual);
    let share = dot(&mode, &residual).abs() / (Norm::Two.of(&mode) * Norm::Two.of(&residual));
    Ok(share.is_finite().then_some(share))
}
