//! Steps a method, measures each iterate and decides when the run is over.

use std::sync::Arc;
use std::time::Instant;

use super::locality::Renumbering;
use super::monitor::Monitor;
use super::plan::Plan;
use super::verdict::{self, ratio};
use super::{Criterion, History, Outcome, Problem, SHOWN_UNKNOWNS, Sample, Stopping};
use crate::linalg::{Cancel, Norm, among_workers};
use crate::methods::{Family, Halt, Method, MethodSpec, Notes, Status};
use crate::system::System;

/// A tracked residual is checked against the true one each time it has fallen by this factor.
const TRUST_FACTOR: f64 = 1e-3;

/// How much is measured at each iteration. The iterates and the verdict do not depend on it.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Detail {
    /// Only what the stopping rule needs.
    Verdict,
    /// Also change, error and x, kept in a history.
    Full,
}

/// One method at work on one system.
pub struct Run {
    system: System,
    /// How `system` differs from the one that was given.
    renumbering: Option<Arc<Renumbering>>,
    problem: Problem,
    plan: Plan,
    stopping: Stopping,
    detail: Detail,
    cancel: Cancel,
    /// Dropped when the run ends, which frees its vectors.
    method: Option<Box<dyn Method>>,
    x: Vec<f64>,
    /// Empty unless the change is measured.
    x_before: Vec<f64>,
    /// Empty unless the criterion divides by ‖Dx‖.
    diagonal: Vec<f64>,
    /// ‖b‖, or ‖r₀‖ if b = 0.
    reference: f64,
    first_residual: f64,
    verified_residual: f64,
    monitor: Monitor,
    latest: Sample,
    history: History,
    notes: Notes,
    end: Option<Halt>,
    setup_seconds: f64,
    solve_seconds: f64,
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
        if let Some(renumbering) = Renumbering::suiting(system, spec) {
            let run = Self::in_given_order(
                &renumbering.apply(system),
                spec,
                stopping,
                detail,
                cancel,
                clock,
            );
            // A failed set-up names a row, and that must be the caller's.
            if run.end.is_none() {
                return Self {
                    renumbering: Some(renumbering),
                    ..run
                };
            }
        }
        Self::in_given_order(system, spec, stopping, detail, cancel, clock)
    }

    fn in_given_order(
        system: &System,
        spec: &MethodSpec,
        stopping: Stopping,
        detail: Detail,
        cancel: &Cancel,
        clock: Instant,
    ) -> Self {
        let problem = Problem::new(system);
        let mut run = Self {
            system: system.clone(),
            renumbering: None,
            plan: Plan::new(spec, &problem),
            stopping,
            detail,
            cancel: cancel.clone(),
            method: None,
            x: Vec::new(),
            x_before: Vec::new(),
            diagonal: if stopping.criterion == Criterion::Diagonal {
                problem.a.diagonal()
            } else {
                Vec::new()
            },
            reference: 0.0,
            first_residual: f64::NAN,
            verified_residual: 0.0,
            monitor: Monitor::new(0, 0.0),
            latest: Sample::default(),
            history: History::default(),
            notes: Notes::default(),
            end: None,
            setup_seconds: 0.0,
            solve_seconds: 0.0,
            problem,
        };
        run.begin(clock);
        run
    }

    fn begin(&mut self, clock: Instant) {
        self.x = self
            .system
            .x0
            .iter()
            .map(|&value| self.problem.scaled_x(value))
            .collect();
        if self.detail == Detail::Full || self.stopping.criterion.watches_change() {
            self.x_before.clone_from(&self.x);
        }
        let b_size = self.stopping.norm.of(&self.problem.b);
        let residual = if self.x.iter().all(|&start| start == 0.0) {
            b_size
        } else {
            self.true_residual()
        };
        self.reference = if b_size > 0.0 { b_size } else { residual };
        (self.verified_residual, self.monitor) = (residual, Monitor::new(self.x.len(), residual));
        (self.latest, self.history) = (Sample::default(), History::default());
        self.notes = self.plan.opening_notes();
        let built = self
            .problem
            .build(self.plan.spec(), &self.cancel, &mut self.notes)
            .map(|mut method| {
                method.start(&self.problem.b, &self.x);
                self.method = Some(method);
            });
        self.setup_seconds += clock.elapsed().as_secs_f64();
        self.record(0, residual, self.criterion_value(0, residual));
        if let Err(halt) = built.and_then(|()| self.judge(residual)) {
            self.conclude(halt);
        }
    }

    /// Does one iteration and returns true, or returns false if the run ended without doing one.
    pub fn step(&mut self) -> bool {
        if self.cancel.is_cancelled() {
            self.abandon();
        }
        let Some(method) = &mut self.method else {
            return false;
        };
        if !self.x_before.is_empty() {
            self.x_before.copy_from_slice(&self.x);
        }
        let (clock, iteration) = (Instant::now(), self.latest.iteration + 1);
        if let Err(halt) = among_workers(self.x.len(), || method.step(&self.problem.b, &mut self.x))
        {
            self.conclude(halt);
            // A fall-back may have taken over.
            return self.step();
        }
        let (residual, criterion, drifted) = self.measure(iteration);
        self.solve_seconds += clock.elapsed().as_secs_f64();
        self.record(iteration, residual, criterion);
        if let Err(halt) = self.judge(residual).and_then(|()| {
            if drifted {
                self.restart(residual)
            } else {
                Ok(())
            }
        }) {
            self.conclude(halt);
        }
        true
    }

    /// The residual norm, the criterion's value, and whether the method's own residual proved wrong.
    fn measure(&mut self, iteration: u64) -> (f64, f64, bool) {
        let Stopping {
            criterion,
            norm,
            tolerance,
            ..
        } = self.stopping;
        if criterion == Criterion::Diagonal || criterion.watches_change() {
            self.flush();
        }
        let tracked_two = self
            .method
            .as_ref()
            .and_then(|method| method.tracked_residual());
        let tracked = tracked_two.and_then(|two| norm.given_two(two, self.x.len()));
        if let Some(tracked) = tracked
            .filter(|&tracked| iteration > 1 && tracked > TRUST_FACTOR * self.verified_residual)
        {
            let value = self.criterion_value(iteration, tracked);
            if value > tolerance && value.is_finite() {
                return (tracked, value, false);
            }
        }
        let residual = self.true_residual();
        self.verified_residual = residual;
        if iteration == 1 {
            self.first_residual = residual;
        }
        // ‖r‖₂ is at least ‖r‖₁/√n and at least ‖r‖∞, which is enough to catch drift in those norms too.
        let least_two = if norm == Norm::One {
            residual / (self.x.len() as f64).sqrt()
        } else {
            residual
        };
        let drifted = tracked.map_or(
            tracked_two.is_some_and(|two| least_two > 2.0 * two),
            |own| residual > 2.0 * own,
        );
        (residual, self.criterion_value(iteration, residual), drifted)
    }

    fn restart(&mut self, residual: f64) -> Result<(), Halt> {
        if let Some(method) = &mut self.method {
            method.start(&self.problem.b, &self.x);
        }
        self.monitor.restarted(residual)
    }

    fn flush(&mut self) {
        if let Some(method) = &mut self.method {
            method.flush(&mut self.x);
        }
    }

    fn true_residual(&mut self) -> f64 {
        self.flush();
        self.problem
            .a
            .residual_norm(&self.problem.b, &self.x, self.stopping.norm)
    }

    fn change(&self) -> f64 {
        self.stopping
            .norm
            .of_pairs(&self.x, &self.x_before, |now, before| now - before)
    }

    fn criterion_value(&self, iteration: u64, residual: f64) -> f64 {
        let norm = self.stopping.norm;
        match self.stopping.criterion {
            // An exact x has nowhere to go: the next change would be zero.
            _ if residual == 0.0 => 0.0,
            Criterion::Relative => ratio(residual, self.reference),
            Criterion::Absolute => self.problem.user_residual(residual),
            Criterion::Diagonal => ratio(
                residual,
                norm.of_pairs(&self.diagonal, &self.x, |d, x| d * x),
            ),
            _ if iteration == 0 => f64::NAN,
            Criterion::First => ratio(residual, self.first_residual),
            Criterion::Change => self.problem.user_x(self.change()),
            Criterion::RelativeChange => ratio(self.change(), norm.of(&self.x_before)),
            Criterion::PercentChange => {
                100.0
                    * Norm::Inf.of_pairs(&self.x, &self.x_before, |now, before| {
                        ratio(now - before, now)
                    })
            }
        }
    }

    fn error(&self) -> f64 {
        let (Some(exact), problem) = (&self.system.exact, &self.problem) else {
            return f64::NAN;
        };
        Norm::Inf.of_pairs(&self.x, exact, |x, exact| problem.user_x(x) - exact)
    }

    fn record(&mut self, iteration: u64, residual: f64, criterion: f64) {
        let residual = ratio(residual, self.reference);
        let (rate, seconds) = (
            residual / self.latest.residual,
            self.setup_seconds + self.solve_seconds,
        );
        self.latest = Sample {
            iteration,
            residual,
            criterion,
            rate,
            seconds,
            ..Sample::default()
        };
        if self.detail == Detail::Full {
            self.flush();
            self.latest.change = if iteration > 0 {
                self.problem.user_x(self.change())
            } else {
                f64::NAN
            };
            self.latest.error = self.error();
            for (at, &value) in self.x.iter().enumerate().take(SHOWN_UNKNOWNS) {
                self.latest.x[at] = self.problem.user_x(value);
            }
            self.history.push(self.latest);
        }
    }

    /// `Ok` means that the run goes on.
    fn judge(&mut self, residual: f64) -> Result<(), Halt> {
        let (iteration, norm) = (self.latest.iteration, self.stopping.norm);
        if self.plan.spec().family() == Family::Direct {
            let done = iteration > 0 || residual == 0.0;
            return if done {
                Err(verdict::of_direct(&self.problem, &self.x))
            } else {
                Ok(())
            };
        }
        if self.latest.criterion <= self.stopping.tolerance && residual.is_finite() {
            return Err(verdict::of_iterative(
                &self.problem,
                &self.x,
                self.reference,
                norm,
            ));
        }
        self.monitor.observe(iteration, residual, || {
            self.problem.a.residual_noise(&self.x, norm)
        })?;
        self.monitor.check_limit(
            iteration,
            self.stopping.max_iterations.min(self.plan.patience()),
            residual,
        )
    }

    fn conclude(&mut self, halt: Halt) {
        self.flush();
        self.method = None;
        if self.plan.fall_back(&halt) {
            return self.begin(Instant::now());
        }
        let (halt, problem) = (
            verdict::representable(&self.problem, &self.x, halt),
            &self.problem,
        );
        self.x
            .iter_mut()
            .for_each(|x| *x = problem.scaled_x(problem.user_x(*x)));
        let residual = self.true_residual();
        self.latest.criterion = self.criterion_value(self.latest.iteration, residual);
        if halt.status == Status::Converged {
            self.notes.warnings.extend(verdict::false_comfort(
                &self.stopping,
                ratio(residual, self.reference),
            ));
        }
        self.x_before = Vec::new();
        self.end = Some(halt);
    }

    /// Ends the run as cancelled, unless it is over already.
    pub fn abandon(&mut self) {
        if self.end.is_none() {
            self.conclude(crate::linalg::Cancelled.into());
        }
    }

    pub fn end(&self) -> Option<&Halt> {
        self.end.as_ref()
    }

    pub fn latest(&self) -> &Sample {
        &self.latest
    }

    pub fn history(&self) -> &History {
        &self.history
    }

    pub fn notes(&self) -> &Notes {
        &self.notes
    }

    /// The current iterate, in the user's units.
    pub fn x(&mut self) -> Vec<f64> {
        self.flush();
        let x: Vec<f64> = self
            .x
            .iter()
            .map(|&value| self.problem.user_x(value))
            .collect();
        self.renumbering
            .as_ref()
            .map(|renumbering| renumbering.undo(&x))
            .unwrap_or(x)
    }

    /// Runs to the end.
    pub fn finish(mut self) -> Outcome {
        while self.step() {}
        let Halt { status, message } = self.end.take().expect("a run that cannot step has ended");
        let (x, error, problem) = (self.x(), self.error(), &self.problem);
        let (residual, b_size) = (
            problem.a.residual_norm(&problem.b, &self.x, Norm::Two),
            Norm::Two.of(&problem.b),
        );

        Outcome {
            status,
            message: self.notes.after(&message),
            warnings: self.notes.warnings.clone(),
            iterations: self.latest.iteration,
            x,
            relative_residual: if b_size > 0.0 {
                residual / b_size
            } else {
                problem.user_residual(residual)
            },
            criterion_value: self.latest.criterion,
            error,
            setup_seconds: self.setup_seconds,
            solve_seconds: self.solve_seconds,
            notes: self.notes,
        }
    }
}
