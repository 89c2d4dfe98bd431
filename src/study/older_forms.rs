//! TEMPORARY: the shapes that the dashboard reads, until it uses `Trial` and `Metric`.

use super::curve::Trial;
use super::estimate::Trend;
use super::scale::{Metric, Series};
use crate::methods::Status;

#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Point {
    pub omega: f64,
    pub iterations: u64,
    pub status: Status,
    /// Extrapolated from an observed rate, and not run to the end.
    pub estimated: bool,
}

/// The converged point with the fewest iterations. A measured point beats any estimate.
pub fn best(points: &[Point]) -> Option<&Point> {
    points
        .iter()
        .filter(|point| point.status == Status::Converged)
        .min_by_key(|point| (point.estimated, point.iterations))
}

impl Point {
    pub fn of(trial: &Trial) -> Self {
        let status = match trial {
            Trial::Measured(run) => run.status,
            Trial::Estimated(estimate) => match estimate.trend {
                Trend::Converging => Status::Converged,
                Trend::Stalling => Status::MaxIterations,
                Trend::Diverging => Status::Diverged,
            },
        };
        Self {
            omega: trial.omega(),
            iterations: trial.iterations(),
            status,
            estimated: trial.is_estimate(),
        }
    }
}

impl Series {
    pub fn curve(&self, which: usize) -> Vec<(f64, f64)> {
        self.against_n([Metric::Iterations, Metric::Seconds][which])
    }

    pub fn exponent(&self, which: usize) -> Option<f64> {
        self.fitted_exponent([Metric::Iterations, Metric::Seconds][which])
    }
}
