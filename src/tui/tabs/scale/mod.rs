//! The scale tab: iterations, time and operations against n on log-log axes, with the fitted exponents.

mod chart;
mod operations;
mod state;

use crossterm::event::KeyCode::Char;
use ratatui::layout::Rect;
pub use state::State;

use super::placement::{Placement, Room};
use super::tab::{Effect, PanelEntry, TabState};
use crate::lesson::{Panel, View};
use crate::tui::context::Context;
use crate::tui::job::AnyJob;
use crate::tui::keys::{KeyMap, bind};
use crate::tui::race_keys::RaceHints;
use crate::tui::session::Session;

#[derive(Debug, Clone, Copy)]
pub enum Action {
    ToggleOperations,
    ToggleFull,
}

#[rustfmt::skip]
const KEYS: KeyMap<Action> = KeyMap {
    heading: "Scale",
    bindings: &[
        bind("v", "counted operations, or time", &[(Char('v'), Action::ToggleOperations)]).hint("operations"),
        bind("f", "count on full matrices", &[(Char('f'), Action::ToggleFull)]),
    ],
};

fn focus(view: &mut View, wanted: Panel) {
    let place = view.tab.panels().iter().position(|&panel| panel == wanted);
    view.focus = place.unwrap_or(0);
}

impl TabState for State {
    type Action = Action;

    const PANELS: &'static [PanelEntry<Self>] = &[
        PanelEntry {
            panel: Panel::Growth,
            draw: chart::draw_iterations,
            job: |state, _| &state.scaling,
            keys: None,
        },
        PanelEntry {
            panel: Panel::Time,
            draw: chart::draw_time,
            job: |state, _| &state.scaling,
            keys: None,
        },
        PanelEntry {
            panel: Panel::Operations,
            draw: operations::draw,
            job: |state, session| operations::job(state, session.view.full),
            keys: None,
        },
    ];
    const KEYS: Option<&'static KeyMap<Action>> = Some(&KEYS);
    const GUIDE: Option<&'static str> = Some(
        "On log-log axes a slope is an exponent: n^1 in time is the best possible. Each run gets 2 seconds.",
    );
    const RACE_HINTS: RaceHints = RaceHints::Selection;

    fn layout(room: &Room) -> Vec<(Panel, Rect)> {
        if room.view.focused() == Panel::Operations {
            return vec![(Panel::Operations, room.body)];
        }
        let [left, right] = room.halves();
        vec![(Panel::Growth, left), (Panel::Time, right)]
    }

    fn act(&mut self, action: Action, session: &mut Session, _: &Placement) -> Option<Effect> {
        let view = &mut session.view;
        let is_counting = view.focused() == Panel::Operations;
        match action {
            Action::ToggleOperations if is_counting => focus(view, Panel::Growth),
            Action::ToggleOperations => focus(view, Panel::Operations),
            Action::ToggleFull => {
                view.full = !(view.full && is_counting);
                focus(view, Panel::Operations);
            }
        }
        None
    }

    fn sync(&mut self, context: &Context, _: &Placement) {
        self.sync_scaling(context);
        self.sync_counting(context);
    }

    fn jobs(&mut self) -> Vec<&mut dyn AnyJob> {
        vec![&mut self.scaling, &mut self.counting]
    }
}
