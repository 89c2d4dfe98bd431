//! What `auto` does with each verdict: accept x, improve it, or move to another method.

use std::ops::ControlFlow::{self, Break, Continue};

use super::form::{Form, HOMEWORK_SIZE, ROUNDING_IMBALANCE};
use super::refinement::{self, Refined};
use super::schedule::Schedule;
use crate::methods::auto::{Attempt, Plan};
use crate::methods::null_space::{NullSpace, floats};
use crate::methods::{Family, Halt, Status};
use crate::run::course::Course;
use crate::run::judge::{Audit, limit_of_doubt};
use crate::run::stopping::Stopping;
use crate::run::stopping_test::Reading;
use crate::run::task::Task;

/// Past this imbalance, b is no slightly spoilt consistent one, and projecting it would solve another problem.
const GREATEST_IMBALANCE: f64 = 1e-2;

pub enum Next {
    End(Halt, Audit),
    /// Another method takes over, unless its set-up has failed.
    NewCourse(Box<Course>, Result<(), Halt>),
}

pub struct Automatic {
    form: Form,
    schedule: Schedule,
    /// Whether factors would cost too little to notice, so that the judge may as well make them.
    factors_are_free: bool,
    /// A sentence on each earlier attempt that failed.
    failures: Vec<String>,
    /// The earlier attempts that were only too slow.
    dropped: Vec<String>,
    /// Whether the current attempt has just been stopped for being too slow.
    is_dropped: bool,
    /// The best x that an earlier attempt reached, in the unknowns of the form.
    progress: Option<Vec<f64>>,
}

impl Automatic {
    pub fn new(task: &Task) -> Self {
        Self::on(Form::of(task), task)
    }

    fn on(form: Form, task: &Task) -> Self {
        let problem = &form.problem;
        let plan = Plan::new(
            &problem.a,
            &problem.b,
            &|| problem.any_grid(),
            problem.nodes(),
        );
        Self {
            factors_are_free: plan.factors_are_free,
            schedule: Schedule::new(plan, &problem.a, &task.cancel),
            form,
            failures: Vec::new(),
            dropped: Vec::new(),
            is_dropped: false,
            progress: None,
        }
    }

    /// Stops the current course if its rate shows that another method would finish sooner.
    pub fn watch(&mut self, task: &Task, course: &Course, reading: Reading) -> ControlFlow<Halt> {
        let tolerance = course.stopping.tolerance;
        self.schedule.note(reading.criterion);
        self.is_dropped = self
            .schedule
            .is_losing(tolerance, &course.problem.a, &task.cancel);
        if self.is_dropped {
            Break(Status::MaxIterations.because("It was too slow."))
        } else {
            Continue(())
        }
    }

    /// Sets up the current attempt, from the best x so far.
    pub fn course(&self, task: &Task) -> (Course, Result<(), Halt>) {
        let Attempt {
            spec,
            reason,
            patience,
            ..
        } = &self.schedule.current;
        let stopping = Stopping {
            max_iterations: task.stopping.max_iterations.min(*patience),
            ..task.stopping
        };
        let problem = self.form.problem_for(spec.family());
        let mut course = Course::new(
            task,
            problem,
            spec.family(),
            stopping,
            self.progress.as_ref().unwrap_or(&self.form.start).clone(),
        );
        course.restatement = self.form.restatement.clone();
        course.null_space = self.form.null_space.clone();
        if self.form.imbalance > GREATEST_IMBALANCE.max(task.stopping.tolerance) {
            let singularity = self.form.singularity().unwrap_or_default();
            return (
                course,
                Err(Status::Singular.because(format!("There is no solution. {singularity}"))),
            );
        }
        let notes = &mut course.notes;
        notes.chosen = Some(spec.to_string());
        notes.remarks.extend(self.form.singularity());
        notes
            .remarks
            .push(format!("Chose {spec} because {reason}."));
        notes
            .remarks
            .extend(self.form.remarks.iter().chain(&self.failures).cloned());
        if !self.dropped.is_empty() {
            let dropped = self.dropped.join(", ");
            notes
                .remarks
                .push(format!("Tried first and dropped as too slow: {dropped}."));
        }
        let set_up = course.set_up(spec, &task.cancel);
        (course, set_up)
    }

    pub fn review(&mut self, task: &Task, course: &mut Course, halt: Halt) -> Next {
        let claimed = halt.status;
        let halt = course.confirm(halt);
        let is_out_of_range = halt.status != claimed;
        let has_answer = halt.has_an_answer() && course.is_set_up();
        // Rows in large units can put the stopping rule out of reach of an x that is right.
        let may_be_right = halt.status == Status::Stagnated && course.is_at_rounding_level();
        match halt.status {
            // Another method would only find the same x.
            _ if is_out_of_range => Next::End(halt, Audit::Unknown),
            Status::Cancelled => Next::End(halt, Audit::Unknown),
            Status::Singular => self.on_singular(task, halt),
            _ if has_answer || may_be_right => self.check_answer(task, course, halt),
            _ => self.fall_back(task, course, halt, Audit::Unknown),
        }
    }

    /// Refines x until the judge is content, and turns to another method if this one cannot get there.
    fn check_answer(&mut self, task: &Task, course: &mut Course, halt: Halt) -> Next {
        let request = refinement::Request {
            is_stable: halt.status.is_success(),
            follows_rule: !self.is_too_imbalanced(task),
            may_factorise: self.factors_are_free,
        };
        let Refined {
            finding,
            rounds,
            is_done,
        } = match refinement::refine(task, course, &request) {
            Ok(refined) => refined,
            Err(cancelled) => return Next::End(cancelled.into(), Audit::Unknown),
        };
        if rounds > 0 {
            let remark = "Its first x fell short, and was improved by iterative refinement.";
            course.notes.remarks.push(remark.to_owned());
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
            return self.fall_back(task, course, halt, audit);
        }
        let halt = self.verdict_on_residual(task, course);
        // The form's own remark says what is free.
        let audit = match audit {
            Audit::OneOfMany if self.form.null_space.is_some() => Audit::Unknown,
            audit => audit,
        };
        Next::End(course.confirm(halt), audit)
    }

    /// Names the way in which an x that is done has met what was asked of its residual.
    fn verdict_on_residual(&self, task: &Task, course: &mut Course) -> Halt {
        if self.is_too_imbalanced(task) {
            // Solving for the consistent part of b is no success if the rest exceeds the tolerance.
            let cause = "x solves the nearest system that has a solution; the tolerance is below what b allows.";
            return Status::Inaccurate.because(cause);
        }
        if self.form.null_space.is_some() && !floats(&self.form.problem.a) {
            return Status::Singular.because("The equations do not fix x to working precision. This x is only one of many that fit them.");
        }
        if course.family == Family::Direct {
            return Status::Solved.because("");
        }
        match task.criterion_at(&course.answer()) {
            Some(criterion) if criterion > task.stopping.tolerance => Status::Solved.because(
                "The residual is as small as rounding allows, though that is above the tolerance.",
            ),
            _ => Status::Converged.because(""),
        }
    }

    fn is_too_imbalanced(&self, task: &Task) -> bool {
        self.form.imbalance > task.stopping.tolerance.max(ROUNDING_IMBALANCE)
    }

    /// After factors have called A singular, rules out bad scaling, and then tries again with the free modes pinned.
    fn on_singular(&mut self, task: &Task, halt: Halt) -> Next {
        if self.form.null_space.is_some() {
            return Next::End(halt, Audit::Unknown);
        }
        if !floats(&self.form.problem.a)
            && let Some(next) = self.start_over_rescaled(task)
        {
            return next;
        }
        if task.system.n() <= HOMEWORK_SIZE {
            return Next::End(halt, Audit::Unknown);
        }
        match NullSpace::by_inverse_iteration(&self.form.problem.a, &task.cancel) {
            Ok(Some(null_space)) => {
                self.form.project(null_space);
                self.progress = None;
                self.new_course(task)
            }
            Ok(None) => Next::End(halt, Audit::Unknown),
            Err(cancelled) => Next::End(cancelled.into(), Audit::Unknown),
        }
    }

    fn start_over_rescaled(&mut self, task: &Task) -> Option<Next> {
        *self = Self::on(self.form.last_resort(task)?, task);
        Some(self.new_course(task))
    }

    /// Moves on from a course that ended with `halt`. That and `audit` stand if there is nothing to move on to.
    fn fall_back(&mut self, task: &Task, course: &mut Course, halt: Halt, audit: Audit) -> Next {
        let have_factors_failed =
            course.family == Family::Direct && halt.status == Status::Inaccurate;
        if have_factors_failed && let Some(next) = self.start_over_rescaled(task) {
            return next;
        }
        if !self.schedule.has_next() {
            return Next::End(halt, audit);
        }
        let spec = &self.schedule.current.spec;
        let was_slow =
            self.is_dropped || (self.schedule.is_trial() && halt.status == Status::MaxIterations);
        if was_slow {
            self.dropped.push(spec.to_string());
        } else {
            let cause = halt.message.trim_end_matches('.');
            self.failures.push(format!(
                "Before that, {spec} ended as {} ({cause}).",
                halt.status
            ));
        }
        // An x that passed the stopping rule and is wrong would pass it again at once.
        let has_progressed = halt.status == Status::MaxIterations
            && course.read().residual < course.gauge.initial_residual;
        course.release();
        let x = course.take_x();
        if has_progressed {
            self.progress = Some(x);
        }
        self.schedule.advance(&self.form.problem.a, &task.cancel);
        self.new_course(task)
    }

    fn new_course(&mut self, task: &Task) -> Next {
        self.is_dropped = false;
        let (course, set_up) = self.course(task);
        Next::NewCourse(Box::new(course), set_up)
    }
}
