//! The scale tab: iterations and time against n on log-log axes, with the fitted exponents.

mod chart;
mod state;

use std::convert::Infallible;

use ratatui::layout::Rect;
pub use state::State;

use super::placement::{Placement, Room};
use super::tab::{Effect, PanelEntry, TabState};
use crate::lesson::Panel;
use crate::tui::context::Context;
use crate::tui::job::AnyJob;
use crate::tui::race_keys::RaceHints;
use crate::tui::session::Session;

impl TabState for State {
    /// The tab has no keys of its own.
    type Action = Infallible;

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
    ];
    const GUIDE: Option<&'static str> = Some(
        "On log-log axes a slope is an exponent: n^1 in time is the best possible. Each run gets 2 seconds.",
    );
    const RACE_HINTS: RaceHints = RaceHints::Selection;

    fn layout(room: &Room) -> Vec<(Panel, Rect)> {
        let [left, right] = room.halves();
        vec![(Panel::Growth, left), (Panel::Time, right)]
    }

    fn act(&mut self, action: Infallible, _: &mut Session, _: &Placement) -> Option<Effect> {
        match action {}
    }

    fn sync(&mut self, context: &Context, _: &Placement) {
        self.sync_scaling(context);
    }

    fn jobs(&mut self) -> Vec<&mut dyn AnyJob> {
        vec![&mut self.scaling]
    }
}
