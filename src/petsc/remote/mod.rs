//! A run on PETSc. Its iterations arrive from a job that goes at its own pace, and the verdict is given here.

mod check;
mod verdict;

use self::check::Checked;
use self::verdict::Watch;
use super::job::{Ending, Goal, Job, News, Order, Progress, Ready};
use crate::advice;
use crate::error::Error;
use crate::formats::{self, Hints, Wanted};
use crate::linalg::{Cancel, Cancelled};
use crate::methods::external::PetscMethod;
use crate::methods::{Family, MethodSpec, Notes};
use crate::run::history::{History, Sample};
use crate::run::monitor::Monitor;
use crate::run::outcome::Outcome;
use crate::run::stopping::{Criterion, Stopping};
use crate::run::stopping_test::backward_error_limit;
use crate::run::task::Detail;
use crate::select;
use crate::status::{Halt, Status};
use crate::system::{Subject, System};
use crate::text::{capitalised, counted};
use std::ops::ControlFlow::Break;
use std::sync::mpsc::RecvTimeoutError;
use std::time::{Duration, Instant};

/// How often a wait for the job looks whether it has been cancelled.
const CANCEL_POLL: Duration = Duration::from_millis(20);
/// The criteria that the ranks can follow from the residual alone.
const CRITERIA: [Criterion; 3] = [Criterion::Relative, Criterion::Absolute, Criterion::Scaled];

/// A file with up to this many entries is loaded for the judge, which then takes seconds. A larger one is a cluster's work.
const MOST_JUDGED_ENTRIES: usize = 20_000_000;

pub struct RemoteRun {
    subject: Subject,
    stopping: Stopping,
    detail: Detail,
    cancel: Cancel,
    /// `None` once the run is over.
    job: Option<Job>,
    /// An iteration that has arrived, and that `step` has not yet taken.
    arrived: Option<Progress>,
    /// `None` until PETSc has set the solver up.
    watch: Option<Watch>,
    latest: Sample,
    history: History,
    notes: Notes,
    setup_seconds: f64,
    solve_seconds: f64,
    audit_seconds: f64,
    checked: Checked,
    halt: Option<Halt>,
}

impl RemoteRun {
    /// Starts the job, and waits until its solver is set up or it has failed.
    pub fn new(
        subject: &Subject,
        spec: &MethodSpec,
        stopping: Stopping,
        detail: Detail,
        cancel: &Cancel,
    ) -> Self {
        let mut run = Self {
            subject: subject.clone(),
            stopping,
            detail,
            cancel: cancel.clone(),
            job: None,
            arrived: None,
            watch: None,
            latest: Sample::default(),
            history: History::default(),
            notes: Notes::default(),
            setup_seconds: 0.0,
            solve_seconds: 0.0,
            audit_seconds: 0.0,
            checked: Checked::nothing(),
            halt: None,
        };
        match run.start_job(spec) {
            Ok(job) => run.job = Some(job),
            Err(refusal) => run.end_with(refusal),
        }
        while run.job.is_some() && run.watch.is_none() {
            run.receive(CANCEL_POLL);
        }
        run
    }

    fn start_job(&self, spec: &MethodSpec) -> Result<Job, Halt> {
        self.cancel.check()?;
        let Some(method) = PetscMethod::of(spec) else {
            return Err(
                Status::NotApplicable.because("A is not loaded here, so only PETSc can solve it.")
            );
        };
        let Stopping {
            criterion,
            norm,
            tolerance,
            max_iterations,
        } = self.stopping;
        if !CRITERIA.contains(&criterion) {
            return Err(Status::NotApplicable.because(format!(
                "A run on PETSc stops on the relative, absolute or scaled criterion, not on {}.",
                criterion.name()
            )));
        }
        let order = Order {
            subject: self.subject.clone(),
            method,
            rule: Goal {
                criterion: criterion.name(),
                norm: norm.name(),
                tolerance,
                max_iterations,
            },
        };
        Job::start(order).map_err(|error| Status::NotApplicable.because(sentence(&error)))
    }

    pub fn step(&mut self) -> bool {
        while self.job.is_some() && self.arrived.is_none() {
            self.receive(CANCEL_POLL);
        }
        let Some(progress) = self.arrived.take() else {
            return false;
        };
        self.record(progress);
        self.assess(progress);
        true
    }

    pub fn is_waiting(&mut self) -> bool {
        if self.arrived.is_none() {
            self.receive(Duration::ZERO);
        }
        self.job.is_some() && self.arrived.is_none()
    }

    /// Acts on one piece of news, if any comes in time.
    fn receive(&mut self, wait: Duration) {
        if self.cancel.is_cancelled() {
            return self.abandon();
        }
        let Some(job) = &self.job else {
            return;
        };
        match job.news.recv_timeout(wait) {
            Ok(News::Ready(ready)) => self.begin(*ready),
            Ok(News::Iteration(progress)) => self.arrived = Some(progress),
            Ok(News::Ended(ending)) => self.conclude(*ending),
            Ok(News::Failed(error)) => self.fail(&error),
            Ok(News::Died(error)) => self.end_with(Status::Breakdown.because(sentence(&error))),
            Err(RecvTimeoutError::Disconnected) => self.fail(&Error::new("the job was lost")),
            Err(RecvTimeoutError::Timeout) => {}
        }
    }

    fn begin(&mut self, ready: Ready) {
        self.notes.remarks.push(format!(
            "PETSc {}: ksp {}, pc {}, {}.",
            ready.version,
            ready.ksp,
            ready.pc,
            counted(ready.ranks, "rank")
        ));
        self.setup_seconds = ready.start.seconds;
        let family = ready.family();
        self.watch = Some(Watch {
            family,
            monitor: Monitor::new(self.subject.n(), family, ready.start.residual),
            noise: 0.0,
            complaint: None,
        });
        self.record(ready.start);
    }

    fn record(&mut self, progress: Progress) {
        self.latest = Sample {
            iteration: progress.iteration,
            residual: progress.residual,
            criterion: progress.criterion,
            rate: progress.residual / self.latest.residual,
            seconds: progress.seconds,
            ..Sample::default()
        };
        self.solve_seconds = progress.seconds - self.setup_seconds;
        if self.detail == Detail::Full {
            self.history.push(self.latest);
        }
    }

    /// Asks the job to stop if it gets nowhere. It is some iterations ahead by then, and those still count.
    fn assess(&mut self, progress: Progress) {
        let (Some(watch), Some(job)) = (&mut self.watch, &self.job) else {
            return;
        };
        watch.noise = progress.noise.unwrap_or(watch.noise);
        let noise = watch.noise;
        if watch.complaint.is_none()
            && let Break(halt) =
                watch
                    .monitor
                    .observe(progress.iteration, progress.residual, || noise)
        {
            watch.complaint = Some(halt);
            job.ask_to_stop();
        }
    }

    fn conclude(&mut self, ending: Ending) {
        let clock = Instant::now();
        let Ending {
            finished,
            x,
            warnings,
            output,
        } = ending;
        self.notes.warnings.extend(warnings);
        self.notes.output = output;
        self.solve_seconds = finished.seconds - self.setup_seconds;
        let Some(watch) = self.watch.take() else {
            return self.fail(&Error::new("the job ended without starting its solver"));
        };
        self.checked = match (self.system_to_judge(), x) {
            (Some(system), Ok(x)) => Checked::here(
                &select::task(system, self.stopping, self.detail, &self.cancel),
                x,
                watch.family,
            ),
            (Some(_), Err(error)) => {
                let unread = sentence(&error.at("cannot read PETSc's x"));
                return self.end_with(Status::Breakdown.because(unread));
            }
            (None, x) => {
                let is_solved = watch.family == Family::Direct
                    && finished.backward_error <= backward_error_limit(self.subject.n());
                Checked::by_the_ranks(&finished, x, self.stopping, is_solved)
            }
        };
        let halt = match self.checked.verdict.take() {
            Some(halt) => halt,
            None => {
                verdict::of_unmet_rule(&finished, watch, &self.latest, &self.checked, self.stopping)
            }
        };
        let halt = self
            .checked
            .verdict_after(halt, &self.stopping, &mut self.notes);
        self.latest.criterion = self.checked.criterion;
        self.history
            .amend_last(|last| self.checked.describe_in(last));
        self.audit_seconds = clock.elapsed().as_secs_f64();
        self.end_with(halt);
    }

    /// Returns the system, unless it stayed in its file and is too large to load beside the job's results.
    fn system_to_judge(&self) -> Option<System> {
        let stored = match &self.subject {
            Subject::Loaded(system) => return Some(System::clone(system)),
            Subject::Stored(stored) => stored,
        };
        if stored.nnz > MOST_JUDGED_ENTRIES {
            return None;
        }
        // The reader refuses what does not fit in memory.
        let contents = formats::read_file(
            &stored.path,
            &Hints::default(),
            Wanted::System { has_rhs: false },
        )
        .ok()?;
        contents.into_system(&stored.name).ok()
    }

    fn fail(&mut self, error: &Error) {
        let status = if self.watch.is_some() {
            Status::Breakdown
        } else {
            Status::NotApplicable
        };
        self.end_with(status.because(sentence(error)));
    }

    pub fn abandon(&mut self) {
        if self.halt.is_none() {
            self.end_with(Cancelled.into());
        }
    }

    fn end_with(&mut self, halt: Halt) {
        if let Some(job) = self.job.take() {
            job.kill();
        }
        self.arrived = None;
        self.halt = Some(halt);
    }

    pub fn end(&self) -> Option<&Halt> {
        self.halt.as_ref()
    }

    pub fn subject(&self) -> &Subject {
        &self.subject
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

    pub fn x(&self) -> &[f64] {
        &self.checked.x
    }

    pub fn finish(mut self) -> Outcome {
        while self.step() {}

        let halt = self.halt.expect("a run that cannot step has ended");
        Outcome {
            status: halt.status,
            message: self.notes.after(&halt.worded(advice::plain)),
            warnings: self.notes.warnings.clone(),
            iterations: self.latest.iteration,
            relative_residual: self.checked.relative_residual,
            error_estimate: self.checked.audit.error(),
            suspect: self.notes.is_suspect,
            history: Vec::new(),
            audit: self.checked.audit,
            criterion_value: self.latest.criterion,
            error: self.checked.error,
            x: self.checked.x,
            setup_seconds: self.setup_seconds,
            solve_seconds: self.solve_seconds,
            audit_seconds: self.audit_seconds,
            halt,
            cure: None,
            notes: self.notes,
        }
    }
}

fn sentence(error: &Error) -> String {
    format!("{}.", capitalised(error.to_string().trim_end_matches('.')))
}
