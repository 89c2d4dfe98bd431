//! What a tab provides, and how the shell uses any tab without knowing its actions.

use crossterm::event::KeyCode;
use ratatui::buffer::Buffer;
use ratatui::layout::Rect;

use super::placement::{Placement, Room};
use crate::lesson::Panel;
use crate::load::Request;
use crate::methods::Family;
use crate::tui::context::{Context, RaceContext};
use crate::tui::job::AnyJob;
use crate::tui::keys::{KeyMap, Section};
use crate::tui::popups::Popup;
use crate::tui::race_keys::RaceHints;
use crate::tui::session::{NOT_LOADED, Session};
use crate::tui::studies::Needs;
use crate::tui::widgets::border::{self, Border};
use crate::tui::widgets::methods;
use crate::tui::widgets::text::{refuse, say};

/// One panel of a tab.
pub struct PanelEntry<State: TabState> {
    pub panel: Panel,
    /// Draws the inside, which is never empty, and returns what the title should add to the panel's name.
    pub draw: fn(&State, &Context, Rect, &mut Buffer) -> String,
    /// Returns the job whose result the panel shows. If that job fails, the panel shows the failure.
    pub job: for<'a> fn(&'a State, &'a Session) -> &'a dyn AnyJob,
    /// The keys that hold while the panel has the focus.
    pub keys: Option<KeyMap<State::Action>>,
}

impl<State: TabState> PanelEntry<State> {
    /// The methods panel, which any tab may show.
    pub const METHODS: Self = Self {
        panel: Panel::Methods,
        draw: |_, context, area, buffer| methods::draw(context, area, buffer),
        job: |_, session| &session.race.job,
        keys: None,
    };
}

/// Something that has happened outside a tab, and may make part of its state out of date.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Change {
    /// A system has been asked for, other than by editing an entry.
    Request,
    /// The system about to be shown differs in size from the last.
    Size { unknowns: usize },
    /// A system has loaded. The tab's jobs are cleared for it.
    System,
    /// Another method is selected, or the selected one has started again.
    SelectedRun,
}

/// What a tab's action asks of the shell.
pub enum Effect {
    /// Load this system, under the present methods and stopping rule.
    Load(Request),
    /// The same for an edit of the present system, which announces no `Change::Request`.
    LoadEdit(Request),
    Open(Popup),
}

/// A tab's own state. The settings that a slide stores are not here but in `lesson::View`.
pub trait TabState: Sized + 'static {
    type Action: Copy + 'static;

    /// An entry for each panel that `lesson::Tab::panels` lists, in that order.
    const PANELS: &'static [PanelEntry<Self>];
    /// The keys that hold whichever panel has the focus.
    const KEYS: Option<&'static KeyMap<Self::Action>> = None;
    /// How to read the tab. Without one, the footer tells how the selected method is doing.
    const GUIDE: Option<&'static str> = None;
    /// The same while a Krylov method is selected, which has no iteration matrix.
    const KRYLOV_GUIDE: Option<&'static str> = Self::GUIDE;
    const RACE_HINTS: RaceHints;

    /// Returns the area of each panel when none is zoomed.
    fn layout(room: &Room) -> Vec<(Panel, Rect)>;

    /// Draws a panel while the system stays in its file, and returns what the title should add. Returns `None` for a
    /// panel that needs the matrix.
    fn draw_unloaded(
        &self,
        _panel: Panel,
        _race: &RaceContext,
        _area: Rect,
        _buffer: &mut Buffer,
    ) -> Option<String> {
        None
    }

    /// Carries out an action. It is called only once there is a race.
    fn act(
        &mut self,
        action: Self::Action,
        session: &mut Session,
        placement: &Placement,
    ) -> Option<Effect>;

    /// Returns whether the hint line should offer an action just now.
    fn is_offered(_action: Self::Action, _session: &Session) -> bool {
        true
    }

    /// Returns whether the focus should stop at a panel. It passes one that this system has nothing for.
    fn has_use_for(_panel: Panel, _session: &Session) -> bool {
        true
    }

    /// Returns the shared work that the tab needs while it is open.
    fn needs(&self, _context: &Context) -> Needs {
        Needs::default()
    }

    /// Starts the jobs that the screen calls for and stops the rest. It is called even while the tab is closed.
    fn sync(&mut self, _context: &Context, _placement: &Placement) {}

    fn jobs(&mut self) -> Vec<&mut dyn AnyJob> {
        Vec::new()
    }

    fn respond(&mut self, _change: Change) {}

    /// Returns a sentence that should replace the footer's usual one.
    fn message(&self, _context: &Context) -> Option<String> {
        None
    }
}

/// What can be done with a tab whatever its actions are. Every `TabState` has it.
pub trait AnyTab {
    fn place(&self, room: &Room) -> Placement;
    /// Draws the placed panels, with their borders and titles.
    fn draw(&self, session: &Session, placement: &Placement, buffer: &mut Buffer);
    /// Returns the job whose result a panel shows.
    #[cfg(test)]
    fn job<'a>(&'a self, panel: Panel, session: &'a Session) -> &'a dyn AnyJob;
    /// Returns whether the tab has a use for a key while `focused` has the focus.
    fn binds(&self, focused: Panel, code: KeyCode) -> bool;
    fn press(
        &mut self,
        code: KeyCode,
        session: &mut Session,
        placement: &Placement,
    ) -> Option<Effect>;
    /// Returns the keys of the focused panel, and then those of the tab.
    fn active_keys(&self, session: &Session) -> Vec<Section>;
    /// Returns the keys of the tab, and then those of every panel.
    fn all_keys(&self) -> Vec<Section>;
    fn guide(&self, session: &Session) -> Option<&'static str>;
    fn race_hints(&self) -> RaceHints;
    fn has_use_for(&self, panel: Panel, session: &Session) -> bool;
    fn needs(&self, context: &Context) -> Needs;
    fn sync(&mut self, context: &Context, placement: &Placement);
    fn jobs(&mut self) -> Vec<&mut dyn AnyJob>;
    fn respond(&mut self, change: Change);
    fn message(&self, context: &Context) -> Option<String>;
}

fn entry<State: TabState>(panel: Panel) -> &'static PanelEntry<State> {
    let found = State::PANELS.iter().find(|entry| entry.panel == panel);
    found.expect("a tab has an entry for each of its panels")
}

fn key_maps<State: TabState>(
    focused: Panel,
) -> impl Iterator<Item = &'static KeyMap<State::Action>> {
    entry::<State>(focused).keys.iter().chain(State::KEYS)
}

fn action<State: TabState>(focused: Panel, code: KeyCode) -> Option<State::Action> {
    key_maps::<State>(focused).find_map(|keys| keys.action(code))
}

/// Draws a panel's inside or the reason why it cannot be drawn, and returns what its title should add.
fn draw_inside<State: TabState>(
    state: &State,
    panel: Panel,
    session: &Session,
    area: Rect,
    buffer: &mut Buffer,
) -> String {
    let entry = entry::<State>(panel);
    let palette = session.display.palette;
    if let Some(failure) = (entry.job)(state, session).failure() {
        return refuse(failure, palette.bad(), area, buffer);
    }
    let Some(race) = session.race_context() else {
        return say("loading…", palette.faint(), area, buffer);
    };
    if area.is_empty() {
        return "tab to open".to_owned();
    }
    match session.context() {
        Some(context) => (entry.draw)(state, &context, area, buffer),
        None if panel == Panel::Methods => methods::draw(&race, area, buffer),
        None => state
            .draw_unloaded(panel, &race, area, buffer)
            .unwrap_or_else(|| say(NOT_LOADED, palette.faint(), area, buffer)),
    }
}

impl<State: TabState> AnyTab for State {
    fn place(&self, room: &Room) -> Placement {
        let panels = if room.view.zoomed {
            vec![(room.view.focused(), room.body)]
        } else {
            State::layout(room)
        };
        Placement {
            panels,
            is_compact: room.is_compact,
        }
    }

    fn draw(&self, session: &Session, placement: &Placement, buffer: &mut Buffer) {
        for &(panel, area) in &placement.panels {
            let inside = border::inside(area, placement.is_compact);
            let detail = draw_inside(self, panel, session, inside, buffer);
            let border = Border {
                name: panel.name(),
                detail: &detail,
                has_focus: panel == session.view.focused(),
                is_compact: placement.is_compact,
            };
            border.draw(session.display.palette, area, buffer);
        }
    }

    #[cfg(test)]
    fn job<'a>(&'a self, panel: Panel, session: &'a Session) -> &'a dyn AnyJob {
        (entry::<State>(panel).job)(self, session)
    }

    fn binds(&self, focused: Panel, code: KeyCode) -> bool {
        action::<State>(focused, code).is_some()
    }

    fn press(
        &mut self,
        code: KeyCode,
        session: &mut Session,
        placement: &Placement,
    ) -> Option<Effect> {
        session.race_context()?;
        let action = action::<State>(session.view.focused(), code)?;
        self.act(action, session, placement)
    }

    fn active_keys(&self, session: &Session) -> Vec<Section> {
        let mut sections = Vec::new();
        for keys in key_maps::<State>(session.view.focused()) {
            let mut section = keys.describe();
            for (binding, description) in keys.bindings.iter().zip(&mut section.bindings) {
                let mut actions = binding.keys.iter().map(|&(_, action)| action);
                if !actions.all(|action| State::is_offered(action, session)) {
                    description.legend.hint = None;
                }
            }
            sections.push(section);
        }
        sections
    }

    fn all_keys(&self) -> Vec<Section> {
        let of_panels = State::PANELS.iter().filter_map(|entry| entry.keys.as_ref());
        let key_maps = State::KEYS.into_iter().chain(of_panels);
        let mut sections: Vec<Section> = key_maps.map(KeyMap::describe).collect();
        // Neighbouring panels may share their keys.
        sections.dedup_by_key(|section| section.heading);
        sections
    }

    fn guide(&self, session: &Session) -> Option<&'static str> {
        match session.controls.line_up.get(session.selected) {
            Some(spec) if spec.family() == Family::Krylov => State::KRYLOV_GUIDE,
            _ => State::GUIDE,
        }
    }

    fn race_hints(&self) -> RaceHints {
        State::RACE_HINTS
    }

    fn has_use_for(&self, panel: Panel, session: &Session) -> bool {
        <State as TabState>::has_use_for(panel, session)
    }

    fn needs(&self, context: &Context) -> Needs {
        TabState::needs(self, context)
    }

    fn sync(&mut self, context: &Context, placement: &Placement) {
        TabState::sync(self, context, placement);
    }

    fn jobs(&mut self) -> Vec<&mut dyn AnyJob> {
        TabState::jobs(self)
    }

    fn respond(&mut self, change: Change) {
        TabState::respond(self, change);
    }

    fn message(&self, context: &Context) -> Option<String> {
        TabState::message(self, context)
    }
}
