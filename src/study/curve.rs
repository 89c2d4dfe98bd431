//! Iterations against ω, as far as they are known: some measured, some only estimated.

use super::estimate::{Estimate, Trend};
use super::sweep::{Measurement, Theory};
use crate::methods::Halt;

/// What is known about one value of ω.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Trial {
    Measured(Measurement),
    Estimated(Estimate),
}

impl Trial {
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
    pub trials: Vec<Trial>,
    pub theory: Option<Theory>,
    /// Whether the best point is an estimate from too short a look to be sure of its ω.
    pub is_best_in_doubt: bool,
    /// Why there is no curve.
    pub refusal: Option<Halt>,
}

impl SweepCurve {
    /// Adds a trial, in place of any earlier one at the same ω.
    pub fn insert(&mut self, trial: Trial) {
        self.remove(trial.omega());
        let place = self
            .trials
            .partition_point(|known| known.omega() < trial.omega());
        self.trials.insert(place, trial);
    }

    pub fn remove(&mut self, omega: f64) {
        self.trials.retain(|known| known.omega() != omega);
    }

    pub fn at(&self, omega: f64) -> Option<&Trial> {
        self.trials.iter().find(|trial| trial.omega() == omega)
    }

    pub fn measurements(&self) -> Vec<Measurement> {
        let mut runs = Vec::new();
        for trial in &self.trials {
            if let Trial::Measured(run) = trial {
                runs.push(*run);
            }
        }
        runs
    }

    /// Returns the converging trial with the fewest iterations. A measurement beats any estimate.
    pub fn best(&self) -> Option<&Trial> {
        self.trials
            .iter()
            .filter(|trial| trial.converges())
            .min_by_key(|trial| (trial.is_estimate(), trial.iterations()))
    }
}
