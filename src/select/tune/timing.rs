//! One timed run of one method, from a matrix about which nothing is known yet.

use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::Instant;

use super::meter::Meter;
use super::watch::watched;
use crate::linalg::{Cancel, Cancelled};
use crate::methods::precond::PRECOND;
use crate::methods::{Family, MethodSpec};
use crate::run::{Detail, Outcome, Stopping};
use crate::select::start::start;
use crate::select::trial::{Allowance, finish_within};
use crate::size;
use crate::status::Status;
use crate::system::System;
use crate::text::{duration, significant};

/// Memory is sampled this often, since a method such as GMRES touches its vectors only as it needs them.
const ITERATIONS_PER_SAMPLE: u64 = 16;

#[derive(Debug, Clone)]
pub struct Timing {
    pub spec: MethodSpec,
    /// The user's rule, or a stricter one if that let a wrong x pass.
    pub stopping: Stopping,
    /// Whether it is the stricter one, so that naming the method alone would not repeat this trial.
    pub needs_stricter_rule: bool,
    pub outcome: Outcome,
    /// The most that the process grew by, beyond A and b. `None` if the operating system does not tell.
    pub memory_bytes: Option<f64>,
}

/// What the watching thread needs, to measure and to limit a set-up.
struct SetUp {
    meter: Meter,
    /// `None` before the set-up and after it.
    started: Option<Instant>,
}

impl Timing {
    /// Fails if `deadline` comes before the trial has ended.
    pub(super) fn run(
        system: &System,
        spec: &MethodSpec,
        stopping: Stopping,
        allowance: Allowance,
        deadline: &Cancel,
    ) -> Result<Self, Cancelled> {
        let system = system.without_cache();
        let set_up = Arc::new(Mutex::new(SetUp {
            meter: Meter::start(),
            started: None,
        }));
        // A cancelled factorisation runs on unseen, and would slow the next trial.
        let can_be_stopped = !matches!(spec.family(), Family::Direct | Family::Automatic);
        let tick = |stop: &Cancel| {
            let mut set_up = lock(&set_up);
            if let Some(started) = set_up.started {
                set_up.meter.sample();
                if can_be_stopped && started.elapsed().as_secs_f64() > allowance.most {
                    stop.cancel();
                }
            }
        };
        let shared = set_up.clone();
        let method = spec.clone();
        let mut outcome = watched(deadline, tick, move |stop| {
            lock(&shared).started = Some(Instant::now());
            let run = start(&system, &method, stopping, Detail::Verdict, stop);
            lock(&shared).started = None;
            finish_within(run, stopping.tolerance, allowance, |sample| {
                if sample.iteration <= 1 || sample.iteration.is_multiple_of(ITERATIONS_PER_SAMPLE) {
                    lock(&shared).meter.sample();
                }
                sample.seconds
            })
        })?;
        if outcome.status == Status::Cancelled {
            let message = "Dropped, as it was not on course to end in the time that it had.";
            outcome.halt.message = message.to_owned();
        }
        // A long x would add up over the trials.
        if outcome.x.len() > size::SMALL {
            outcome.x = Vec::new();
        }
        let memory_bytes = lock(&set_up).meter.peak_bytes();
        Ok(Self {
            spec: spec.clone(),
            stopping,
            outcome,
            needs_stricter_rule: false,
            memory_bytes,
        })
    }

    /// Whether it succeeded, and its audit found no reason to doubt x.
    pub fn is_right(&self) -> bool {
        self.outcome.status.is_success()
    }

    /// Whether it differs from `other` only in a parameter that had no effect, such as a shift that was not needed.
    pub(super) fn repeats(&self, other: &Self) -> bool {
        let preconditioner = |trial: &Self| trial.spec.value(&PRECOND.param);
        self.spec.name() == other.spec.name()
            && preconditioner(self) == preconditioner(other)
            && self.outcome.status == other.outcome.status
            && self.outcome.iterations == other.outcome.iterations
            && self.outcome.relative_residual == other.outcome.relative_residual
    }

    /// The time of set-up and iterations.
    pub fn seconds(&self) -> f64 {
        self.outcome.setup_seconds + self.outcome.solve_seconds
    }

    /// How it ended, in a word.
    pub fn verdict(&self) -> String {
        match self.outcome.status {
            Status::Cancelled => "dropped".to_owned(),
            status => status.to_string(),
        }
    }

    pub fn time_text(&self) -> String {
        duration(self.seconds())
    }

    pub fn memory_text(&self) -> String {
        match self.memory_bytes.map(|bytes| bytes / 1e6) {
            None => "-".to_owned(),
            Some(megabytes) if megabytes < 1.0 => "<1 MB".to_owned(),
            Some(megabytes) if megabytes < 1e3 => format!("{megabytes:.0} MB"),
            Some(megabytes) => format!("{} GB", significant(megabytes / 1e3, 2)),
        }
    }
}

fn lock(set_up: &Mutex<SetUp>) -> MutexGuard<'_, SetUp> {
    set_up.lock().unwrap_or_else(PoisonError::into_inner)
}
