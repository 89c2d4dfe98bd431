//! A sweep that chooses its own values: a rough curve first, then measurements where they are
//! affordable, densest near the minimum.

use std::time::{Duration, Instant};

use super::curve::{SweepCurve, Trial};
use super::estimate::{self, Estimate, ProbeLength};
use super::sweep::{Measurement, Sweep, even_steps};
use crate::linalg::{Cancel, Cancelled};
use crate::methods::RelaxationKind;
use crate::run::{Run, Sample};

/// Above this many entries, runs take long enough that estimates come first.
const LARGE_ENTRIES: usize = 30_000;
/// The time that one point may take before its remaining iterations are extrapolated.
const POINT_BUDGET: Duration = Duration::from_secs(3);
/// How often the gaps beside the best point are halved.
const REFINEMENTS: usize = 6;
/// Shifts are tried at the automatic one times these powers of `SHIFT_RATIO`, outwards from it.
const SHIFT_POWERS: [i32; 11] = [0, 2, -2, 4, -4, 1, -1, 3, -3, 6, -6];
const SHIFT_RATIO: f64 = 1.6;
/// The first values estimated on a large system. They crowd towards 2, where its optimum is likely.
const OUTLINE_OMEGAS: [f64; 10] = [1.0, 1.9, 1.99, 1.5, 1.999, 1.97, 1.75, 0.5, 1.997, 1.25];
/// Above this ω, a quick probe ends before the transient does.
const SLOW_TRANSIENT_OMEGA: f64 = 1.95;
/// Above this ω, the minimum is so sharp that a fourth decimal matters.
const SHARP_MINIMUM_OMEGA: f64 = 1.98;
/// A run is begun only if this many times its estimated iterations would fit the budget.
const ESTIMATE_SAFETY_FACTOR: f64 = 2.0;

struct Explorer<'a> {
    sweep: &'a Sweep,
    cancel: &'a Cancel,
    report: &'a dyn Fn(SweepCurve),
    curve: SweepCurve,
    /// As timed by the latest probe.
    seconds_per_iteration: f64,
}

/// Calls `report` with the curve so far after each point.
pub fn explore(
    sweep: &Sweep,
    cancel: &Cancel,
    report: &dyn Fn(SweepCurve),
) -> Result<(), Cancelled> {
    if let Some(refusal) = sweep.refusal(cancel) {
        report(SweepCurve {
            refusal: Some(refusal),
            ..SweepCurve::default()
        });
        return Ok(());
    }
    let mut explorer = Explorer {
        sweep,
        cancel,
        report,
        curve: SweepCurve::default(),
        seconds_per_iteration: 0.0,
    };
    match sweep.kind {
        RelaxationKind::Shift => explorer.explore_shifts(),
        RelaxationKind::Factor if sweep.system.a.nnz() > LARGE_ENTRIES => explorer.explore_large(),
        RelaxationKind::Factor => explorer.explore_small(),
    }
}

impl Explorer<'_> {
    /// A shift has no natural range, so this works outwards from the automatic one.
    fn explore_shifts(&mut self) -> Result<(), Cancelled> {
        let centre = self.sweep.natural_rho(self.cancel);
        for power in SHIFT_POWERS {
            self.measure(centre * SHIFT_RATIO.powi(power))?;
        }
        self.refine(Self::measure)
    }

    /// Measures every point, the cheap ones first: those near Young's ω, then downwards, and last
    /// 2 itself, which never converges.
    fn explore_small(&mut self) -> Result<(), Cancelled> {
        const FIRST_STEP: f64 = 1.9;
        self.curve.theory = self.sweep.theory(self.cancel)?;
        // An optimum above the even steps is measured and refined before the slow runs far below it.
        let young = self
            .curve
            .theory
            .map(|theory| (theory.omega * 1e3).floor() / 1e3);
        let high_optimum = young.filter(|&omega| omega > FIRST_STEP);
        if let Some(omega) = high_optimum {
            self.measure(omega)?;
        }
        self.measure_each(&even_steps(FIRST_STEP, 1.7, 3))?;
        if high_optimum.is_some() {
            self.refine(Self::measure)?;
        }
        self.measure_each(&even_steps(1.6, 1.0, 7))?;
        self.refine(Self::measure)?;
        self.measure_each(&even_steps(0.9, 0.1, 9))?;
        self.measure_each(&[1.95, 2.0])?;
        self.refine(Self::measure)
    }

    /// Estimates the whole curve, and then measures the points that fit the budget.
    fn explore_large(&mut self) -> Result<(), Cancelled> {
        for omega in OUTLINE_OMEGAS {
            self.estimate(omega, ProbeLength::Quick)?;
        }
        self.curve.theory = self.sweep.theory(self.cancel)?;
        for trial in self.curve.trials.clone() {
            if trial.omega() > SLOW_TRANSIENT_OMEGA {
                self.estimate(trial.omega(), ProbeLength::Thorough)?;
            }
        }
        self.refine(|explorer, omega| explorer.estimate(omega, ProbeLength::Thorough))?;

        let affordable_iterations = POINT_BUDGET.as_secs_f64() / self.seconds_per_iteration;
        let mut cheapest_first = self.curve.trials.clone();
        cheapest_first.sort_by_key(Trial::iterations);
        for trial in cheapest_first {
            if ESTIMATE_SAFETY_FACTOR * trial.iterations() as f64 <= affordable_iterations {
                self.measure(trial.omega())?;
            }
        }
        if let Some(Trial::Measured(_)) = self.curve.best() {
            self.refine(Self::measure)?;
        }
        Ok(())
    }

    /// Halves the gaps on both sides of the best point, again and again. `try_at` adds one point.
    fn refine(
        &mut self,
        try_at: fn(&mut Self, f64) -> Result<(), Cancelled>,
    ) -> Result<(), Cancelled> {
        for _ in 0..REFINEMENTS {
            let Some(best) = self.curve.best().map(Trial::omega) else {
                break;
            };
            for neighbour in self.neighbours(best) {
                let middle = self.round_near(best, (best + neighbour) / 2.0);
                if self
                    .curve
                    .trials
                    .iter()
                    .all(|trial| trial.omega() != middle)
                {
                    try_at(self, middle)?;
                }
            }
        }
        Ok(())
    }

    /// Returns the values tried just below and above `omega`. Past the last, a factor may go on up to 2.
    fn neighbours(&self, omega: f64) -> [f64; 2] {
        let tried = || self.curve.trials.iter().map(Trial::omega);
        let upper_limit = match self.sweep.kind {
            RelaxationKind::Factor => 2.0,
            RelaxationKind::Shift => omega,
        };
        let below = tried().rfind(|&other| other < omega).unwrap_or(omega);
        let above = tried().find(|&other| other > omega).unwrap_or(upper_limit);
        [below, above]
    }

    /// Rounds `value` to the digits that matter near `best`: three or four decimals of a factor, and
    /// three significant digits of a shift.
    fn round_near(&self, best: f64, value: f64) -> f64 {
        let steps_per_unit = match self.sweep.kind {
            RelaxationKind::Factor if best > SHARP_MINIMUM_OMEGA => 1e4,
            RelaxationKind::Factor => 1e3,
            RelaxationKind::Shift => 10f64.powf(2.0 - best.log10().floor()),
        };
        (value * steps_per_unit).round() / steps_per_unit
    }

    fn measure_each(&mut self, omegas: &[f64]) -> Result<(), Cancelled> {
        for &omega in omegas {
            self.measure(omega)?;
        }
        Ok(())
    }

    /// Runs the real problem. If time runs out, the rate over the second half gives an estimate.
    fn measure(&mut self, omega: f64) -> Result<(), Cancelled> {
        let mut run = self.sweep.start(omega, self.cancel);
        let halfway = step_for(&mut run, POINT_BUDGET / 2);
        let last = step_for(&mut run, POINT_BUDGET / 2);
        self.cancel.check()?;
        let tolerance = self.sweep.stopping.tolerance;
        self.add(match run.end() {
            Some(end) => Trial::Measured(Measurement {
                omega,
                iterations: last.iteration,
                status: end.status,
            }),
            None => Trial::Estimated(Estimate::of_unfinished_run(
                omega, &halfway, &last, tolerance,
            )),
        });
        Ok(())
    }

    fn estimate(&mut self, omega: f64, length: ProbeLength) -> Result<(), Cancelled> {
        if let Some(probe) = estimate::probe(self.sweep, omega, length, self.cancel)? {
            self.seconds_per_iteration = probe.seconds_per_iteration;
            self.add(Trial::Estimated(probe.estimate));
        }
        Ok(())
    }

    fn add(&mut self, trial: Trial) {
        self.curve.insert(trial);
        (self.report)(self.curve.clone());
    }
}

/// Steps until the run ends or the time is up, and returns its latest sample.
fn step_for(run: &mut Run, time: Duration) -> Sample {
    let clock = Instant::now();
    while clock.elapsed() < time && run.step() {}
    *run.latest()
}
