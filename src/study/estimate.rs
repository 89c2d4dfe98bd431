//! The iterations that a run would take, extrapolated from a rate of convergence that was observed.

use std::time::Instant;

use super::sweep::Sweep;
use crate::linalg::{Cancel, Cancelled, Norm, vector};
use crate::methods::{MethodSpec, Notes, Splitting};
use crate::run::{Problem, Sample};
use crate::system::System;

/// A rate from 1 up to this cannot be told from standing still.
const DIVERGENT_RATE: f64 = 1.001;
/// Matrix entries that a quick probe reads, which sets how many sweeps it watches.
const PROBE_WORK: usize = 60_000_000;
const MIN_PROBE_SWEEPS: usize = 8;
const MAX_PROBE_SWEEPS: usize = 400;
/// A thorough probe is at most this many times as long as a quick one.
const MAX_THOROUGH_FACTOR: usize = 25;
/// The noise added to the smooth error, so that any other mode that grows is seen.
const PROBE_NOISE: f64 = 1e-5;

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

    /// After `done` iterations, the criterion must still be multiplied by `reduction`, at `rate` a step.
    fn extrapolate(omega: f64, done: u64, reduction: f64, rate: f64) -> Self {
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

fn attainable(tolerance: f64) -> f64 {
    tolerance.max(f64::EPSILON)
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum ProbeLength {
    Quick,
    /// As long as an ω near 2 needs.
    Thorough,
}

/// What a few sweeps have shown.
pub struct Probe {
    pub estimate: Estimate,
    pub seconds_per_iteration: f64,
}

/// Watches a smooth error decay for a few sweeps. A smooth error is the slowest to go, so it shows
/// the final rate long before a real run would. Returns `None` if the method fails.
pub fn probe(
    sweep: &Sweep,
    omega: f64,
    length: ProbeLength,
    cancel: &Cancel,
) -> Result<Option<Probe>, Cancelled> {
    let system = &sweep.system;
    let spec = sweep.spec_at(omega);
    let Ok(mut method) = Problem::new(system).build(&spec, cancel, &mut Notes::default()) else {
        cancel.check()?;
        return Ok(None);
    };
    // With b = 0, the iterate is the error.
    let zeros = vec![0.0; system.n()];
    let mut error = smooth_error(system);
    method.start(&zeros, &error);

    // The first half lets the transient pass, and the second gives the rate.
    let half = sweeps_in_half(system, omega, length);
    let mut halfway_size = f64::NAN;
    let clock = Instant::now();
    for done in 1..=2 * half {
        cancel.check()?;
        if method.step(&zeros, &mut error).is_err() {
            return Ok(None);
        }
        if done == half {
            halfway_size = Norm::Two.of(&error);
        }
    }
    let final_size = Norm::Two.of(&error);
    let seconds_per_iteration = clock.elapsed().as_secs_f64() / (2 * half) as f64;

    let observed = if final_size == 0.0 {
        0.0
    } else {
        (final_size / halfway_size).powf(1.0 / half as f64)
    };
    let rate = vector::max_or_nan(observed, kahan_bound(system, &spec, omega));
    let estimate = Estimate::extrapolate(omega, 0, attainable(sweep.stopping.tolerance), rate);
    Ok(Some(Probe {
        estimate,
        seconds_per_iteration,
    }))
}

fn smooth_error(system: &System) -> Vec<f64> {
    let mut error = match system.any_grid() {
        Some(grid) => grid.smoothest_mode(),
        None => vec![1.0; system.n()],
    };
    vector::axpy(PROBE_NOISE, &vector::random(system.n(), 3), &mut error);
    error
}

fn sweeps_in_half(system: &System, omega: f64, length: ProbeLength) -> usize {
    let quick = (PROBE_WORK / system.a.nnz()).clamp(MIN_PROBE_SWEEPS, MAX_PROBE_SWEEPS) / 2;
    match length {
        ProbeLength::Quick => quick,
        ProbeLength::Thorough => {
            // Over-relaxation takes about 1/(2 − ω) sweeps to reach its final rate.
            let transient = (1.0 / (2.0 - omega)) as usize;
            transient.clamp(quick, MAX_THOROUGH_FACTOR * quick)
        }
    }
}

/// Returns the best rate possible, whatever a short look suggests: |ω − 1| for each pass over the unknowns.
fn kahan_bound(system: &System, spec: &MethodSpec, omega: f64) -> f64 {
    let passes = match spec.splitting() {
        Some(Splitting::Ssor) => 2,
        Some(Splitting::Adi) => system.any_grid().map_or(1, |grid| grid.axes().count()),
        _ => 1,
    };
    (omega - 1.0).abs().powi(passes as i32)
}
