//! The field tab's keys, and what they do.

use crossterm::event::KeyCode::Char;

use super::panel::planes;
use crate::analysis::field::Quantity;
use crate::lesson::Figure;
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

pub fn act(action: Action, session: &mut Session) -> Option<Effect> {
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
        Action::ToggleAlone => view.alone = !view.alone,
        Action::ToggleFit => view.fitted = !view.fitted,
        Action::MovePlane(by) => {
            let planes = planes(&loaded.system);
            view.slice = Some(view.plane(planes).saturating_add_signed(by).min(planes - 1));
        }
    }
    None
}
