//! How many iterations a stationary method should take, beside how many it does.

use std::time::Duration;

use super::spectrum::{FULL_EFFORT, Spectrum};
use super::splitting::SplittingMatrices;
use crate::linalg::cache::MethodOnGrid;
use crate::linalg::eigen::Certainty;
use crate::linalg::properties::SpectralRadius;
use crate::linalg::{Cancel, Cancelled};
use crate::methods::{Halt, MethodSpec, Status};
use crate::run::{Detail, Problem, Run, Stopping};
use crate::system::System;
use crate::text::{count, near_one, roughly};

const MEASURING_BUDGET: Duration = Duration::from_secs(2);
/// Iterations times matrix entries, past which a run is not even begun.
const MEASURABLE_WORK: f64 = 1e9;
/// The iterations assumed of a method that has no spectral radius to predict from.
const ASSUMED_ITERATIONS: f64 = 1000.0;
/// By this iteration every criterion has a value, if it ever will.
const LATEST_ORIGIN: u64 = 2;
/// A smaller ρ is taken for 0: the error vanishes within n steps, and no rate says when.
const NILPOTENT_RADIUS: f64 = 1e-6;
/// A smaller ρ is only rounding, and is written as 0.
const ZERO_RADIUS: f64 = 1e-12;
/// Between these two, rounding hides which side of 1 ρ is on, so nothing is predicted.
const SURELY_CONVERGENT: f64 = 0.999_999_999_999;
const SURELY_DIVERGENT: f64 = 1.0 + 1e-9;
/// A larger count is rounded even if ρ is exact, since it rests on the last digits of ρ.
const MAX_EXACT_COUNT: f64 = 1e9;

/// Where a prediction starts: the first iteration at which the criterion has a value.
#[derive(Debug, Clone, Copy)]
pub struct Origin {
    pub iteration: u64,
    pub criterion: f64,
}

/// How the real run ended.
#[derive(Debug, Clone, Copy)]
pub struct MeasuredRun {
    pub status: Status,
    pub iterations: u64,
}

#[derive(Debug, Clone)]
pub struct Forecast {
    pub spec: MethodSpec,
    /// The spectral radius of the iteration matrix, or why there is none.
    pub spectral_radius: Result<SpectralRadius, Halt>,
    pub origin: Origin,
    /// The iterations that ρ predicts.
    pub predicted: Option<f64>,
    /// `None` if the run would take too long.
    pub measured: Option<MeasuredRun>,
    pub splitting: Option<SplittingMatrices>,
}

impl Forecast {
    pub const HEADINGS: [&str; 3] = ["ρ(G)", "predicted", "measured"];

    pub fn of(
        system: &System,
        spec: &MethodSpec,
        stopping: Stopping,
        cancel: &Cancel,
    ) -> Result<Self, Cancelled> {
        let problem = Problem::new(system);
        let spectral_radius = cached_radius(system, &problem, spec, cancel);
        let mut forecast = Self {
            spec: spec.clone(),
            spectral_radius,
            origin: Origin {
                iteration: 0,
                criterion: 1.0,
            },
            predicted: None,
            measured: None,
            splitting: SplittingMatrices::of(&problem, spec, cancel),
        };
        if forecast.spectral_radius.is_ok() || is_affordable(system, ASSUMED_ITERATIONS) {
            forecast.predict_and_measure(system, stopping, cancel);
        }
        cancel.check()?;
        Ok(forecast)
    }

    fn predict_and_measure(&mut self, system: &System, stopping: Stopping, cancel: &Cancel) {
        let time_limit = cancel.within(MEASURING_BUDGET);
        let mut run = Run::new(system, &self.spec, stopping, Detail::Verdict, &time_limit);
        self.origin = step_to_origin(&mut run);
        if let Ok(radius) = &self.spectral_radius {
            self.predicted = predict(radius.value, self.origin, stopping.tolerance);
        }
        let expected = self
            .predicted
            .unwrap_or(0.0)
            .min(stopping.max_iterations as f64);
        if !is_affordable(system, expected) {
            return;
        }
        let outcome = run.finish();
        if outcome.status != Status::Cancelled {
            self.measured = Some(MeasuredRun {
                status: outcome.status,
                iterations: outcome.iterations,
            });
        }
    }

    /// Returns the cells under `HEADINGS`.
    pub fn cells(&self) -> [String; 3] {
        [
            self.radius_cell(),
            self.predicted_cell(),
            self.measured_cell(),
        ]
    }

    fn radius_cell(&self) -> String {
        let Ok(radius) = &self.spectral_radius else {
            return "-".to_owned();
        };
        let mark = if radius.certainty == Certainty::Exact {
            ""
        } else {
            "≈"
        };
        let value = if radius.value < ZERO_RADIUS {
            0.0
        } else {
            radius.value
        };
        format!("{mark}{}", near_one(value))
    }

    fn predicted_cell(&self) -> String {
        let Ok(radius) = &self.spectral_radius else {
            return "-".to_owned();
        };
        if radius.certainty == Certainty::Unsettled {
            return "unsettled".to_owned();
        }
        match self.predicted {
            Some(steps) if radius.certainty == Certainty::Exact && steps < MAX_EXACT_COUNT => {
                count(steps as u64)
            }
            Some(steps) => format!("≈{}", roughly(steps)),
            None if radius.value > SURELY_DIVERGENT => "diverges".to_owned(),
            None if radius.value < NILPOTENT_RADIUS => "≤ n".to_owned(),
            None => "-".to_owned(),
        }
    }

    fn measured_cell(&self) -> String {
        let Some(MeasuredRun { status, iterations }) = self.measured else {
            return "too long".to_owned();
        };
        match status {
            Status::Converged | Status::Solved => count(iterations),
            Status::MaxIterations => format!(">{}", count(iterations)),
            Status::NotApplicable => "n/a".to_owned(),
            _ => status.to_string(),
        }
    }
}

fn cached_radius(
    system: &System,
    problem: &Problem,
    spec: &MethodSpec,
    cancel: &Cancel,
) -> Result<SpectralRadius, Halt> {
    let compute = || {
        let spectrum = Spectrum::of_method(problem, spec, FULL_EFFORT, cancel)?;
        Ok(SpectralRadius {
            value: spectrum.radius,
            certainty: spectrum.certainty,
        })
    };
    let key = MethodOnGrid {
        method: spec.to_string(),
        grid: system.grid.map(|grid| grid.0),
    };
    problem.a.cache.spectral_radii.try_get_or(key, compute)
}

fn is_affordable(system: &System, iterations: f64) -> bool {
    iterations * system.a.nnz() as f64 <= MEASURABLE_WORK
}

/// Steps until the criterion has a value. One that measures the change in x has none at the start.
fn step_to_origin(run: &mut Run) -> Origin {
    while !run.latest().criterion.is_finite() && run.latest().iteration < LATEST_ORIGIN {
        if !run.step() {
            break;
        }
    }
    Origin {
        iteration: run.latest().iteration,
        criterion: run.latest().criterion,
    }
}

/// Returns the iteration at which the criterion reaches `tolerance` if it shrinks by `radius` a step,
/// as every criterion does in the long run.
fn predict(radius: f64, origin: Origin, tolerance: f64) -> Option<f64> {
    if !(NILPOTENT_RADIUS..SURELY_CONVERGENT).contains(&radius) || !origin.criterion.is_finite() {
        return None;
    }
    let steps = if origin.criterion <= tolerance {
        0.0
    } else {
        let reduction = tolerance / origin.criterion;
        (reduction.ln() / radius.ln()).ceil().max(1.0)
    };
    let total = origin.iteration as f64 + steps;
    total.is_finite().then_some(total)
}
