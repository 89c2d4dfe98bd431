//! The dashboard's state, and the jobs that follow from it.

use std::sync::mpsc::Sender;
use std::time::Duration;

use ratatui::layout::Size;

use ratatui::style::Style;

use super::event::Event;
use super::job::{AnyJob, Job};
use super::pattern::Viewport;
use super::popups::Popup;
use super::race::{Controls, Lane, Race};
use super::studies::Studies;
use super::tabs::{Tab, View};
use super::theme::Series;
use super::update_tabs::Editor;
use super::{Glyphs, Pace, Palette, panels};
use crate::analysis::field::{self, FieldRequest};
use crate::error::{Error, Result};
use crate::lesson::{Lesson, Staging};
use crate::load::Request;
use crate::methods::MethodSpec;
use crate::run::{Run, Stopping};
use crate::system::System;

#[derive(Debug, Clone, Copy)]
pub struct Display {
    pub palette: Palette,
    pub glyphs: Glyphs,
    pub fps: u32,
    pub pace: Pace,
    /// The most bytes a second that animation may send.
    pub byte_rate: f64,
}

impl Display {
    pub fn frame_time(&self) -> Duration {
        Duration::from_secs(1) / self.fps
    }
}

/// What the dashboard opens with.
#[derive(Debug, Clone)]
pub enum Opening {
    /// With its methods, or none for the system's own line-up.
    System(Request, Vec<MethodSpec>, Stopping),
    Lesson(Lesson),
}

#[derive(Debug, Clone)]
pub struct Loaded {
    pub request: Request,
    /// As its source gave it, so that a new b or x0 needs no reload and keeps A's factors.
    pub original: System,
    /// Whether the source must be read again all the same.
    pub is_stale: bool,
    pub system: System,
}

/// What takes effect together with a system that is still loading.
pub struct Pending {
    /// Empty for the system's own line-up.
    pub line_up: Vec<MethodSpec>,
    pub stopping: Stopping,
    /// A slide's way of showing it.
    pub staging: Option<Staging>,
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
    pub view: View,
    pub viewport: Viewport,
    /// The iteration at the bottom of the table, or nothing to follow the run.
    pub table_anchor: Option<u64>,
    pub finding: usize,
    pub editor: Editor,
    /// With the slide on show.
    pub lesson: Option<(Lesson, usize)>,
    /// Where the last slide was kept.
    pub slide_file: String,
    pub popup: Option<Popup>,
    /// Shown in place of the usual message until the next key.
    pub notice: Option<String>,
    pub loading: Job<Request, Result<Loaded>>,
    pending: Option<Pending>,
    /// Keyed by the count of `saves`. Its result is the sentence to show.
    pub saving: Job<u64, String>,
    pub saves: u64,
    pub race: Race,
    pub studies: Studies,
    pub wants_suspend: bool,
    pub wants_repaint: bool,
    pub ending: Option<Result<()>>,
}

impl App {
    pub fn new(opening: Opening, display: Display, size: Size, events: Sender<Event>) -> Self {
        let mut app = Self {
            size,
            display,
            loaded: None,
            revision: 0,
            stopping: Stopping::default(),
            controls: Controls {
                line_up: Vec::new(),
                pace: display.pace,
                paused: false,
                steps: 0,
                field: None,
            },
            selected: 0,
            view: View::default(),
            viewport: Viewport::default(),
            table_anchor: None,
            finding: 0,
            editor: Editor::default(),
            lesson: None,
            slide_file: "my-lesson.toml".to_owned(),
            popup: None,
            notice: None,
            loading: Job::new(&events),
            pending: None,
            saving: Job::new(&events),
            saves: 0,
            race: Race::new(&events),
            studies: Studies::new(&events),
            wants_suspend: false,
            wants_repaint: false,
            ending: None,
        };
        match opening {
            Opening::System(request, line_up, stopping) => app.load(
                request,
                Pending {
                    line_up,
                    stopping,
                    staging: None,
                    asked_by: None,
                },
            ),
            Opening::Lesson(lesson) => {
                app.lesson = Some((lesson, 0));
                app.show_slide(0);
            }
        }
        app
    }

    pub fn system(&self) -> Option<&System> {
        self.loaded.as_ref().map(|loaded| &loaded.system)
    }

    pub fn selected_lane(&self) -> Option<&Lane> {
        self.race.lanes().get(self.selected)
    }

    pub fn series(&self) -> Vec<Series> {
        self.display
            .palette
            .line_up(self.race.lanes().iter().map(|lane| &lane.spec))
    }

    /// The place in the line-up of the method that the sweep and the arrow keys are about.
    pub fn swept(&self) -> Option<usize> {
        let line_up = &self.controls.line_up;
        let relaxes = |spec: &MethodSpec| spec.relaxation_key().is_some();
        // Plain Jacobi is in most races, and beside SOR it is not what a user who presses an arrow means to change.
        let sor = line_up.iter().position(|spec| spec.name() == "sor");
        let is_tuned = |spec: &MethodSpec| {
            relaxes(spec) && (spec.name() != "jacobi" || spec.is_given("omega") || sor.is_none())
        };

        (line_up
            .get(self.selected)
            .is_some_and(is_tuned)
            .then_some(self.selected))
        .or(sor)
        .or_else(|| line_up.iter().position(is_tuned))
    }

    pub fn swept_spec(&self) -> MethodSpec {
        self.swept().map_or_else(
            || MethodSpec::known("sor"),
            |at| self.controls.line_up[at].clone(),
        )
    }

    /// The swept method's ω, once it is known.
    pub fn omega(&self) -> Option<f64> {
        let spec = &self.controls.line_up[self.swept()?];
        let automatic = || {
            self.race
                .lanes()
                .iter()
                .find(|lane| lane.spec == *spec)?
                .relaxation()
        };
        spec.number(spec.relaxation_key()?).or_else(automatic)
    }

    pub fn relaxation_symbol(&self) -> &'static str {
        if self.swept_spec().relaxation_key() == Some("rho") {
            "ρ"
        } else {
            "ω"
        }
    }

    pub fn swept_style(&self) -> Style {
        self.swept()
            .and_then(|at| self.series().get(at).copied())
            .unwrap_or(self.display.palette.series(2))
            .style
    }

    /// Starts loading. What is on screen stays until the new system is there.
    pub fn load(&mut self, request: Request, pending: Pending) {
        let same_source = self.loaded.as_ref().filter(|loaded| {
            (&loaded.request.source, loaded.request.layout) == (&request.source, request.layout)
                && !loaded.is_stale
        });
        let original = same_source.map(|loaded| loaded.original.clone());
        (self.pending, self.editor.before) = (Some(pending), None);
        self.loading.clear();
        self.loading.ensure(request.clone(), move |cancel, post| {
            let load = || {
                let original = original.map_or_else(|| request.original(), Ok)?;
                let system = request.apply(original.clone(), cancel)?;
                // Worked out here, so that drawing never has to.
                system.a.structure();
                system.any_grid();
                Ok(Loaded {
                    request,
                    original,
                    is_stale: false,
                    system,
                })
            };
            post(load());
        });
    }

    /// Takes in the jobs' results, and starts the jobs that the state now calls for.
    pub fn sync(&mut self) {
        self.loading.collect();
        let failure = self
            .loading
            .failure
            .take()
            .map(|failure| Err(Error::new(failure)));
        if let Some(result) = self.loading.value.take().or(failure) {
            self.loading.clear();
            self.finish_loading(result);
        }
        self.saving.collect();
        self.notice = self
            .saving
            .value
            .take()
            .or(self.saving.failure.take())
            .or(self.notice.take());
        self.race.job.collect();
        self.studies.all().into_iter().for_each(|job| job.collect());
        let Some(system) = self.system().cloned() else {
            return;
        };
        self.controls.field = (self.view.tab == Tab::Field).then(|| {
            let slice = self.view.slice.unwrap_or(field::shape(&system).0[2] / 2);
            let solution = self
                .studies
                .solution
                .value
                .iter()
                .flatten()
                .next()
                .or(system.exact.as_ref())
                .cloned();
            (
                FieldRequest {
                    quantity: self.view.quantity,
                    slice,
                    solution,
                },
                panels::field::shown(self),
            )
        });
        self.race.ensure(
            (self.revision, self.stopping),
            &system,
            &self.controls,
            self.display.frame_time(),
        );
        self.sync_studies(&system);
    }

    fn finish_loading(&mut self, result: Result<Loaded>) {
        let Some(mut pending) = self.pending.take() else {
            return;
        };
        match (result, pending.asked_by.take()) {
            (Ok(loaded), _) => self.adopt(loaded, pending),
            (Err(error), asked_by @ Some(_)) => self.reopen_on_error(Err(error), asked_by),
            (Err(error), None) if self.loaded.is_none() => self.ending = Some(Err(error)),
            (Err(error), None) => self.notice = Some(error.to_string()),
        }
    }

    fn adopt(
        &mut self,
        loaded: Loaded,
        Pending {
            line_up,
            stopping,
            staging,
            ..
        }: Pending,
    ) {
        if self
            .system()
            .is_none_or(|system| system.n() != loaded.system.n())
        {
            (self.viewport, self.editor) = (Viewport::whole(loaded.system.n()), Editor::default());
        }
        let line_up = if line_up.is_empty() {
            loaded.request.line_up(&loaded.system)
        } else {
            line_up
        };
        if line_up != self.controls.line_up {
            (self.selected, self.view.step) = (
                line_up
                    .iter()
                    .position(|spec| spec.name() == "sor")
                    .unwrap_or(0),
                0,
            );
        }
        if let Some(Staging {
            view,
            selected,
            pace,
            paused,
        }) = staging
        {
            (self.view, self.selected) = (view, selected);
            (self.controls.pace, self.controls.paused) =
                (pace.unwrap_or(self.display.pace), paused);
        }
        self.notice =
            Some(loaded.system.warnings.join(" ")).filter(|warnings| !warnings.is_empty());
        (self.controls.line_up, self.stopping, self.loaded) = (line_up, stopping, Some(loaded));
        (self.revision, self.table_anchor, self.finding) = (self.revision + 1, None, 0);
        self.studies.all().into_iter().for_each(|job| job.clear());
    }

    pub fn into_results(self) -> Option<Results> {
        Some(Results {
            system: self.loaded?.system,
            stopping: self.stopping,
            runs: self.race.into_runs()?,
        })
    }
}
