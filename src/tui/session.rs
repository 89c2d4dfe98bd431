//! The state that all tabs share: the system, the race on it, and the view.

use std::sync::Arc;
use std::sync::mpsc::Sender;

use super::context::{Context, RaceContext};
use super::display::Display;
use super::event::Event;
use super::job::{AnyJob, Job};
use super::loading::Loaded;
use super::program::ProgramSystem;
use super::race::{Controls, Race};
use super::relaxation::{Direction, Swept, place_of_sor};
use super::studies::{Needs, Revision, Studies};
use crate::error::{Error, Result};
use crate::lesson::{Pace, Slide, Staging, Tab, View};
use crate::load::Request;
use crate::methods::MethodSpec;
use crate::run::{Stopping, keep_only_factors_of};
use crate::system::{Stored, Subject, System};

/// What is said of anything that needs the matrix, while that stays in its file.
pub const NOT_LOADED: &str = "Only PETSc reads this file. To load it here too, press m and add a method that is not PETSc's.";

pub struct Session {
    pub display: Display,
    pub loading: Job<Request, Result<Loaded>>,
    pub loaded: Option<Loaded>,
    /// What the race is run on. That is the loaded system, or a file that only PETSc reads.
    shown: Option<Shown>,
    /// The system of the program that opened the dashboard, if one did.
    pub program_system: Option<ProgramSystem>,
    /// That program's own methods, which the picker offers beside the catalogue.
    pub custom_methods: Vec<MethodSpec>,
    pub revision: Revision,
    pub stopping: Stopping,
    pub controls: Controls,
    /// The place of the selected method in the line-up.
    pub selected: usize,
    pub view: View,
    pub race: Race,
    pub studies: Studies,
    /// A sentence that replaces the usual message until the next key.
    pub notice: Option<String>,
}

struct Shown {
    request: Request,
    subject: Subject,
}

/// What takes effect together with a system that is still loading.
pub struct Settings {
    /// Empty for the system's own line-up.
    pub line_up: Vec<MethodSpec>,
    pub stopping: Stopping,
    /// A slide's way of showing the system.
    pub staging: Option<Staging>,
}

impl Session {
    pub fn new(display: Display, events: &Sender<Event>) -> Self {
        Self {
            display,
            loading: Job::new(events),
            loaded: None,
            shown: None,
            program_system: None,
            custom_methods: Vec::new(),
            revision: 0,
            stopping: Stopping::default(),
            controls: Controls {
                line_up: Vec::new(),
                pace: display.pace,
                paused: false,
                start: 0,
                steps: 0,
                field: None,
            },
            selected: 0,
            view: View::default(),
            race: Race::new(events),
            studies: Studies::new(events),
            notice: None,
        }
    }

    pub fn system(&self) -> Option<&System> {
        self.loaded.as_ref().map(|loaded| &loaded.system)
    }

    pub fn is_stored(&self) -> bool {
        self.shown.is_some() && self.loaded.is_none()
    }

    /// Returns the request behind what is on screen.
    pub fn request(&self) -> Option<&Request> {
        self.shown.as_ref().map(|shown| &shown.request)
    }

    /// Returns what a panel may read, or `None` while no system is loaded.
    pub fn context(&self) -> Option<Context<'_>> {
        let loaded = self.loaded.as_ref()?;
        Some(Context {
            race: self.race_context()?,
            system: &loaded.system,
            original: &loaded.original,
            conduction: loaded.conduction.as_ref(),
        })
    }

    /// Returns the part of it that needs no matrix, or `None` until there is a race.
    pub fn race_context(&self) -> Option<RaceContext<'_>> {
        let shown = self.shown.as_ref()?;
        Some(RaceContext {
            display: self.display,
            palette: self.display.palette,
            subject: &shown.subject,
            request: &shown.request,
            revision: self.revision,
            stopping: self.stopping,
            view: self.view,
            controls: &self.controls,
            selected: self.selected,
            lanes: self.race.lanes(),
            studies: &self.studies,
        })
    }

    /// Returns the settings that carry the present methods and stopping rule over to another system.
    pub fn settings(&self) -> Settings {
        Settings {
            line_up: self.controls.line_up.clone(),
            stopping: self.stopping,
            staging: None,
        }
    }

    /// Returns a slide that would bring back the present view, or `None` if there is neither a system nor text.
    pub fn slide(&self, caption: String, text: String) -> Option<Slide> {
        let Some(context) = self.race_context() else {
            return (!text.is_empty()).then(|| Slide {
                caption,
                text,
                ..Slide::default()
            });
        };
        let pace = self.controls.pace;
        let reached = context.longest_run().min(self.stopping.max_iterations);
        Some(Slide {
            caption,
            text,
            request: context.request.clone(),
            line_up: self.controls.line_up.clone(),
            stopping: self.stopping,
            staging: Staging {
                view: self.view,
                selected: self.selected,
                pace: (pace != Pace::Auto).then_some(pace),
                paused: self.controls.paused,
                iteration: if self.controls.paused { reached } else { 0 },
            },
            reveal: Vec::new(),
        })
    }

    /// Starts loading. What is on screen stays until the new system is adopted.
    pub fn start_loading(&mut self, request: Request) {
        let original = self
            .loaded
            .as_ref()
            .and_then(|loaded| loaded.original_for(&request))
            .or_else(|| self.program_system.as_ref()?.original_for(&request));
        self.loading.clear();
        self.loading.ensure(request.clone(), move |cancel, post| {
            post(Loaded::new(request, original, cancel))
        });
    }

    /// Returns the outcome of loading, once, when it is there.
    pub fn take_loaded(&mut self) -> Option<Result<Loaded>> {
        self.loading.collect();
        let outcome = match self.loading.value.take() {
            Some(outcome) => outcome,
            None => Err(Error::new(self.loading.failure.take()?)),
        };
        self.loading.clear();
        Some(outcome)
    }

    /// Puts a newly loaded system in place of the old one.
    pub fn adopt(&mut self, loaded: Loaded, settings: Settings) {
        let mut line_up = settings.line_up;
        if line_up.is_empty() {
            line_up = loaded.line_up.clone();
        }
        if line_up != self.controls.line_up {
            self.selected = place_of_sor(&line_up).unwrap_or(0);
            self.view.step = 0;
            // A slide may keep the matrix and change the methods.
            keep_only_factors_of(&loaded.system, &line_up);
        }
        // A problem of one's own is posed on the Field tab.
        let was_conduction = self
            .loaded
            .as_ref()
            .is_some_and(|old| old.conduction.is_some());
        if loaded.conduction.is_some() && !was_conduction {
            self.view = View {
                tab: Tab::Field,
                ..View::default()
            };
        }
        if let Some(staging) = settings.staging {
            self.view = staging.view;
            self.selected = staging.selected;
            self.controls.pace = staging.pace.unwrap_or(self.display.pace);
            self.controls.paused = staging.paused;
        }
        self.controls.start = settings.staging.map_or(0, |staging| staging.iteration);
        let mut sentences = Vec::from_iter(loaded.system.how_read());
        sentences.extend_from_slice(&loaded.system.warnings);
        self.notice = (!sentences.is_empty()).then(|| sentences.join(" "));
        self.controls.line_up = line_up;
        self.stopping = settings.stopping;
        self.shown = Some(Shown {
            request: loaded.request.clone(),
            subject: loaded.system.clone().into(),
        });
        self.loaded = Some(loaded);
        self.revision += 1;
        for job in self.studies.jobs() {
            job.clear();
        }
    }

    /// Puts a system that stays in its file in place of the old one.
    pub fn adopt_stored(&mut self, request: Request, stored: Stored, settings: Settings) {
        self.unload();
        if settings.line_up != self.controls.line_up {
            self.selected = 0;
        }
        self.controls.line_up = settings.line_up;
        self.controls.start = 0;
        self.stopping = settings.stopping;
        self.shown = Some(Shown {
            request,
            subject: Subject::Stored(Arc::new(stored)),
        });
    }

    /// Puts the system away, and stops all work on it.
    pub fn unload(&mut self) {
        self.loading.clear();
        self.loaded = None;
        self.shown = None;
        self.revision += 1;
        self.race.clear();
        for job in self.studies.jobs() {
            job.clear();
        }
    }

    /// Brings the race and the shared jobs into line with the state and with what the open tab needs.
    pub fn sync(&mut self, mut needs: Needs) {
        let Some(Shown { subject, .. }) = &self.shown else {
            return;
        };
        self.controls.field = needs.field.take();
        let race = (self.revision, self.stopping);
        self.race
            .ensure(race, subject, &self.controls, self.display.frame_time());
        let Some(system) = subject.loaded() else {
            return;
        };
        self.studies.sync(
            &needs,
            system,
            self.revision,
            self.stopping,
            &self.controls.line_up,
        );
    }

    /// Pauses the race and stops the shared jobs, until the next `sync`.
    pub fn hold(&mut self) {
        let was_paused = std::mem::replace(&mut self.controls.paused, true);
        self.sync(Needs::default());
        self.controls.paused = was_paused;
    }

    /// Replaces the line-up, and selects the first method that is new to it.
    pub fn set_line_up(&mut self, line_up: Vec<MethodSpec>) {
        let newcomer = line_up
            .iter()
            .position(|spec| !self.controls.line_up.contains(spec));
        self.selected = newcomer.unwrap_or(self.selected.min(line_up.len() - 1));
        if let Some(system) = self.system() {
            keep_only_factors_of(system, &line_up);
        }
        self.controls.line_up = line_up;
    }

    /// Selects a method, adding it to the line-up if it is not there.
    pub fn select_or_add(&mut self, spec: MethodSpec) {
        let line_up = &mut self.controls.line_up;
        match line_up.iter().position(|racing| *racing == spec) {
            Some(place) => self.selected = place,
            None => {
                self.selected = line_up.len();
                line_up.push(spec);
            }
        }
    }

    /// Moves the swept method's parameter and returns true, or adds SOR if no method has one.
    pub fn move_omega(&mut self, direction: Direction) -> bool {
        let swept = Swept::among(&self.controls.line_up, self.selected, self.race.lanes());
        let Some(place) = swept.place else {
            if self.is_stored() {
                self.notice = Some(
                    "No method here has an ω. Press m to add SOR, which loads the file.".to_owned(),
                );
            } else {
                self.select_or_add(swept.spec);
            }
            return false;
        };
        self.controls.line_up[place] = swept.moved(direction);
        self.selected = place;
        true
    }
}
