//! A curve of iterations against a parameter, filled in around its minimum.
//!
//! All work is budgeted by counting, so the curve does not depend on the machine or its load. `explore` and
//! `tabulate` say which values to begin with.

use super::curve::{Point, SweepCurve};
use super::estimate::Estimate;
use super::probe::Prober;
use super::sweep::{Measurement, Sweep};
use crate::dispatch::Run;
use crate::linalg::{Cancel, Cancelled};
use crate::run::Sample;
use crate::search::Objective;
use crate::status::Status;

/// The matrix entries that one run may sweep over, some seconds' work, before the rest is extrapolated.
/// It lets a system that is not large reach the default iteration limit.
const POINT_WORK: u64 = 3_000_000_000;
/// However large the system, a run that is cut short has this many iterations to show a rate.
const FEWEST_ITERATIONS: u64 = 40;
/// A large system's curve is estimated with the first of these efforts, and again with the second.
pub const QUICK: usize = 1;
pub const THOROUGH: usize = 4;
/// A run is begun only if this many times its estimated iterations would fit the budget.
const ESTIMATE_SAFETY_FACTOR: u64 = 2;

/// The gaps beside the best point are cut at most this often. Rounding usually ends it sooner.
const REFINEMENTS: usize = 24;
/// Runs that go side by side are this many on each side of the best point.
const TOGETHER_PER_SIDE: usize = 4;
/// A run is far behind once it has taken this many times the best count.
const FAR_BEHIND: u64 = 2;
/// No run is stopped for that before it has swept over this many matrix entries.
const LEAST_WORK: u64 = 20_000_000;

/// How a point of the curve is found.
#[derive(Debug, Clone, Copy)]
pub enum Means {
    /// By a run, which is extrapolated if it is long.
    Run,
    /// By runs side by side. One that falls far behind the best is stopped, with the status `Cancelled`.
    Together,
    /// By a few sweeps from the slowest mode.
    Probe { effort: usize },
}

pub struct Search<'a> {
    pub sweep: &'a Sweep,
    pub curve: SweepCurve,
    cancel: &'a Cancel,
    /// It is called after each point that is found singly.
    report: &'a dyn Fn(&SweepCurve),
    /// It is called after each of the runs that go side by side.
    count_run: &'a (dyn Fn() + Sync),
    /// Made when the first estimate is needed.
    prober: Option<Prober<'a>>,
    /// The values that were left out because their estimate was in doubt.
    doubtful: Vec<f64>,
}

/// A search, with the means by which it refines its minimum.
struct Refinement<'a, 'b>(&'b mut Search<'a>, Means);

impl Objective for Refinement<'_, '_> {
    type Error = Cancelled;

    fn try_values(&mut self, values: &[f64]) -> Result<(), Cancelled> {
        self.0.try_each(values, self.1)
    }

    fn best(&self) -> Option<f64> {
        let curve = &self.0.curve;
        let best = curve.best()?;
        // A curve that is level at its low end has no minimum to follow there.
        let is_level = matches!(&curve.points[..], [first, second, ..]
            if first == best && second.converges() && second.iterations() == best.iterations());
        (!is_level).then(|| best.omega())
    }

    fn tried(&self) -> Vec<f64> {
        [self.0.curve.values(), self.0.doubtful.clone()].concat()
    }
}

impl<'a> Search<'a> {
    pub fn new(
        sweep: &'a Sweep,
        cancel: &'a Cancel,
        report: &'a dyn Fn(&SweepCurve),
        count_run: &'a (dyn Fn() + Sync),
    ) -> Self {
        Self {
            sweep,
            curve: SweepCurve::default(),
            cancel,
            report,
            count_run,
            prober: None,
            doubtful: Vec::new(),
        }
    }

    pub fn try_each(&mut self, omegas: &[f64], means: Means) -> Result<(), Cancelled> {
        if let Means::Together = means {
            let best = self.curve.best().map_or(u64::MAX, Point::iterations);
            let limit = best.saturating_mul(FAR_BEHIND).max(self.least_iterations());
            return self.run_together(omegas, limit);
        }
        for &omega in omegas {
            let point = match means {
                Means::Probe { effort } => self.probe(omega, effort)?,
                _ => self.run(omega, self.iteration_budget())?,
            };
            self.note(omega, point);
        }
        Ok(())
    }

    pub fn refine(&mut self, means: Means) -> Result<(), Cancelled> {
        let per_side = match means {
            Means::Together => TOGETHER_PER_SIDE,
            Means::Run | Means::Probe { .. } => 1,
        };
        self.sweep
            .kind
            .refine(&mut Refinement(self, means), per_side, REFINEMENTS)
    }

    /// Returns values far from those tried, or none if one of those converges.
    pub fn far_values(&self) -> Vec<f64> {
        match self.curve.best() {
            Some(_) => Vec::new(),
            None => self.sweep.kind.far_values(&self.curve.values()),
        }
    }

    /// Runs each value, and stops those that reach `limit` before the user's own limit. That is fixed beforehand, so
    /// the result does not depend on which thread ends first.
    pub fn run_together(&mut self, omegas: &[f64], limit: u64) -> Result<(), Cancelled> {
        let own_limit = self.sweep.stopping.max_iterations;
        let mut sweep = self.sweep.clone();
        sweep.stopping.max_iterations = limit.min(own_limit);
        for mut run in sweep.measure(omegas, self.cancel, self.count_run) {
            if limit < own_limit && run.iterations >= limit && !run.converged() {
                run.status = Status::Cancelled;
            }
            self.curve.insert(Point::Measured(run));
        }
        self.cancel.check()
    }

    pub fn least_iterations(&self) -> u64 {
        (LEAST_WORK / self.sweep.system.a.nnz().max(1) as u64).max(1)
    }

    /// Puts estimates in place of the runs that reached the iteration limit, and refines their minimum.
    pub fn estimate_unfinished(&mut self) -> Result<(), Cancelled> {
        let mut runs = self.curve.measurements();
        runs.retain(|run| run.status == Status::MaxIterations && run.iterations > 0);
        // Without a solution there is nothing to converge to, however fast errors decay.
        if runs.is_empty() || !self.prober()?.has_slow_mode() {
            return Ok(());
        }
        self.prober()?.consult_theory()?;
        for run in runs {
            if let Some(mut estimate) = self.prober()?.estimate(run.omega, THOROUGH)?
                && Point::Estimated(estimate).converges()
            {
                estimate.iterations = estimate.iterations.max(run.iterations + 1);
                self.add(Point::Estimated(estimate));
            }
        }
        self.refine(Means::Probe { effort: THOROUGH })
    }

    /// Runs the estimated points that are expected to end within the budget, the quickest first.
    pub fn measure_affordable(&mut self) -> Result<(), Cancelled> {
        let most = self.iteration_budget() / ESTIMATE_SAFETY_FACTOR;
        let most = most.min(self.sweep.stopping.max_iterations);
        let mut affordable = self.curve.points.clone();
        affordable
            .retain(|point| point.is_estimate() && point.converges() && point.iterations() <= most);
        affordable.sort_by_key(Point::iterations);
        for point in affordable {
            self.try_each(&[point.omega()], Means::Run)?;
        }
        if let Some(Point::Measured(_)) = self.curve.best() {
            self.refine(Means::Run)?;
        }
        Ok(())
    }

    fn probe(&mut self, omega: f64, effort: usize) -> Result<Option<Point>, Cancelled> {
        if self.prober()?.has_slow_mode() {
            return Ok(self
                .prober()?
                .estimate(omega, effort)?
                .map(Point::Estimated));
        }
        // The start of the real run stands in for a probe, and the most thorough takes half the budget.
        self.run(
            omega,
            self.iteration_budget() * effort as u64 / (2 * THOROUGH as u64),
        )
    }

    /// Adds a point, or leaves the value out if its estimate is in doubt.
    fn note(&mut self, omega: f64, point: Option<Point>) {
        match point {
            Some(point) => self.add(point),
            None => {
                self.doubtful.push(omega);
                self.curve.remove(omega);
                (self.report)(&self.curve);
            }
        }
    }

    /// Runs the real problem. If `iterations` are too few, the rate over their second half gives an estimate.
    fn run(&mut self, omega: f64, iterations: u64) -> Result<Option<Point>, Cancelled> {
        let iterations = iterations.max(FEWEST_ITERATIONS);
        let mut run = self.sweep.start(omega, self.cancel);
        let halfway = step_to(&mut run, iterations / 2);
        let last = step_to(&mut run, iterations);
        self.cancel.check()?;
        if let Some(end) = run.end() {
            return Ok(Some(Point::Measured(Measurement {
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
            .map(Point::Estimated))
    }

    fn iteration_budget(&self) -> u64 {
        POINT_WORK / self.sweep.system.a.nnz().max(1) as u64
    }

    pub fn prober(&mut self) -> Result<&mut Prober<'a>, Cancelled> {
        let prober = match self.prober.take() {
            Some(prober) => prober,
            None => Prober::new(self.sweep, self.cancel)?,
        };
        Ok(self.prober.insert(prober))
    }

    fn add(&mut self, point: Point) {
        self.curve.insert(point);
        self.curve.is_best_in_doubt = match (self.curve.best(), &self.prober) {
            (Some(Point::Estimated(best)), Some(prober)) => prober.may_be_transient(best, THOROUGH),
            _ => false,
        };
        (self.report)(&self.curve);
    }
}

/// Steps until the run ends or has done this many iterations, and returns its latest sample.
fn step_to(run: &mut Run, iterations: u64) -> Sample {
    while run.latest().iteration < iterations && run.step() {}
    *run.latest()
}
