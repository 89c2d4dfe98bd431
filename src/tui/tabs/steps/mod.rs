//! The steps tab: a method worked out by hand, and an editor for a small system's entries.

mod actions;
mod board;
mod editor;
mod page;
mod state;

pub use actions::edit;
use ratatui::layout::Rect;
pub use state::{State, Worked};

use super::placement::{Placement, Room};
use super::tab::{Change, Effect, PanelEntry, TabState};
use crate::lesson::Panel;
use crate::tui::context::Context;
use crate::tui::job::AnyJob;
use crate::tui::race_keys::RaceHints;
use crate::tui::session::Session;
use crate::tui::studies::Needs;

/// The rows that the board and the editor need between them, besides their borders and their copies of A.
const ROWS_OF_TEXT: u16 = 11;

impl TabState for State {
    type Action = actions::Action;

    const PANELS: &'static [PanelEntry<Self>] = &[
        PanelEntry {
            panel: Panel::Board,
            draw: board::draw,
            job: |state, _| &state.worked,
            keys: Some(actions::BOARD_KEYS),
        },
        PanelEntry {
            panel: Panel::Editor,
            draw: editor::draw,
            job: |_, session| &session.studies.solution,
            keys: Some(actions::EDITOR_KEYS),
        },
    ];
    const GUIDE: Option<&'static str> =
        Some("↑↓ picks the method, a switches to fractions or a few digits, and w saves.");
    const RACE_HINTS: RaceHints = RaceHints::Selection;

    fn layout(room: &Room) -> Vec<(Panel, Rect)> {
        let both_fit = |n: u16| 2 * (n + room.border_rows()) + ROWS_OF_TEXT <= room.body.height;
        let editor_rows = match room.unknowns_up_to(editor::MAX_UNKNOWNS) {
            // It has a heading above the entries, and κ below them.
            Some(n) if both_fit(n) || room.view.focused() == Panel::Editor => n + 2,
            // On a low screen it gives way to the board until it has the focus.
            Some(_) => 0,
            // It only says that the system is too large.
            None if room.view.focused() == Panel::Editor => 2,
            None => 0,
        };
        let [board, editor] = room.with_foot(room.body, editor_rows);
        vec![(Panel::Board, board), (Panel::Editor, editor)]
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
            solution: context.system.n() <= editor::MAX_UNKNOWNS,
            ..Needs::default()
        }
    }

    fn sync(&mut self, context: &Context, _: &Placement) {
        board::sync(self, context);
    }

    fn jobs(&mut self) -> Vec<&mut dyn AnyJob> {
        vec![&mut self.worked]
    }

    fn respond(&mut self, change: Change) {
        match change {
            Change::Request => self.editor.before = None,
            Change::Size { .. } => self.editor = state::Editor::default(),
            Change::System | Change::SelectedRun => {}
        }
    }
}
