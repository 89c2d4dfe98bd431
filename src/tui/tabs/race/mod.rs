//! The race tab: the methods' progress, the matrix, a table of iterations and the sweep of ω.

mod actions;
mod convergence;
mod diagonals;
mod iterations;
mod layout;
mod sparsity;
mod state;
mod sweep;

use ratatui::buffer::Buffer;
use ratatui::layout::Rect;
pub use state::State;
pub use sweep::ending as trial_ending;

use super::placement::{Placement, Room};
use super::tab::{Change, Effect, PanelEntry, TabState};
use crate::lesson::Panel;
use crate::tui::context::{Context, RaceContext};
use crate::tui::job::AnyJob;
use crate::tui::keys::KeyMap;
use crate::tui::pattern::Viewport;
use crate::tui::race_keys::RaceHints;
use crate::tui::session::Session;
use crate::tui::studies::Needs;

impl TabState for State {
    type Action = actions::Action;

    const PANELS: &'static [PanelEntry<Self>] = &[
        PanelEntry::METHODS,
        PanelEntry {
            panel: Panel::Sparsity,
            draw: sparsity::draw,
            job: |state, _| &state.picture,
            keys: Some(actions::SPARSITY_KEYS),
        },
        PanelEntry {
            panel: Panel::Iterations,
            draw: |state, context, area, buffer| iterations::draw(state, context, area, buffer),
            job: |_, session| &session.race.job,
            keys: Some(actions::ITERATIONS_KEYS),
        },
        PanelEntry {
            panel: Panel::Sweep,
            draw: sweep::draw,
            job: |state, _| &state.sweep,
            keys: None,
        },
        PanelEntry {
            panel: Panel::Convergence,
            draw: |_, context, area, buffer| convergence::draw(context, area, buffer),
            job: |_, session| &session.race.job,
            keys: None,
        },
    ];
    const KEYS: Option<&'static KeyMap<Self::Action>> = Some(&actions::KEYS);
    const RACE_HINTS: RaceHints = RaceHints::All;

    fn layout(room: &Room) -> Vec<(Panel, Rect)> {
        layout::panels(room)
    }

    fn draw_unloaded(
        &self,
        panel: Panel,
        race: &RaceContext,
        area: Rect,
        buffer: &mut Buffer,
    ) -> Option<String> {
        match panel {
            Panel::Iterations => Some(iterations::draw(self, race, area, buffer)),
            Panel::Convergence => Some(convergence::draw(race, area, buffer)),
            _ => None,
        }
    }

    fn act(
        &mut self,
        action: Self::Action,
        session: &mut Session,
        placement: &Placement,
    ) -> Option<Effect> {
        actions::act(self, action, session, placement)
    }

    fn needs(&self, context: &Context) -> Needs {
        Needs {
            forecasts: context.view.predicted,
            ..Needs::default()
        }
    }

    fn sync(&mut self, context: &Context, placement: &Placement) {
        sparsity::sync(self, context, placement);
        sweep::sync(self, context);
    }

    fn jobs(&mut self) -> Vec<&mut dyn AnyJob> {
        vec![&mut self.picture, &mut self.sweep]
    }

    fn respond(&mut self, change: Change) {
        match change {
            Change::Size { unknowns } => self.viewport = Viewport::whole(unknowns),
            Change::System | Change::SelectedRun => self.table_anchor = None,
            Change::Request => self.is_exploring = false,
        }
    }

    fn message(&self, context: &Context) -> Option<String> {
        context
            .has_focus(Panel::Sparsity)
            .then(|| sparsity::describe(self, context))
    }
}
