//! Sweeps that choose their own values, densest near the minimum.
//!
//! All work is budgeted by counting, so the curve does not depend on the machine or its load.

use super::candidates::{far_values, values_near_best};
use super::curve::{SweepCurve, Trial};
use super::estimate::Estimate;
use super::probe::Prober;
use super::sweep::{Measurement, Sweep, even_steps};
use crate::linalg::{Cancel, Cancelled};
use crate::methods::{RelaxationKind, Status};
use crate::run::{Run, Sample};

/// Above this many entries, runs take long enough that estimates come first.
const LARGE_ENTRIES: usize = 30_000;
/// The matrix entries that one run may sweep over, some seconds' work, before the rest is extrapolated.
/// It lets a system that is not large reach the default iteration limit.
const POINT_WORK: u64 = 3_000_000_000;
/// However large the system, a run that is cut short has this many iterations to show a rate.
const FEWEST_ITERATIONS: u64 = 40;
/// How often the gaps beside the best point are cut, at most. Rounding usually ends it sooner.
pub(super) const REFINEMENTS: usize = 24;
/// Values that are run one at a time halve those gaps.
const PARTS_SINGLY: usize = 2;
/// Shifts are tried at the automatic one times these powers of `SHIFT_RATIO`, outwards from it.
const SHIFT_POWERS: [i32; 11] = [0, 2, -2, 4, -4, 1, -1, 3, -3, 6, -6];
const SHIFT_RATIO: f64 = 1.6;
/// The first values estimated on a large system. They crowd towards 2, where its optimum is likely.
const OUTLINE_OMEGAS: [f64; 10] = [1.0, 1.9, 1.99, 1.5, 1.999, 1.97, 1.75, 0.5, 1.997, 1.25];
/// A large system's curve is estimated with the first of these efforts, and again with the second.
const QUICK: usize = 1;
const THOROUGH: usize = 4;
/// A run is begun only if this many times its estimated iterations would fit the budget.
const ESTIMATE_SAFETY_FACTOR: u64 = 2;

/// How a point of the curve is found.
#[derive(Debug, Clone, Copy)]
enum Means {
    Run,
    Probe { effort: usize },
}

struct Explorer<'a> {
    sweep: &'a Sweep,
    cancel: &'a Cancel,
    report: &'a dyn Fn(SweepCurve),
    curve: SweepCurve,
    /// Made when the first estimate is needed.
    prober: Option<Prober<'a>>,
    /// The values that were left out because their estimate was in doubt.
    doubtful: Vec<f64>,
}

/// Builds the dashboard's curve, and calls `report` with it after each point.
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
    let mut explorer = Explorer::new(sweep, cancel, report);
    match sweep.kind {
        RelaxationKind::Shift => explorer.explore_shifts(),
        RelaxationKind::Factor if sweep.system.a.nnz() > LARGE_ENTRIES => explorer.explore_large(),
        RelaxationKind::Factor => explorer.explore_small(),
    }
}

/// Returns `measured` with estimates in place of the runs that reached the iteration limit.
pub(super) fn estimated_curve(
    sweep: &Sweep,
    measured: &SweepCurve,
    cancel: &Cancel,
) -> Result<SweepCurve, Cancelled> {
    let mut explorer = Explorer::new(sweep, cancel, &|_| {});
    explorer.curve = measured.clone();
    explorer.estimate_unfinished()?;
    Ok(explorer.curve)
}

impl<'a> Explorer<'a> {
    fn new(sweep: &'a Sweep, cancel: &'a Cancel, report: &'a dyn Fn(SweepCurve)) -> Self {
        Self {
            sweep,
            cancel,
            report,
            curve: SweepCurve::default(),
            prober: None,
            doubtful: Vec::new(),
        }
    }

    /// A shift has no natural range, so this works outwards from the automatic one.
    fn explore_shifts(&mut self) -> Result<(), Cancelled> {
        let centre = self.sweep.natural_rho(self.cancel);
        let shifts = SHIFT_POWERS.map(|power| centre * SHIFT_RATIO.powi(power));
        self.try_each(&shifts, Means::Run)?;
        self.widen_and_refine(Means::Run)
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
        self.try_each(high_optimum.as_slice(), Means::Run)?;
        self.try_each(&even_steps(FIRST_STEP, 1.7, 3), Means::Run)?;
        if self
            .curve
            .best()
            .is_some_and(|best| best.omega() >= FIRST_STEP)
        {
            self.refine(Means::Run)?;
        }
        self.try_each(&even_steps(1.6, 1.0, 7), Means::Run)?;
        if self.curve.best().is_some_and(|best| best.omega() > 1.0) {
            self.refine(Means::Run)?;
        }
        self.try_each(&even_steps(0.9, 0.1, 9), Means::Run)?;
        self.try_each(&[1.95, 2.0], Means::Run)?;
        self.widen_and_refine(Means::Run)?;
        if self.curve.best().is_none() {
            self.estimate_unfinished()?;
            self.measure_affordable()?;
        }
        Ok(())
    }

    /// Estimates the whole curve, measures the points that fit the budget, and estimates the rest better.
    fn explore_large(&mut self) -> Result<(), Cancelled> {
        let quick = Means::Probe { effort: QUICK };
        let thorough = Means::Probe { effort: THOROUGH };
        self.try_each(&OUTLINE_OMEGAS, quick)?;
        self.prober()?.consult_theory()?;
        self.curve.theory = self.sweep.theory(self.cancel)?;
        (self.report)(self.curve.clone());
        self.widen_and_refine(quick)?;
        self.measure_affordable()?;

        let estimates = self.curve.trials.iter().filter(|trial| trial.is_estimate());
        let mut omegas: Vec<f64> = estimates.map(Trial::omega).collect();
        // The largest factors have the longest transients, so they gain the most.
        omegas.reverse();
        self.try_each(&omegas, thorough)?;
        if self.curve.best().is_none_or(Trial::is_estimate) {
            self.refine(thorough)?;
            self.measure_affordable()?;
        }
        Ok(())
    }

    /// Puts estimates in place of the runs that reached the iteration limit, and refines their minimum.
    fn estimate_unfinished(&mut self) -> Result<(), Cancelled> {
        let mut runs = self.curve.measurements();
        runs.retain(|run| run.status == Status::MaxIterations && run.iterations > 0);
        // Without a solution there is nothing to converge to, however fast errors decay.
        if runs.is_empty() || !self.prober()?.has_slow_mode() {
            return Ok(());
        }
        self.prober()?.consult_theory()?;
        for run in runs {
            if let Some(mut estimate) = self.prober()?.estimate(run.omega, THOROUGH)?
                && Trial::Estimated(estimate).converges()
            {
                estimate.iterations = estimate.iterations.max(run.iterations + 1);
                self.add(Trial::Estimated(estimate));
            }
        }
        self.refine(Means::Probe { effort: THOROUGH })
    }

    /// Runs the estimated points that are expected to end within the budget, the quickest first.
    fn measure_affordable(&mut self) -> Result<(), Cancelled> {
        let most = self.iteration_budget() / ESTIMATE_SAFETY_FACTOR;
        let most = most.min(self.sweep.stopping.max_iterations);
        let mut affordable = self.curve.trials.clone();
        affordable
            .retain(|trial| trial.is_estimate() && trial.converges() && trial.iterations() <= most);
        affordable.sort_by_key(Trial::iterations);
        for trial in affordable {
            self.try_at(trial.omega(), Means::Run)?;
        }
        if let Some(Trial::Measured(_)) = self.curve.best() {
            self.refine(Means::Run)?;
        }
        Ok(())
    }

    fn widen_and_refine(&mut self, means: Means) -> Result<(), Cancelled> {
        if self.curve.best().is_none() {
            self.try_each(&far_values(&self.curve, self.sweep.kind), means)?;
        }
        self.refine(means)
    }

    /// Halves the gaps on both sides of the best point, again and again.
    fn refine(&mut self, means: Means) -> Result<(), Cancelled> {
        for _ in 0..REFINEMENTS {
            let mut omegas = values_near_best(&self.curve, self.sweep.kind, PARTS_SINGLY);
            omegas.retain(|omega| !self.doubtful.contains(omega));
            self.try_each(&omegas, means)?;
        }
        Ok(())
    }

    fn try_each(&mut self, omegas: &[f64], means: Means) -> Result<(), Cancelled> {
        for &omega in omegas {
            self.try_at(omega, means)?;
        }
        Ok(())
    }

    fn try_at(&mut self, omega: f64, means: Means) -> Result<(), Cancelled> {
        let trial = match means {
            Means::Run => self.run(omega, self.iteration_budget())?,
            Means::Probe { effort } if self.prober()?.has_slow_mode() => self
                .prober()?
                .estimate(omega, effort)?
                .map(Trial::Estimated),
            // The start of the real run stands in for a probe, and the most thorough takes half the budget.
            Means::Probe { effort } => {
                let iterations = self.iteration_budget() * effort as u64 / (2 * THOROUGH as u64);
                self.run(omega, iterations)?
            }
        };
        match trial {
            Some(trial) => self.add(trial),
            None => {
                self.doubtful.push(omega);
                self.curve.remove(omega);
                (self.report)(self.curve.clone());
            }
        }
        Ok(())
    }

    /// Runs the real problem. If `iterations` are too few, the rate over their second half gives an estimate.
    fn run(&mut self, omega: f64, iterations: u64) -> Result<Option<Trial>, Cancelled> {
        let iterations = iterations.max(FEWEST_ITERATIONS);
        let mut run = self.sweep.start(omega, self.cancel);
        let halfway = step_to(&mut run, iterations / 2);
        let last = step_to(&mut run, iterations);
        self.cancel.check()?;
        if let Some(end) = run.end() {
            return Ok(Some(Trial::Measured(Measurement {
                omega,
                iterations: last.iteration,
                status: end.status,
            })));
        }
        let tolerance = self.sweep.stopping.tolerance;
        let estimate = Estimate::of_unfinished_run(omega, &halfway, &last, tolerance);
        Ok(self
            .prober()?
            .vetted(estimate, QUICK)?
            .map(Trial::Estimated))
    }

    fn iteration_budget(&self) -> u64 {
        POINT_WORK / self.sweep.system.a.nnz().max(1) as u64
    }

    fn prober(&mut self) -> Result<&mut Prober<'a>, Cancelled> {
        let prober = match self.prober.take() {
            Some(prober) => prober,
            None => Prober::new(self.sweep, self.cancel)?,
        };
        Ok(self.prober.insert(prober))
    }

    fn add(&mut self, trial: Trial) {
        self.curve.insert(trial);
        self.curve.is_best_in_doubt = match (self.curve.best(), &self.prober) {
            (Some(Trial::Estimated(best)), Some(prober)) => prober.may_be_transient(best, THOROUGH),
            _ => false,
        };
        (self.report)(self.curve.clone());
    }
}

/// Steps until the run ends or has done this many iterations, and returns its latest sample.
fn step_to(run: &mut Run, iterations: u64) -> Sample {
    while run.latest().iteration < iterations && run.step() {}
    *run.latest()
}
