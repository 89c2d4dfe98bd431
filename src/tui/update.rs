//! What each event does to the state.

use crossterm::event::{KeyCode, KeyEvent};

use super::app::App;
use super::cycle::{cycled, wrapped};
use super::event::Event;
use super::glyphs::Glyphs;
use super::job::AnyJob;
use super::keys::{self, Priority, Section};
use super::playback::Playback;
use super::popups::{self, Popup, Reply};
use super::program::check_slide;
use super::race_keys;
use super::session::Settings;
use super::shell_keys::{self, Action};
use super::slide_text;
use super::tabs::{Change, Effect, steps};
use super::theme::Palette;
use super::wording::wording;
use crate::error::Result;
use crate::lesson::Pace;
use crate::load::Request;
use crate::methods::MethodSpec;

impl App {
    pub fn handle(&mut self, event: Event) {
        match event {
            Event::Key(key) if self.lesson.is_some() => self.press_in_lesson(key),
            Event::Key(key) => self.press(key),
            Event::Paste(text) => self
                .popup
                .get_or_insert_with(|| Popup::system(""))
                .paste(&text),
            Event::Suspend => self.act(Action::Suspend),
            Event::Resume => self.act(Action::Repaint),
            Event::Quit => self.act(Action::Quit),
            Event::InputFailed(error) => self.input_error = Some(error),
            Event::Resize | Event::Progress | Event::Answer => {}
        }
    }

    /// Returns the keys that hold now, in the order in which `press` tries them.
    pub fn active_keys(&self) -> Vec<Section> {
        if let Some(popup) = &self.popup {
            return vec![popup.scope().keys().describe()];
        }
        let tab = self.open_tab();
        let mut sections = Vec::new();
        if self.lesson.is_some() {
            sections.push(shell_keys::LESSON.describe());
        }
        if self.has_panel() {
            sections.extend(tab.active_keys(&self.session));
        } else {
            sections.push(shell_keys::TEXT_SLIDE.describe());
        }
        if self.most_scroll() > 0 {
            sections.push(shell_keys::LONG_TEXT.describe());
        }
        let mut general = shell_keys::GENERAL.describe();
        if self.has_panel() {
            sections.push(tab.race_hints().section(self.session.controls.paused));
        } else {
            general
                .bindings
                .retain(|binding| binding.legend.priority == Priority::Essential);
        }
        sections.push(general);
        sections
    }

    fn most_scroll(&self) -> usize {
        slide_text::most_scroll(self.text(), self.areas().text)
    }

    fn scroll_text(&mut self, by: isize) {
        let most = self.most_scroll();
        if let Some(lesson) = &mut self.lesson {
            lesson.scroll = lesson.scroll.min(most).saturating_add_signed(by).min(most);
        }
    }

    /// Returns every key of the open tab, in the order of the help screen.
    fn all_keys(&self) -> Vec<Section> {
        let mut sections = vec![race_keys::KEYS.describe(), shell_keys::GENERAL.describe()];
        if self.lesson.is_some() {
            sections.push(shell_keys::LESSON.describe());
        }
        sections.extend(self.open_tab().all_keys());
        sections
    }

    /// Notes whether a key leaves the slide, and keeps it from running on into the next.
    fn press_in_lesson(&mut self, key: KeyEvent) {
        let shown = |app: &Self| {
            let session = &app.session;
            let request = session.loading.key().or(session.request()).cloned();
            (
                session.view,
                session.selected,
                session.controls.line_up.clone(),
                request,
                app.popup.is_some(),
            )
        };
        let before = shown(self);
        let was_in_popup = self.popup.is_some();
        let number = self.lesson.as_ref().map(Playback::number);
        self.press(key);
        let has_changed = shown(self) != before;
        let code = keys::plain_code(key);
        let is_slide_key =
            !was_in_popup && code.is_some_and(|code| shell_keys::LESSON.action(code).is_some());
        let Some(lesson) = self
            .lesson
            .as_mut()
            .filter(|lesson| Some(lesson.number()) == number && !is_slide_key)
        else {
            return;
        };
        if !was_in_popup {
            lesson.is_following = code.is_some_and(|code| lesson.invites(code));
        }
        lesson.has_strayed |= has_changed && !lesson.is_following;
        if let Some(last) = lesson
            .last_step()
            .filter(|&last| self.session.view.step > last)
        {
            self.session.view.step = last;
            self.session.notice = Some("The next step is on the next slide.".to_owned());
        }
    }

    fn press(&mut self, key: KeyEvent) {
        self.session.notice = None;
        if let Some(action) = shell_keys::control_action(key) {
            self.act(action);
        } else if let Some(popup) = &mut self.popup {
            let action = keys::plain_code(key).and_then(|code| popup.scope().keys().action(code));
            match action {
                None => popup.type_key(key),
                Some(popups::Action::Quit) => self.act(Action::Quit),
                Some(action) => {
                    if let Some(reply) = popup.act(action) {
                        self.close_popup(reply);
                    }
                }
            }
        } else if let Some(code) = keys::plain_code(key) {
            self.press_on_dashboard(code);
        }
    }

    fn press_on_dashboard(&mut self, code: KeyCode) {
        let view = self.session.view;
        if self.lesson.is_some()
            && let Some(action) = shell_keys::LESSON.action(code)
        {
            self.act(action);
        } else if let Some(action) = shell_keys::TEXT_SLIDE
            .action(code)
            .filter(|_| !self.has_panel())
        {
            self.act(action);
        } else if self.has_panel() && self.open_tab().binds(view.focused(), code) {
            let placement = self.placement();
            match self
                .tabs
                .get_mut(view.tab)
                .press(code, &mut self.session, &placement)
            {
                Some(Effect::Load(request)) => self.load(request, self.session.settings(), None),
                Some(Effect::LoadEdit(request)) => self.load_edit(request, None),
                Some(Effect::Open(popup)) => self.popup = Some(popup),
                None => {}
            }
        } else if let Some(action) = shell_keys::LONG_TEXT.action(code)
            && self.most_scroll() > 0
        {
            self.act(action);
        } else if let Some(action) = shell_keys::TEXT_SLIDE.action(code)
            && self
                .lesson
                .as_ref()
                .is_some_and(|lesson| lesson.is_paged_by(code))
        {
            self.act(action);
        } else if let Some(action) = race_keys::KEYS.action(code) {
            self.steer_race(action);
        } else if let Some(action) = shell_keys::GENERAL.action(code) {
            self.act(action);
        }
    }

    fn act(&mut self, action: Action) {
        let has_text = !self.text().is_empty();
        let session = &mut self.session;
        let request = session.request().cloned();
        let view = &mut session.view;
        match action {
            Action::Quit => self.ending = Some(Ok(())),
            Action::Suspend => self.wants_suspend = true,
            Action::Repaint => self.wants_repaint = true,
            Action::Help => self.popup = Some(Popup::help(self.all_keys())),
            Action::PickSystem => {
                let source = request.as_ref().map_or("", |request| &request.source);
                self.popup = Some(Popup::system(source));
            }
            // These popups have nothing to work on until a system has loaded.
            Action::PickMethods => {
                self.popup = request.map(|_| {
                    Popup::methods(
                        &session.controls.line_up,
                        &session.custom_methods,
                        session.selected,
                    )
                })
            }
            Action::EditOptions => {
                self.popup = request.map(|request| Popup::options(session.stopping, &request))
            }
            Action::Tune => self.start_tuning(),
            Action::Save => self.popup = request.map(|_| Popup::save(view.tab)),
            Action::KeepSlide if request.is_none() && !has_text => {}
            Action::KeepSlide => self.popup = Some(Popup::slide(&self.saver.lesson_file)),
            Action::Open(tab) => {
                view.tab = tab;
                view.focus = 0;
                view.zoomed = false;
            }
            Action::MoveFocus(by) => self.move_focus(by),
            Action::Zoom => view.zoomed = !view.zoomed,
            Action::Back if view.zoomed => view.zoomed = false,
            Action::Back => view.focus = 0,
            Action::MoveSlide(by) => self.show_slide(by),
            Action::ResetSlide => self.show_slide(0),
            Action::ScrollText(by) => self.scroll_text(by),
            Action::NextTheme => {
                session.display.palette = cycled(&Palette::ALL, session.display.palette, 1);
                session.notice = Some(format!("Theme: {}", session.display.palette.name()));
            }
            Action::NextGlyphs => {
                let choices = [Glyphs::Braille, Glyphs::Blocks, Glyphs::Ascii];
                session.display.glyphs = cycled(&choices, session.display.glyphs, 1);
                session.notice = Some(format!("Glyphs: {}", session.display.glyphs.name()));
            }
        }
    }

    fn move_focus(&mut self, by: isize) {
        let mut view = self.session.view;
        loop {
            view.focus = wrapped(view.focus, by, view.tab.panels().len());
            if self.open_tab().has_use_for(view.focused(), &self.session) {
                break;
            }
        }
        self.session.view = view;
    }

    fn steer_race(&mut self, action: race_keys::Action) {
        use race_keys::Action::{Faster, MoveOmega, Pause, Restart, Select, Slower, Step};

        let session = &mut self.session;
        let Some(context) = session.race_context() else {
            // There is no race yet, but it can be told to start paused.
            if action == Pause {
                session.controls.paused = !session.controls.paused;
            }
            return;
        };
        let rate = context
            .controls
            .pace
            .rate(context.longest_run() as f64, context.subject.n());
        let controls = &mut session.controls;
        match action {
            Pause => controls.paused = !controls.paused,
            Step => {
                controls.paused = true;
                controls.steps += 1;
            }
            Faster => controls.pace = Pace::faster_than(rate),
            Slower => controls.pace = Pace::slower_than(rate),
            Select(by) => {
                session.selected = wrapped(session.selected, by, controls.line_up.len());
                self.tabs.announce(Change::SelectedRun);
            }
            MoveOmega(direction) => {
                if session.move_omega(direction) {
                    self.tabs.announce(Change::SelectedRun);
                }
            }
            Restart => {
                controls.start = 0;
                session.race.clear();
                self.tabs.announce(Change::SelectedRun);
                // The new race starts at once, so that it gets a step asked for in the same burst of keys.
                self.sync();
            }
        }
    }

    /// Closes the popup and does what it asks. If that fails, the popup comes back with the error.
    fn close_popup(&mut self, reply: Reply) {
        let asked_by = self.popup.take();
        match reply {
            Reply::Close => self.tuning.clear(),
            Reply::RaceLeaders => {
                self.race_leaders();
                self.tuning.clear();
            }
            Reply::Reading(request) => self.answer(Some(request)),
            Reply::NoReading => self.answer(None),
            Reply::System(source) => self.choose_system(&source, asked_by),
            Reply::Methods {
                line_up,
                highlighted,
            } => self.choose_methods(line_up, highlighted, asked_by),
            Reply::Options(stopping, request) => {
                let settings = Settings {
                    stopping,
                    ..self.session.settings()
                };
                self.load(request, settings, asked_by);
            }
            Reply::Edit(request) => self.load_edit(request, asked_by),
            Reply::Entry(value) => {
                if let Some(context) = self.session.context() {
                    let request =
                        steps::edit(&mut self.tabs.steps, &context, context.system, value);
                    self.load_edit(request, asked_by);
                }
            }
            Reply::Slide { file, caption } => {
                if let Some(slide) = self.session.slide(caption, self.text().to_owned()) {
                    let outcome = check_slide(&slide, self.session.program_system.as_ref())
                        .and_then(|()| self.saver.keep_slide(&slide, file));
                    self.report(outcome, asked_by);
                }
            }
            Reply::Save {
                item,
                path,
                may_replace,
            } => {
                if !may_replace && let Some(existing) = item.in_the_way(&path) {
                    self.popup = Some(Popup::overwrite(item, path, existing));
                } else {
                    let placement = self.placement();
                    let outcome =
                        self.saver
                            .start(item, path, &mut self.session, &self.tabs, placement);
                    self.report(outcome, asked_by);
                }
            }
        }
    }

    /// Shows a notice of success, or the error in the popup that asked.
    fn report(&mut self, outcome: Result<String>, asked_by: Option<Popup>) {
        match (outcome, asked_by) {
            (Ok(notice), _) => self.session.notice = Some(notice),
            (Err(error), Some(popup)) => self.reopen(popup, &error),
            (Err(error), None) => self.session.notice = Some(error.worded(wording)),
        }
    }

    fn choose_methods(
        &mut self,
        mut line_up: Vec<MethodSpec>,
        highlighted: Option<MethodSpec>,
        asked_by: Option<Popup>,
    ) {
        if let Some(spec) = &highlighted
            && !line_up.contains(spec)
        {
            line_up.push(spec.clone());
        }
        if self.session.is_stored()
            && let Some(request) = self.session.request().cloned()
            && request.stored_for(&line_up).is_none()
        {
            // One of the methods needs the matrix here.
            let settings = Settings {
                line_up,
                ..self.session.settings()
            };
            return self.load(request, settings, asked_by);
        }
        self.session.set_line_up(line_up);
        if let Some(spec) = highlighted {
            self.session.select_or_add(spec);
        }
        self.tabs.announce(Change::SelectedRun);
    }

    fn choose_system(&mut self, source: &str, asked_by: Option<Popup>) {
        let request = Request::of(source);
        let mut is_same_example = false;
        if let Some(loaded) = &mut self.session.loaded {
            if let (Some(old), Some(new)) = (loaded.request.example(), request.example()) {
                is_same_example = old.name() == new.name();
            }
            // Choosing a file again means reading it again, since it may have changed.
            if loaded.request.source == source {
                loaded.is_stale = true;
            }
        }
        // Another size of the same example is the same experiment, so only then do the user's methods stay.
        let mut settings = self.session.settings();
        // A program's own methods are what the dashboard was opened for, so a race of them stays too.
        let has_custom = settings.line_up.iter().any(|spec| spec.is_custom());
        if !is_same_example && !has_custom {
            settings.line_up.clear();
        }
        self.load(request, settings, asked_by);
    }
}
