//! The why tab: what is known of the system, what it predicts of each method, and what could be done about it.

mod actions;
mod anatomy;
mod facts;
mod findings;
mod forecast;
mod splitting;
mod state;

use ratatui::layout::Rect;
pub use state::State;

use super::placement::{Placement, Room};
use super::tab::{Change, Effect, PanelEntry, TabState};
use crate::lesson::Panel;
use crate::tui::context::Context;
use crate::tui::job::AnyJob;
use crate::tui::race_keys::RaceHints;
use crate::tui::session::Session;
use crate::tui::studies::Needs;

const FACT_ROWS: u16 = 9;

impl TabState for State {
    type Action = actions::Action;

    const PANELS: &'static [PanelEntry<Self>] = &[
        PanelEntry {
            panel: Panel::Findings,
            draw: findings::draw,
            job: |_, session| &session.studies.analysis,
            keys: Some(actions::FINDINGS_KEYS),
        },
        PanelEntry {
            panel: Panel::Facts,
            draw: |_, context, area, buffer| facts::draw(context, area, buffer),
            job: |_, session| &session.studies.analysis,
            keys: None,
        },
        PanelEntry {
            panel: Panel::Forecast,
            draw: |_, context, area, buffer| forecast::draw(context, area, buffer),
            job: |_, session| &session.studies.forecasts,
            keys: None,
        },
        PanelEntry {
            panel: Panel::Anatomy,
            draw: anatomy::draw,
            job: |state, _| &state.orderings,
            keys: None,
        },
    ];
    const GUIDE: Option<&'static str> = Some(
        "Each step multiplies the error by G. Rounding aside, it dies out from every start just when ρ(G) < 1. ≈ marks an estimate.",
    );
    const KRYLOV_GUIDE: Option<&'static str> = Some(
        "A Krylov method is quick when the eigenvalues of M⁻¹A gather. For CG the count grows at most like √κ. ≈ marks an estimate.",
    );
    const RACE_HINTS: RaceHints = RaceHints::Selection;

    fn layout(room: &Room) -> Vec<(Panel, Rect)> {
        let [left, right] = room.halves();
        let [facts, findings] = if room.is_compact {
            // Any one finding can be read whole, and the facts take what is left.
            let longest = room
                .context
                .as_ref()
                .map_or(0, |context| findings::rows_of_longest(context, left.width));
            let spare = left
                .height
                .saturating_sub(longest.saturating_add(2 * room.border_rows()));
            let [findings, facts] = room.with_foot(left, FACT_ROWS.min(spare));
            [facts, findings]
        } else {
            room.with_head(left, FACT_ROWS)
        };
        // The forecast has a heading above its methods, and a row for the selected one's caveat below them.
        let [forecast, anatomy] = room.with_head(right, room.methods + 2);
        vec![
            (Panel::Findings, findings),
            (Panel::Facts, facts),
            (Panel::Forecast, forecast),
            (Panel::Anatomy, anatomy),
        ]
    }

    fn act(
        &mut self,
        action: Self::Action,
        session: &mut Session,
        _: &Placement,
    ) -> Option<Effect> {
        actions::act(self, action, session)
    }

    fn needs(&self, _: &Context) -> Needs {
        Needs {
            analysis: true,
            forecasts: true,
            ..Needs::default()
        }
    }

    fn sync(&mut self, context: &Context, placement: &Placement) {
        anatomy::sync(self, context, placement);
    }

    fn jobs(&mut self) -> Vec<&mut dyn AnyJob> {
        vec![&mut self.orderings]
    }

    fn respond(&mut self, change: Change) {
        if change == Change::System {
            self.finding = 0;
        }
    }
}
