//! The dashboard's state, and the jobs that follow from it.

use std::sync::mpsc::Sender;
use std::time::Duration;

use ratatui::layout::Size;

use super::event::Event;
use super::job::Job;
use super::panels::{self, Panel, chart::ChartAxis};
use super::pattern::{Picture, Viewport, Window};
use super::popups::Popup;
use super::race::{Controls, Lane, Race, RaceKey};
use super::theme::Series;
use super::{Glyphs, Pace, Palette, layout};
use crate::error::{Error, Result};
use crate::methods::MethodSpec;
use crate::run::input::Request;
use crate::run::{Run, Stopping};
use crate::study::explore::{Curve, explore};
use crate::study::sweep::Sweep;
use crate::system::System;

#[derive(Debug, Clone, Copy)]
pub struct Display {
    pub palette: Palette,
    pub glyphs: Glyphs,
    pub fps: u32,
    pub pace: Pace,
}

impl Display {
    pub fn frame_time(&self) -> Duration {
        Duration::from_secs(1) / self.fps
    }
}

/// What the dashboard opens with.
#[derive(Debug, Clone)]
pub struct Launch {
    pub request: Request,
    /// Empty for the system's own line-up.
    pub line_up: Vec<MethodSpec>,
    pub stopping: Stopping,
    pub display: Display,
}

#[derive(Debug, Clone)]
pub struct Loaded {
    pub request: Request,
    /// As its source gave it, so that a new b or x0 needs no reload and keeps A's factors.
    pub original: System,
    pub system: System,
}

/// What takes effect together with a system that is still loading.
pub struct Pending {
    /// Empty for the system's own line-up.
    pub line_up: Vec<MethodSpec>,
    pub stopping: Stopping,
    /// The popup that asked, to be opened again with the error if loading fails.
    pub asked_by: Option<Popup>,
}

/// The race as it stood when the user quit.
pub struct Results {
    pub system: System,
    pub stopping: Stopping,
    pub runs: Vec<(MethodSpec, Run)>,
}

pub struct App {
    pub size: Size,
    pub display: Display,
    pub loaded: Option<Loaded>,
    /// Counts the systems loaded, so that jobs can tell them apart without comparing matrices.
    pub revision: u64,
    pub stopping: Stopping,
    pub controls: Controls,
    pub selected: usize,
    pub focus: Panel,
    pub zoomed: bool,
    pub viewport: Viewport,
    /// The iteration at the bottom of the table, or nothing to follow the run.
    pub table_anchor: Option<u64>,
    pub chart_axis: ChartAxis,
    pub popup: Option<Popup>,
    /// Shown in place of the usual message until the next key.
    pub notice: Option<String>,
    pub loading: Job<Request, Result<Loaded>>,
    pending: Option<Pending>,
    pub race: Race,
    pub sweep: Job<(RaceKey, MethodSpec), Curve>,
    pub picture: Job<(u64, Window, usize), Picture>,
    pub wants_suspend: bool,
    pub wants_repaint: bool,
    pub ending: Option<Result<()>>,
}

impl App {
    pub fn new(launch: Launch, size: Size, events: Sender<Event>) -> Self {
        let Launch { request, line_up, stopping, display } = launch;
        let mut app = Self {
            size,
            display,
            loaded: None,
            revision: 0,
            stopping,
            controls: Controls { line_up: line_up.clone(), pace: display.pace, paused: false, steps: 0 },
            selected: 0,
            focus: Panel::Methods,
            zoomed: false,
            viewport: Viewport::default(),
            table_anchor: None,
            chart_axis: ChartAxis::Iterations,
            popup: None,
            notice: None,
            loading: Job::new(&events),
            pending: None,
            race: Race::new(&events),
            sweep: Job::new(&events),
            picture: Job::new(&events),
            wants_suspend: false,
            wants_repaint: false,
            ending: None,
        };
        app.load(request, None, Pending { line_up, stopping, asked_by: None });
        app
    }

    pub fn resize(&mut self, size: Size) {
        self.size = size;
    }

    pub fn system(&self) -> Option<&System> {
        self.loaded.as_ref().map(|loaded| &loaded.system)
    }

    pub fn selected_lane(&self) -> Option<&Lane> {
        self.race.lanes().get(self.selected)
    }

    pub fn series(&self) -> Vec<Series> {
        self.display.palette.line_up(self.race.lanes().iter().map(|lane| &lane.spec))
    }

    /// The place in the line-up of the method that the sweep and the arrow keys are about.
    pub fn swept(&self) -> Option<usize> {
        let line_up = &self.controls.line_up;
        let relaxes = |spec: &MethodSpec| spec.relaxation_key().is_some();
        // Plain Jacobi is in most races, and beside SOR it is not what a user who presses an arrow means to change.
        let sor = line_up.iter().position(|spec| spec.name() == "sor");
        let is_tuned =
            |spec: &MethodSpec| relaxes(spec) && (spec.name() != "jacobi" || spec.is_given("omega") || sor.is_none());

        (line_up.get(self.selected).is_some_and(is_tuned).then_some(self.selected))
            .or(sor)
            .or_else(|| line_up.iter().position(is_tuned))
    }

    pub fn swept_spec(&self) -> MethodSpec {
        self.swept().map_or_else(|| MethodSpec::known("sor"), |at| self.controls.line_up[at].clone())
    }

    /// The swept method's ω, once it is known.
    pub fn omega(&self) -> Option<f64> {
        let spec = &self.controls.line_up[self.swept()?];
        let automatic = || self.race.lanes().iter().find(|lane| lane.spec == *spec)?.relaxation();
        spec.number(spec.relaxation_key()?).or_else(automatic)
    }

    /// Starts loading. What is on screen stays until the new system is there. `original` saves reading the source.
    pub fn load(&mut self, request: Request, original: Option<System>, pending: Pending) {
        self.pending = Some(pending);
        self.loading.clear();
        self.loading.ensure(request.clone(), move |_, post| {
            let load = || {
                let original = original.map_or_else(|| System::load(&request.source), Ok)?;
                // Worked out here, so that drawing never has to.
                original.a.structure();
                original.any_grid();
                Ok(Loaded { system: request.apply(original.clone())?, original, request })
            };
            post(load());
        });
    }

    /// Takes in the jobs' results, and starts the jobs that the state now calls for.
    pub fn sync(&mut self) {
        self.loading.collect();
        let failure = self.loading.failure.take().map(|failure| Err(Error::new(failure)));
        if let Some(result) = self.loading.value.take().or(failure) {
            self.loading.clear();
            self.finish_loading(result);
        }
        self.race.job.collect();
        self.sweep.collect();
        self.picture.collect();
        let Some(system) = self.system().cloned() else { return };
        let key = (self.revision, self.stopping);
        self.race.ensure(key, &system, &self.controls, self.display.frame_time());
        self.ensure_sweep(key, &system);
        if let Some(side) = layout::inside(self, Panel::Pattern).and_then(|area| panels::pattern::pixels(self, area)) {
            let window = self.viewport.window;
            self.picture.ensure((self.revision, window, side), move |cancel, post| {
                Picture::of(&system.a, window, side, cancel).into_iter().for_each(post);
            });
        }
    }

    fn ensure_sweep(&mut self, key: RaceKey, system: &System) {
        let Ok(sweep) = Sweep::new(system, &self.swept_spec(), self.stopping) else { return };
        let started = self.sweep.ensure((key, sweep.spec_at(1.0)), move |cancel, post| {
            // On one thread, so that the race keeps the rest of the machine.
            if let Ok(pool) = rayon::ThreadPoolBuilder::new().num_threads(1).build() {
                let _ = pool.install(|| explore(&sweep, cancel, post));
            }
        });
        if started {
            self.sweep.value = None;
        }
    }

    fn finish_loading(&mut self, result: Result<Loaded>) {
        let Some(Pending { line_up, stopping, asked_by }) = self.pending.take() else { return };
        match (result, asked_by) {
            (Ok(loaded), _) => {
                if self.system().is_none_or(|system| system.n() != loaded.system.n()) {
                    self.viewport = Viewport::whole(loaded.system.n());
                }
                let line_up = if line_up.is_empty() { loaded.request.line_up(&loaded.system) } else { line_up };
                if line_up != self.controls.line_up {
                    self.selected = line_up.iter().position(|spec| spec.name() == "sor").unwrap_or(0);
                }
                self.notice = Some(loaded.system.warnings.join(" ")).filter(|warnings| !warnings.is_empty());
                (self.controls.line_up, self.stopping, self.loaded) = (line_up, stopping, Some(loaded));
                (self.revision, self.table_anchor) = (self.revision + 1, None);
                self.picture.clear();
            }
            (Err(error), Some(mut popup)) => {
                popup.show_error(&error);
                self.popup = Some(popup);
            }
            (Err(error), None) if self.loaded.is_none() => self.ending = Some(Err(error)),
            (Err(error), None) => self.notice = Some(error.to_string()),
        }
    }

    #[cfg(test)]
    pub fn is_busy(&self) -> bool {
        self.loading.running || self.sweep.running || self.picture.running
    }

    pub fn into_results(self) -> Option<Results> {
        Some(Results { system: self.loaded?.system, stopping: self.stopping, runs: self.race.into_runs()? })
    }
}
