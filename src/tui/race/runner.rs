//! One racing method, as the worker holds and steps it.

use std::time::{Duration, Instant};

use super::lane::Lane;
use super::stall::Stall;
use crate::dispatch::Run;
use crate::linalg::Cancel;
use crate::methods::MethodSpec;
use crate::run::remedy::Cure;
use crate::run::{Detail, Stopping};
use crate::select::after_failure::{Caller, Failure};
use crate::status::{Halt, Status};
use crate::system::Subject;
use crate::tui::job::catch_panic;

/// How long one method may step before the next has its turn.
pub const TURN: Duration = Duration::from_millis(4);

/// Cancels its flag when dropped, and with it a set-up that may still be going on.
struct CancelOnDrop(Cancel);

impl Drop for CancelOnDrop {
    fn drop(&mut self) {
        self.0.cancel();
    }
}

pub enum Stage {
    SettingUp,
    Started(Box<Run>),
    /// The method panicked, and this is what to tell the user.
    Panicked(String),
}

pub struct Runner {
    /// Matches a finished set-up to its runner, whose place may have changed meanwhile.
    pub id: u64,
    pub spec: MethodSpec,
    pub stage: Stage,
    /// The iteration that it may advance to.
    pub limit: u64,
    /// The verdict of a failed run, from when the search for its remedy starts. The search then replaces it.
    pub advised: Option<(Halt, Option<Cure>)>,
    /// Whether its next iteration has yet to arrive from PETSc.
    pub is_waiting: bool,
    stall: Stall,
    cancel: CancelOnDrop,
}

impl Runner {
    pub fn new(id: u64, spec: &MethodSpec, limit: u64) -> Self {
        Self {
            id,
            spec: spec.clone(),
            stage: Stage::SettingUp,
            limit,
            advised: None,
            is_waiting: false,
            stall: Stall::default(),
            cancel: CancelOnDrop(Cancel::default()),
        }
    }

    /// Sets the method up on a thread of its own, so that the others race on, and passes the
    /// outcome to `deliver`.
    pub fn set_up(
        &self,
        subject: &Subject,
        stopping: Stopping,
        deliver: impl FnOnce(Stage) + Send + 'static,
    ) {
        let subject = subject.clone();
        let spec = self.spec.clone();
        let cancel = self.cancel.0.clone();
        std::thread::spawn(move || {
            let outcome = catch_panic(|| Run::on(&subject, &spec, stopping, Detail::Full, &cancel));
            deliver(match outcome {
                Ok(run) => Stage::Started(Box::new(run)),
                Err(message) => Stage::Panicked(message),
            });
        });
    }

    /// Starts the search for a remedy if the run has just failed. It has a thread of its own, so that
    /// the others race on, and passes the verdict with its remedy to `deliver`.
    pub fn seek_remedy(
        &mut self,
        subject: &Subject,
        stopping: Stopping,
        deliver: impl FnOnce((Halt, Option<Cure>)) + Send + 'static,
    ) {
        let Stage::Started(run) = &self.stage else {
            return;
        };
        let (Some(halt), Some(system)) = (run.end(), subject.loaded()) else {
            return;
        };
        if halt.status.is_success() || self.advised.is_some() {
            return;
        }
        self.advised = Some((halt.clone(), None));
        let failure = Failure {
            system: system.clone(),
            method: self.spec.clone(),
            stopping,
            halt: halt.clone(),
            notes: run.notes().clone(),
            iterations: run.latest().iteration,
            criterion_value: run.latest().criterion,
        };
        let cancel = self.cancel.0.clone();
        std::thread::spawn(move || {
            if let Ok(advised) = catch_panic(|| failure.advised(Caller::Person, &cancel)) {
                deliver(advised);
            }
        });
    }

    /// Returns the run, or `None` during set-up and after a panic.
    pub fn run_mut(&mut self) -> Option<&mut Run> {
        match &mut self.stage {
            Stage::Started(run) => Some(run),
            Stage::SettingUp | Stage::Panicked(_) => None,
        }
    }

    pub fn iteration(&self) -> u64 {
        match &self.stage {
            Stage::Started(run) => run.latest().iteration,
            Stage::SettingUp | Stage::Panicked(_) => 0,
        }
    }

    pub fn is_under_way(&self) -> bool {
        matches!(&self.stage, Stage::Started(run) if run.end().is_none())
    }

    pub fn may_step(&self) -> bool {
        self.is_under_way() && !self.is_waiting && self.iteration() < self.limit
    }

    /// Takes in the news of a run on PETSc, and returns whether that has ended it.
    pub fn listen(&mut self) -> bool {
        let was_under_way = self.is_under_way();
        self.is_waiting = self.run_mut().is_some_and(Run::is_waiting);
        was_under_way && !self.is_under_way()
    }

    /// Steps until the run ends, it reaches its limit, or its turn is over.
    pub fn take_turn(&mut self) {
        let Stage::Started(run) = &mut self.stage else {
            return;
        };
        let started = Instant::now();
        let outcome = catch_panic(|| {
            while run.latest().iteration < self.limit && started.elapsed() < TURN {
                if run.is_waiting() || !run.step() {
                    break;
                }
            }
        });
        if let Err(message) = outcome {
            self.stage = Stage::Panicked(message);
        }
    }

    pub fn lane(&mut self, subject: &Subject, stopping: Stopping) -> Lane {
        let mut lane = Lane::waiting(&self.spec);
        match &mut self.stage {
            Stage::SettingUp => {}
            Stage::Started(run) => {
                if let Some(system) = subject.loaded() {
                    self.stall.update(run, system, stopping.criterion);
                }
                lane.worst_rows = self.stall.worst_rows.clone();
                lane.history = run.history().clone();
                lane.notes = run.notes().clone();
                (lane.end, lane.cure) = match self.advised.clone() {
                    Some((halt, cure)) => (Some(halt), cure),
                    None => (run.end().cloned(), None),
                };
            }
            Stage::Panicked(message) => {
                lane.end = Some(Status::Breakdown.because(message.clone()));
            }
        }
        lane
    }

    /// Stops the method where it is, and returns it with its run.
    pub fn abandon(self, subject: &Subject, stopping: Stopping) -> (MethodSpec, Run) {
        let cancel = &self.cancel.0;
        cancel.cancel();
        let mut run = match self.stage {
            Stage::Started(run) => *run,
            // The flag is already cancelled, so this set-up gives up early.
            Stage::SettingUp | Stage::Panicked(_) => {
                Run::on(subject, &self.spec, stopping, Detail::Full, cancel)
            }
        };
        run.abandon();
        (self.spec, run)
    }
}
