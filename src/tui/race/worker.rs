//! The thread that steps the racing methods in turn.

use std::sync::Arc;
use std::sync::mpsc::{Receiver, Sender};
use std::time::{Duration, Instant};

use super::{Controls, Lane};
use crate::analysis::field::{Field, Quantity};
use crate::linalg::Cancel;
use crate::methods::{MethodSpec, Status};
use crate::run::{Detail, Run, Stopping};
use crate::system::System;
use crate::tui::job::contain;

/// How long one method may step before the next has its turn.
const TURN: Duration = Duration::from_millis(4);
/// After a command, the time allowed to show its whole effect in one frame.
const SETTLE: Duration = Duration::from_millis(15);

pub enum Command {
    Set(Controls),
    /// The set-up of the runner with this number is over.
    Ready(u64, Result<Box<Run>, String>),
    /// Asks for x of the runner in this place, and whether it is a solution.
    Fetch(usize, Sender<(Vec<f64>, bool)>),
    HandOver(Sender<Vec<(MethodSpec, Run)>>),
    Stop,
}

/// Cancels its flag when dropped, and with it a set-up that may still be going on.
struct CancelOnDrop(Cancel);

impl Drop for CancelOnDrop {
    fn drop(&mut self) {
        self.0.cancel();
    }
}

struct Runner {
    number: u64,
    spec: MethodSpec,
    cancel: CancelOnDrop,
    /// Nothing during set-up.
    run: Option<Result<Box<Run>, String>>,
    /// The iteration that it may advance to.
    limit: u64,
}

impl Runner {
    fn unfinished(&self) -> Option<&Run> {
        self.run
            .as_ref()?
            .as_deref()
            .ok()
            .filter(|run| run.end().is_none())
    }

    fn iteration(&self) -> u64 {
        self.run
            .iter()
            .flatten()
            .next()
            .map_or(0, |run| run.latest().iteration)
    }

    fn may_step(&self) -> bool {
        self.unfinished().is_some() && self.iteration() < self.limit
    }

    fn take_turn(&mut self) {
        let (Some(Ok(run)), clock) = (&mut self.run, Instant::now()) else {
            return;
        };
        let turn = contain(|| {
            while run.latest().iteration < self.limit && clock.elapsed() < TURN && run.step() {}
        });
        if let Err(failure) = turn {
            self.run = Some(Err(failure));
        }
    }

    fn lane(&self) -> Lane {
        let lane = Lane::waiting(&self.spec);
        match &self.run {
            None => lane,
            Some(Ok(run)) => Lane {
                history: run.history().clone(),
                notes: run.notes().clone(),
                end: run.end().cloned(),
                ..lane
            },
            Some(Err(failure)) => Lane {
                end: Some(Status::Breakdown.because(failure.clone())),
                ..lane
            },
        }
    }
}

pub struct Worker {
    system: System,
    stopping: Stopping,
    controls: Controls,
    frame_time: Duration,
    to_self: Sender<Command>,
    runners: Vec<Runner>,
    runners_made: u64,
    /// The iterations that the pace has granted so far. A method that joins late catches up with this at full speed.
    granted: f64,
    granted_at: Instant,
    /// Worked out once for each field request.
    backdrop: Option<Option<Arc<Field>>>,
}

impl Worker {
    pub fn new(
        system: System,
        stopping: Stopping,
        controls: Controls,
        frame_time: Duration,
        to_self: Sender<Command>,
    ) -> Self {
        let (runners, granted_at) = (Vec::new(), Instant::now());
        Self {
            system,
            stopping,
            controls,
            frame_time,
            to_self,
            runners,
            runners_made: 0,
            granted: 0.0,
            granted_at,
            backdrop: None,
        }
    }

    pub fn run(mut self, inbox: &Receiver<Command>, post: &dyn Fn(Vec<Lane>)) {
        self.obey(self.controls.clone());
        let (mut report_at, mut reported, mut turn) = (None::<Instant>, Instant::now(), 0);
        loop {
            let until_report = report_at.map_or(Duration::MAX, |at| {
                at.saturating_duration_since(Instant::now())
            });
            let first = inbox.recv_timeout(self.idle_time().min(until_report)).ok();
            self.grant();
            for command in first.into_iter().chain(inbox.try_iter()) {
                match command {
                    Command::Set(controls) => self.obey(controls),
                    Command::Ready(number, run) => self.admit(number, run),
                    Command::Fetch(place, reply) => {
                        if let Some(Some(Ok(run))) =
                            self.runners.get_mut(place).map(|runner| &mut runner.run)
                        {
                            let _ = reply.send((
                                run.x(),
                                run.end().is_some_and(|end| end.status.is_success()),
                            ));
                        }
                    }
                    Command::HandOver(reply) => return self.hand_over(&reply),
                    Command::Stop => return,
                }
                report_at = Some(
                    report_at
                        .into_iter()
                        .fold(Instant::now() + SETTLE, Instant::min),
                );
            }
            let count = self.runners.len();
            if let Some(next) = (1..=count)
                .map(|ahead| (turn + ahead) % count)
                .find(|&at| self.runners[at].may_step())
            {
                turn = next;
                self.runners[turn].take_turn();
                report_at.get_or_insert(reported + self.frame_time);
            }
            // A frame waits a moment for the round to end, so that paced methods show the same iteration.
            let patience = if self.runners.iter().any(Runner::may_step) {
                TURN
            } else {
                Duration::ZERO
            };
            if report_at
                .take_if(|at| *at + patience <= Instant::now())
                .is_some()
            {
                post(self.lanes());
                reported = Instant::now();
            }
        }
    }

    fn lanes(&mut self) -> Vec<Lane> {
        let mut lanes: Vec<Lane> = self.runners.iter().map(Runner::lane).collect();
        let Some((request, places)) = &self.controls.field else {
            return lanes;
        };
        let backdrop = self.backdrop.get_or_insert_with(|| {
            let values = if request.quantity == Quantity::Solution {
                request.solution.as_ref()?
            } else {
                &self.system.x0
            };
            Field::of(&self.system, request, values.to_vec()).map(Arc::new)
        });
        for &at in places {
            if let Some(Some(Ok(run))) = self.runners.get_mut(at).map(|runner| &mut runner.run) {
                (lanes[at].field, lanes[at].backdrop) = (
                    Field::of(&self.system, request, run.x()).map(Arc::new),
                    backdrop.clone(),
                );
            }
        }
        lanes
    }

    fn rate(&self) -> f64 {
        self.controls.pace.rate(self.granted, self.system.n())
    }

    fn is_racing(&self) -> bool {
        !self.controls.paused
            && self
                .runners
                .iter()
                .any(|runner| runner.unfinished().is_some())
    }

    /// How long there will be nothing to do, if no command comes.
    fn idle_time(&self) -> Duration {
        if self.runners.iter().any(Runner::may_step) {
            Duration::ZERO
        } else if self.is_racing() {
            Duration::from_secs_f64(((1.0 - self.granted.fract()) / self.rate()).clamp(0.002, 1.0))
        } else {
            Duration::MAX
        }
    }

    fn grant(&mut self) {
        let seconds = std::mem::replace(&mut self.granted_at, Instant::now())
            .elapsed()
            .as_secs_f64();
        if !self.is_racing() {
            return;
        }
        let (rate, front) = (
            self.rate(),
            self.runners
                .iter()
                .map(Runner::iteration)
                .max()
                .unwrap_or(0) as f64,
        );
        // A pace that the machine cannot keep must not build up a debt.
        let earned = if rate.is_finite() {
            (self.granted + rate * seconds).min(front + 2.0 + rate / 10.0)
        } else {
            front
        };
        self.granted = self.granted.max(earned);
        let limit = if rate.is_finite() {
            self.granted as u64
        } else {
            u64::MAX
        };
        self.runners
            .iter_mut()
            .for_each(|runner| runner.limit = limit);
    }

    fn obey(&mut self, controls: Controls) {
        if controls.paused && !self.controls.paused {
            self.runners
                .iter_mut()
                .for_each(|runner| runner.limit = runner.iteration());
            self.granted = self
                .runners
                .iter()
                .map(|runner| runner.limit)
                .max()
                .unwrap_or(0) as f64;
        }
        let steps = controls.steps - self.controls.steps;
        self.granted += steps as f64;
        self.runners
            .iter_mut()
            .for_each(|runner| runner.limit = runner.limit.saturating_add(steps));
        let mut before = std::mem::take(&mut self.runners);
        for spec in &controls.line_up {
            let kept = before
                .iter()
                .position(|runner| runner.spec == *spec)
                .map(|at| before.remove(at));
            let runner = kept.unwrap_or_else(|| self.set_up(spec));
            self.runners.push(runner);
        }
        self.backdrop
            .take_if(|_| controls.field != self.controls.field);
        self.controls = controls;
    }

    /// A set-up can take long, so it gets a thread of its own and the others race on.
    fn set_up(&mut self, spec: &MethodSpec) -> Runner {
        self.runners_made += 1;
        let (number, cancel, limit) = (self.runners_made, Cancel::default(), self.granted as u64);
        let runner = Runner {
            number,
            spec: spec.clone(),
            cancel: CancelOnDrop(cancel.clone()),
            run: None,
            limit,
        };
        let (system, spec, stopping, reply) = (
            self.system.clone(),
            spec.clone(),
            self.stopping,
            self.to_self.clone(),
        );
        std::thread::spawn(move || {
            let run =
                contain(|| Box::new(Run::new(&system, &spec, stopping, Detail::Full, &cancel)));
            let _ = reply.send(Command::Ready(number, run));
        });
        runner
    }

    fn admit(&mut self, number: u64, run: Result<Box<Run>, String>) {
        if let Some(runner) = self
            .runners
            .iter_mut()
            .find(|runner| runner.number == number)
        {
            runner.run = Some(run);
        }
    }

    fn hand_over(self, reply: &Sender<Vec<(MethodSpec, Run)>>) {
        let stopped = |Runner {
                           spec, cancel, run, ..
                       }: Runner| {
            cancel.0.cancel();
            let unstarted =
                || Run::new(&self.system, &spec, self.stopping, Detail::Full, &cancel.0);
            let mut run = run.and_then(Result::ok).map_or_else(unstarted, |run| *run);
            run.abandon();
            (spec, run)
        };
        let _ = reply.send(self.runners.into_iter().map(stopped).collect());
    }
}
