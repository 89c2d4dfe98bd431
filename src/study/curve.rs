//! Iterations against ω, as far as they are known: some measured, some only estimated.

use super::estimate::{Estimate, Trend};
use super::sweep::{Measurement, Theory};
use crate::status::Halt;

/// What is known about one value of ω.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Point {
    Measured(Measurement),
    Estimated(Estimate),
}

impl Point {
    pub fn omega(&self) -> f64 {
        match self {
            Self::Measured(run) => run.omega,
            Self::Estimated(estimate) => estimate.omega,
        }
    }

    pub fn iterations(&self) -> u64 {
        match self {
            Self::Measured(run) => run.iterations,
            Self::Estimated(estimate) => estimate.iterations,
        }
    }

    /// Whether the run converged, or is expected to.
    pub fn converges(&self) -> bool {
        match self {
            Self::Measured(run) => run.converged(),
            Self::Estimated(estimate) => estimate.trend == Trend::Converging,
        }
    }

    pub fn is_estimate(&self) -> bool {
        matches!(self, Self::Estimated(_))
    }
}

#[derive(Debug, Clone, Default)]
pub struct SweepCurve {
    /// In order of ω.
    pub points: Vec<Point>,
    pub theory: Option<Theory>,
    /// Whether the best point is an estimate from too short a look to be sure of its ω.
    pub is_best_in_doubt: bool,
    /// Why there is no curve.
    pub refusal: Option<Halt>,
}

impl SweepCurve {
    /// Adds a point, in place of any earlier one at the same ω.
    pub fn insert(&mut self, point: Point) {
        self.remove(point.omega());
        let place = self
            .points
            .partition_point(|known| known.omega() < point.omega());
        self.points.insert(place, point);
    }

    pub fn remove(&mut self, omega: f64) {
        self.points.retain(|known| known.omega() != omega);
    }

    pub fn at(&self, omega: f64) -> Option<&Point> {
        self.points.iter().find(|point| point.omega() == omega)
    }

    pub fn values(&self) -> Vec<f64> {
        self.points.iter().map(Point::omega).collect()
    }

    pub fn measurements(&self) -> Vec<Measurement> {
        let mut runs = Vec::new();
        for point in &self.points {
            if let Point::Measured(run) = point {
                runs.push(*run);
            }
        }
        runs
    }

    /// Returns the converging point with the fewest iterations. A measurement beats any estimate.
    pub fn best(&self) -> Option<&Point> {
        self.points
            .iter()
            .filter(|point| point.converges())
            .min_by_key(|point| (point.is_estimate(), point.iterations()))
    }
}
