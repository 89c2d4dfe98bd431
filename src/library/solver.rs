//! The library's handle on a run.

use std::fmt;

use super::Algorithm;
use super::outcome::duration;
use crate::dispatch::Run;
use crate::error::{Result, bail};
use crate::linalg::Cancel;
use crate::methods::MethodSpec;
use crate::run::{Detail, Iteration, Outcome, Stopping};
use crate::select::after_failure::Caller;
use crate::status::Status;
use crate::system::System;

/// A method at work on a system, to be advanced an iteration at a time or run to its end.
pub struct Solver {
    run: Run,
    system: System,
    method: MethodSpec,
    stopping: Stopping,
    /// `None` unless it was asked for.
    history: Option<Vec<Iteration>>,
}

impl Solver {
    /// Sets up `method`, written as on the command line: `"cg"`, `"sor:omega=1.5"`.
    ///
    /// A method that cannot take the system is no error: its run is over at once, and the [`Outcome`] says why.
    ///
    /// # Errors
    /// If the method or a parameter is unknown or out of range, or the tolerance is negative or not finite.
    pub fn new(system: &System, method: &str, stopping: Stopping) -> Result<Self> {
        Self::with_algorithm(system, &method.parse()?, stopping)
    }

    /// Does the same for an [`Algorithm`], which may be your own.
    ///
    /// # Errors
    /// If the tolerance is negative or not finite.
    pub fn with_algorithm(
        system: &System,
        algorithm: &Algorithm,
        stopping: Stopping,
    ) -> Result<Self> {
        check_tolerance(stopping)?;
        let method = algorithm.spec.clone();
        Ok(Self {
            run: Run::new(
                system,
                &method,
                stopping,
                Detail::Verdict,
                &Cancel::default(),
            ),
            system: system.clone(),
            method,
            stopping,
            history: None,
        })
    }

    /// Keeps the present iteration and every later one for [`Outcome::history`]. Of `auto`, only the last attempt is kept.
    #[must_use]
    pub fn with_history(mut self) -> Self {
        if self.history.is_none() {
            self.history = Some(Vec::new());
            self.record();
        }
        self
    }

    /// Does one iteration and returns `true`, or returns `false` if the run is over.
    pub fn step(&mut self) -> bool {
        let has_stepped = self.run.step();
        if has_stepped || self.recorded_iterations() != Some(self.iterations()) {
            self.record();
        }
        has_stepped
    }

    fn recorded_iterations(&self) -> Option<u64> {
        Some(self.history.as_ref()?.last()?.number)
    }

    fn record(&mut self) {
        let is_new_attempt = self.recorded_iterations() >= Some(self.iterations());
        let Some(history) = &mut self.history else {
            return;
        };
        if is_new_attempt {
            history.clear();
        }
        let latest = self.run.latest();
        history.push(Iteration {
            number: latest.iteration,
            relative_residual: latest.residual,
            criterion_value: latest.criterion,
            elapsed: duration(latest.seconds),
        });
    }

    /// Iterations done so far.
    pub fn iterations(&self) -> u64 {
        self.run.latest().iteration
    }

    /// The quantity that the stopping rule compares with its tolerance, or NaN while it is undefined.
    pub fn criterion_value(&self) -> f64 {
        self.run.latest().criterion
    }

    /// A copy of the current iterate. It takes `&mut self` because some methods form x only on demand.
    ///
    /// It is empty for `petsc` until the run has finished.
    pub fn x(&mut self) -> Vec<f64> {
        self.run.x()
    }

    /// The verdict, once the run is over.
    pub fn status(&self) -> Option<Status> {
        self.run.end().map(|halt| halt.status)
    }

    /// Runs to the end. After a failure it tries a few remedies, briefly, and the message names one that worked.
    pub fn finish(mut self) -> Outcome {
        while self.step() {}
        let mut outcome = self.run.finish().with_remedy(
            &self.system,
            &self.method,
            self.stopping,
            Caller::Program,
            &Cancel::default(),
        );
        outcome.history = self.history.unwrap_or_default();
        outcome
    }
}

pub(super) fn check_tolerance(stopping: Stopping) -> Result<()> {
    if !(0.0..f64::INFINITY).contains(&stopping.tolerance) {
        bail!(
            Parameter,
            "the tolerance must be a finite number from 0 up, not {}",
            stopping.tolerance
        );
    }
    Ok(())
}

impl fmt::Debug for Solver {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.debug_struct("Solver")
            .field("iterations", &self.iterations())
            .field("status", &self.status())
            .finish()
    }
}
