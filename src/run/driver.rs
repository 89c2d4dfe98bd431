//! Steps a method, has each iterate measured and judged, and keeps the record.

use std::borrow::Cow;
use std::ops::ControlFlow::{self, Break, Continue};
use std::sync::Arc;
use std::time::Instant;

use super::gauge::{Gauge, Measurement};
use super::history::{History, Sample};
use super::judge::{Judge, Reading};
use super::locality;
use super::outcome::Outcome;
use super::plan::Plan;
use super::problem::Problem;
use super::stopping::{Stopping, ratio};
use crate::advice;
use crate::linalg::cache::Renumbered;
use crate::linalg::{Cancel, Cancelled, Norm, in_thread_pool};
use crate::methods::{Halt, Method, MethodSpec, Notes, Status};
use crate::system::System;

/// How much is measured at each iteration. The iterates and the verdict do not depend on it.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Detail {
    /// Only what the stopping rule needs.
    Verdict,
    /// Also change, error and x, kept in a history.
    Full,
}

/// What a run was asked to do. It does not change.
struct Task {
    system: System,
    /// How `system` differs from the one that was given.
    renumbered: Option<Arc<Renumbered>>,
    problem: Problem,
    stopping: Stopping,
    detail: Detail,
    cancel: Cancel,
}

enum State {
    Running(Box<dyn Method>),
    /// The method has been dropped, which frees its vectors.
    Ended(Halt),
}

/// One method's way from x₀ to its verdict. `auto` may go through several.
struct Course {
    state: State,
    x: Vec<f64>,
    gauge: Gauge,
    judge: Judge,
    notes: Notes,
    latest: Sample,
    history: History,
}

/// One method, or `auto`, at work on one system.
pub struct Run {
    task: Task,
    plan: Plan,
    course: Course,
    setup_seconds: f64,
    solve_seconds: f64,
}

impl Course {
    /// Sets up the plan's current method.
    fn new(task: &Task, plan: &Plan) -> Self {
        let problem = &task.problem;
        let x: Vec<f64> = task
            .system
            .x0
            .iter()
            .map(|&value| problem.scaled_x(value))
            .collect();
        let gauge = Gauge::new(problem, task.stopping, &x, task.detail == Detail::Full);
        let max_iterations = task.stopping.max_iterations.min(plan.patience());
        let stopping = Stopping {
            max_iterations,
            ..task.stopping
        };
        let judge = Judge::new(
            problem,
            stopping,
            plan.spec().family(),
            gauge.reference,
            gauge.initial_residual,
        );
        let mut notes = plan.opening_notes();
        let state = match problem.build(plan.spec(), &task.cancel, &mut notes) {
            Ok(mut method) => {
                method.start(&problem.b, &x);
                State::Running(method)
            }
            Err(halt) => State::Ended(halt),
        };
        Self {
            state,
            x,
            gauge,
            judge,
            notes,
            latest: Sample::default(),
            history: History::default(),
        }
    }

    /// Brings x up to date.
    fn flush(&mut self) {
        if let State::Running(method) = &mut self.state {
            method.flush(&mut self.x);
        }
    }

    fn assess(&mut self, reading: Reading) -> ControlFlow<Halt> {
        self.judge.assess(reading, || Cow::Borrowed(&self.x))
    }

    /// Starts the method afresh from x, so that its own residual is the true one again.
    fn restart(&mut self, b: &[f64], true_residual: f64) -> ControlFlow<Halt> {
        if let State::Running(method) = &mut self.state {
            method.start(b, &self.x);
        }
        self.judge.assess_restart(true_residual)
    }
}

impl Run {
    /// Sets the method up. If it does not apply, the run is over at once and says why.
    pub fn new(
        system: &System,
        spec: &MethodSpec,
        stopping: Stopping,
        detail: Detail,
        cancel: &Cancel,
    ) -> Self {
        let clock = Instant::now();
        let task = |system: System, renumbered: Option<Arc<Renumbered>>| Task {
            problem: Problem::new(&system),
            system,
            renumbered,
            stopping,
            detail,
            cancel: cancel.clone(),
        };
        if let Some(renumbered) = locality::suitable_order(system, spec) {
            let run = Self::start(
                task(locality::apply(&renumbered, system), Some(renumbered)),
                spec,
                clock,
            );
            // A failed set-up names a row, and that must be in the caller's numbering.
            if run.end().is_none() {
                return run;
            }
        }
        Self::start(task(system.clone(), None), spec, clock)
    }

    fn start(task: Task, spec: &MethodSpec, clock: Instant) -> Self {
        let plan = Plan::new(spec, &task.problem);
        let course = Course::new(&task, &plan);
        let mut run = Self {
            task,
            plan,
            course,
            setup_seconds: clock.elapsed().as_secs_f64(),
            solve_seconds: 0.0,
        };
        run.assess_start();
        run
    }

    /// Records x₀, and ends the course if its set-up failed or x₀ is good enough.
    fn assess_start(&mut self) {
        let gauge = &self.course.gauge;
        let reading = gauge.reading(0, gauge.initial_residual, &self.course.x);
        self.record(reading);
        let verdict = match self.end() {
            Some(halt) => Break(halt.clone()),
            None => self.course.assess(reading),
        };
        if let Break(halt) = verdict {
            self.conclude(halt);
        }
    }

    /// Does one iteration and returns true, or returns false if the run ended without doing one.
    pub fn step(&mut self) -> bool {
        if self.task.cancel.is_cancelled() {
            self.abandon();
        }
        let Course {
            state: State::Running(method),
            x,
            gauge,
            latest,
            ..
        } = &mut self.course
        else {
            return false;
        };
        let b = &self.task.problem.b;
        gauge.before_step(x);
        let clock = Instant::now();
        if let Err(breakdown) = in_thread_pool(x.len(), || method.step(b, x)) {
            self.conclude(breakdown);
            // One of auto's later attempts may have taken over.
            return self.step();
        }
        let measurement = gauge.after_step(latest.iteration + 1, method.as_mut(), x);
        self.solve_seconds += clock.elapsed().as_secs_f64();
        self.record(measurement.reading);
        if let Break(halt) = self.assess_step(measurement) {
            self.conclude(halt);
        }
        true
    }

    fn assess_step(
        &mut self,
        Measurement {
            reading,
            has_drifted,
        }: Measurement,
    ) -> ControlFlow<Halt> {
        self.course.assess(reading)?;
        if has_drifted {
            self.course
                .restart(&self.task.problem.b, reading.residual)?;
        }
        Continue(())
    }

    fn record(&mut self, reading: Reading) {
        let residual = ratio(reading.residual, self.course.gauge.reference);
        let mut sample = Sample {
            iteration: reading.iteration,
            residual,
            criterion: reading.criterion,
            rate: residual / self.course.latest.residual,
            seconds: self.setup_seconds + self.solve_seconds,
            ..Sample::default()
        };
        if self.task.detail == Detail::Full {
            self.course.flush();
            let problem = &self.task.problem;
            if reading.iteration > 0 {
                sample.change = problem.user_x(self.course.gauge.change(&self.course.x));
            }
            sample.error = self.error();
            for (shown, &value) in sample.x.iter_mut().zip(&self.course.x) {
                *shown = problem.user_x(value);
            }
            self.course.history.push(sample);
        }
        self.course.latest = sample;
    }

    /// ‖x − x*‖∞, or NaN if x* is not known.
    fn error(&self) -> f64 {
        let Some(exact) = &self.task.system.exact else {
            return f64::NAN;
        };
        let problem = &self.task.problem;
        Norm::Inf.of_pairs(&self.course.x, exact, |x, exact| problem.user_x(x) - exact)
    }

    /// Ends the current course, and with it the run unless `auto` has another method to try.
    fn conclude(&mut self, halt: Halt) {
        self.course.flush();
        self.course.state = State::Ended(halt.clone());
        if self.plan.fall_back(&halt) {
            let clock = Instant::now();
            self.course = Course::new(&self.task, &self.plan);
            self.setup_seconds += clock.elapsed().as_secs_f64();
            return self.assess_start();
        }
        let Course {
            state,
            x,
            gauge,
            judge,
            notes,
            latest,
            ..
        } = &mut self.course;
        let halt = judge.confirm(halt, x);
        for value in x.iter_mut() {
            *value = self.task.problem.as_the_user_gets(*value);
        }
        let residual = gauge.true_residual(x);
        latest.criterion = gauge.reading(latest.iteration, residual, x).criterion;
        if halt.status == Status::Converged {
            notes
                .warnings
                .extend(judge.large_residual_warning(residual));
        }
        gauge.release();
        *state = State::Ended(halt);
    }

    /// Ends the run as cancelled, unless it is over already.
    pub fn abandon(&mut self) {
        if self.end().is_none() {
            self.conclude(Cancelled.into());
        }
    }

    /// The verdict, once there is one.
    pub fn end(&self) -> Option<&Halt> {
        match &self.course.state {
            State::Running(_) => None,
            State::Ended(halt) => Some(halt),
        }
    }

    pub fn latest(&self) -> &Sample {
        &self.course.latest
    }

    pub fn history(&self) -> &History {
        &self.course.history
    }

    pub fn notes(&self) -> &Notes {
        &self.course.notes
    }

    /// The current iterate, in the user's units and order.
    pub fn x(&mut self) -> Vec<f64> {
        self.course.flush();
        let x: Vec<f64> = self
            .course
            .x
            .iter()
            .map(|&value| self.task.problem.user_x(value))
            .collect();
        match &self.task.renumbered {
            Some(renumbered) => locality::undo(renumbered, &x),
            None => x,
        }
    }

    /// ‖b − Ax‖₂/‖b‖₂, or ‖b − Ax‖₂ if b = 0.
    fn relative_residual(&self) -> f64 {
        let problem = &self.task.problem;
        let residual = problem
            .a
            .residual_norm(&problem.b, &self.course.x, Norm::Two);
        let b_size = Norm::Two.of(&problem.b);
        if b_size > 0.0 {
            residual / b_size
        } else {
            problem.user_residual(residual)
        }
    }

    /// Runs to the end.
    pub fn finish(mut self) -> Outcome {
        while self.step() {}
        let halt = self
            .end()
            .cloned()
            .expect("a run that cannot step has ended");
        Outcome {
            status: halt.status,
            message: self.notes().after(&halt.worded(advice::plain)),
            warnings: self.notes().warnings.clone(),
            iterations: self.latest().iteration,
            x: self.x(),
            relative_residual: self.relative_residual(),
            criterion_value: self.latest().criterion,
            error: self.error(),
            setup_seconds: self.setup_seconds,
            solve_seconds: self.solve_seconds,
            halt,
            notes: self.course.notes,
        }
    }
}
