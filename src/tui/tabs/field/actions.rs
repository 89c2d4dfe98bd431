//! The field tab's keys, and what they do.

use crossterm::event::KeyCode::{Char, End, Home, Left, Right};

use super::panel::planes;
use super::stepped::Stepped;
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

/// Returns false for a hinted action that would not change the picture on show.
pub fn has_effect(action: Action, session: &Session) -> bool {
    let focused = session.view.focused();
    let is_plane = session.system().is_some_and(|system| system.n() == 2);
    match action {
        Action::NextQuantity => matches!(focused, Panel::Field | Panel::Methods) && !is_plane,
        Action::NextStart => focused != Panel::Stencil,
        Action::NextFigure
        | Action::ToggleAlone
        | Action::ToggleFit
        | Action::MovePlane(_)
        | Action::MoveStep(_) => true,
    }
}

pub fn act(stepped: &Stepped, action: Action, session: &mut Session) -> Option<Effect> {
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
        Action::ToggleAlone => view.alone = !view.alone,
        Action::ToggleFit => view.fitted = !view.fitted,
        Action::MovePlane(by) => {
            let planes = planes(&loaded.system);
            view.slice = Some(view.plane(planes).saturating_add_signed(by).min(planes - 1));
        }
    }
    None
}
