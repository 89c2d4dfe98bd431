//! The field tab's keys, and what they do.

use crossterm::event::KeyCode::{Char, Down, End, Enter, Home, Left, Right, Up};

use super::panel::planes;
use super::stepped::Stepped;
use super::{cell, problem};
use crate::analysis::field::Quantity;
use crate::lesson::{Figure, Panel};
use crate::tui::cycle::cycled;
use crate::tui::keys::{KeyMap, bind};
use crate::tui::session::Session;
use crate::tui::tabs::tab::Effect;

/// The starts to choose from: the system's own, then the solution plus an error of each shape.
const STARTS: [Option<&str>; 4] = [None, Some("mixed"), Some("smooth"), Some("rough")];

#[derive(Debug, Clone, Copy)]
pub enum Action {
    NextQuantity,
    NextFigure,
    NextStart,
    ToggleAlone,
    ToggleFit,
    MovePlane(isize),
    MoveStep(isize),
    OpenProblem,
    Problem(problem::Action),
    /// Along the first or the second axis of the picture.
    MoveCell(usize, isize),
}

#[rustfmt::skip]
pub const KEYS: KeyMap<Action> = KeyMap {
    heading: "Field",
    bindings: &[
        bind("v", "x, error or residual", &[(Char('v'), Action::NextQuantity)]).hint("x/error/r"),
        bind("e", "mixed, smooth, rough start", &[(Char('e'), Action::NextStart)]).hint("start"),
        bind("a", "one method alone, or two", &[(Char('a'), Action::ToggleAlone)]),
        bind("f", "fit the scale, or hold it", &[(Char('f'), Action::ToggleFit)]),
        bind("[]", "lower, higher plane in 3D", &[(Char('['), Action::MovePlane(-1)), (Char(']'), Action::MovePlane(1))]),
    ],
};

#[rustfmt::skip]
pub const BODY_KEYS: KeyMap<Action> = KeyMap {
    heading: "Problem (the heat example)",
    bindings: &[bind("enter", "go to its walls and numbers", &[(Enter, Action::OpenProblem)]).hint("change the problem")],
};

#[rustfmt::skip]
pub const PROBLEM_KEYS: KeyMap<Action> = KeyMap {
    heading: "Problem (tab to it)",
    bindings: &[
        bind("↑↓", "select a wall or a number", &[
            (Up, Action::Problem(problem::Action::Select(-1))),
            (Down, Action::Problem(problem::Action::Select(1))),
        ]).hint("select"),
        bind("enter", "type its value", &[(Enter, Action::Problem(problem::Action::Type))]).hint("type"),
        bind("←→", "halve, double it", &[
            (Left, Action::Problem(problem::Action::Scale(0.5))),
            (Right, Action::Problem(problem::Action::Scale(2.0))),
        ]).hint("halve/double"),
        bind("i", "insulate the wall, or undo", &[(Char('i'), Action::Problem(problem::Action::Insulate))]).hint("insulate"),
    ],
};

#[rustfmt::skip]
pub const CELL_KEYS: KeyMap<Action> = KeyMap {
    heading: "Cell (tab to it)",
    bindings: &[
        bind("←→↑↓", "pick a cell", &[
            (Left, Action::MoveCell(0, -1)),
            (Right, Action::MoveCell(0, 1)),
            (Down, Action::MoveCell(1, -1)),
            (Up, Action::MoveCell(1, 1)),
        ]).hint("cell"),
    ],
};

#[rustfmt::skip]
pub const FIGURE_KEYS: KeyMap<Action> = KeyMap {
    heading: "Figures",
    bindings: &[
        bind("i", "iterations, error, residual", &[(Char('i'), Action::NextFigure)]).hint("figure"),
    ],
};

#[rustfmt::skip]
pub const STEP_KEYS: KeyMap<Action> = KeyMap {
    heading: "Stencil, Cycle (tab to it)",
    bindings: &[
        bind("←→", "one step back, forward", &[
            (Left, Action::MoveStep(-1)),
            (Right, Action::MoveStep(1)),
            (Char(' '), Action::MoveStep(1)),
            (Char('.'), Action::MoveStep(1)),
        ]).hint("step"),
        bind("home", "first step (end: last)", &[(Home, Action::MoveStep(isize::MIN)), (End, Action::MoveStep(isize::MAX))]),
    ],
};

pub fn is_conduction(session: &Session) -> bool {
    session
        .context()
        .is_some_and(|context| context.conduction.is_some())
}

/// Returns false for a hinted action that would not change the picture on show.
pub fn has_effect(action: Action, session: &Session) -> bool {
    let focused = session.view.focused();
    let is_plane = session.system().is_some_and(|system| system.n() == 2);
    match action {
        Action::NextQuantity => matches!(focused, Panel::Field | Panel::Methods) && !is_plane,
        Action::NextStart => !matches!(focused, Panel::Stencil | Panel::Problem | Panel::Cell),
        Action::OpenProblem | Action::Problem(_) | Action::MoveCell(..) => is_conduction(session),
        Action::NextFigure
        | Action::ToggleAlone
        | Action::ToggleFit
        | Action::MovePlane(_)
        | Action::MoveStep(_) => true,
    }
}

pub fn act(
    stepped: &Stepped,
    problem: &mut problem::State,
    action: Action,
    session: &mut Session,
) -> Option<Effect> {
    let loaded = session.loaded.as_ref()?;
    let view = &mut session.view;
    match action {
        Action::NextQuantity => view.quantity = cycled(&Quantity::ALL, view.quantity, 1),
        Action::NextFigure => view.figure = cycled(&Figure::ALL, view.figure, 1),
        Action::NextStart => {
            let mut request = loaded.request.clone();
            request.x0 = cycled(&STARTS, request.x0.as_deref(), 1).map(str::to_owned);
            view.quantity = Quantity::Error;
            return Some(Effect::Load(request));
        }
        Action::MoveStep(by) => stepped.move_step(by, view),
        Action::OpenProblem => {
            loaded.conduction.as_ref()?;
            view.focus = view
                .tab
                .panels()
                .iter()
                .position(|&panel| panel == Panel::Problem)?;
        }
        Action::Problem(action) => return problem.act(action, session),
        Action::MoveCell(direction, by) => {
            cell::step(loaded.conduction.as_ref()?, view, direction, by)
        }
        Action::ToggleAlone => view.alone = !view.alone,
        Action::ToggleFit => view.fitted = !view.fitted,
        Action::MovePlane(by) => {
            let planes = planes(&loaded.system);
            view.slice = Some(view.plane(planes).saturating_add_signed(by).min(planes - 1));
        }
    }
    None
}
