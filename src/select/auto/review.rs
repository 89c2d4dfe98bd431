//! What `auto` does with each verdict: accept x, improve it, or move to another method.

use std::ops::ControlFlow::{self, Break, Continue};

use super::plan::Plan;
use super::presolve::{Presolved, ROUNDING_IMBALANCE};
use super::refinement::{self, Refined};
use super::schedule::Schedule;
use crate::linalg::Norm;
use crate::methods::Family;
use crate::run::attempt::Attempt;
use crate::run::driver::{Next, Supervisor};
use crate::run::judge::{Audit, limit_of_doubt};
use crate::run::stopping::Stopping;
use crate::run::stopping_test::Reading;
use crate::run::task::Task;
use crate::select::candidates::Candidate;
use crate::size;
use crate::status::{Halt, Status};
use crate::structure::null_space::{NullSpace, is_pure_neumann};
use crate::structure::{Known, Profile};

/// Past this imbalance, b is no slightly spoilt consistent one, and projecting it would solve another problem.
const GREATEST_IMBALANCE: f64 = 1e-2;

pub struct Automatic {
    presolved: Presolved,
    schedule: Schedule,
    /// A sentence on each earlier attempt that failed.
    failures: Vec<String>,
    /// The earlier attempts that were only too slow.
    dropped: Vec<String>,
    /// Whether the current attempt has just been stopped for being too slow.
    is_dropped: bool,
    /// The best x that an earlier attempt reached, in the unknowns of the presolved.
    progress: Option<Vec<f64>>,
}

impl Automatic {
    pub fn new(task: &Task) -> Self {
        Self::on(Presolved::of(task), task)
    }

    fn on(presolved: Presolved, task: &Task) -> Self {
        let problem = &presolved.problem;
        let known = Known {
            is_singular: presolved.null_space.is_some(),
            ..problem.known()
        };
        let plan = Plan::new(&Profile::new(&problem.a, known));
        Self {
            schedule: Schedule::new(plan, &problem.a, &task.cancel),
            presolved,
            failures: Vec::new(),
            dropped: Vec::new(),
            is_dropped: false,
            progress: None,
        }
    }

    /// Refines x until the judge is content, and turns to another method if this one cannot get there.
    fn check_answer(&mut self, task: &Task, attempt: &mut Attempt, halt: Halt) -> Next {
        let terms = refinement::Terms {
            is_stable: halt.status.is_success(),
            follows_rule: !self.is_too_imbalanced(task),
            may_factorise: self.schedule.factors_are_free(),
        };
        let Refined {
            finding,
            rounds,
            is_done,
        } = match refinement::refine(task, attempt, &terms) {
            Ok(refined) => refined,
            Err(cancelled) => return Next::End(cancelled.into(), Audit::Unknown),
        };
        if rounds > 0 {
            let remark = "Its first x fell short, and was improved by iterative refinement.";
            attempt.notes.remarks.push(remark.to_owned());
        }
        let limit = limit_of_doubt(&task.stopping);
        let audit = finding.into_audit(limit);
        let is_untold = matches!(audit, Audit::CannotTell(_) | Audit::Singular);
        if !is_done || is_untold {
            let halt = match halt.status {
                status if status.is_success() => {
                    Status::Inaccurate.because("Its x could not be shown to be right.")
                }
                _ => halt,
            };
            return self.fall_back(task, attempt, halt, audit);
        }
        let halt = self.verdict_on_residual(task, attempt);
        // The form's own remark says what is free.
        let audit = match audit {
            Audit::OneOfMany if self.presolved.null_space.is_some() => Audit::Unknown,
            audit => audit,
        };
        if let Some(null_space) = &self.presolved.null_space
            && halt.status.is_success()
            && task
                .problem
                .b
                .iter()
                .chain(task.system.x0.iter())
                .all(|&value| value == 0.0)
        {
            answer_with_null_vector(task, attempt, null_space);
        }
        Next::End(attempt.confirm(halt), audit)
    }

    /// Names the way in which an x that is done has met what was asked of its residual.
    fn verdict_on_residual(&self, task: &Task, attempt: &mut Attempt) -> Halt {
        if self.is_too_imbalanced(task) {
            // Solving for the consistent part of b is no success if the rest exceeds the tolerance.
            let cause = "x solves the nearest system that has a solution; the tolerance is below what b allows.";
            return Status::Inaccurate.because(cause);
        }
        if self.presolved.null_space.is_some() && !is_pure_neumann(&self.presolved.problem.a) {
            return Status::Singular.because("The equations do not fix x to working precision. This x is only one of many that fit them.");
        }
        if attempt.family == Family::Direct && self.presolved.imbalance <= ROUNDING_IMBALANCE {
            return Status::Solved.because("");
        }
        match task.criterion_at(&attempt.answer()) {
            Some(criterion) if criterion > task.stopping.tolerance => Status::Solved.because(
                "The residual is as small as rounding allows, though that is above the tolerance.",
            ),
            _ => Status::Converged.because(""),
        }
    }

    fn is_too_imbalanced(&self, task: &Task) -> bool {
        self.presolved.imbalance > task.stopping.tolerance.max(ROUNDING_IMBALANCE)
    }

    /// After factors have called A singular, rules out bad scaling, and then tries again with the free modes pinned.
    fn on_singular(&mut self, task: &Task, halt: Halt) -> Next {
        let a = self.presolved.problem.a.clone();
        let pinned = self
            .presolved
            .null_space
            .as_ref()
            .map_or(0, |known| known.dimension());
        if pinned == 0 && !is_pure_neumann(&a) {
            if let Some(next) = self.start_over_rescaled(task) {
                return next;
            }
            // The rank is the answer that homework asks for.
            if a.n() <= size::HOMEWORK {
                return Next::End(halt, Audit::Unknown);
            }
        }
        match NullSpace::by_inverse_iteration(&a, &task.cancel) {
            // Constants may have been only a part of the null space.
            Ok(Some(null_space)) if null_space.dimension() > pinned => {
                self.presolved.project(null_space);
                *self = Self::on(self.presolved.clone(), task);
                self.new_attempt(task)
            }
            Ok(_) => Next::End(halt, Audit::Unknown),
            Err(cancelled) => Next::End(cancelled.into(), Audit::Unknown),
        }
    }

    fn start_over_rescaled(&mut self, task: &Task) -> Option<Next> {
        *self = Self::on(self.presolved.rescaled(task)?, task);
        Some(self.new_attempt(task))
    }

    /// Moves on from an attempt that ended with `halt`. That and `audit` stand if there is nothing to move on to.
    fn fall_back(&mut self, task: &Task, attempt: &mut Attempt, halt: Halt, audit: Audit) -> Next {
        let have_factors_failed =
            attempt.family == Family::Direct && halt.status == Status::Inaccurate;
        if have_factors_failed && let Some(next) = self.start_over_rescaled(task) {
            return next;
        }
        if !self.schedule.has_next() {
            return Next::End(halt, audit);
        }
        let spec = &self.schedule.current.spec;
        if self.is_dropped {
            let name = spec.to_string();
            if !self.dropped.contains(&name) {
                self.dropped.push(name);
            }
        } else {
            let cause = halt.message.trim_end_matches('.');
            self.failures.push(format!(
                "Before that, {spec} ended as {} ({cause}).",
                halt.status
            ));
        }
        // An x that passed the stopping rule and is wrong would pass it again at once.
        let has_progressed = halt.status == Status::MaxIterations
            && attempt.read().residual < attempt.measurer.initial_residual;
        attempt.release();
        let x = attempt.take_x();
        if has_progressed {
            self.progress = Some(x);
        }
        self.schedule
            .advance(&self.presolved.problem.a, &task.cancel);
        self.new_attempt(task)
    }

    fn new_attempt(&mut self, task: &Task) -> Next {
        self.is_dropped = false;
        let (attempt, set_up) = self.current_attempt(task);
        Next::NewAttempt(Box::new(attempt), set_up)
    }
}

impl Supervisor for Automatic {
    /// Stops the current attempt if its rate shows that another method would finish sooner.
    fn watch(&mut self, task: &Task, attempt: &Attempt, reading: Reading) -> ControlFlow<Halt> {
        let tolerance = attempt.stopping.tolerance;
        self.is_dropped = self.schedule.is_losing(
            reading.criterion,
            tolerance,
            &attempt.problem.a,
            &task.cancel,
        );
        if self.is_dropped {
            Break(Status::MaxIterations.because("It was too slow."))
        } else {
            Continue(())
        }
    }

    /// Sets up the current attempt, from the best x so far.
    fn current_attempt(&self, task: &Task) -> (Attempt, Result<(), Halt>) {
        let Candidate { spec, reason, .. } = &self.schedule.current;
        let stopping = Stopping {
            max_iterations: task
                .stopping
                .max_iterations
                .min(self.schedule.iteration_limit()),
            ..task.stopping
        };
        let problem = self.presolved.problem_for(spec.family());
        let mut attempt = Attempt::new(
            task,
            problem,
            spec.family(),
            stopping,
            self.progress
                .as_ref()
                .unwrap_or(&self.presolved.start)
                .clone(),
        );
        attempt.restatement = self.presolved.restatement.clone();
        attempt.null_space = self.presolved.null_space.clone();
        if self.presolved.imbalance > GREATEST_IMBALANCE.max(task.stopping.tolerance) {
            let singularity = self.presolved.singularity().unwrap_or_default();
            return (
                attempt,
                Err(Status::Singular.because(format!("There is no solution. {singularity}"))),
            );
        }
        let notes = &mut attempt.notes;
        notes.chosen = Some(spec.to_string());
        notes.remarks.extend(self.presolved.singularity());
        notes
            .remarks
            .push(format!("Chose {spec} because {reason}."));
        notes
            .remarks
            .extend(self.presolved.remarks.iter().chain(&self.failures).cloned());
        if !self.dropped.is_empty() {
            let dropped = self.dropped.join("; ");
            notes
                .remarks
                .push(format!("Tried first and dropped as too slow: {dropped}."));
        }
        let set_up = attempt.set_up(spec, &task.cancel);
        if self.presolved.null_space.is_some()
            && let Some(inertia) = &mut attempt.notes.inertia
        {
            *inertia = inertia.before_pinning(&self.presolved.problem.a, &attempt.problem.a);
        }
        (attempt, set_up)
    }

    fn review(&mut self, task: &Task, attempt: &mut Attempt, halt: Halt) -> Next {
        let claimed = halt.status;
        let halt = attempt.confirm(halt);
        let is_out_of_range = halt.status != claimed;
        let has_answer = halt.has_an_answer() && attempt.is_set_up();
        // Rows in large units can put the stopping rule out of reach of an x that is right.
        let may_be_right = halt.status == Status::Stagnated && attempt.is_at_rounding_level();
        match halt.status {
            // Another method would only find the same x.
            _ if is_out_of_range => Next::End(halt, Audit::Unknown),
            Status::Cancelled => Next::End(halt, Audit::Unknown),
            Status::Singular => self.on_singular(task, halt),
            _ if has_answer || may_be_right => self.check_answer(task, attempt, halt),
            _ => self.fall_back(task, attempt, halt, Audit::Unknown),
        }
    }
}

/// Whoever asks for Ax = 0 on a singular matrix knows of x = 0, and wants the other solution.
fn answer_with_null_vector(task: &Task, attempt: &mut Attempt, null_space: &NullSpace) {
    /// A computed null vector is right to about this fraction of its length.
    const ACCURACY: f64 = 1e-8;
    let mut x = attempt.restatement.solution(null_space.first_vector());
    let users = task.system.restore(&x);
    let sum: f64 = users.iter().sum();
    let (size, scaling) = if sum.abs() >= (1.0 - ACCURACY) * Norm::One.of(&users) {
        (sum, "so that its entries sum to 1")
    } else {
        (Norm::Two.of(&users), "to length 1")
    };
    for value in &mut x {
        *value = task.problem.scaled_x(*value / size);
    }
    attempt.replace_answer(x);
    let remark = format!("b is zero, so x is a null vector of A, scaled {scaling}.");
    attempt.notes.remarks.insert(0, remark);
    attempt.notes.is_null_vector = true;
}
