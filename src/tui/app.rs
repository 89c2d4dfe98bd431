//! The shell: it holds the session and the tabs, and keeps their jobs in step with the screen.

use std::io;
use std::sync::mpsc::Sender;

use ratatui::layout::Size;

use super::display::Display;
use super::event::Event;
use super::job::{AnyJob, Job};
use super::layout::{self, Areas};
use super::loading::Loaded;
use super::message::{self, Situation};
use super::playback::Playback;
use super::popups::Popup;
use super::program::ProgramSystem;
use super::save::Saver;
use super::session::{Session, Settings};
use super::studies::Needs;
use super::tabs::{AnyTab, Change, Placement, Room, Tabs};
use super::wording::wording;
use crate::dispatch::Run;
use crate::error::{Error, Result};
use crate::lesson::Lesson;
use crate::load::Request;
use crate::methods::MethodSpec;
use crate::run::Stopping;
use crate::select::tune::Standings;
use crate::system::{Subject, System};

/// What the dashboard opens with.
#[derive(Debug, Clone)]
pub enum Opening {
    /// A system with its methods, or with none for the system's own line-up.
    System(Request, Vec<MethodSpec>, Stopping),
    /// The same for a system that a calling program holds.
    Program(ProgramSystem, Vec<MethodSpec>, Stopping),
    Lesson(Lesson),
    /// A lesson, and the index of one of its slides.
    Slide(Lesson, usize),
}

/// The race as it stood when the user quit.
pub struct Results {
    pub request: Request,
    pub subject: Subject,
    pub stopping: Stopping,
    pub runs: Vec<(MethodSpec, Run)>,
}

/// What to do when the system that is loading arrives.
struct Pending {
    request: Request,
    settings: Settings,
    /// The popup that asked, to be opened again with the error if loading fails.
    asked_by: Option<Popup>,
}

pub struct App {
    pub size: Size,
    pub session: Session,
    pub tabs: Tabs,
    pub popup: Option<Popup>,
    pub lesson: Option<Playback>,
    pub saver: Saver,
    /// The search for the fastest method, for as long as its popup is open.
    pub tuning: Job<(), Standings>,
    pending: Option<Pending>,
    /// The loading that waits for the user to choose a reading, and why.
    unanswered: Option<(Pending, Error)>,
    pub wants_suspend: bool,
    pub wants_repaint: bool,
    pub ending: Option<Result<()>>,
    /// Why the keyboard can no longer be read, which ends the dashboard.
    pub input_error: Option<io::Error>,
}

impl App {
    pub fn new(opening: Opening, display: Display, size: Size, events: Sender<Event>) -> Self {
        let mut app = Self {
            size,
            session: Session::new(display, &events),
            tabs: Tabs::new(&events),
            popup: None,
            lesson: None,
            saver: Saver::new(&events),
            tuning: Job::new(&events),
            pending: None,
            unanswered: None,
            wants_suspend: false,
            wants_repaint: false,
            ending: None,
            input_error: None,
        };
        match opening {
            Opening::System(request, line_up, stopping) => app.open(request, line_up, stopping),
            Opening::Program(program_system, line_up, stopping) => {
                let request = program_system.request();
                app.session.program_system = Some(program_system);
                app.session.custom_methods = line_up
                    .iter()
                    .filter(|spec| spec.is_custom())
                    .cloned()
                    .collect();
                app.open(request, line_up, stopping);
            }
            Opening::Lesson(lesson) => app.play(lesson, 0),
            Opening::Slide(lesson, index) => app.play(lesson, index),
        }
        app
    }

    fn open(&mut self, request: Request, line_up: Vec<MethodSpec>, stopping: Stopping) {
        let settings = Settings {
            line_up,
            stopping,
            staging: None,
        };
        self.load(request, settings, None);
    }

    fn play(&mut self, lesson: Lesson, first: usize) {
        self.lesson = Some(Playback::new(lesson, first));
        self.show_slide(0);
    }

    pub fn open_tab(&self) -> &dyn AnyTab {
        self.tabs.get(self.session.view.tab)
    }

    pub fn situation(&self) -> Situation<'_> {
        Situation {
            session: &self.session,
            tab: self.open_tab(),
            is_slide: self.lesson.is_some(),
            size: self.size,
        }
    }

    pub fn caption(&self) -> Option<String> {
        Some(self.lesson.as_ref()?.caption(self.has_left_slide()))
    }

    /// Returns whether the screen shows something other than the slide as written, or as its own keys leave it.
    pub fn has_left_slide(&self) -> bool {
        let Some(lesson) = &self.lesson else {
            return false;
        };
        let slide_is_loading = self
            .pending
            .as_ref()
            .is_some_and(|pending| pending.settings.staging.is_some());
        lesson.has_strayed && !slide_is_loading && !lesson.is_shown_by(&self.session)
    }

    /// Returns the slide's text, which is empty if there is none.
    pub fn text(&self) -> &str {
        self.lesson
            .as_ref()
            .map_or("", |lesson| &lesson.slide().text)
    }

    /// Returns whether there is a system to show, as there is not on a slide of text alone.
    pub fn has_panel(&self) -> bool {
        self.lesson.is_none() || self.session.loaded.is_some() || self.pending.is_some()
    }

    pub fn areas(&self) -> Areas {
        let whole = message::to_show_whole(&self.situation());
        Areas::new(self.size, self.caption().as_deref(), whole.as_deref())
            .with_text(self.text(), self.has_panel())
    }

    /// Returns where the open tab's panels are.
    pub fn placement(&self) -> Placement {
        let room = Room::new(
            &self.session,
            self.areas().body,
            layout::is_compact(self.size),
        );
        self.open_tab().place(&room)
    }

    /// Starts loading a system, which takes `settings` when it arrives.
    pub fn load(&mut self, request: Request, settings: Settings, asked_by: Option<Popup>) {
        self.tabs.announce(Change::Request);
        // A slide's panels may need the matrix, whatever its methods are.
        if self.lesson.is_none()
            && let Some(stored) = request.stored_for(&settings.line_up)
        {
            self.pending = None;
            self.session.adopt_stored(request, stored, settings);
            self.tabs.announce(Change::System);
            self.tabs.for_each_job(|job| job.clear());
            return;
        }
        self.pending = Some(Pending {
            request: request.clone(),
            settings,
            asked_by,
        });
        self.session.start_loading(request);
    }

    /// Starts loading an edit of the present system. Unlike `load`, this is no fresh start for the tabs.
    pub fn load_edit(&mut self, request: Request, asked_by: Option<Popup>) {
        self.pending = Some(Pending {
            request: request.clone(),
            settings: self.session.settings(),
            asked_by,
        });
        self.session.start_loading(request);
    }

    /// Shows the slide `by` places on, afresh, whatever has been changed since it was last seen.
    pub fn show_slide(&mut self, by: isize) {
        let Some(lesson) = &mut self.lesson else {
            return;
        };
        let Some(slide) = lesson.advance(by).cloned() else {
            let end = if by > 0 { "last" } else { "first" };
            self.session.notice = Some(format!("This is the {end} slide."));
            return;
        };
        if !slide.has_system() {
            self.pending = None;
            self.session.unload();
            self.tabs.for_each_job(|job| job.clear());
            return;
        }
        let settings = Settings {
            line_up: slide.line_up,
            stopping: slide.stopping,
            staging: Some(slide.staging),
        };
        self.load(slide.request, settings, None);
    }

    /// Opens a popup again, with the error that its request met.
    pub fn reopen(&mut self, mut popup: Popup, error: &Error) {
        popup.show_error(error);
        self.popup = Some(popup);
    }

    /// Takes in the jobs' results, and starts the jobs that the state now calls for.
    pub fn sync(&mut self) {
        if let Some(outcome) = self.session.take_loaded() {
            self.finish_loading(outcome);
        }
        if let Some(report) = self.saver.take_report() {
            self.session.notice = Some(report);
        }
        self.session.race.job.collect();
        for job in self.session.studies.jobs() {
            job.collect();
        }
        self.tabs.for_each_job(|job| job.collect());
        self.sync_tuning();
        if self.tuning.key().is_some() {
            return self.session.hold();
        }

        let Some(context) = self.session.context() else {
            return self.session.sync(Needs::default());
        };
        let needs = self.open_tab().needs(&context);
        self.session.sync(needs);

        let placement = self.placement();
        if let Some(context) = self.session.context() {
            self.tabs.sync(&context, &placement);
        }
    }

    fn finish_loading(&mut self, outcome: Result<Loaded>) {
        if let (Err(error), Some(pending)) = (&outcome, &self.pending)
            && let Some(question) = Popup::readings(&pending.request, error)
        {
            self.popup = Some(question);
            self.unanswered = self.pending.take().map(|pending| (pending, error.clone()));
            return;
        }
        if let Some(pending) = self.pending.take() {
            self.conclude(pending, outcome);
        }
    }

    /// Goes on with the reading that the user has chosen. Without one, the question is an error like any other.
    pub fn answer(&mut self, chosen: Option<Request>) {
        match (self.unanswered.take(), chosen) {
            (Some((pending, _)), Some(request)) => {
                self.load(request, pending.settings, pending.asked_by)
            }
            (Some((pending, error)), None) => self.conclude(pending, Err(error)),
            (None, _) => {}
        }
    }

    fn conclude(
        &mut self,
        Pending {
            settings, asked_by, ..
        }: Pending,
        outcome: Result<Loaded>,
    ) {
        match (outcome, asked_by) {
            (Ok(loaded), _) => self.adopt(loaded, settings),
            (Err(error), Some(popup)) => self.reopen(popup, &error),
            // Nothing has been shown yet, so there is nothing to go back to.
            (Err(error), None) if self.session.revision == 0 => self.ending = Some(Err(error)),
            (Err(error), None) => self.session.notice = Some(error.worded(wording)),
        }
    }

    fn adopt(&mut self, loaded: Loaded, settings: Settings) {
        let unknowns = loaded.system.n();
        if self.session.system().map(System::n) != Some(unknowns) {
            self.tabs.announce(Change::Size { unknowns });
        }
        self.session.adopt(loaded, settings);
        self.tabs.announce(Change::System);
        self.tabs.for_each_job(|job| job.clear());
    }

    pub fn into_results(self) -> Option<Results> {
        Some(Results {
            subject: self.session.race_context()?.subject.clone(),
            request: self.session.request()?.clone(),
            stopping: self.session.stopping,
            runs: self.session.race.into_runs()?,
        })
    }
}
