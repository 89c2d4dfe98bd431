//! How many iterations an iterative method should take, beside how many it does.

use std::time::Duration;

use super::caveat::Caveat;
use super::krylov_forecast;
use super::opening::{Opening, Origin};
use super::prediction::{NILPOTENT_RADIUS, Prediction, SURELY_CONVERGENT, SURELY_DIVERGENT};
use super::properties::SpectralRadius;
use super::ritz::{Ritz, step_work};
use super::spectrum::{FULL_EFFORT, Spectrum};
use super::splitting::SplittingMatrices;
use crate::dispatch::Run;
use crate::linalg::cache::{Cached, Table};
use crate::linalg::eigen::Certainty;
use crate::linalg::{Cancel, Cancelled};
use crate::methods::{Family, MethodSpec, Notes};
use crate::run::{Detail, Problem, Stopping};
use crate::status::{Halt, Status};
use crate::system::System;

/// The time allowed to a method without an iteration matrix, whose cost cannot be counted beforehand.
const MEASURING_BUDGET: Duration = Duration::from_secs(2);
/// Iterations times matrix entries, past which a run is not measured.
const MEASURABLE_WORK: f64 = 1e9;
/// The same for the trial that a prediction rests on.
const TRIAL_WORK: f64 = 3e8;
/// The work allowed to a run of CG or MINRES, of which its trial may take half.
const KRYLOV_WORK: f64 = 3e9;
/// However small the matrix, a trial takes no more steps than this.
const LONGEST_TRIAL: f64 = 50_000.0;
/// The iterations assumed of a method that has no spectral radius to predict from.
const ASSUMED_ITERATIONS: f64 = 1000.0;
/// A count that differs from what ρ says by more than this factor needs a reason.
const DISAGREEMENT: f64 = 2.0;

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
    /// The iterations if every step shrank the criterion by ρ.
    pub by_radius_alone: Option<f64>,
    /// The eigenvalues that a Krylov method works on.
    pub ritz: Option<Ritz>,
    /// The iterations that their condition number allows CG or MINRES.
    pub by_condition_alone: Option<f64>,
    /// The count from ρ if a trial bears it out, else what the trial suggests, if anything.
    pub predicted: Option<f64>,
    pub trial_iterations: u64,
    /// `None` if the run would take too long.
    pub measured: Option<MeasuredRun>,
    /// Why the eigenvalues do not tell how the run goes, if they do not.
    pub caveat: Option<Caveat>,
    pub splitting: Option<SplittingMatrices>,
}

impl Forecast {
    /// Returns the forecast. That of a Krylov method is returned as far as it has got, if it is
    /// cancelled after its Ritz values are known.
    pub fn of(
        system: &System,
        spec: &MethodSpec,
        stopping: Stopping,
        cancel: &Cancel,
    ) -> Result<Self, Cancelled> {
        let problem = Problem::new(system);
        let mut forecast = Self {
            spec: spec.clone(),
            spectral_radius: radius_of(&problem, spec, cancel),
            origin: Origin {
                iteration: 0,
                criterion: 1.0,
            },
            by_radius_alone: None,
            ritz: None,
            by_condition_alone: None,
            predicted: None,
            trial_iterations: 0,
            measured: None,
            caveat: None,
            splitting: SplittingMatrices::of(&problem, spec, cancel),
        };
        // A trial on PETSc would start a job that nobody asked for.
        if spec.family() == Family::External {
            return Ok(forecast);
        }
        if spec.family() == Family::Krylov
            && let Ok(ritz) = Ritz::of(&problem, spec, cancel)
        {
            forecast.predict_and_measure_krylov(system, &ritz, stopping, cancel);
            forecast.ritz = Some(ritz);
            return Ok(forecast);
        }
        if let Ok(radius) = forecast.spectral_radius {
            forecast.predict_and_measure(system, radius, stopping, cancel)?;
            forecast.caveat = forecast.caveat_from_measurement(radius).or(forecast.caveat);
        } else {
            forecast.measure_briefly(system, stopping, cancel);
        }
        cancel.check()?;
        Ok(forecast)
    }

    /// Starts the run that is first the trial and then the measurement, and notes its origin.
    fn start_run(
        &mut self,
        system: &System,
        stopping: Stopping,
        longest_trial: u64,
        cancel: &Cancel,
    ) -> Run {
        // A low iteration limit must not cut the trial short.
        let lenient = Stopping {
            max_iterations: stopping.max_iterations.max(longest_trial + 1),
            ..stopping
        };
        let mut run = Run::new(system, &self.spec, lenient, Detail::Verdict, cancel);
        self.origin = Origin::first_of(&mut run);
        run
    }

    fn predict_and_measure_krylov(
        &mut self,
        system: &System,
        ritz: &Ritz,
        stopping: Stopping,
        cancel: &Cancel,
    ) {
        self.caveat = krylov_forecast::obstacle(&self.spec, ritz);
        if self.caveat.is_some() {
            self.measure_briefly(system, stopping, cancel);
            return;
        }
        let tolerance = stopping.tolerance;
        let affordable = KRYLOV_WORK / step_work(&system.a, ritz.is_preconditioned);
        let longest_trial = (affordable / 2.0).min(LONGEST_TRIAL) as u64;
        let mut run = self.start_run(system, stopping, longest_trial, cancel);
        let trial = Opening::of(&mut run, tolerance, longest_trial);
        let prediction = krylov_forecast::predict(ritz, system.n(), self.origin, &trial, tolerance);
        self.by_condition_alone = krylov_forecast::by_condition_alone(ritz, self.origin, tolerance);
        self.trial_iterations = trial.end.iteration;
        self.predicted = prediction.count;
        self.caveat = prediction.caveat;

        self.measured = measure(&mut run, stopping.max_iterations, affordable as u64);
        let Some(MeasuredRun { status, iterations }) = self.measured else {
            return;
        };
        if !status.is_success() && status != Status::MaxIterations {
            self.predicted = None;
            self.caveat = Some(Caveat::FailsAnyway);
        } else if self
            .predicted
            .is_some_and(|steps| iterations as f64 > DISAGREEMENT * steps)
        {
            self.caveat = Some(Caveat::SlowsDown);
        }
    }

    /// Measures a run whose length nothing foretells.
    fn measure_briefly(&mut self, system: &System, stopping: Stopping, cancel: &Cancel) {
        if ASSUMED_ITERATIONS * system.a.nnz() as f64 <= MEASURABLE_WORK {
            let time_limit = cancel.within(MEASURING_BUDGET);
            let mut run = Run::new(system, &self.spec, stopping, Detail::Verdict, &time_limit);
            self.measured = measure(&mut run, stopping.max_iterations, u64::MAX);
        }
    }

    fn predict_and_measure(
        &mut self,
        system: &System,
        radius: SpectralRadius,
        stopping: Stopping,
        cancel: &Cancel,
    ) -> Result<(), Cancelled> {
        let entries = system.a.nnz() as f64;
        let longest_trial = (TRIAL_WORK / entries).min(LONGEST_TRIAL) as u64;
        let mut run = self.start_run(system, stopping, longest_trial, cancel);

        let by_radius = self.origin.count_at(radius.value, stopping.tolerance);
        if radius.certainty == Certainty::Unsettled {
            self.caveat = Some(Caveat::UnsettledRadius);
        } else if (SURELY_CONVERGENT..=SURELY_DIVERGENT).contains(&radius.value) {
            self.caveat = Some(Caveat::RadiusOfOne);
        } else if radius.value >= NILPOTENT_RADIUS && by_radius.is_finite() {
            let trial = Opening::of(&mut run, stopping.tolerance, longest_trial);
            let prediction = Prediction::of(
                system,
                radius,
                self.origin,
                &trial,
                stopping.tolerance,
                cancel,
            )?;
            self.by_radius_alone = Some(by_radius);
            self.trial_iterations = trial.end.iteration;
            self.predicted = prediction.count;
            self.caveat = prediction.caveat;
        }

        let affordable = MEASURABLE_WORK / entries;
        let expected = self.predicted.or(self.by_radius_alone).unwrap_or(0.0);
        let is_hopeless = expected.min(stopping.max_iterations as f64) > DISAGREEMENT * affordable;
        let last_iteration = if is_hopeless { 0 } else { affordable as u64 };
        self.measured = measure(&mut run, stopping.max_iterations, last_iteration);
        if matches!(
            self.caveat_from_measurement(radius),
            Some(Caveat::GrowsFirst | Caveat::Stalls)
        ) {
            self.predicted = None;
        }
        Ok(())
    }

    /// Returns the reason why the measured run contradicts ρ, or `None` if it does not.
    fn caveat_from_measurement(&self, radius: SpectralRadius) -> Option<Caveat> {
        let MeasuredRun { status, iterations } = self.measured?;
        if let Some(caveat) = radius.contradiction(status) {
            return Some(caveat);
        }
        let ratio = iterations as f64 / self.by_radius_alone?;
        if ratio > DISAGREEMENT {
            Some(Caveat::SlowerThanRadius)
        } else if status.is_success() && ratio < 1.0 / DISAGREEMENT {
            Some(Caveat::LacksSlowMode)
        } else {
            None
        }
    }
}

/// Returns the spectral radius of the method's iteration matrix. Only the first call computes it.
pub fn radius_of(
    problem: &Problem,
    spec: &MethodSpec,
    cancel: &Cancel,
) -> Result<SpectralRadius, Halt> {
    let compute = || Ok(Spectrum::of_method(problem, spec, FULL_EFFORT, cancel)?.spectral_radius());
    // The cache goes by name, and two of a calling program's methods may share one.
    if spec.is_custom() {
        return compute();
    }
    let mut notes = Notes::default();
    if spec.relaxation().is_some() && spec.relaxation_value().is_none() {
        problem.build(spec, cancel, &mut notes)?;
    }
    let key = MethodOnGrid {
        automatic: notes.relaxation.map(f64::to_bits),
        method: spec.to_string(),
        grid: problem.any_grid().map(|grid| grid.0),
    };
    problem.a.cache.table().try_get_or(key, compute)
}

/// Steps `run` to its verdict under the user's `limit`, or returns `None` if it has none by `last_iteration`.
fn measure(run: &mut Run, limit: u64, last_iteration: u64) -> Option<MeasuredRun> {
    while run.latest().iteration < limit.min(last_iteration) && run.step() {}
    let iterations = run.latest().iteration;
    match run.end().map(|halt| halt.status) {
        Some(Status::Cancelled) => None,
        Some(status) if iterations <= limit => Some(MeasuredRun { status, iterations }),
        _ => (iterations >= limit).then_some(MeasuredRun {
            status: Status::MaxIterations,
            iterations: limit,
        }),
    }
}

/// What an iteration matrix depends on, besides A.
#[derive(Clone, PartialEq, Eq, Hash)]
struct MethodOnGrid {
    /// Written as a user would.
    method: String,
    /// The sides of the grid, if one was given.
    grid: Option<[usize; 3]>,
    /// The bits of an automatic relaxation parameter, which may depend on b.
    automatic: Option<u64>,
}

impl Cached for Table<MethodOnGrid, SpectralRadius> {}
