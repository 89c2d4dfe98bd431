//! The thread that steps the racing methods in turn.

use std::sync::Arc;
use std::sync::mpsc::{Receiver, Sender};
use std::time::{Duration, Instant};

use super::controls::Controls;
use super::lane::Lane;
use super::runner::{Runner, Stage, TURN};
use crate::analysis::field::{Field, FieldRequest, Quantity};
use crate::dispatch::Run;
use crate::methods::MethodSpec;
use crate::run::Stopping;
use crate::run::remedy::Cure;
use crate::status::Halt;
use crate::system::{Subject, System};

/// The report after a command waits this long, so that one frame shows the command's whole effect.
const SETTLING_TIME: Duration = Duration::from_millis(15);
/// How often a race that waits for PETSc looks for its next iteration.
const LISTENING_INTERVAL: Duration = Duration::from_millis(5);
/// The bounds in seconds on a wait for the next iteration. Shorter waits would keep a core busy.
const SHORTEST_WAIT: f64 = 0.002;
const LONGEST_WAIT: f64 = 1.0;
/// The pace may get ahead of the leading method by this many iterations, plus those of one frame
/// at `LEAD_FRAME_RATE`. Otherwise a pace that the machine cannot keep would build up a backlog.
const LEAD_ITERATIONS: f64 = 2.0;
const LEAD_FRAME_RATE: f64 = 10.0;

/// A method's latest x.
pub struct Iterate {
    pub x: Vec<f64>,
    pub is_solution: bool,
}

pub enum Command {
    Set(Controls),
    /// The set-up of the runner with this id is over.
    SetUpEnded {
        id: u64,
        stage: Stage,
    },
    /// The search for a remedy for the runner with this id is over.
    Advised {
        id: u64,
        advised: (Halt, Option<Cure>),
    },
    /// Asks for x of the runner in this place.
    Fetch {
        place: usize,
        reply: Sender<Iterate>,
    },
    /// Ends the race and asks for its runs.
    HandOver(Sender<Vec<(MethodSpec, Run)>>),
    Stop,
}

/// What the fields are drawn against. It is computed once for each field request.
enum Backdrop {
    Stale,
    Computed(Option<Arc<Field>>),
}

pub struct Worker {
    subject: Subject,
    stopping: Stopping,
    controls: Controls,
    frame_time: Duration,
    /// Lets the set-up threads report to this worker's inbox.
    to_inbox: Sender<Command>,
    runners: Vec<Runner>,
    last_id: u64,
    /// The place of the runner that had the last turn.
    last_turn: usize,
    /// The iterations that the pace has granted so far. A method that joins late catches up with
    /// this at full speed.
    granted: f64,
    granted_at: Instant,
    backdrop: Backdrop,
}

impl Worker {
    pub fn new(
        subject: Subject,
        stopping: Stopping,
        controls: Controls,
        frame_time: Duration,
        to_inbox: Sender<Command>,
    ) -> Self {
        let granted = controls.start as f64;
        Self {
            subject,
            stopping,
            controls,
            frame_time,
            to_inbox,
            runners: Vec::new(),
            last_id: 0,
            last_turn: 0,
            granted,
            granted_at: Instant::now(),
            backdrop: Backdrop::Stale,
        }
    }

    /// Races until told to stop, and passes the lanes to `post` whenever there is news for a frame.
    pub fn run(mut self, inbox: &Receiver<Command>, post: &dyn Fn(Vec<Lane>)) {
        self.apply(self.controls.clone());
        let mut report_due: Option<Instant> = None;
        let mut last_report = Instant::now();
        loop {
            let mut wait = self.idle_time();
            if let Some(due) = report_due {
                wait = wait.min(due.saturating_duration_since(Instant::now()));
            }
            let first_command = inbox.recv_timeout(wait).ok();
            self.grant_iterations();
            for command in first_command.into_iter().chain(inbox.try_iter()) {
                match command {
                    Command::Set(controls) => self.apply(controls),
                    Command::SetUpEnded { id, stage } => self.admit(id, stage),
                    Command::Advised { id, advised } => self.advise(id, advised),
                    Command::Fetch { place, reply } => self.send_iterate(place, &reply),
                    Command::HandOver(reply) => return self.hand_over(&reply),
                    Command::Stop => return,
                }
                let settled = Instant::now() + SETTLING_TIME;
                report_due = Some(report_due.map_or(settled, |due| due.min(settled)));
            }
            let has_news = self.listen();
            if self.give_next_turn() || has_news {
                report_due.get_or_insert(last_report + self.frame_time);
            }
            // A report waits a moment for the round to end, so that paced methods show the same
            // iteration.
            let delay = if self.any_may_step() {
                TURN
            } else {
                Duration::ZERO
            };
            if report_due.is_some_and(|due| due + delay <= Instant::now()) {
                self.seek_remedies();
                post(self.lanes());
                report_due = None;
                last_report = Instant::now();
            }
        }
    }

    /// Takes in the news from PETSc, and returns whether it has ended a run.
    fn listen(&mut self) -> bool {
        let mut has_ended = false;
        for runner in &mut self.runners {
            has_ended |= runner.listen();
        }
        has_ended
    }

    /// Gives a turn to the next runner that may step, and returns whether there was one.
    fn give_next_turn(&mut self) -> bool {
        let count = self.runners.len();
        for ahead in 1..=count {
            let place = (self.last_turn + ahead) % count;
            if self.runners[place].may_step() {
                self.runners[place].take_turn();
                self.last_turn = place;
                return true;
            }
        }
        false
    }

    fn lanes(&mut self) -> Vec<Lane> {
        let mut lanes: Vec<Lane> = self
            .runners
            .iter_mut()
            .map(|runner| runner.lane(&self.subject, self.stopping))
            .collect();
        let (Some((request, places)), Some(system)) = (&self.controls.field, self.subject.loaded())
        else {
            return lanes;
        };
        let backdrop = match &self.backdrop {
            Backdrop::Computed(field) => field.clone(),
            Backdrop::Stale => backdrop_field(system, request),
        };
        for &place in places {
            if let Some(run) = self.runners.get_mut(place).and_then(Runner::run_mut) {
                lanes[place].field = Field::of(system, request, run.x()).map(Arc::new);
                lanes[place].backdrop = backdrop.clone();
            }
        }
        self.backdrop = Backdrop::Computed(backdrop);
        lanes
    }

    /// Returns the iterations a second that the pace allows now.
    fn rate(&self) -> f64 {
        self.controls.pace.rate(self.granted, self.subject.n())
    }

    fn is_racing(&self) -> bool {
        !self.controls.paused && self.runners.iter().any(Runner::is_under_way)
    }

    fn any_may_step(&self) -> bool {
        self.runners.iter().any(Runner::may_step)
    }

    fn leading_iteration(&self) -> u64 {
        self.runners
            .iter()
            .map(Runner::iteration)
            .max()
            .unwrap_or(0)
    }

    /// Returns how long there will be nothing to do, if no command comes.
    fn idle_time(&self) -> Duration {
        if self.any_may_step() {
            Duration::ZERO
        } else if self.runners.iter().any(|runner| runner.is_waiting) {
            LISTENING_INTERVAL
        } else if self.is_racing() {
            let until_next_iteration = (1.0 - self.granted.fract()) / self.rate();
            Duration::from_secs_f64(until_next_iteration.clamp(SHORTEST_WAIT, LONGEST_WAIT))
        } else {
            Duration::MAX
        }
    }

    /// Raises the runners' limits by what the pace allows for the time since the last call.
    fn grant_iterations(&mut self) {
        let seconds = self.granted_at.elapsed().as_secs_f64();
        self.granted_at = Instant::now();
        if !self.is_racing() {
            return;
        }
        let rate = self.rate();
        let leader = self.leading_iteration() as f64;
        let limit = if rate.is_finite() {
            let most = leader + LEAD_ITERATIONS + rate / LEAD_FRAME_RATE;
            let earned = (self.granted + rate * seconds).min(most);
            self.granted = self.granted.max(earned);
            self.granted as u64
        } else {
            self.granted = self.granted.max(leader);
            u64::MAX
        };
        for runner in &mut self.runners {
            runner.limit = limit;
        }
    }

    fn apply(&mut self, controls: Controls) {
        if controls.paused && !self.controls.paused {
            for runner in &mut self.runners {
                runner.limit = runner.iteration();
            }
            self.granted = self.leading_iteration() as f64;
        }
        let new_steps = controls.steps - self.controls.steps;
        self.granted += new_steps as f64;
        for runner in &mut self.runners {
            runner.limit = runner.limit.saturating_add(new_steps);
        }
        self.change_line_up(&controls.line_up);
        if controls.field != self.controls.field {
            self.backdrop = Backdrop::Stale;
        }
        self.controls = controls;
    }

    /// Keeps the runners that are still wanted, starts those that are new, and drops the rest.
    fn change_line_up(&mut self, line_up: &[MethodSpec]) {
        let mut previous = std::mem::take(&mut self.runners);
        for spec in line_up {
            let runner = match previous.iter().position(|runner| runner.spec == *spec) {
                Some(place) => previous.remove(place),
                None => self.start_runner(spec),
            };
            self.runners.push(runner);
        }
    }

    fn start_runner(&mut self, spec: &MethodSpec) -> Runner {
        self.last_id += 1;
        let id = self.last_id;
        let runner = Runner::new(id, spec, self.granted as u64);
        let to_inbox = self.to_inbox.clone();
        runner.set_up(&self.subject, self.stopping, move |stage| {
            let _ = to_inbox.send(Command::SetUpEnded { id, stage });
        });
        runner
    }

    /// Gives a runner the outcome of its set-up, unless it has left the line-up meanwhile.
    fn admit(&mut self, id: u64, stage: Stage) {
        if let Some(runner) = self.runners.iter_mut().find(|runner| runner.id == id) {
            runner.stage = stage;
        }
    }

    fn seek_remedies(&mut self) {
        for runner in &mut self.runners {
            let id = runner.id;
            let to_inbox = self.to_inbox.clone();
            runner.seek_remedy(&self.subject, self.stopping, move |advised| {
                let _ = to_inbox.send(Command::Advised { id, advised });
            });
        }
    }

    fn advise(&mut self, id: u64, advised: (Halt, Option<Cure>)) {
        if let Some(runner) = self.runners.iter_mut().find(|runner| runner.id == id) {
            runner.advised = Some(advised);
        }
    }

    fn send_iterate(&mut self, place: usize, reply: &Sender<Iterate>) {
        if let Some(run) = self.runners.get_mut(place).and_then(Runner::run_mut) {
            let x = run.x();
            let is_solution = run.end().is_some_and(|end| end.status.is_success());
            let _ = reply.send(Iterate { x, is_solution });
        }
    }

    fn hand_over(self, reply: &Sender<Vec<(MethodSpec, Run)>>) {
        let mut runs = Vec::new();
        for runner in self.runners {
            runs.push(runner.abandon(&self.subject, self.stopping));
        }
        let _ = reply.send(runs);
    }
}

/// Returns the solution's field if x is shown, and otherwise the field at x0.
fn backdrop_field(system: &System, request: &FieldRequest) -> Option<Arc<Field>> {
    let x = if request.quantity == Quantity::Solution {
        request.solution.as_ref()?.to_vec()
    } else {
        system.restore(&system.x0)
    };
    Field::of(system, request, x).map(Arc::new)
}
