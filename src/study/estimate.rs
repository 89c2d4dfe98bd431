//! The iterations that a run would take, extrapolated from a rate of convergence.

use crate::run::Sample;

/// A rate from 1 up to this cannot be told from standing still.
const DIVERGENT_RATE: f64 = 1.001;

/// Where a run seems to be heading. It is no verdict: only a run that has ended has one.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Trend {
    Converging,
    Stalling,
    Diverging,
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Estimate {
    pub omega: f64,
    /// The iterations to reach the tolerance if the trend is to converge, and otherwise those done.
    pub iterations: u64,
    pub trend: Trend,
}

impl Estimate {
    /// Extrapolates a run that was cut short, at the rate that it had between two of its samples.
    pub fn of_unfinished_run(omega: f64, earlier: &Sample, last: &Sample, tolerance: f64) -> Self {
        let steps = (last.iteration - earlier.iteration) as f64;
        let rate = (last.residual / earlier.residual).powf(1.0 / steps);
        let reduction = attainable(tolerance) / last.criterion;
        Self::extrapolate(omega, last.iteration, reduction, rate)
    }

    pub fn diverging(omega: f64) -> Self {
        Self {
            omega,
            iterations: 0,
            trend: Trend::Diverging,
        }
    }

    /// After `done` iterations, the criterion must still be multiplied by `reduction`, at `rate` a step.
    pub fn extrapolate(omega: f64, done: u64, reduction: f64, rate: f64) -> Self {
        let mut iterations = done;
        let trend = if rate < 1.0 {
            let remaining = (reduction.ln() / rate.ln()).ceil().max(1.0);
            iterations = done.saturating_add(remaining as u64);
            Trend::Converging
        } else if rate < DIVERGENT_RATE {
            Trend::Stalling
        } else {
            Trend::Diverging
        };
        Self {
            omega,
            iterations,
            trend,
        }
    }
}

pub fn attainable(tolerance: f64) -> f64 {
    tolerance.max(f64::EPSILON)
}
