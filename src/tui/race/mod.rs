//! The race: several methods on one system, paced so that a class can watch.

mod controls;
mod lane;
mod runner;
mod stall;
mod worker;

use std::sync::mpsc::{self, Receiver, Sender};
use std::time::Duration;

use self::worker::{Command, Iterate, Worker};
use super::event::Event;
use super::job::{AnyJob, Job};
use crate::dispatch::Run;
use crate::methods::MethodSpec;
use crate::run::Stopping;
use crate::system::Subject;
pub use controls::Controls;
pub use lane::Lane;

/// What a race is for: the system's revision number and the stopping rule.
pub type RaceKey = (u64, Stopping);

pub struct Race {
    pub job: Job<RaceKey, Vec<Lane>>,
    worker: Option<WorkerHandle>,
}

/// The channel to a worker, which stops when this is dropped.
struct WorkerHandle {
    commands: Sender<Command>,
    last_sent: Controls,
}

impl Drop for WorkerHandle {
    fn drop(&mut self) {
        let _ = self.commands.send(Command::Stop);
    }
}

impl Race {
    pub fn new(events: &Sender<Event>) -> Self {
        Self {
            job: Job::new(events),
            worker: None,
        }
    }

    pub fn lanes(&self) -> &[Lane] {
        self.job.value.as_deref().unwrap_or_default()
    }

    pub fn clear(&mut self) {
        self.job.clear();
        self.worker = None;
    }

    /// Starts a new race if the key has changed, and otherwise passes on any new controls.
    pub fn ensure(
        &mut self,
        key: RaceKey,
        subject: &Subject,
        controls: &Controls,
        frame_time: Duration,
    ) {
        if self.job.key() != Some(&key) {
            let (_, stopping) = key;
            let (commands, inbox) = mpsc::channel();
            let worker = Worker::new(
                subject.clone(),
                stopping,
                controls.clone(),
                frame_time,
                commands.clone(),
            );
            self.job
                .ensure(key, move |_, post| worker.run(&inbox, post));
            self.job.value = Some(controls.line_up.iter().map(Lane::waiting).collect());
            self.worker = Some(WorkerHandle {
                commands,
                last_sent: controls.clone(),
            });
        } else if let Some(worker) = &mut self.worker
            && worker.last_sent != *controls
        {
            worker.last_sent.clone_from(controls);
            let _ = worker.commands.send(Command::Set(controls.clone()));
        }
    }

    /// Asks for x of the method at `place` in the line-up. Returns the channel on which x will
    /// arrive, or `None` if there is no race.
    pub fn fetch(&self, place: usize) -> Option<Receiver<Iterate>> {
        let (reply, answer) = mpsc::channel();
        self.send(Command::Fetch { place, reply })?;
        Some(answer)
    }

    /// Ends the race and returns its runs as they stand, or `None` if there is no race.
    pub fn into_runs(self) -> Option<Vec<(MethodSpec, Run)>> {
        let (reply, answer) = mpsc::channel();
        self.send(Command::HandOver(reply))?;
        answer.recv().ok()
    }

    /// Returns `None` if no worker is listening.
    fn send(&self, command: Command) -> Option<()> {
        self.worker.as_ref()?.commands.send(command).ok()
    }
}
