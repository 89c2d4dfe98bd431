//! The race: several methods on one system, paced so that a class can watch.

mod pace;
mod worker;

use std::sync::Arc;
use std::sync::mpsc::{self, Receiver, Sender};
use std::time::Duration;

pub use pace::Pace;
use worker::Command;

use super::event::Event;
use super::job::{AnyJob, Job};
use crate::analysis::field::{Field, FieldRequest};
use crate::methods::{Halt, MethodSpec, Notes};
use crate::run::{History, Run, Sample, Stopping};
use crate::system::System;
use crate::text::{counted, near_one, omega_text, roughly, significant};

/// What can change without starting the race again. A method that stays in the line-up keeps its progress.
#[derive(Debug, Clone, PartialEq)]
pub struct Controls {
    pub line_up: Vec<MethodSpec>,
    pub pace: Pace,
    pub paused: bool,
    /// Single steps asked for, ever.
    pub steps: u64,
    /// What the field tab wants to see, and of which places in the line-up.
    pub field: Option<(FieldRequest, Vec<usize>)>,
}

/// One method's state, as the screen needs it.
#[derive(Debug, Clone)]
pub struct Lane {
    pub spec: MethodSpec,
    /// Empty while the method is being set up.
    pub history: History,
    pub notes: Notes,
    pub end: Option<Halt>,
    pub field: Option<Arc<Field>>,
    /// What the field is seen against: the solution for x, and otherwise the field at the start.
    pub backdrop: Option<Arc<Field>>,
}

impl Lane {
    fn waiting(spec: &MethodSpec) -> Self {
        Self {
            spec: spec.clone(),
            history: History::default(),
            notes: Notes::default(),
            end: None,
            field: None,
            backdrop: None,
        }
    }

    pub fn relaxation(&self) -> Option<f64> {
        self.spec
            .number(self.spec.relaxation_key()?)
            .or(self.notes.relaxation)
    }

    /// A short name, such as `sor ω=1.821` or `cg+amg`.
    pub fn label(&self) -> String {
        let mut label = self.spec.name().to_owned();
        label.extend(
            self.notes
                .chosen
                .iter()
                .map(|chosen| format!("→{}", chosen.replace(":precond=", "+"))),
        );
        for param in self.spec.entry.params {
            let value = self.spec.word(param.key);
            let shown = self.spec.is_given(param.key) || value == "auto";
            label += &match (param.key, self.relaxation()) {
                _ if !shown => continue,
                ("omega", Some(omega)) => format!(" ω={}", omega_text(omega)),
                ("rho", Some(rho)) => format!(" ρ={}", significant(rho, 3)),
                ("precond", _) => format!("+{value}"),
                _ if value == "auto" => continue,
                (key, _) => format!(" {key}={value}"),
            };
        }
        label
    }

    /// The mean factor by which the residual shrank per step over the last quarter of the run, and whether the
    /// quarter before agrees. Early on it seldom does, and a forecast from it would be far too hopeful.
    fn recent_rate(&self) -> Option<(f64, bool)> {
        let (outline, last) = (self.history.outline(), self.history.last()?);
        let at = |quarters: u64| {
            outline
                .iter()
                .rfind(|sample| 4 * sample.iteration <= quarters * last.iteration)
        };
        let slope = |from: &Sample, to: &Sample| {
            (to.residual / from.residual).ln() / (to.iteration - from.iteration) as f64
        };
        let (before, lately) = (slope(at(2)?, at(3)?), slope(at(3)?, last));
        Some((
            lately.exp(),
            last.iteration >= 8 && (before / lately - 1.0).abs() < 0.05,
        ))
        .filter(|rate| rate.0.is_finite())
    }

    /// What the run is doing or how it ended, in sentences.
    pub fn story(&self, stopping: &Stopping) -> String {
        let (label, warnings) = (self.label(), self.notes.warnings.join(" "));
        let steps = self.history.last().map_or(0, |last| last.iteration);
        let news = match (&self.end, self.history.last(), self.recent_rate()) {
            (Some(end), ..) if end.status.is_success() => {
                format!("{} in {}.", end.status, counted(steps, "iteration"))
            }
            (Some(end), ..) => format!("{}. {}", end.status, end.message),
            (None, None, _) => "setting up.".to_owned(),
            (None, Some(last), Some((rate, true)))
                if rate < 1.0 && last.criterion.is_finite() && stopping.tolerance > 0.0 =>
            {
                let total = steps as f64 + (stopping.tolerance / last.criterion).ln() / rate.ln();
                let (rate, total) = (near_one(rate), roughly(total));
                format!(
                    "the residual shrinks by {rate} a step, so an estimated {total} steps in all."
                )
            }
            (None, _, Some((rate, _))) => format!(
                "for now the residual {} by {} a step.",
                if rate > 1.0 { "grows" } else { "shrinks" },
                near_one(rate)
            ),
            (None, ..) => "running.".to_owned(),
        };
        self.notes
            .after(format!("{label}: {news} {warnings}").trim())
    }
}

/// Which system, by its revision number, and which rule a race is for.
pub type RaceKey = (u64, Stopping);

pub struct Race {
    pub job: Job<RaceKey, Vec<Lane>>,
    link: Option<Link>,
}

/// The way to a worker, and the controls that it last received.
struct Link(Sender<Command>, Controls);

impl Drop for Link {
    fn drop(&mut self) {
        let _ = self.0.send(Command::Stop);
    }
}

impl Race {
    pub fn new(events: &Sender<Event>) -> Self {
        Self {
            job: Job::new(events),
            link: None,
        }
    }

    pub fn lanes(&self) -> &[Lane] {
        self.job.value.as_deref().unwrap_or_default()
    }

    pub fn clear(&mut self) {
        self.job.clear();
        self.link = None;
    }

    /// Starts a new race if the key has changed, and otherwise passes on any new controls.
    pub fn ensure(
        &mut self,
        key: RaceKey,
        system: &System,
        controls: &Controls,
        frame_time: Duration,
    ) {
        if self.job.key() != Some(&key) {
            let (commands, inbox) = mpsc::channel();
            let worker = worker::Worker::new(
                system.clone(),
                key.1,
                controls.clone(),
                frame_time,
                commands.clone(),
            );
            self.job
                .ensure(key, move |_, post| worker.run(&inbox, post));
            self.job.value = Some(controls.line_up.iter().map(Lane::waiting).collect());
            self.link = Some(Link(commands, controls.clone()));
        } else if let Some(Link(commands, sent)) =
            self.link.as_mut().filter(|link| link.1 != *controls)
        {
            sent.clone_from(controls);
            let _ = commands.send(Command::Set(controls.clone()));
        }
    }

    /// Where x of one method will arrive, with whether it is a solution.
    pub fn fetch(&self, place: usize) -> Option<Receiver<(Vec<f64>, bool)>> {
        let (reply, iterate) = mpsc::channel();
        self.link
            .as_ref()?
            .0
            .send(Command::Fetch(place, reply))
            .ok()
            .map(|()| iterate)
    }

    /// Ends the race and hands over its runs as they stand.
    pub fn into_runs(self) -> Option<Vec<(MethodSpec, Run)>> {
        let (reply, runs) = mpsc::channel();
        self.link.as_ref()?.0.send(Command::HandOver(reply)).ok()?;
        runs.recv().ok()
    }
}
