//! The background jobs whose results more than one tab shows.

use std::sync::Arc;
use std::sync::mpsc::Sender;
use std::time::Duration;

use super::event::Event;
use super::job::{AnyJob, Job};
use super::race::RaceKey;
use super::wording::wording;
use crate::analysis::Analysis;
use crate::analysis::field::FieldRequest;
use crate::analysis::forecast::Forecast;
use crate::analysis::properties::Conditioning;
use crate::linalg::Cancel;
use crate::load::reference;
use crate::methods::MethodSpec;
use crate::run::Stopping;
use crate::select::Budget;
use crate::system::System;

/// A system with up to this many unknowns is analysed unasked, for the header.
pub const CHEAP_TO_ANALYSE: usize = 5000;
/// The screen fills in as the analysis goes, so it may take longer than on the command line.
const ANALYSIS_TIME: Duration = Duration::from_secs(120);

/// Counts the systems loaded, so that a job's key can tell them apart without comparing matrices.
pub type Revision = u64;

/// A result, or a sentence on why there is none.
pub type Answer<T> = Result<T, String>;

/// The shared work that the open tab asks for.
#[derive(Default)]
pub struct Needs {
    pub analysis: bool,
    pub forecasts: bool,
    pub solution: bool,
    /// The field that the race should send, and of which places in the line-up.
    pub field: Option<(FieldRequest, Vec<usize>)>,
}

pub struct Studies {
    pub analysis: Job<RaceKey, Analysis>,
    pub forecasts: Job<(RaceKey, Vec<MethodSpec>), Vec<Forecast>>,
    pub solution: Job<Revision, Answer<Arc<Vec<f64>>>>,
}

impl Studies {
    pub fn new(events: &Sender<Event>) -> Self {
        Self {
            analysis: Job::new(events),
            forecasts: Job::new(events),
            solution: Job::new(events),
        }
    }

    pub fn jobs(&mut self) -> Vec<&mut dyn AnyJob> {
        vec![&mut self.analysis, &mut self.forecasts, &mut self.solution]
    }

    pub fn known_solution(&self) -> Option<&Arc<Vec<f64>>> {
        self.solution.value.as_ref()?.as_ref().ok()
    }

    /// The solution, unless A is known to be singular, in which case a different x may be just as right.
    pub fn only_solution(&self) -> Option<&Arc<Vec<f64>>> {
        let is_singular = self.conditioning().is_some_and(|known| known.is_singular());
        self.known_solution().filter(|_| !is_singular)
    }

    pub fn conditioning(&self) -> Option<Conditioning> {
        self.analysis.value.as_ref()?.conditioning
    }

    /// Starts the jobs that are needed, and stops those that no longer are.
    pub fn sync(
        &mut self,
        needs: &Needs,
        system: &System,
        revision: Revision,
        stopping: Stopping,
        line_up: &[MethodSpec],
    ) {
        let wants_analysis = needs.analysis || system.n() <= CHEAP_TO_ANALYSE;
        let analysed = system.clone();
        self.analysis.keep(
            wants_analysis.then_some((revision, stopping)),
            move |cancel, post| {
                on_one_thread(|| {
                    let budget = Budget::starting_now(ANALYSIS_TIME, cancel);
                    Analysis::run(&analysed, stopping, &budget, &|so_far| post(so_far.clone()))
                });
            },
        );

        let race = (revision, stopping);
        let known = match (self.forecasts.key(), &self.forecasts.value) {
            (Some((earlier_race, _)), Some(known)) if *earlier_race == race => known.clone(),
            _ => Vec::new(),
        };
        let forecast = system.clone();
        let line_up = line_up.to_vec();
        let key = needs.forecasts.then(|| (race, line_up.clone()));
        self.forecasts.keep(key, move |cancel, post| {
            on_one_thread(|| forecast_all(&forecast, &line_up, stopping, known, cancel, post));
        });

        let solved = system.clone();
        self.solution
            .keep(needs.solution.then_some(revision), move |cancel, post| {
                post(reference::solution(&solved, cancel).map_err(|error| error.worded(wording)));
            });
    }
}

/// Keeps background work to one thread, so that the race has the rest of the machine.
pub fn on_one_thread<T: Send>(work: impl FnOnce() -> T + Send) {
    match rayon::ThreadPoolBuilder::new().num_threads(1).build() {
        Ok(pool) => drop(pool.install(work)),
        Err(_) => drop(work()),
    }
}

/// Posts the forecasts as they come. `known` holds those of an earlier line-up, which need no repeating.
fn forecast_all(
    system: &System,
    line_up: &[MethodSpec],
    stopping: Stopping,
    mut known: Vec<Forecast>,
    cancel: &Cancel,
    post: &dyn Fn(Vec<Forecast>),
) {
    known.retain(|forecast| line_up.contains(&forecast.spec));
    for spec in line_up {
        let is_known = known.iter().any(|forecast| forecast.spec == *spec);
        if !is_known && let Ok(forecast) = Forecast::of(system, spec, stopping, cancel) {
            known.push(forecast);
        }
        post(known.clone());
    }
}
