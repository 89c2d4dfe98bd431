//! The steps tab's keys, and what they do.

use crossterm::event::KeyCode::{Char, Down, End, Enter, Home, Left, Right, Up};

use super::editor::MAX_UNKNOWNS;
use super::page::Page;
use super::state::{BeforeEdits, State, augmented_entry};
use crate::lesson::Panel;
use crate::load::Request;
use crate::methods::direct::gauss::{PIVOT, Pivoting};
use crate::system::System;
use crate::text::{exact, rounded};
use crate::tui::context::Context;
use crate::tui::cycle::cycled;
use crate::tui::keys::{KeyMap, bind};
use crate::tui::popups::Popup;
use crate::tui::relaxation::Direction;
use crate::tui::session::Session;
use crate::tui::tabs::placement::Placement;
use crate::tui::tabs::tab::Effect;

const PIVOT_RULES: [Pivoting; 3] = [Pivoting::None, Pivoting::Partial, Pivoting::Scaled];
/// `None` is double precision.
const DIGITS: [Option<usize>; 7] = [None, Some(2), Some(3), Some(4), Some(5), Some(6), Some(8)];
const SCROLLED_LINES: isize = 3;
/// A nudge runs from the tenth digit of an entry to the size of the entry itself.
const FINEST_NUDGE: i32 = -8;
const COARSEST_NUDGE: i32 = 2;
/// A nudged entry is rounded to this many digits, so that 1.1 − 0.01 comes out as 1.09.
const NUDGED_DIGITS: usize = 13;

#[derive(Debug, Clone, Copy)]
pub enum Action {
    MoveStep(isize),
    FirstStep,
    LastStep,
    NextPivotRule,
    NextDigits,
    NextArithmetic,
    Scroll(isize),
    Editor(EditorAction),
}

#[derive(Debug, Clone, Copy)]
pub enum EditorAction {
    Move { down: isize, right: isize },
    Nudge(Direction),
    Coarsen(i32),
    Type,
}

#[rustfmt::skip]
pub const BOARD_KEYS: KeyMap<Action> = KeyMap {
    heading: "Steps",
    bindings: &[
        bind("←→", "one step back, forward", &[
            (Left, Action::MoveStep(-1)),
            (Right, Action::MoveStep(1)),
            (Char(' '), Action::MoveStep(1)),
            (Char('.'), Action::MoveStep(1)),
        ]).hint("step"),
        bind("home", "first step (end: last)", &[(Home, Action::FirstStep), (End, Action::LastStep)]),
        bind("[]", "scroll a tall step", &[(Char('['), Action::Scroll(-SCROLLED_LINES)), (Char(']'), Action::Scroll(SCROLLED_LINES))]),
        bind("a", "next arithmetic", &[(Char('a'), Action::NextArithmetic)]).hint("arithmetic"),
        bind("p", "next pivot rule", &[(Char('p'), Action::NextPivotRule)]).hint("pivot"),
        bind("d", "keep 2, 3, … digits", &[(Char('d'), Action::NextDigits)]).hint("digits"),
    ],
};

#[rustfmt::skip]
pub const EDITOR_KEYS: KeyMap<Action> = KeyMap {
    heading: "Editor (tab to it)",
    bindings: &[
        bind("←↑↓→", "choose an entry", &[
            (Up, Action::Editor(EditorAction::Move { down: -1, right: 0 })),
            (Down, Action::Editor(EditorAction::Move { down: 1, right: 0 })),
            (Left, Action::Editor(EditorAction::Move { down: 0, right: -1 })),
            (Right, Action::Editor(EditorAction::Move { down: 0, right: 1 })),
        ]).hint("entry"),
        bind("+-", "nudge it up, down", &[
            (Char('+'), Action::Editor(EditorAction::Nudge(Direction::Up))),
            (Char('='), Action::Editor(EditorAction::Nudge(Direction::Up))),
            (Char('-'), Action::Editor(EditorAction::Nudge(Direction::Down))),
        ]).hint("nudge"),
        bind("[]", "smaller, larger nudges", &[
            (Char('['), Action::Editor(EditorAction::Coarsen(-1))),
            (Char(']'), Action::Editor(EditorAction::Coarsen(1))),
        ]).hint("size"),
        bind("enter", "type its value", &[(Enter, Action::Editor(EditorAction::Type))]).hint("type"),
    ],
};

pub fn act(
    state: &mut State,
    action: Action,
    session: &mut Session,
    placement: &Placement,
) -> Option<Effect> {
    let last = state.shown().map_or(0, |worked| worked.last_step());
    let step = session.view.step.min(last);
    let board = &mut session.view.board;
    match action {
        Action::MoveStep(by) => session.view.step = step.saturating_add_signed(by).min(last),
        Action::FirstStep => session.view.step = 0,
        Action::LastStep => session.view.step = last,
        Action::NextPivotRule => next_pivot_rule(session),
        Action::NextDigits => board.set_digits(cycled(&DIGITS, board.digits(), 1)),
        Action::NextArithmetic => {
            board.arithmetic = cycled(&board.arithmetics(), board.arithmetic, 1);
        }
        Action::Scroll(by) => {
            let area = placement.inside(Panel::Board)?;
            let page = Page::of(&state.shown()?.working, step, session.display.palette, area);
            state.scroll = Some(page.scrolled(state.scroll).saturating_add_signed(by));
            return None;
        }
        Action::Editor(action) => return act_in_editor(state, action, session),
    }
    state.scroll = None;
    None
}

fn next_pivot_rule(session: &mut Session) {
    let Some(context) = session.context() else {
        return;
    };
    let method = context.view.board.method(context.selected_spec());
    if let Some(shown) = method.find(&PIVOT) {
        let own = context.selected_spec().find(&PIVOT);
        let next = Some(cycled(&PIVOT_RULES, shown, 1));
        // Back at the method's own rule, the board follows the selected method again.
        session.view.board.pivoting = next.filter(|_| next != own);
    } else {
        let name = method.name();
        session.notice = Some(format!(
            "{name} has no choice of pivot rule. Press m and add gauss, which has."
        ));
    }
}

fn act_in_editor(state: &mut State, action: EditorAction, session: &Session) -> Option<Effect> {
    let context = session.context()?;
    let n = context.system.n();
    if n > MAX_UNKNOWNS {
        return None;
    }
    // A held key outruns the loader, so each edit builds on the last one asked for.
    let in_flight = literal_being_loaded(session).filter(|system| system.n() == n);
    let system = in_flight.as_ref().unwrap_or(context.system);
    let editor = &mut state.editor;
    let value = editor.value(system);
    match action {
        EditorAction::Move { down, right } => {
            editor.row = editor.row.saturating_add_signed(down).min(n - 1);
            editor.column = editor.column.saturating_add_signed(right).min(n);
            None
        }
        EditorAction::Coarsen(by) => {
            editor.coarseness = (editor.coarseness + by).clamp(FINEST_NUDGE, COARSEST_NUDGE);
            None
        }
        EditorAction::Nudge(direction) => {
            let nudged = rounded(
                value + direction.sign() * editor.nudge(value),
                NUDGED_DIGITS,
            );
            Some(Effect::LoadEdit(edit(state, &context, system, nudged)))
        }
        EditorAction::Type => Some(Effect::Open(Popup::entry(value))),
    }
}

fn literal_being_loaded(session: &Session) -> Option<System> {
    let source = &session.loading.key()?.source;
    if source.starts_with('[') {
        System::load(source).ok()
    } else {
        None
    }
}

/// Returns a request for `system` as a literal, with `value` under the cursor. The first edit notes x and κ₂.
pub fn edit(state: &mut State, context: &Context, system: &System, value: f64) -> Request {
    let editor = &mut state.editor;
    if editor.before.is_none()
        && let Some(x) = context.studies.known_solution()
    {
        let kappa_2 = context.studies.conditioning().map(|known| known.kappa.two);
        editor.before = Some(BeforeEdits {
            x: context.system.substitute(x),
            kappa_2,
        });
    }
    let mut rows = Vec::new();
    for i in 0..system.n() {
        let entry = |j: usize| {
            exact(if editor.is_at(i, j) {
                value
            } else {
                augmented_entry(system, i, j)
            })
        };
        let entries: Vec<String> = (0..=system.n()).map(entry).collect();
        rows.push(entries.join(" "));
    }
    let mut request = Request::of(&format!("[{}]", rows.join("; ")));
    request.unknowns = (0..system.n())
        .map(|j| context.system.column_name(j))
        .collect();
    if system.x0.iter().any(|&start| start != 0.0) {
        request.x0 = Some(format!("{:?}", system.x0));
    }
    request
}
