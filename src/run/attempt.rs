//! One method's way from its start to its verdict. A named method takes one attempt; `auto` may take several.

use std::borrow::Cow;
use std::ops::ControlFlow::{self, Continue};
use std::sync::Arc;

use super::judge::{Aim, Corrector, Finding, Paused};
use super::measure::{Measurement, Measurer};
use super::monitor::FLOOR_ABOVE_NOISE;
use super::problem::Problem;
use super::restatement::Restatement;
use super::stopping::Stopping;
use super::stopping_test::{Reading, StoppingTest};
use super::task::{Detail, Task};
use crate::linalg::{Cancel, Cancelled, Norm, in_thread_pool, vector};
use crate::methods::{Family, Method, MethodSpec, Notes};
use crate::status::Halt;
use crate::structure::null_space::NullSpace;

/// A solve for the error may take this many iterations, however short the run was.
const LEAST_CORRECTION_ITERATIONS: u64 = 50;

pub struct Attempt {
    /// The system that the method sees. `auto` may have changed it, but never its solution.
    pub problem: Problem,
    /// How that follows from the task's problem.
    pub restatement: Restatement,
    /// Of the many solutions of a singular problem, the answer is the one with no part in this.
    pub null_space: Option<Arc<NullSpace>>,
    pub family: Family,
    /// `None` if the set-up failed, and after `release`.
    method: Option<Box<dyn Method>>,
    x: Vec<f64>,
    /// Whether the method has stepped since x was last brought up to date.
    is_x_stale: bool,
    /// Whether the method's own state belongs to x. The judge may have put it to other work.
    can_go_on: bool,
    pub iteration: u64,
    pub stopping: Stopping,
    pub measurer: Measurer,
    pub test: StoppingTest,
    pub notes: Notes,
    /// The time that went into judging the final x.
    pub audit_seconds: f64,
    /// The time that went into correcting earlier ones.
    pub refinement_seconds: f64,
}

impl Attempt {
    /// An attempt at `x`, an x of `problem`. Its method is not set up yet.
    pub fn new(
        task: &Task,
        problem: Problem,
        family: Family,
        stopping: Stopping,
        x: Vec<f64>,
    ) -> Self {
        let measurer = Measurer::new(&problem, stopping, &x, task.detail == Detail::Full);
        let test = StoppingTest::new(
            &problem,
            stopping,
            family,
            measurer.reference,
            measurer.initial_residual,
        );
        Self {
            problem,
            restatement: Restatement::default(),
            null_space: None,
            family,
            method: None,
            x,
            is_x_stale: false,
            can_go_on: true,
            audit_seconds: 0.0,
            refinement_seconds: 0.0,
            iteration: 0,
            stopping,
            measurer,
            test,
            notes: Notes::default(),
        }
    }

    pub fn set_up(&mut self, spec: &MethodSpec, cancel: &Cancel) -> Result<(), Halt> {
        let mut method = self.problem.build(spec, cancel, &mut self.notes)?;
        method.start(&self.problem.b, &self.x);
        self.method = Some(method);
        Ok(())
    }

    /// Does one iteration and measures it, unless the method breaks down.
    pub fn step(&mut self) -> Result<Measurement, Halt> {
        let method = self
            .method
            .as_mut()
            .expect("only an attempt that is set up is stepped");
        self.measurer.before_step(&self.x);
        self.is_x_stale = true;
        in_thread_pool(self.x.len(), || method.step(&self.problem.b, &mut self.x))?;
        self.iteration += 1;
        Ok(self
            .measurer
            .after_step(self.iteration, method.as_mut(), &mut self.x))
    }

    pub fn assess(
        &mut self,
        Measurement {
            reading,
            has_drifted,
            ..
        }: Measurement,
    ) -> ControlFlow<Halt> {
        self.test.assess(reading, || Cow::Borrowed(&self.x))?;
        if has_drifted {
            self.notes.has_drifted = true;
            self.restart();
            self.test.assess_restart(reading.residual)?;
        }
        Continue(())
    }

    pub fn initial_measurement(&self) -> Measurement {
        self.measurer.at_start(&self.x)
    }

    /// The figures of the current x, from a recomputed residual.
    pub fn read(&mut self) -> Reading {
        self.flush();
        self.measurer.reading(
            self.iteration,
            self.measurer.true_residual(&self.x),
            &self.x,
        )
    }

    pub fn is_set_up(&self) -> bool {
        self.method.is_some()
    }

    /// Whether the residual has sunk to the level of its own rounding errors.
    pub fn is_at_rounding_level(&mut self) -> bool {
        let residual = self.read().residual;
        residual <= FLOOR_ABOVE_NOISE * self.test.noise(&self.x)
    }

    /// Starts the method afresh from x, so that its own residual is the true one again.
    fn restart(&mut self) {
        if let Some(method) = &mut self.method {
            method.start(&self.problem.b, &self.x);
        }
    }

    fn flush(&mut self) {
        if self.is_x_stale
            && let Some(method) = &mut self.method
        {
            method.flush(&mut self.x);
            self.is_x_stale = false;
        }
    }

    /// The current iterate, as an x of the task's problem.
    pub fn answer(&mut self) -> Cow<'_, [f64]> {
        self.flush();
        if self.is_unchanged() {
            return Cow::Borrowed(&self.x);
        }
        let mut x = self.x.clone();
        if let Some(null_space) = &self.null_space {
            null_space.remove_from(&mut x);
        }
        Cow::Owned(self.restatement.solution(x))
    }

    /// Has the answer judged. The method helps to find its error, and cannot be stepped afterwards.
    pub fn examine(&mut self, task: &Task, aim: Aim) -> Result<Finding, Cancelled> {
        let answer = self.answer().into_owned();
        // A Krylov method may have to get over a plateau. A stationary one that is slow stays slow.
        let share_of_run = match self.family {
            Family::Stationary => self.iteration / 2,
            _ => self.iteration.saturating_mul(3),
        };
        let run = Paused {
            b: &self.problem.b,
            x: &self.x,
            iterations: self.iteration,
        };
        let own = self.method.as_deref_mut().map(|method| Corrector {
            a: &self.problem.a,
            method,
            family: self.family,
            restatement: task.remedies.then(&self.restatement),
            null_space: self.null_space.clone(),
            iteration_limit: share_of_run.saturating_add(LEAST_CORRECTION_ITERATIONS),
            run: self.can_go_on.then_some(run),
        });
        let finding = task.examine(answer, own, aim)?;
        self.can_go_on = finding.can_go_on;
        Ok(finding)
    }

    /// Adds a correction of the judge's to x.
    pub fn correct(&mut self, task: &Task, correction: Vec<f64>) {
        let correction = task.remedies.then(&self.restatement).unknowns(correction);
        vector::axpy(1.0, &correction, &mut self.x);
    }

    /// Makes `x`, an x of the task's problem, the answer as it stands.
    pub fn replace_answer(&mut self, x: Vec<f64>) {
        self.null_space = None;
        self.x = self.restatement.unknowns(x);
        self.is_x_stale = false;
    }

    /// Frees the method, and returns the last figures.
    pub fn release(&mut self) -> Reading {
        self.flush();
        if let Some(method) = self.method.take() {
            method.add_notes(&mut self.notes);
        }
        for value in &mut self.x {
            *value = self.problem.as_the_user_gets(*value);
        }
        let reading = self.read();
        self.measurer.release();
        reading
    }

    /// Hands over the iterate as the method has it, for another to start from.
    pub fn take_x(&mut self) -> Vec<f64> {
        self.flush();
        std::mem::take(&mut self.x)
    }

    /// ‖Δx‖ of the latest step, in the user's units.
    pub fn change(&mut self) -> f64 {
        self.flush();
        self.problem.user_x(self.measurer.change(&self.x))
    }

    /// A copy of the answer, in the user's units.
    pub fn user_x(&mut self) -> Vec<f64> {
        let mut x = self.answer().into_owned();
        for value in &mut x {
            *value = self.problem.user_x(*value);
        }
        x
    }

    /// Withdraws a success whose x is out of range in the user's units.
    pub fn confirm(&mut self, halt: Halt) -> Halt {
        if !halt.status.is_success() {
            return halt;
        }
        let test = self.test.clone();
        test.confirm(halt, &self.answer())
    }

    /// Whether the method's x is the answer as it stands, but for a power of two.
    pub fn is_unchanged(&self) -> bool {
        self.restatement.changes_nothing() && self.null_space.is_none()
    }

    /// ‖x − x*‖∞ in the user's units, for an attempt that `is_unchanged`.
    pub fn error(&mut self, exact: &[f64]) -> f64 {
        self.flush();
        Norm::Inf.of_pairs(&self.x, exact, |x, exact| self.problem.user_x(x) - exact)
    }

    /// Writes the first entries of x in the user's units, for an attempt that `is_unchanged`.
    pub fn copy_first(&mut self, entries: &mut [f64]) {
        self.flush();
        for (entry, &value) in entries.iter_mut().zip(&self.x) {
            *entry = self.problem.user_x(value);
        }
    }
}
