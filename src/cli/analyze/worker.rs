//! The analysis on a thread of its own, so that the command can print early and end on time.

use std::cell::RefCell;
use std::sync::mpsc::{self, Receiver, RecvTimeoutError, Sender};
use std::thread::JoinHandle;
use std::time::{Duration, Instant};

use crate::analysis::Analysis;
use crate::analysis::forecast::Forecast;
use crate::cli::session::Session;
use crate::error::Result;
use crate::formats::io_error;
use crate::linalg::Cancelled;
use crate::methods::MethodSpec;
use crate::run::{Problem, Stopping};
use crate::select::{Budget, recommend};
use crate::system::System;

/// How often the wait looks for Ctrl-C.
const POLL: Duration = Duration::from_millis(50);
/// The share of the budget for the analysis, if the user has asked for forecasts that must fit after it.
const SHARE_BEFORE_ASKED: f64 = 0.5;
/// The same for a symmetric matrix, whose forecasts for CG or MINRES matter unasked.
const SHARE_BEFORE_KRYLOV: f64 = 0.7;

/// What to work out.
pub struct Order {
    pub system: System,
    pub stopping: Stopping,
    pub budget: Budget,
    /// The methods to forecast, in the order of the report.
    pub specs: Vec<MethodSpec>,
    /// Those that the user named.
    pub asked_for: Vec<MethodSpec>,
}

enum Update {
    Analysis(Box<Analysis>),
    /// Further methods to forecast, which the analysis has shown to suit the system.
    Methods(Vec<MethodSpec>),
    Forecast(Box<Forecast>),
}

/// The results so far.
pub struct Worker {
    pub analysis: Analysis,
    pub forecasts: Vec<Forecast>,
    specs: Vec<MethodSpec>,
    updates: Receiver<Update>,
    /// `None` once the work has ended.
    thread: Option<JoinHandle<()>>,
}

impl Worker {
    /// Returns once the cheap facts are known.
    pub fn start(order: Order) -> Result<Self> {
        let (sender, updates) = mpsc::channel();
        let specs = order.specs.clone();
        let thread = std::thread::Builder::new()
            .spawn(move || work(&order, &sender).unwrap_or_default())
            .map_err(io_error)?;
        let Ok(Update::Analysis(analysis)) = updates.recv() else {
            join(thread);
            return Err(Cancelled.into());
        };
        Ok(Self {
            analysis: *analysis,
            forecasts: Vec::new(),
            specs,
            updates,
            thread: Some(thread),
        })
    }

    /// Takes in results for at most `wait`, or until Ctrl-C. Returns whether the work has ended.
    pub fn wait(&mut self, wait: Duration, session: &Session) -> bool {
        let start = Instant::now();
        loop {
            let left = wait.saturating_sub(start.elapsed());
            match self.updates.recv_timeout(left.min(POLL)) {
                Ok(Update::Analysis(analysis)) => self.analysis = *analysis,
                Ok(Update::Methods(specs)) => self.specs.extend(specs),
                Ok(Update::Forecast(forecast)) => {
                    self.forecasts.push(*forecast);
                    let place =
                        |found: &Forecast| self.specs.iter().position(|spec| *spec == found.spec);
                    self.forecasts.sort_by_key(place);
                }
                Err(RecvTimeoutError::Disconnected) => {
                    if let Some(thread) = self.thread.take() {
                        join(thread);
                    }
                    return true;
                }
                Err(_) if left.is_zero() || session.cancel.is_cancelled() => return false,
                Err(_) => {}
            }
        }
    }

    /// Names what has not been worked out.
    pub fn left_out(&self) -> Vec<String> {
        let parts = self
            .analysis
            .missing
            .iter()
            .map(|part| part.name().to_owned());
        let is_missing =
            |spec: &&MethodSpec| self.forecasts.iter().all(|found| found.spec != **spec);
        let forecasts = self.specs.iter().filter(is_missing);
        parts
            .chain(forecasts.map(|spec| format!("the forecast for {spec}")))
            .collect()
    }
}

/// Passes a panic on, which would otherwise look like work that did not fit in the budget.
fn join(thread: JoinHandle<()>) {
    thread
        .join()
        .unwrap_or_else(|panic| std::panic::resume_unwind(panic));
}

fn work(order: &Order, sender: &Sender<Update>) -> std::result::Result<(), Cancelled> {
    let Order {
        system,
        stopping,
        budget,
        ..
    } = order;
    // A send fails only once the command has stopped waiting.
    let post = |update| drop(sender.send(update));
    let share = if !order.asked_for.is_empty() {
        SHARE_BEFORE_ASKED
    } else if system.a.basics().symmetric {
        SHARE_BEFORE_KRYLOV
    } else {
        1.0
    };
    let latest = RefCell::new(None);
    Analysis::run(system, *stopping, &budget.share(share), &|so_far| {
        latest.replace(Some(so_far.clone()));
        post(Update::Analysis(Box::new(so_far.clone())));
    })?;
    let mut specs = order.specs.clone();
    specs.sort_by_key(|spec| !order.asked_for.contains(spec));
    if order.asked_for.is_empty()
        && let Some(analysis) = latest.take()
    {
        let suited = recommend::to_forecast(&analysis.profile(&Problem::new(system)));
        post(Update::Methods(suited.clone()));
        // The last has the strongest preconditioner, and so the best chance to finish in time.
        specs.splice(..0, suited.into_iter().rev());
    }
    for spec in &specs {
        if let Some(forecast) =
            budget.spend(|cancel| Forecast::of(system, spec, *stopping, cancel))?
        {
            post(Update::Forecast(Box::new(forecast)));
        }
    }
    Ok(())
}
