//! Steps a method, has each iterate measured and judged, and keeps the record.

use std::ops::ControlFlow::{self, Break};
use std::time::Instant;

use super::attempt::Attempt;
use super::history::{History, Sample};
use super::judge::{Aim, Audit, limit_of_doubt};
use super::measure::Measurement;
use super::outcome::Outcome;
use super::stopping_test::Reading;
use super::task::{Detail, Task};
use crate::advice;
use crate::linalg::{Cancelled, Norm};
use crate::methods::{MethodSpec, Notes};
use crate::status::Halt;
use crate::system::System;

/// What follows when an attempt has ended.
pub enum Next {
    End(Halt, Audit),
    /// Another method takes over, unless its set-up has failed.
    NewAttempt(Box<Attempt>, Result<(), Halt>),
}

/// Chooses the attempts of a run that names no one method.
pub trait Supervisor: Send {
    /// Sets up the attempt that is due, which may fail.
    fn current_attempt(&self, task: &Task) -> (Attempt, Result<(), Halt>);

    /// Sees each iteration, and may end the attempt.
    fn watch(&mut self, task: &Task, attempt: &Attempt, reading: Reading) -> ControlFlow<Halt>;

    fn review(&mut self, task: &Task, attempt: &mut Attempt, halt: Halt) -> Next;
}

/// What a run has gone through so far.
#[derive(Default)]
struct Log {
    latest: Sample,
    history: History,
    setup_seconds: f64,
    solve_seconds: f64,
    audit_seconds: f64,
}

struct Ending {
    halt: Halt,
    audit: Audit,
    /// In the user's units.
    x: Vec<f64>,
}

/// One method, or `auto`, at work on one system in this process.
pub struct Driver {
    task: Task,
    /// `None` for a named method.
    supervisor: Option<Box<dyn Supervisor>>,
    attempt: Attempt,
    log: Log,
    ending: Option<Ending>,
}

impl Driver {
    /// Sets up the first attempt: the supervisor's, or else one with `spec`. If that does not apply, the run is over at
    /// once and says why. `clock` has run since the set-up began.
    pub fn start(
        task: Task,
        spec: &MethodSpec,
        supervisor: Option<Box<dyn Supervisor>>,
        clock: Instant,
    ) -> Self {
        let (attempt, set_up) = match &supervisor {
            Some(supervisor) => supervisor.current_attempt(&task),
            None => {
                let mut attempt = Attempt::new(
                    &task,
                    task.problem.clone(),
                    spec.family(),
                    task.stopping,
                    task.start(),
                );
                let set_up = attempt.set_up(spec, &task.cancel);
                (attempt, set_up)
            }
        };
        let log = Log {
            setup_seconds: clock.elapsed().as_secs_f64(),
            ..Log::default()
        };
        let mut run = Self {
            task,
            supervisor,
            attempt,
            log,
            ending: None,
        };
        run.assess_start(set_up);
        run
    }

    /// Records x₀, and ends the attempt if its set-up failed or x₀ is good enough.
    fn assess_start(&mut self, set_up: Result<(), Halt>) {
        let measurement = self.attempt.initial_measurement();
        self.log.latest = Sample::default();
        self.log.history = History::default();
        self.record(&measurement);
        match set_up {
            Ok(()) => self.assess(measurement),
            Err(refusal) => self.conclude(refusal),
        }
    }

    /// Does one iteration and returns true, or returns false if the run ended without doing one.
    pub fn step(&mut self) -> bool {
        if self.task.cancel.is_cancelled() {
            self.abandon();
        }
        if self.ending.is_some() {
            return false;
        }
        let clock = Instant::now();
        match self.attempt.step() {
            Ok(measurement) => {
                self.log.solve_seconds += clock.elapsed().as_secs_f64();
                self.record(&measurement);
                self.assess(measurement);
                true
            }
            Err(breakdown) => {
                self.conclude(breakdown);
                // One of auto's later attempts may have taken over.
                self.step()
            }
        }
    }

    fn assess(&mut self, measurement: Measurement) {
        let reading = measurement.reading;
        let mut verdict = self.attempt.assess(measurement);
        if let Some(supervisor) = &mut self.supervisor
            && verdict.is_continue()
            && reading.iteration > 0
        {
            // Watching may involve a symbolic factorisation.
            let clock = Instant::now();
            verdict = supervisor.watch(&self.task, &self.attempt, reading);
            self.log.setup_seconds += clock.elapsed().as_secs_f64();
        }
        if let Break(halt) = verdict {
            self.conclude(halt);
        }
    }

    fn record(&mut self, measurement: &Measurement) {
        let mut sample = Sample {
            iteration: measurement.reading.iteration,
            residual: measurement.relative_residual,
            criterion: measurement.reading.criterion,
            rate: measurement.relative_residual / self.log.latest.residual,
            seconds: self.log.setup_seconds + self.log.solve_seconds,
            ..Sample::default()
        };
        if self.task.detail == Detail::Full {
            if sample.iteration > 0 {
                sample.change = self.attempt.change();
            }
            self.note_x(&mut sample);
            self.log.history.push(sample);
        }
        self.log.latest = sample;
    }

    /// Adds the error and the first entries of x to a sample.
    fn note_x(&mut self, sample: &mut Sample) {
        let exact = self.task.system.exact.as_deref();
        if self.task.system.substitution.is_none() && self.attempt.is_unchanged() {
            // This way copies nothing.
            sample.error = exact.map_or(f64::NAN, |exact| self.attempt.error(exact));
            return self.attempt.copy_first(&mut sample.x);
        }
        let x = self.x();
        sample.error = self.error(&x);
        for (shown, value) in sample.x.iter_mut().zip(x) {
            *shown = value;
        }
    }

    /// ‖x − x*‖∞ for an x in the user's order and units, or NaN if x* is not known.
    fn error(&self, x: &[f64]) -> f64 {
        let exact = self
            .task
            .system
            .users_exact()
            .filter(|_| !self.notes().is_null_vector);
        exact.map_or(f64::NAN, |exact| {
            Norm::Inf.of_pairs(x, &exact, |x, exact| x - exact)
        })
    }

    /// Acts on the verdict of the current attempt. That ends the run, unless `auto` has more to try.
    fn conclude(&mut self, halt: Halt) {
        let clock = Instant::now();
        let next = match &mut self.supervisor {
            Some(supervisor) => supervisor.review(&self.task, &mut self.attempt, halt),
            None => self.review_named(halt),
        };
        let audit_seconds = std::mem::take(&mut self.attempt.audit_seconds);
        let refinement_seconds = std::mem::take(&mut self.attempt.refinement_seconds);
        self.log.audit_seconds += audit_seconds;
        self.log.solve_seconds += refinement_seconds;
        if self.supervisor.is_some() {
            self.log.setup_seconds +=
                clock.elapsed().as_secs_f64() - audit_seconds - refinement_seconds;
        }
        match next {
            Next::End(halt, audit) => self.end_with(halt, audit),
            Next::NewAttempt(attempt, set_up) => {
                self.attempt = *attempt;
                self.assess_start(set_up);
            }
        }
    }

    /// A named method has stopped where its rule says. Its x is judged, and never changed.
    fn review_named(&mut self, halt: Halt) -> Next {
        let halt = self.attempt.confirm(halt);
        if self.task.detail == Detail::Count || !halt.has_an_answer() {
            return Next::End(halt, Audit::Unknown);
        }
        let clock = Instant::now();
        let limit = limit_of_doubt(&self.task.stopping);
        let finding = self.attempt.examine(&self.task, Aim::within(limit));
        self.attempt.audit_seconds += clock.elapsed().as_secs_f64();
        match finding {
            Ok(finding) => Next::End(halt, finding.into_audit(limit)),
            // An x that has not been judged is no success.
            Err(cancelled) => Next::End(cancelled.into(), Audit::Unknown),
        }
    }

    fn end_with(&mut self, halt: Halt, audit: Audit) {
        self.log.latest.criterion = self.attempt.release().criterion;
        if self.supervisor.is_some()
            && let Some(criterion) = self.task.criterion_at(&self.attempt.answer())
        {
            self.log.latest.criterion = criterion;
        }
        // The rule measures x against b, which is zero.
        if self.notes().is_null_vector {
            self.log.latest.criterion = f64::NAN;
        }
        let x = self.attempt.user_x();
        drop(self.attempt.take_x());
        let halt = audit.verdict(halt, &self.task.stopping, &mut self.attempt.notes);
        self.ending = Some(Ending { halt, audit, x });
    }

    /// Ends the run as cancelled, unless it is over already.
    pub fn abandon(&mut self) {
        if self.ending.is_none() {
            self.conclude(Cancelled.into());
        }
    }

    /// The verdict, once there is one.
    pub fn end(&self) -> Option<&Halt> {
        self.ending.as_ref().map(|ending| &ending.halt)
    }

    /// The system that is being solved. It may be a renumbered copy, whose substitution restores the caller's order.
    pub fn system(&self) -> &System {
        &self.task.system
    }

    pub fn latest(&self) -> &Sample {
        &self.log.latest
    }

    pub fn history(&self) -> &History {
        &self.log.history
    }

    pub fn notes(&self) -> &Notes {
        &self.attempt.notes
    }

    /// The current iterate, in the user's units and order.
    pub fn x(&mut self) -> Vec<f64> {
        let x = match &self.ending {
            Some(ending) => ending.x.clone(),
            None => self.attempt.user_x(),
        };
        self.in_callers_order(x)
    }

    fn in_callers_order(&self, x: Vec<f64>) -> Vec<f64> {
        match &self.task.system.substitution {
            Some(substitution) => substitution.restore(&x),
            None => x,
        }
    }

    /// Runs to the end.
    pub fn finish(mut self) -> Outcome {
        while self.step() {}

        let Ending { halt, audit, x } = self
            .ending
            .take()
            .expect("a run that cannot step has ended");
        let relative_residual = self.task.relative_residual(&x);
        let x = self.in_callers_order(x);
        Outcome {
            status: halt.status,
            message: self.notes().after(&halt.worded(advice::plain)),
            warnings: self.notes().warnings.clone(),
            iterations: self.log.latest.iteration,
            relative_residual,
            error_estimate: audit.error(),
            suspect: self.notes().is_suspect,
            history: Vec::new(),
            audit,
            criterion_value: self.log.latest.criterion,
            error: self.error(&x),
            x,
            setup_seconds: self.log.setup_seconds,
            solve_seconds: self.log.solve_seconds,
            audit_seconds: self.log.audit_seconds,
            halt,
            cure: None,
            notes: self.attempt.notes,
        }
    }
}
