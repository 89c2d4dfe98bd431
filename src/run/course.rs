//! One method's way from its start to its verdict. A named method takes one course; `auto` may take several.

use std::borrow::Cow;
use std::ops::ControlFlow::{self, Break, Continue};
use std::time::Instant;

use super::audit::{self, Audit, Finished};
use super::gauge::{Gauge, Measurement};
use super::judge::{Judge, Reading};
use super::problem::Problem;
use super::stopping::Stopping;
use super::task::{Detail, Task};
use crate::linalg::{Cancel, Norm, in_thread_pool, vector};
use crate::methods::{Family, Halt, Method, MethodSpec, Notes};

/// Refinement gains several digits a step when it works at all.
const MOST_REFINEMENTS: usize = 10;

pub struct Course {
    /// The system that the method sees. `auto` may have changed it, but never its solution.
    pub problem: Problem,
    pub family: Family,
    /// `None` if the set-up failed, and after `release`.
    method: Option<Box<dyn Method>>,
    x: Vec<f64>,
    /// Whether the method has stepped since x was last brought up to date.
    is_x_stale: bool,
    pub iteration: u64,
    pub stopping: Stopping,
    pub gauge: Gauge,
    pub judge: Judge,
    pub notes: Notes,
    pub audit_seconds: f64,
    /// Whether the audit may factorise A, if that is small.
    pub audits_by_factors: bool,
}

impl Course {
    /// A course at `start`, which is in the user's units. Its method is not set up yet.
    pub fn new(
        task: &Task,
        problem: Problem,
        family: Family,
        stopping: Stopping,
        start: &[f64],
    ) -> Self {
        let x: Vec<f64> = start.iter().map(|&value| problem.scaled_x(value)).collect();
        let gauge = Gauge::new(&problem, stopping, &x, task.detail == Detail::Full);
        let judge = Judge::new(
            &problem,
            stopping,
            family,
            gauge.reference,
            gauge.initial_residual,
        );
        Self {
            problem,
            family,
            method: None,
            x,
            is_x_stale: false,
            audit_seconds: 0.0,
            audits_by_factors: true,
            iteration: 0,
            stopping,
            gauge,
            judge,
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
            .expect("only a course that is set up is stepped");
        self.gauge.before_step(&self.x);
        self.is_x_stale = true;
        in_thread_pool(self.x.len(), || method.step(&self.problem.b, &mut self.x))?;
        self.iteration += 1;
        Ok(self
            .gauge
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
        self.judge.assess(reading, || Cow::Borrowed(&self.x))?;
        if has_drifted {
            self.notes.has_drifted = true;
            self.restart();
            self.judge.assess_restart(reading.residual)?;
        }
        Continue(())
    }

    pub fn initial_measurement(&self) -> Measurement {
        self.gauge.at_start(&self.x)
    }

    /// The value that another stopping rule has for the current x.
    pub fn value_under(&mut self, stopping: &Stopping) -> f64 {
        self.flush();
        Gauge::new(&self.problem, *stopping, &self.x, false)
            .at_start(&self.x)
            .reading
            .criterion
    }

    /// The figures of the current x, from a recomputed residual.
    pub fn read(&mut self) -> Reading {
        self.flush();
        self.gauge
            .reading(self.iteration, self.gauge.true_residual(&self.x), &self.x)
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

    /// Goes on from x under another stopping rule.
    pub fn resume(&mut self, stopping: Stopping, task: &Task) {
        self.flush();
        self.stopping = stopping;
        self.gauge = Gauge::new(
            &self.problem,
            stopping,
            &self.x,
            task.detail == Detail::Full,
        );
        self.judge = Judge::new(
            &self.problem,
            stopping,
            self.family,
            self.gauge.reference,
            self.gauge.initial_residual,
        );
        self.restart();
    }

    /// Iterative refinement of a direct method's x: solves for the error and adds it, for as long as that shrinks.
    /// Returns the new verdict.
    pub fn refine(&mut self) -> Option<Halt> {
        let method = self.method.as_mut()?;
        let mut r = vec![0.0; self.x.len()];
        let mut correction = r.clone();
        let mut last_size = f64::INFINITY;
        for _ in 0..MOST_REFINEMENTS {
            self.problem.a.residual(&self.problem.b, &self.x, &mut r);
            method.step(&r, &mut correction).ok()?;
            let size = Norm::Inf.of(&correction);
            let has_shrunk = size < last_size / 2.0;
            if !has_shrunk {
                break;
            }
            vector::axpy(1.0, &correction, &mut self.x);
            last_size = size;
        }
        let reading = self.read();
        match self.judge.assess(reading, || Cow::Borrowed(&self.x)) {
            Break(halt) => Some(halt),
            Continue(()) => None,
        }
    }

    /// Estimates the error of x. The method is spoilt for stepping until `resume`.
    pub fn audit(&mut self, cancel: &Cancel) -> Audit {
        let clock = Instant::now();
        self.flush();
        let Some(method) = self.method.as_deref_mut() else {
            return Audit::Unknown;
        };
        let finished = Finished {
            problem: &self.problem,
            x: &self.x,
            method,
            family: self.family,
            iterations: self.iteration,
            may_factorise: self.audits_by_factors,
        };
        let audit = audit::estimate_error(finished, cancel);
        self.audit_seconds += clock.elapsed().as_secs_f64();
        audit
    }

    /// Frees the method, and hands over x in the user's units with its last figures.
    pub fn release(&mut self) -> (Vec<f64>, Reading) {
        self.flush();
        if let Some(method) = self.method.take() {
            method.add_notes(&mut self.notes);
        }
        for value in &mut self.x {
            *value = self.problem.as_the_user_gets(*value);
        }
        let reading = self.read();
        self.gauge.release();
        let mut x = std::mem::take(&mut self.x);
        for value in &mut x {
            *value = self.problem.user_x(*value);
        }
        (x, reading)
    }

    /// ‖Δx‖ of the latest step, in the user's units.
    pub fn change(&mut self) -> f64 {
        self.flush();
        self.problem.user_x(self.gauge.change(&self.x))
    }

    /// A copy of the current iterate, in the user's units.
    pub fn user_x(&mut self) -> Vec<f64> {
        self.flush();
        self.x
            .iter()
            .map(|&value| self.problem.user_x(value))
            .collect()
    }

    /// The judge's last word on a verdict.
    pub fn confirm(&mut self, halt: Halt) -> Halt {
        self.flush();
        self.judge.confirm(halt, &self.x)
    }

    /// ‖x − x*‖∞, in the user's units.
    pub fn error(&mut self, exact: &[f64]) -> f64 {
        self.flush();
        Norm::Inf.of_pairs(&self.x, exact, |x, exact| self.problem.user_x(x) - exact)
    }

    /// Writes the first entries of x, in the user's units.
    pub fn copy_first(&mut self, entries: &mut [f64]) {
        self.flush();
        for (entry, &value) in entries.iter_mut().zip(&self.x) {
            *entry = self.problem.user_x(value);
        }
    }
}
