//! The popups' keys. A popup has only its own, and explains them on the hint line and not on the help screen.

use crossterm::event::KeyCode::{
    self, BackTab, Char, Down, Enter, Esc, Left, PageDown, PageUp, Right, Tab, Up,
};

use crate::tui::keys::{Binding, KeyMap, Priority, bind};

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Action {
    Select(isize),
    Confirm,
    Back,
    Tick,
    Edit,
    Duplicate,
    Complete,
    Quit,
}

/// Which keys a popup takes.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Scope {
    SystemPicker,
    MethodPicker,
    Form,
    Question,
    Readings,
    Tuning,
    Help,
}

impl Scope {
    pub fn keys(self) -> KeyMap<Action> {
        let bindings = match self {
            Self::SystemPicker => SYSTEM_PICKER,
            Self::MethodPicker => METHOD_PICKER,
            Self::Form => FORM,
            Self::Question => QUESTION,
            Self::Readings => READINGS,
            Self::Tuning => TUNING,
            Self::Help => HELP,
        };
        KeyMap {
            heading: "Popup",
            bindings,
        }
    }
}

const fn hinted(
    label: &'static str,
    word: &'static str,
    keys: &'static [(KeyCode, Action)],
) -> Binding<Action> {
    bind(label, word, keys).hint(word)
}

/// The rows that Page Up and Page Down move by.
const PAGE: isize = 8;

const MOVE_IN_LIST: &[(KeyCode, Action)] = &[
    (Up, Action::Select(-1)),
    (Down, Action::Select(1)),
    (PageUp, Action::Select(-PAGE)),
    (PageDown, Action::Select(PAGE)),
];

const MOVE_IN_FORM: &[(KeyCode, Action)] = &[
    (Up, Action::Select(-1)),
    (Down, Action::Select(1)),
    (BackTab, Action::Select(-1)),
    (Tab, Action::Select(1)),
];

const SYSTEM_PICKER: &[Binding<Action>] = &[
    hinted("↑↓", "choose", MOVE_IN_LIST),
    hinted("enter", "load", &[(Enter, Action::Confirm)]),
    hinted("tab", "complete a file name", &[(Tab, Action::Complete)]),
    hinted("esc", "cancel", &[(Esc, Action::Back)]),
];

#[rustfmt::skip]
const METHOD_PICKER: &[Binding<Action>] = &[
    hinted("↑↓", "choose", MOVE_IN_LIST),
    hinted("space", "tick", &[(Char(' '), Action::Tick)]),
    hinted("→", "edit", &[(Right, Action::Edit)]),
    hinted("+", "duplicate", &[(Char('+'), Action::Duplicate)]),
    hinted("enter", "run", &[(Enter, Action::Confirm)]),
    hinted("esc", "cancel", &[(Esc, Action::Back)]),
];

const FORM: &[Binding<Action>] = &[
    hinted("↑↓", "field", MOVE_IN_FORM),
    // The field reads these keys itself, as it does typed text.
    hinted("←→", "change (or type)", &[]),
    hinted("enter", "apply", &[(Enter, Action::Confirm)]),
    hinted("esc", "cancel", &[(Esc, Action::Back)]),
];

#[rustfmt::skip]
const QUESTION: &[Binding<Action>] = &[
    hinted("y", "replace it", &[(Char('y'), Action::Confirm)]),
    hinted("n", "keep it", &[(Char('n'), Action::Back), (Esc, Action::Back), (Enter, Action::Back)]),
];

#[rustfmt::skip]
const READINGS: &[Binding<Action>] = &[
    hinted("←→", "choose", &[(Left, Action::Select(-1)), (Right, Action::Select(1)), (Tab, Action::Select(1))]),
    hinted("enter", "load it", &[(Enter, Action::Confirm)]),
    hinted("esc", "cancel", &[(Esc, Action::Back), (Char('q'), Action::Back)]),
];

#[rustfmt::skip]
const TUNING: &[Binding<Action>] = &[
    hinted("enter", "race the leaders", &[(Enter, Action::Confirm)]),
    hinted("esc", "close", &[(Esc, Action::Back)]),
    hinted("q", "quit", &[(Char('q'), Action::Quit)]).priority(Priority::Essential),
];

#[rustfmt::skip]
const HELP: &[Binding<Action>] = &[
    hinted("↑↓", "scroll", MOVE_IN_LIST),
    hinted("esc", "close", &[(Esc, Action::Back), (Enter, Action::Back), (Char('?'), Action::Back), (Char(' '), Action::Back)]),
    hinted("q", "quit", &[(Char('q'), Action::Quit)]).priority(Priority::Essential),
];
