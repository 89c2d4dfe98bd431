//! What `auto` does with each verdict: accept x, improve it, or move to another method.

use std::ops::ControlFlow::{self, Break, Continue};

use super::form::{Form, ROUNDING_IMBALANCE};
use super::schedule::Schedule;
use crate::linalg::Norm;
use crate::methods::auto::{Attempt, Plan};
use crate::methods::null_space::NullSpace;
use crate::methods::{Family, Halt, Status};
use crate::run::audit::Audit;
use crate::run::course::Course;
use crate::run::judge::Reading;
use crate::run::problem::Problem;
use crate::run::rows::{UNEVEN, row_spread};
use crate::run::stopping::{Criterion, Stopping};
use crate::run::task::Task;

/// `auto` aims at an error of this many times the tolerance,
const ERROR_PER_TOLERANCE: f64 = 1e3;
/// but is content with this much, and never with more than that.
const LEAST_GOAL: f64 = 1e-5;
const GREATEST_GOAL: f64 = 1e-4;
/// A resumed method is asked for this much more than should just be enough.
const MARGIN: f64 = 0.1;
/// The times that one method is resumed, before it is taken to be unable.
const MOST_RESUMPTIONS: u32 = 4;

/// Past this imbalance, b is no slightly spoilt consistent one, and projecting it would solve another problem.
const GREATEST_IMBALANCE: f64 = 1e-2;
/// A singular system up to this size is reported with its rank, and not solved for one of its many solutions.
pub const HOMEWORK_SIZE: usize = 100;

pub enum Next {
    End(Halt, Audit),
    /// The same course goes on, under a stricter rule.
    Resumed,
    /// Another method takes over, unless its set-up has failed.
    NewCourse(Box<Course>, Result<(), Halt>),
}

pub struct Automatic {
    form: Form,
    schedule: Schedule,
    /// Whether the audit may factorise A, if that is small.
    audits_by_factors: bool,
    /// A sentence on each earlier attempt that failed.
    failures: Vec<String>,
    /// The earlier attempts that were only too slow.
    dropped: Vec<String>,
    /// Whether the current attempt has just been stopped for being too slow.
    is_dropped: bool,
    /// The best x that an earlier attempt reached, in the user's units.
    progress: Option<Vec<f64>>,
    /// How often the current attempt has been resumed.
    resumptions: u32,
}

impl Automatic {
    pub fn new(task: &Task) -> Self {
        let form = Form::of(task);
        let problem = Problem::new(&form.system);
        let plan = Plan::new(
            &problem.a,
            &problem.b,
            &|| problem.any_grid(),
            form.system.nodes.as_deref(),
        );
        Self {
            // Factors were passed over for their cost. Only among uneven rows is an audit without them too weak.
            audits_by_factors: plan.factors_are_free || row_spread(&problem.a) >= UNEVEN,
            schedule: Schedule::new(plan, &problem.a, &task.cancel),
            form,
            failures: Vec::new(),
            dropped: Vec::new(),
            is_dropped: false,
            progress: None,
            resumptions: 0,
        }
    }

    /// Stops the current course if its rate shows that another method would finish sooner.
    pub fn watch(&mut self, task: &Task, course: &Course, reading: Reading) -> ControlFlow<Halt> {
        let tolerance = course.stopping.tolerance;
        self.schedule.note(reading.criterion);
        self.is_dropped = self.resumptions == 0
            && self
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
            self.progress.as_deref().unwrap_or(&self.form.system.x0),
        );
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
        course.audits_by_factors = self.audits_by_factors;
        let set_up = course.set_up(spec, &task.cancel);
        (course, set_up)
    }

    pub fn review(&mut self, task: &Task, course: &mut Course, halt: Halt) -> Next {
        let claimed = halt.status;
        let halt = course.confirm(halt);
        let is_out_of_range = halt.status != claimed;
        let is_direct = course.family == Family::Direct;
        match halt.status {
            // Another method would only find the same x.
            _ if is_out_of_range => Next::End(halt, Audit::Unknown),
            Status::Cancelled => Next::End(halt, Audit::Unknown),
            Status::Singular => self.find_null_space(task, halt),
            Status::Converged | Status::Solved => self.check_answer(task, course, halt),
            Status::Inaccurate if is_direct => match self.refine(course) {
                Some(mended) => self.check_answer(task, course, mended),
                None => self.fall_back(task, course, halt),
            },
            // Huge rows have hidden the others from the stopping rule.
            Status::Inaccurate if self.resumptions == 0 => {
                let scaled = Stopping {
                    criterion: Criterion::Scaled,
                    ..course.stopping
                };
                self.resume(task, course, scaled)
            }
            // A stricter rule than the user's may be out of reach, and x good all the same.
            Status::Stagnated | Status::Breakdown | Status::MaxIterations
                if self.resumptions > 0 =>
            {
                self.resumptions = MOST_RESUMPTIONS;
                self.check_answer(task, course, Status::Converged.because(""))
            }
            _ => self.fall_back(task, course, halt),
        }
    }

    /// Returns the verdict after iterative refinement, if that is a success.
    fn refine(&self, course: &mut Course) -> Option<Halt> {
        let mended = course.refine().filter(|halt| halt.status.is_success())?;
        course
            .notes
            .remarks
            .push("Iterative refinement has improved x.".to_owned());
        Some(mended)
    }

    /// Accepts a success only if it holds for the system as given, and the error is small or cannot be made so.
    fn check_answer(&mut self, task: &Task, course: &mut Course, success: Halt) -> Next {
        let tolerance = task.stopping.tolerance;
        let goal = (ERROR_PER_TOLERANCE * tolerance).clamp(LEAST_GOAL, GREATEST_GOAL);
        let mut audit = course.audit(&task.cancel);
        if course.family == Family::Direct {
            if audit.would_gain_from_going_on(goal) && self.refine(course).is_some() {
                audit = course.audit(&task.cancel);
            }
            return self.accept(task, success, audit);
        }

        // How many times too large the user's criterion, or the error, still is.
        let mut excess = 0.0f64;
        if !self.is_too_imbalanced(task) {
            excess = task
                .criterion_at(&course.user_x())
                .map_or(0.0, |criterion| criterion / tolerance);
        }
        let meets_rule = excess <= 1.0 || excess.is_nan();
        if audit.would_gain_from_going_on(goal) {
            excess = excess.max(audit.error().unwrap_or(1.0) / goal);
        }
        if excess > 1.0 && self.resumptions < MOST_RESUMPTIONS {
            return self.resume_to_gain(task, course, excess, meets_rule);
        }
        if !meets_rule {
            let halt =
                Status::Stagnated.because("The residual stopped falling before it met the rule.");
            return self.fall_back(task, course, halt);
        }
        if audit.is_suspect() && self.schedule.has_next() {
            return self.fall_back(
                task,
                course,
                Status::Inaccurate.because("Its x failed the check of the error."),
            );
        }
        self.accept(task, success, audit)
    }

    /// Goes on until the residual is smaller by the factor `gain`, with a margin.
    fn resume_to_gain(
        &mut self,
        task: &Task,
        course: &mut Course,
        gain: f64,
        meets_rule: bool,
    ) -> Next {
        let weighs_rows_alike = meets_rule && row_spread(&course.problem.a) >= UNEVEN;
        let criterion = if weighs_rows_alike {
            Criterion::Scaled
        } else {
            Criterion::Relative
        };
        let mut stopping = Stopping {
            criterion,
            norm: Norm::Two,
            ..course.stopping
        };
        stopping.tolerance = MARGIN * course.value_under(&stopping) / gain;
        self.resume(task, course, stopping)
    }

    fn resume(&mut self, task: &Task, course: &mut Course, mut stopping: Stopping) -> Next {
        if self.resumptions == 0 {
            course.notes.remarks.push(
                "It went on past the stopping rule, which had left x too far off.".to_owned(),
            );
        }
        self.resumptions += 1;
        let patience = course
            .iteration
            .saturating_add(self.schedule.current.patience);
        stopping.max_iterations = task.stopping.max_iterations.min(patience);
        course.resume(stopping, task);
        Next::Resumed
    }

    fn is_too_imbalanced(&self, task: &Task) -> bool {
        self.form.imbalance > task.stopping.tolerance.max(ROUNDING_IMBALANCE)
    }

    fn accept(&self, task: &Task, success: Halt, audit: Audit) -> Next {
        // Where many x are solutions, a small distance from one of them says nothing of the one that the user means.
        let is_unique = self.form.null_space.is_none();
        let audit = if is_unique || audit.is_suspect() {
            audit
        } else {
            Audit::Unknown
        };
        if !self.is_too_imbalanced(task) {
            return Next::End(success, audit);
        }
        // Solving for the consistent part of b is no success if the rest exceeds the tolerance.
        let cause = "x solves the nearest system that has a solution; the tolerance is below what b allows.";
        Next::End(Status::Inaccurate.because(cause), audit)
    }

    /// After factors have shown A to be singular, finds its free modes and tries again with those pinned.
    fn find_null_space(&mut self, task: &Task, halt: Halt) -> Next {
        if self.form.null_space.is_some() || task.system.n() <= HOMEWORK_SIZE {
            return Next::End(halt, Audit::Unknown);
        }
        match NullSpace::by_inverse_iteration(&Problem::new(&self.form.system).a, &task.cancel) {
            Ok(Some(null_space)) => {
                self.form.project(null_space);
                self.progress = None;
                self.new_course(task)
            }
            Ok(None) => Next::End(halt, Audit::Unknown),
            Err(cancelled) => Next::End(cancelled.into(), Audit::Unknown),
        }
    }

    fn fall_back(&mut self, task: &Task, course: &mut Course, halt: Halt) -> Next {
        if !self.schedule.has_next() {
            return Next::End(halt, Audit::Unknown);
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
        let (x, _) = course.release();
        if has_progressed {
            self.progress = Some(x);
        }
        self.schedule
            .advance(&Problem::new(&self.form.system).a, &task.cancel);
        self.new_course(task)
    }

    fn new_course(&mut self, task: &Task) -> Next {
        self.resumptions = 0;
        self.is_dropped = false;
        let (course, set_up) = self.course(task);
        Next::NewCourse(Box::new(course), set_up)
    }

    /// Of many solutions, picks the one without a part in the null space.
    pub fn tidy(&self, x: &mut [f64]) {
        if let Some(null_space) = &self.form.null_space {
            null_space.remove_from(x);
        }
    }

    /// The value of the user's own criterion for the final x. `last` is the course's last reading.
    pub fn users_criterion(&self, task: &Task, x: &[f64], last: Reading) -> f64 {
        task.criterion_at(x).unwrap_or(last.criterion)
    }
}
