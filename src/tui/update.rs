//! What each event does to the state.

use crossterm::event::KeyEvent;

use super::app::Pending;
use super::event::Event;
use super::keys::{self, Action, Scope};
use super::panels::{self, Panel};
use super::popups::{Popup, Reply};
use super::race::Controls;
use super::tabs::{Tab, View};
use super::{App, Glyphs, Pace, Palette, layout};
use crate::error::Result;
use crate::lesson::{self, Slide, Staging};
use crate::load::{Request, expand_home};
use crate::methods::MethodSpec;
use crate::text::{exact, printable, significant};

impl App {
    pub fn handle(&mut self, event: Event) {
        match event {
            Event::Key(key) => self.press(key),
            Event::Paste(text) => self
                .popup
                .get_or_insert_with(|| Popup::system(""))
                .paste(&text),
            Event::Suspend => self.act(Action::Suspend),
            Event::Resume => self.act(Action::Repaint),
            Event::Quit => self.act(Action::Quit),
            Event::Resize | Event::Progress | Event::Answer => {}
        }
    }

    /// The scopes whose keys hold now, the strongest first.
    pub fn scopes(&self) -> Vec<Scope> {
        match &self.popup {
            Some(popup) => vec![popup.scope()],
            None => self.scopes_with(&[self.view.focused()]),
        }
    }

    fn scopes_with(&self, panels: &[Panel]) -> Vec<Scope> {
        let own = panels
            .iter()
            .filter_map(|panel| panel.scope())
            .chain(self.view.tab.scope());
        self.lesson
            .iter()
            .map(|_| Scope::Lesson)
            .chain(own)
            .chain([Scope::Race, Scope::General])
            .collect()
    }

    pub(super) fn reopen_on_error(&mut self, result: Result<()>, asked_by: Option<Popup>) {
        if let (Err(error), Some(mut popup)) = (result, asked_by) {
            popup.show_error(&error);
            self.popup = Some(popup);
        }
    }

    fn keep_slide(&mut self, file: String, caption: &str) -> Result<()> {
        let Some(loaded) = &self.loaded else {
            return Ok(());
        };
        let Controls {
            line_up,
            pace,
            paused,
            ..
        } = self.controls.clone();
        let staging = Staging {
            view: self.view,
            selected: self.selected,
            pace: Some(pace).filter(|&pace| pace != Pace::Auto),
            paused,
        };
        let slide = Slide {
            caption: caption.to_owned(),
            request: loaded.request.clone(),
            line_up,
            stopping: self.stopping,
            staging,
        };
        let slides = lesson::append(&expand_home(&file), &slide)?;
        (self.notice, self.slide_file) = (
            Some(printable(&format!(
                "Kept as slide {slides}. To play it: residuum lesson {file}"
            ))),
            file,
        );
        Ok(())
    }

    fn press(&mut self, key: KeyEvent) {
        self.notice = None;
        match (keys::action(&self.scopes(), key), &mut self.popup) {
            (Some(action @ (Action::Quit | Action::Suspend | Action::Repaint)), _)
            | (Some(action), None) => self.act(action),
            (Some(action), Some(popup)) => {
                let reply = popup.act(action);
                self.follow(reply);
            }
            (None, Some(popup)) => popup.type_key(key),
            (None, None) => {}
        }
    }

    fn follow(&mut self, reply: Option<Reply>) {
        let Some(reply) = reply else { return };
        let asked_by = self.popup.take();
        match reply {
            Reply::Close => {}
            Reply::System(source) => {
                let request = Request::of(&source);
                let example = |request: &Request| request.example().map(|example| example.name());
                let now = self
                    .loaded
                    .as_ref()
                    .and_then(|loaded| example(&loaded.request));
                // Another size of the same example is the same experiment, so the user's methods stay.
                let line_up = if now.is_some() && now == example(&request) {
                    self.controls.line_up.clone()
                } else {
                    vec![]
                };
                // Choosing a file again means reading it again, since it may have changed.
                self.loaded
                    .iter_mut()
                    .filter(|loaded| loaded.request.source == source)
                    .for_each(|loaded| loaded.is_stale = true);
                self.load(
                    request,
                    Pending {
                        line_up,
                        stopping: self.stopping,
                        staging: None,
                        asked_by,
                    },
                );
            }
            Reply::Methods(line_up) => {
                let newcomer = line_up
                    .iter()
                    .position(|spec| !self.controls.line_up.contains(spec));
                self.selected = newcomer.unwrap_or(self.selected.min(line_up.len() - 1));
                (self.controls.line_up, self.table_anchor) = (line_up, None);
            }
            Reply::Options(stopping, request) => self.load(
                request,
                Pending {
                    line_up: self.controls.line_up.clone(),
                    stopping,
                    staging: None,
                    asked_by,
                },
            ),
            Reply::Entry(value) => self
                .system()
                .cloned()
                .into_iter()
                .zip([asked_by])
                .for_each(|(system, asked_by)| self.set_entry(&system, value, asked_by)),
            Reply::Slide { file, caption } => {
                let kept = self.keep_slide(file, &caption);
                self.reopen_on_error(kept, asked_by);
            }
            Reply::Save(item, path, agreed) => match item.in_the_way(&path).filter(|_| !agreed) {
                Some(existing) => self.popup = Some(Popup::overwrite(item, path, existing)),
                None => {
                    let started = self.save(item, path);
                    self.reopen_on_error(started, asked_by);
                }
            },
        }
    }

    fn act(&mut self, action: Action) {
        match action {
            Action::Quit => self.ending = Some(Ok(())),
            Action::Suspend => self.wants_suspend = true,
            Action::Repaint => self.wants_repaint = true,
            Action::Help => {
                self.popup = Some(Popup::help(self.scopes_with(self.view.tab.panels())))
            }
            Action::PickSystem => {
                self.popup = Some(Popup::system(
                    self.loaded
                        .as_ref()
                        .map_or("", |loaded| &loaded.request.source),
                ));
            }
            Action::NextTheme => {
                self.display.palette = cycled(&Palette::ALL, self.display.palette, 1);
                self.notice = Some(format!("Theme: {}", self.display.palette.name()));
            }
            Action::NextGlyphs => {
                self.display.glyphs = cycled(&Glyphs::ALL[1..], self.display.glyphs, 1);
                self.notice = Some(format!("Glyphs: {}", self.display.glyphs.name()));
            }
            Action::Tab(at) => {
                self.view = View {
                    tab: Tab::ALL[at],
                    focus: 0,
                    zoomed: false,
                    ..self.view
                }
            }
            Action::Slide(by) => self.show_slide(by),
            Action::Focus(by) => {
                self.view.focus = (self.view.focus as isize + by)
                    .rem_euclid(self.view.tab.panels().len() as isize)
                    as usize
            }
            Action::Zoom => self.view.zoomed = !self.view.zoomed,
            Action::Back if self.view.zoomed => self.view.zoomed = false,
            Action::Back => self.view.focus = 0,
            Action::Pause => self.controls.paused = !self.controls.paused,
            _ => self.act_on_system(action),
        }
    }

    fn act_on_system(&mut self, action: Action) {
        let Some(loaded) = &self.loaded else { return };
        match action {
            Action::PickMethods => {
                self.popup = Some(Popup::methods(&self.controls.line_up, self.selected))
            }
            Action::EditOptions => {
                self.popup = Some(Popup::options(self.stopping, &loaded.request))
            }
            Action::KeepSlide => self.popup = Some(Popup::slide(&self.slide_file)),
            Action::Save => self.popup = Some(Popup::save()),
            Action::Step => {
                (self.controls.paused, self.controls.steps) = (true, self.controls.steps + 1)
            }
            Action::Restart => {
                self.race.clear();
                self.table_anchor = None;
                // At once, so that a step asked for in the same burst of keys counts for the new race.
                self.sync();
            }
            Action::Pace(direction) => {
                let front = self
                    .race
                    .lanes()
                    .iter()
                    .filter_map(|lane| Some(lane.history.last()?.iteration))
                    .max();
                let rate = self
                    .controls
                    .pace
                    .rate(front.unwrap_or(0) as f64, loaded.system.n());
                self.controls.pace = if direction > 0 {
                    Pace::faster_than(rate)
                } else {
                    Pace::slower_than(rate)
                };
            }
            Action::Omega(direction) => self.move_omega(f64::from(direction)),
            Action::Select(by) => {
                self.selected = (self.selected as isize + by)
                    .rem_euclid(self.controls.line_up.len() as isize)
                    as usize;
                self.table_anchor = None;
            }
            Action::ChartAxis => {
                self.view.chart_axis =
                    cycled(&panels::chart::ChartAxis::ALL, self.view.chart_axis, 1)
            }
            Action::Cursor(down, right) => {
                let side = layout::inside(self, Panel::Pattern)
                    .and_then(|area| panels::pattern::pixels(self, area));
                self.viewport
                    .move_cursor([down, right], side.unwrap_or(usize::MAX));
            }
            Action::Pan(down, right) => self.viewport.pan([down, right]),
            Action::Magnify(direction) => self.viewport.magnify(direction > 0),
            Action::NextEntry => self.viewport.next_entry(&loaded.system.a),
            Action::Scroll(rows) => self.table_anchor = panels::table::scrolled(self, |_| rows),
            Action::ScrollPages(pages) => {
                self.table_anchor = panels::table::scrolled(self, |page| pages * page)
            }
            _ => self.act_in_tab(action, &loaded.system.clone(), loaded.request.clone()),
        }
    }

    fn move_omega(&mut self, direction: f64) {
        let Some(at) = self.swept() else {
            self.controls.line_up.push(MethodSpec::known("sor"));
            self.selected = self.controls.line_up.len() - 1;
            return;
        };
        let spec = self.swept_spec();
        let key = spec.relaxation_key().unwrap_or_default();
        let next = stepped(key, self.omega().unwrap_or(1.0), direction);
        self.controls.line_up[at] = spec.with(key, &next).unwrap_or(spec);
        (self.selected, self.table_anchor) = (at, None);
    }
}

/// The next round value. Steps shrink towards ω = 2, where a large system's optimum lies and its valley is narrow.
fn stepped(key: &str, value: f64, direction: f64) -> String {
    if key == "rho" {
        return significant(value * 1.12f64.powf(direction), 3);
    }
    let per_unit = match value + direction * 1e-9 {
        ..1.5 | 2.0.. => 20.0,
        ..1.94 => 50.0,
        ..1.98 => 200.0,
        _ => 1000.0,
    };
    let nudged = value * per_unit + direction * 1e-6;
    exact(
        (if direction > 0.0 {
            nudged.ceil()
        } else {
            nudged.floor()
        } / per_unit)
            .clamp(0.05, 2.2),
    )
}

pub fn cycled<T: Copy + PartialEq>(options: &[T], current: T, by: isize) -> T {
    let at = options
        .iter()
        .position(|&option| option == current)
        .unwrap_or(0);
    options[(at as isize + by).rem_euclid(options.len() as isize) as usize]
}
