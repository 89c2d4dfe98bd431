//! The jobs behind the tabs. Each runs only while something on screen needs it.

use std::sync::Arc;
use std::sync::mpsc::Sender;
use std::time::Duration;

use super::event::Event;
use super::job::{AnyJob, Job};
use super::panels::{self, Panel};
use super::pattern::{Ordering, Picture, Window};
use super::race::RaceKey;
use super::tabs::Tab;
use super::{App, layout};
use crate::analysis::Analysis;
use crate::analysis::field::Quantity;
use crate::analysis::forecast::Forecast;
use crate::analysis::spectrum::{FULL_EFFORT, RadiusPoint, Spectrum, radius_curve};
use crate::analysis::walk::{self, Walk};
use crate::linalg::Cancel;
use crate::methods::{Family, MethodSpec};
use crate::run::{Problem, Stopping, Transform, reference};
use crate::study::explore::{Curve, explore};
use crate::study::scale::{Scaling, Series};
use crate::study::sweep::{Sweep, even_steps};
use crate::system::System;

/// A system up to this size is analysed unasked, for the header.
const CHEAP_TO_ANALYSE: usize = 5000;
const SCALE_BUDGET: Duration = Duration::from_secs(2);
const SCALE_RUNGS: usize = 7;

/// A result, or a sentence on what the tab needs in order to give one.
pub type Answer<T> = Result<T, String>;

/// In each key, the first number is the system's revision.
pub struct Studies {
    pub picture: Job<(u64, Window, usize), Picture>,
    pub sweep: Job<(RaceKey, MethodSpec), Curve>,
    pub analysis: Job<u64, Analysis>,
    pub forecasts: Job<(RaceKey, Vec<MethodSpec>), Vec<Forecast>>,
    pub orderings: Job<(u64, usize), [Ordering; 2]>,
    pub solution: Job<u64, Answer<Arc<Vec<f64>>>>,
    pub walk: Job<(u64, MethodSpec, Option<f64>, walk::Style), Answer<Walk>>,
    /// Of a method's iteration matrix, or of A.
    pub spectrum: Job<(u64, Option<MethodSpec>), Answer<Spectrum>>,
    pub radius: Job<(u64, MethodSpec), Answer<Vec<RadiusPoint>>>,
    pub scale: Job<(String, Vec<MethodSpec>, Stopping), Answer<Vec<Series>>>,
}

impl Studies {
    pub fn new(events: &Sender<Event>) -> Self {
        Self {
            picture: Job::new(events),
            sweep: Job::new(events),
            analysis: Job::new(events),
            forecasts: Job::new(events),
            orderings: Job::new(events),
            solution: Job::new(events),
            walk: Job::new(events),
            spectrum: Job::new(events),
            radius: Job::new(events),
            scale: Job::new(events),
        }
    }

    pub fn all(&mut self) -> [&mut dyn AnyJob; 10] {
        let Self {
            picture,
            sweep,
            analysis,
            forecasts,
            orderings,
            solution,
            walk,
            spectrum,
            radius,
            scale,
        } = self;
        [
            picture, sweep, analysis, forecasts, orderings, solution, walk, spectrum, radius, scale,
        ]
    }
}

/// Background work keeps to one thread, so that the race has the rest of the machine.
fn on_one_thread<T: Send>(work: impl FnOnce() -> T + Send) {
    match rayon::ThreadPoolBuilder::new().num_threads(1).build() {
        Ok(pool) => drop(pool.install(work)),
        Err(_) => drop(work()),
    }
}

impl App {
    /// Starts the jobs that the screen now calls for, and stops those that it no longer does.
    pub(super) fn sync_studies(&mut self, system: &System) {
        let (tab, revision, race) = (self.view.tab, self.revision, (self.revision, self.stopping));
        let own = || system.clone();

        let side = layout::inside(self, Panel::Pattern)
            .and_then(|area| panels::pattern::pixels(self, area));
        let (window, given) = (self.viewport.window, own());
        self.studies.picture.keep(
            side.map(|side| (revision, window, side)),
            move |cancel, post| {
                Picture::of(&given.a, window, side.unwrap_or(1), cancel)
                    .into_iter()
                    .for_each(post);
            },
        );

        let (given, wanted) = (own(), tab == Tab::Why || system.n() <= CHEAP_TO_ANALYSE);
        self.studies
            .analysis
            .keep(wanted.then_some(revision), move |cancel, post| {
                on_one_thread(|| Analysis::run(&given, cancel, &|so_far| post(so_far.clone())));
            });

        let (given, line_up, wanted) = (
            own(),
            self.controls.line_up.clone(),
            tab == Tab::Why || tab == Tab::Race && self.view.predicted,
        );
        let known = self
            .studies
            .forecasts
            .key()
            .filter(|key| key.0 == race)
            .and(self.studies.forecasts.value.clone());
        self.studies.forecasts.keep(
            wanted.then(|| (race, line_up.clone())),
            move |cancel, post| {
                on_one_thread(|| {
                    forecast_all(
                        &given,
                        &line_up,
                        race.1,
                        known.unwrap_or_default(),
                        cancel,
                        post,
                    )
                });
            },
        );

        let (given, wanted) = (
            own(),
            tab == Tab::Steps && system.n() <= panels::editor::MAX_UNKNOWNS
                || self.wants_solution(system),
        );
        self.studies
            .solution
            .keep(wanted.then_some(revision), move |cancel, post| {
                post(reference::solution(&given, cancel).map_err(|error| error.to_string()));
            });

        let (spec, style) = (self.controls.line_up[self.selected].clone(), self.view.walk);
        let (given, omega) = (
            own(),
            self.selected_lane()
                .filter(|lane| lane.spec == spec)
                .and_then(|lane| lane.relaxation()),
        );
        self.studies.walk.keep(
            (tab == Tab::Steps).then(|| (revision, spec.clone(), omega, style)),
            move |_, post| {
                post(Walk::of(&given, &spec, omega, style));
            },
        );

        self.sync_orderings(system);
        self.sync_relaxation(system);
        self.sync_scale();
    }

    fn wants_solution(&self, system: &System) -> bool {
        self.view.tab == Tab::Field
            && (self.view.quantity == Quantity::Error || system.n() <= CHEAP_TO_ANALYSE)
    }

    fn sync_orderings(&mut self, system: &System) {
        let side = layout::inside(self, Panel::Anatomy)
            .and_then(|area| panels::anatomy::pixels(self, system, area));
        let reordered = self
            .loaded
            .as_ref()
            .filter(|loaded| loaded.request.transforms.contains(&Transform::Rcm));
        let (before, a) = (
            reordered.map(|loaded| loaded.original.a.clone()),
            system.a.clone(),
        );
        self.studies.orderings.keep(
            side.map(|side| (self.revision, side)),
            move |cancel, post| {
                let pair = match before {
                    Some(before) => [before, a],
                    None => [a.clone(), Arc::new(a.reordered(&a.rcm_order()))],
                };
                if let [Ok(before), Ok(after)] =
                    pair.map(|a| Ordering::of(&a, side.unwrap_or(1), cancel))
                {
                    post([before, after]);
                }
            },
        );
    }

    /// The method whose iteration matrix the spectrum tab shows, or nothing for A.
    pub fn spectrum_method(&self) -> Option<MethodSpec> {
        Some(self.controls.line_up[self.selected].clone())
            .filter(|spec| spec.family() == Family::Stationary && !self.view.of_matrix)
    }

    fn sync_relaxation(&mut self, system: &System) {
        let (tab, revision, method, given) = (
            self.view.tab,
            self.revision,
            self.spectrum_method(),
            system.clone(),
        );
        let name = |spec: &Option<MethodSpec>| spec.as_ref().map(MethodSpec::name);
        // While only ω moves, the old eigenvalues stay until the new ones replace them.
        if self
            .studies
            .spectrum
            .key()
            .is_some_and(|key| name(&key.1) != name(&method))
        {
            self.studies.spectrum.clear();
        }
        self.studies.spectrum.keep(
            (tab == Tab::Spectrum).then(|| (revision, method.clone())),
            move |cancel, post| {
                let problem = Problem::new(&given);
                let of_method = |spec: MethodSpec| {
                    Spectrum::of_method(&problem, &spec, FULL_EFFORT / 3.0, cancel)
                };
                post(
                    method
                        .map_or_else(|| Spectrum::of_matrix(&problem, cancel), of_method)
                        .map_err(|halt| halt.message),
                );
            },
        );

        let Ok(sweep) = Sweep::new(system, &self.swept_spec(), self.stopping) else {
            return;
        };
        let (key, given) = (
            ((revision, self.stopping), sweep.spec_at(1.0)),
            sweep.clone(),
        );
        if self
            .studies
            .sweep
            .keep((tab == Tab::Race).then_some(key), move |cancel, post| {
                on_one_thread(|| explore(&given, cancel, post))
            })
        {
            self.studies.sweep.value = None;
        }
        let key = (tab == Tab::Spectrum).then(|| (revision, sweep.spec_at(1.0)));
        if self.studies.radius.keep(key, move |cancel, post| {
            on_one_thread(|| trace_radius(&sweep, cancel, post))
        }) {
            self.studies.radius.value = None;
        }
    }

    fn sync_scale(&mut self) {
        let Some(request) = self.loaded.as_ref().map(|loaded| &loaded.request) else {
            return;
        };
        let (example, methods, stopping) = (
            request.example(),
            self.controls.line_up.clone(),
            self.stopping,
        );
        let key = (self.view.tab == Tab::Scale)
            .then(|| (request.source.clone(), methods.clone(), stopping));
        let started = self.studies.scale.keep(key, move |cancel, post| {
            let run = |scaling: Scaling| {
                scaling.run(&scaling.ladder(SCALE_RUNGS), cancel, &|all| {
                    post(Ok(all.to_vec()))
                })
            };
            if let Err(error) = Scaling::new(example, methods, stopping, SCALE_BUDGET).and_then(run)
            {
                post(Err(format!("Press s: {error}.")));
            }
        });
        if started {
            self.studies.scale.value = None;
        }
    }
}

/// `known` holds the forecasts of an earlier line-up, which need no repeating.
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
        if known.iter().all(|forecast| forecast.spec != *spec) {
            known.extend(Forecast::of(system, spec, stopping, cancel));
        }
        post(known.clone());
    }
}

fn trace_radius(sweep: &Sweep, cancel: &Cancel, post: &dyn Fn(Answer<Vec<RadiusPoint>>)) {
    let omegas = match sweep.key {
        "rho" => {
            let centre = sweep.natural_rho(cancel);
            (-12..=12)
                .map(|power| centre * 1.25f64.powi(power))
                .collect()
        }
        _ => even_steps(2.0, 0.05, 40),
    };
    let traced = radius_curve(
        &Problem::new(&sweep.system),
        &|omega| sweep.spec_at(omega),
        &omegas,
        cancel,
        &|so_far| post(Ok(so_far.to_vec())),
    );
    traced
        .err()
        .into_iter()
        .for_each(|halt| post(Err(halt.message)));
}
