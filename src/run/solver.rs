//! The library's handle on a run.

use std::fmt;

use super::remedy::Patience;
use super::{Detail, Outcome, Run, Stopping};
use crate::error::{Result, bail};
use crate::linalg::Cancel;
use crate::methods::{MethodSpec, Status};
use crate::system::System;

/// A method at work on a system, to be advanced an iteration at a time or run to its end.
pub struct Solver {
    run: Run,
    system: System,
    method: MethodSpec,
    stopping: Stopping,
}

impl Solver {
    /// Sets up `method`, written as on the command line: `"cg"`, `"sor:omega=1.5"`.
    ///
    /// A method that cannot take the system is no error: its run is over at once, and the [`Outcome`] says why.
    ///
    /// # Errors
    /// If the method or a parameter is unknown or out of range, or the tolerance is negative or not finite.
    pub fn new(system: &System, method: &str, stopping: Stopping) -> Result<Self> {
        if !(0.0..f64::INFINITY).contains(&stopping.tolerance) {
            bail!(
                "the tolerance must be a finite number from 0 up, not {}",
                stopping.tolerance
            );
        }
        let method = MethodSpec::parse(method)?;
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
        })
    }

    /// Does one iteration and returns `true`, or returns `false` if the run is over.
    pub fn step(&mut self) -> bool {
        self.run.step()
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
    pub fn x(&mut self) -> Vec<f64> {
        self.run.x()
    }

    /// The verdict, once the run is over.
    pub fn status(&self) -> Option<Status> {
        self.run.end().map(|halt| halt.status)
    }

    /// Runs to the end. After a failure it tries a few remedies, briefly, and the message names one that worked.
    pub fn finish(self) -> Outcome {
        self.run.finish().with_remedy(
            &self.system,
            &self.method,
            self.stopping,
            Patience::Program,
            &Cancel::default(),
        )
    }
}

impl fmt::Debug for Solver {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.debug_struct("Solver")
            .field("iterations", &self.iterations())
            .field("status", &self.status())
            .finish()
    }
}
