//! The spectrum tab: eigenvalues in the complex plane, with either the spectral radius against the relaxation
//! parameter or the Ritz values of the Krylov methods.

mod eigenvalues;
mod plane;
mod radius;
mod ritz;
mod state;

use crossterm::event::KeyCode::Char;
use ratatui::layout::Constraint::{Length, Min};
use ratatui::layout::{Layout, Rect};
pub use state::State;

use super::placement::{Placement, Room};
use super::tab::{Effect, PanelEntry, TabState};
use crate::lesson::{EigenvaluesOf, Panel};
use crate::methods::Family;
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

const LEAST_PLANE_ROWS: u16 = 8;

/// Returns whether the Ritz values take the place of the radius. The focus brings either into view.
fn shows_ritz(context: &Context) -> bool {
    match context.view.focused() {
        Panel::Ritz => true,
        Panel::Radius => false,
        _ => context.selected_spec().family() == Family::Krylov,
    }
}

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
        PanelEntry {
            panel: Panel::Ritz,
            draw: ritz::draw,
            job: |state, _| &state.ritz,
            keys: None,
        },
    ];
    const KEYS: Option<&'static KeyMap<Action>> = Some(&KEYS);
    const GUIDE: Option<&'static str> = Some(
        "Each eigenvalue of G multiplies one part of the error, so all must lie inside the circle. Those of M⁻¹A should gather, away from 0.",
    );
    const KRYLOV_GUIDE: Option<&'static str> = Some(
        "A Krylov method is quick when the eigenvalues of M⁻¹A gather, away from 0. M is the preconditioner, or I if there is none.",
    );
    const RACE_HINTS: RaceHints = RaceHints::SelectionAndOmega;

    fn layout(room: &Room) -> Vec<(Panel, Rect)> {
        if let Some(context) = room.context.as_ref().filter(|context| shows_ritz(context)) {
            let rows = Length(ritz::rows_wanted(context) + room.border_rows());
            let [plane, strips] = Layout::vertical([Min(LEAST_PLANE_ROWS), rows]).areas(room.body);
            return vec![(Panel::Eigenvalues, plane), (Panel::Ritz, strips)];
        }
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
        if shows_ritz(context) {
            // The curve is costly, and the Ritz values should not wait for it.
            self.radius.keep(None, |_, _| ());
        } else {
            radius::sync(self, context);
        }
        // The plane may show Ritz values even while the radius is beside it.
        let is_krylov = context.selected_spec().family() == Family::Krylov;
        ritz::sync(self, context, is_krylov || shows_ritz(context));
    }

    fn jobs(&mut self) -> Vec<&mut dyn AnyJob> {
        vec![&mut self.spectrum, &mut self.radius, &mut self.ritz]
    }
}
