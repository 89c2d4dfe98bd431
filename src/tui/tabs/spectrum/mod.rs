//! The spectrum tab: eigenvalues in the complex plane, and the spectral radius against the relaxation parameter.

mod eigenvalues;
mod radius;
mod state;

use crossterm::event::KeyCode::Char;
use ratatui::layout::Rect;
pub use state::State;

use super::placement::{Placement, Room};
use super::tab::{Effect, PanelEntry, TabState};
use crate::lesson::{EigenvaluesOf, Panel};
use crate::tui::context::Context;
use crate::tui::cycle::cycled;
use crate::tui::job::AnyJob;
use crate::tui::keys::{KeyMap, bind};
use crate::tui::race_keys::RaceHints;
use crate::tui::session::Session;

#[derive(Debug, Clone, Copy)]
pub enum Action {
    OtherMatrix,
}

const KEYS: KeyMap<Action> = KeyMap {
    heading: "Spectrum",
    bindings: &[bind(
        "a",
        "eigenvalues of A, or of G",
        &[(Char('a'), Action::OtherMatrix)],
    )
    .hint("A or G")],
};

impl TabState for State {
    type Action = Action;

    const PANELS: &'static [PanelEntry<Self>] = &[
        PanelEntry {
            panel: Panel::Eigenvalues,
            draw: eigenvalues::draw,
            job: |state, _| &state.spectrum,
            keys: None,
        },
        PanelEntry {
            panel: Panel::Radius,
            draw: radius::draw,
            job: |state, _| &state.radius,
            keys: None,
        },
    ];
    const KEYS: Option<&'static KeyMap<Action>> = Some(&KEYS);
    const GUIDE: Option<&'static str> = Some(
        "An eigenvalue is the factor by which one part of the error changes in a step; all must lie inside the circle.",
    );
    const RACE_HINTS: RaceHints = RaceHints::SelectionAndOmega;

    fn layout(room: &Room) -> Vec<(Panel, Rect)> {
        let [left, right] = room.halves();
        vec![(Panel::Eigenvalues, left), (Panel::Radius, right)]
    }

    fn act(&mut self, action: Action, session: &mut Session, _: &Placement) -> Option<Effect> {
        let view = &mut session.view;
        match action {
            Action::OtherMatrix => {
                view.eigenvalues = cycled(&EigenvaluesOf::ALL, view.eigenvalues, 1)
            }
        }
        None
    }

    fn sync(&mut self, context: &Context, _: &Placement) {
        eigenvalues::sync(self, context);
        radius::sync(self, context);
    }

    fn jobs(&mut self) -> Vec<&mut dyn AnyJob> {
        vec![&mut self.spectrum, &mut self.radius]
    }
}
