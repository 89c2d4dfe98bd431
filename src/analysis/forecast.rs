//! How many iterations a stationary method should take, beside how many it does.

use std::time::Duration;

use super::spectrum::{FULL_EFFORT, Spectrum, Splitting};
use crate::linalg::eigen::Certainty;
use crate::linalg::{Cancel, Cancelled};
use crate::methods::{Halt, MethodSpec, Status};
use crate::run::{Detail, Problem, Run, Stopping};
use crate::system::System;
use crate::text::{count, near_one, roughly};

const MEASURING_BUDGET: Duration = Duration::from_secs(2);
/// Iterations times matrix entries, past which a run is not even begun.
const MEASURABLE_WORK: f64 = 1e9;

#[derive(Debug, Clone)]
pub struct Forecast {
    pub spec: MethodSpec,
    /// The spectral radius of the iteration matrix, or why there is none.
    pub radius: Result<(f64, Certainty), String>,
    /// The first iteration at which the criterion has a value, and that value.
    pub start: (u64, f64),
    pub predicted: Option<f64>,
    /// Nothing if the run would take too long.
    pub measured: Option<(Status, u64)>,
    pub splitting: Option<Splitting>,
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
        let radius =
            problem
                .a
                .try_remember(&format!("radius of {spec} on {:?}", system.grid), || {
                    Spectrum::of_method(&problem, spec, FULL_EFFORT, cancel)
                        .map(|found| (found.radius, found.certainty))
                });
        let radius = radius
            .map(|known| *known)
            .map_err(|halt: Halt| halt.message);
        let splitting = Splitting::of(&problem, spec, cancel);
        let mut forecast = Self {
            spec: spec.clone(),
            radius,
            start: (0, 1.0),
            predicted: None,
            measured: None,
            splitting,
        };
        let is_affordable = |iterations: f64| iterations * system.a.nnz() as f64 <= MEASURABLE_WORK;
        if forecast.radius.is_err() && !is_affordable(1000.0) {
            return cancel.check().map(|()| forecast);
        }
        let mut run = Run::new(
            system,
            spec,
            stopping,
            Detail::Verdict,
            &cancel.within(MEASURING_BUDGET),
        );
        while !run.latest().criterion.is_finite() && run.latest().iteration < 2 && run.step() {}
        let (first, value) = (run.latest().iteration, run.latest().criterion);
        forecast.start = (first, value);
        // At ρ = 0 the error vanishes within n steps, and no rate says when.
        if let Ok((radius @ 1e-6..0.999_999_999_999, _)) = forecast.radius {
            // The error shrinks by ρ a step, and in the long run so does every criterion.
            let steps = if value <= stopping.tolerance {
                0.0
            } else {
                ((stopping.tolerance / value).ln() / radius.ln())
                    .ceil()
                    .max(1.0)
            };
            forecast.predicted =
                Some(first as f64 + steps).filter(|total| total.is_finite() && value.is_finite());
        }
        if is_affordable(
            forecast
                .predicted
                .unwrap_or(0.0)
                .min(stopping.max_iterations as f64),
        ) {
            let outcome = run.finish();
            forecast.measured = (outcome.status != Status::Cancelled)
                .then_some((outcome.status, outcome.iterations));
        }
        cancel.check().map(|()| forecast)
    }

    /// The cells under `HEADINGS`.
    pub fn cells(&self) -> [String; 3] {
        let (radius, predicted) = match (&self.radius, self.predicted) {
            (Err(_), _) => ("-".to_owned(), "-".to_owned()),
            (&Ok((radius, certainty)), predicted) => {
                let mark = if certainty == Certainty::Exact {
                    ""
                } else {
                    "≈"
                };
                let predicted = match predicted {
                    _ if certainty == Certainty::Unsettled => "unsettled".to_owned(),
                    Some(steps) if mark.is_empty() && steps < 1e9 => count(steps as u64),
                    Some(steps) => format!("≈{}", roughly(steps)),
                    None if radius > 1.0 + 1e-9 => "diverges".to_owned(),
                    None if radius < 1e-6 => "≤ n".to_owned(),
                    None => "-".to_owned(),
                };
                (
                    format!(
                        "{mark}{}",
                        near_one(if radius < 1e-12 { 0.0 } else { radius })
                    ),
                    predicted,
                )
            }
        };
        let measured = match self.measured {
            Some((status, iterations)) if status.is_success() => count(iterations),
            Some((Status::MaxIterations, iterations)) => format!(">{}", count(iterations)),
            Some((Status::NotApplicable, _)) => "n/a".to_owned(),
            Some((status, _)) => status.to_string(),
            None => "too long".to_owned(),
        };
        [radius, predicted, measured]
    }
}
