//! The field tab: the current x, error or residual, drawn over the system's grid.

mod actions;
pub mod bowl;
mod comparison;
mod cycle;
mod figures;
mod heat_map;
mod modes;
mod panel;
mod plane;
mod profile;
mod scene;
mod stencil;
mod stepped;

use std::sync::mpsc::Sender;

use ratatui::layout::Rect;

use super::placement::{Placement, Room};
use super::tab::{Effect, PanelEntry, TabState};
use crate::analysis::field::{FieldRequest, Quantity};
use crate::lesson::Panel;
use crate::tui::context::Context;
use crate::tui::event::Event;
use crate::tui::job::{AnyJob, Job};
use crate::tui::keys::KeyMap;
use crate::tui::race_keys::RaceHints;
use crate::tui::session::Session;
use crate::tui::studies::{CHEAP_TO_ANALYSE, Needs};

/// Further methods scroll, so that the field keeps most of the screen.
const MOST_METHOD_ROWS: u16 = 6;

/// The tab's settings are in the `View`, and the race sends the fields.
pub struct State {
    modes: modes::ModesJob,
    stepped: stepped::Stepped,
}

impl State {
    pub fn new(events: &Sender<Event>) -> Self {
        Self {
            modes: Job::new(events),
            stepped: stepped::Stepped::new(events),
        }
    }
}

impl TabState for State {
    type Action = actions::Action;

    const PANELS: &'static [PanelEntry<Self>] = &[
        PanelEntry {
            panel: Panel::Field,
            draw: |_, context, area, buffer| panel::draw(context, area, buffer),
            job: |_, session| &session.race.job,
            keys: None,
        },
        PanelEntry::METHODS,
        PanelEntry {
            panel: Panel::Modes,
            draw: |state, context, area, buffer| modes::draw(&state.modes, context, area, buffer),
            job: |state, _| &state.modes,
            keys: None,
        },
        PanelEntry {
            panel: Panel::Comparison,
            draw: |_, context, area, buffer| comparison::draw(context, area, buffer),
            job: |_, session| &session.race.job,
            keys: None,
        },
        PanelEntry {
            panel: Panel::Figures,
            draw: |_, context, area, buffer| figures::draw(context, area, buffer),
            job: |_, session| &session.race.job,
            keys: Some(actions::FIGURE_KEYS),
        },
        PanelEntry {
            panel: Panel::Stencil,
            draw: |state, context, area, buffer| {
                stencil::draw(&state.stepped, context, area, buffer)
            },
            job: |state, _| &state.stepped.sweep,
            keys: Some(actions::STEP_KEYS),
        },
        PanelEntry {
            panel: Panel::Cycle,
            draw: |state, context, area, buffer| cycle::draw(&state.stepped, context, area, buffer),
            job: |state, _| &state.stepped.ladder,
            keys: Some(actions::STEP_KEYS),
        },
    ];
    const KEYS: Option<&'static KeyMap<Self::Action>> = Some(&actions::KEYS);
    const RACE_HINTS: RaceHints = RaceHints::All;

    fn layout(room: &Room) -> Vec<(Panel, Rect)> {
        let [field, methods] = room.with_foot(room.body, room.methods.min(MOST_METHOD_ROWS));
        // The pictures share a place, and the focus brings each into view.
        let picture = match room.view.focused() {
            Panel::Methods => Panel::Field,
            focused => focused,
        };
        vec![(picture, field), (Panel::Methods, methods)]
    }

    fn act(
        &mut self,
        action: Self::Action,
        session: &mut Session,
        _: &Placement,
    ) -> Option<Effect> {
        actions::act(&self.stepped, action, session)
    }

    fn is_offered(action: Self::Action, session: &Session) -> bool {
        actions::has_effect(action, session)
    }

    fn sync(&mut self, context: &Context, _: &Placement) {
        modes::sync(&mut self.modes, context);
        self.stepped.sync(context);
    }

    fn jobs(&mut self) -> Vec<&mut dyn AnyJob> {
        vec![
            &mut self.modes,
            &mut self.stepped.sweep,
            &mut self.stepped.ladder,
        ]
    }

    fn needs(&self, context: &Context) -> Needs {
        let (system, view) = (context.system, context.view);
        let request = FieldRequest {
            quantity: if context.has_focus(Panel::Modes) {
                Quantity::Error
            } else {
                view.quantity
            },
            slice: view.plane(panel::planes(system)),
            solution: context
                .studies
                .known_solution()
                .or(system
                    .exact
                    .as_ref()
                    .filter(|_| system.substitution.is_none()))
                .cloned(),
        };
        Needs {
            solution: view.quantity == Quantity::Error || system.n() <= CHEAP_TO_ANALYSE,
            field: Some((request, panel::shown(context))),
            ..Needs::default()
        }
    }
}
