//! The race tab's keys, and what they do.

use crossterm::event::KeyCode::{Char, Down, End, Home, Left, PageDown, PageUp, Right, Up};

use super::iterations::{self, Scroll};
use super::sparsity;
use super::state::State;
use crate::lesson::{ChartAxis, Panel};
use crate::tui::cycle::cycled;
use crate::tui::keys::{KeyMap, Priority, bind};
use crate::tui::session::Session;
use crate::tui::tabs::placement::Placement;
use crate::tui::tabs::tab::Effect;

#[derive(Debug, Clone, Copy)]
pub enum Action {
    NextAxis,
    TogglePrediction,
    /// Moves the cursor by pixels.
    Cursor {
        down: isize,
        right: isize,
    },
    /// Moves the window by halves of itself.
    Pan {
        down: isize,
        right: isize,
    },
    ZoomIn,
    ZoomOut,
    NextEntry,
    Scroll(Scroll),
}

#[rustfmt::skip]
pub const KEYS: KeyMap<Action> = KeyMap {
    heading: "Convergence",
    bindings: &[
        bind("t", "by iteration, log or time", &[(Char('t'), Action::NextAxis)]).hint("axis").priority(Priority::Low),
        bind("p", "show predicted slopes", &[(Char('p'), Action::TogglePrediction)]).hint("predict").priority(Priority::Low),
    ],
};

#[rustfmt::skip]
pub const SPARSITY_KEYS: KeyMap<Action> = KeyMap {
    heading: "Sparsity (tab to it)",
    bindings: &[
        bind("←↑↓→", "move the cursor", &[
            (Up, Action::Cursor { down: -1, right: 0 }),
            (Down, Action::Cursor { down: 1, right: 0 }),
            (Left, Action::Cursor { down: 0, right: -1 }),
            (Right, Action::Cursor { down: 0, right: 1 }),
        ]).hint("cursor"),
        bind("+-", "zoom in, out", &[(Char('+'), Action::ZoomIn), (Char('='), Action::ZoomIn), (Char('-'), Action::ZoomOut)])
            .hint("zoom"),
        bind("hjkl", "pan by half a view", &[
            (Char('h'), Action::Pan { down: 0, right: -1 }),
            (Char('j'), Action::Pan { down: 1, right: 0 }),
            (Char('k'), Action::Pan { down: -1, right: 0 }),
            (Char('l'), Action::Pan { down: 0, right: 1 }),
        ]).hint("pan"),
        bind("n", "go to the next nonzero", &[(Char('n'), Action::NextEntry)]).hint("next entry"),
    ],
};

#[rustfmt::skip]
pub const ITERATIONS_KEYS: KeyMap<Action> = KeyMap {
    heading: "Iterations (tab to it)",
    bindings: &[
        bind("↑↓", "scroll", &[(Up, Action::Scroll(Scroll::Rows(-1))), (Down, Action::Scroll(Scroll::Rows(1)))]).hint("scroll"),
        bind("pgup/dn", "scroll by a page", &[
            (PageUp, Action::Scroll(Scroll::Pages(-1))),
            (PageDown, Action::Scroll(Scroll::Pages(1))),
        ]).hint("page"),
        bind("home", "go to iteration 0", &[(Home, Action::Scroll(Scroll::ToFirst))]).hint("first"),
        bind("end", "follow the run", &[(End, Action::Scroll(Scroll::ToLatest))]).hint("follow"),
    ],
};

pub fn act(
    state: &mut State,
    action: Action,
    session: &mut Session,
    placement: &Placement,
) -> Option<Effect> {
    let race = session.race_context()?;
    state.is_exploring |= !matches!(
        action,
        Action::NextAxis | Action::TogglePrediction | Action::Scroll(_)
    );
    match action {
        Action::NextAxis => {
            session.view.chart_axis = cycled(&ChartAxis::ALL, session.view.chart_axis, 1)
        }
        Action::TogglePrediction => session.view.predicted = !session.view.predicted,
        Action::Cursor { down, right } => {
            let area = placement.inside(Panel::Sparsity)?;
            let side = sparsity::pixels(state, &session.context()?, area)
                .unwrap_or(state.viewport.window.span);
            state.viewport.move_cursor([down, right], side);
        }
        Action::Pan { down, right } => state.viewport.pan([down, right]),
        Action::ZoomIn => state.viewport.zoom_in(),
        Action::ZoomOut => state.viewport.zoom_out(),
        Action::NextEntry => state.viewport.next_entry(&session.system()?.a),
        Action::Scroll(scroll) => {
            let area = placement.inside(Panel::Iterations)?;
            state.table_anchor = iterations::scrolled(state.table_anchor, scroll, &race, area);
        }
    }
    None
}
