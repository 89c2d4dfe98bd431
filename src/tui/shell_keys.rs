//! The keys that belong to no tab.

use crossterm::event::KeyCode::{
    self, BackTab, Backspace, Char, Down, Enter, Esc, F, Left, PageDown, PageUp, Right, Up,
};
use crossterm::event::{KeyEvent, KeyModifiers};

use super::keys::Priority::{Essential, Low, Main, Navigation};
use super::keys::{KeyMap, bind};
use crate::lesson::Tab;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Action {
    Quit,
    Suspend,
    Repaint,
    Help,
    PickSystem,
    PickMethods,
    EditOptions,
    Tune,
    Open(Tab),
    MoveFocus(isize),
    Zoom,
    Back,
    Save,
    KeepSlide,
    MoveSlide(isize),
    ResetSlide,
    ScrollText(isize),
    NextTheme,
    NextGlyphs,
}

const TAB_KEYS: &[(KeyCode, Action)] = &[
    (Char('1'), Action::Open(Tab::Race)),
    (Char('2'), Action::Open(Tab::Field)),
    (Char('3'), Action::Open(Tab::Steps)),
    (Char('4'), Action::Open(Tab::Why)),
    (Char('5'), Action::Open(Tab::Spectrum)),
    (Char('6'), Action::Open(Tab::Scale)),
];

#[rustfmt::skip]
pub const GENERAL: KeyMap<Action> = KeyMap {
    heading: "Everywhere",
    bindings: &[
        bind("s", "pick an example or a file", &[(Char('s'), Action::PickSystem)]).hint("system").priority(Main),
        bind("m", "tick and edit methods", &[(Char('m'), Action::PickMethods)]).hint("methods").priority(Main),
        bind("o", "stopping rule, b and x0", &[(Char('o'), Action::EditOptions)]).hint("options").priority(Main),
        bind("x", "find the fastest methods", &[(Char('x'), Action::Tune)]).hint("tune").priority(Low),
        bind("1-6", "open a tab", TAB_KEYS).hint("tabs").priority(Navigation),
        bind("tab", "go to the next panel", &[(KeyCode::Tab, Action::MoveFocus(1)), (BackTab, Action::MoveFocus(-1))])
            .hint("panel").priority(Navigation),
        bind("z", "that panel full screen", &[(Char('z'), Action::Zoom)]).hint("full screen").priority(Low),
        bind("esc", "leave that panel", &[(Esc, Action::Back)]),
        bind("w", "write x, a table or a panel", &[(Char('w'), Action::Save)]).hint("save").priority(Low),
        bind("b", "bookmark as a slide", &[(Char('b'), Action::KeepSlide)]),
        bind("c", "next colour theme", &[(Char('c'), Action::NextTheme)]),
        bind("g", "braille, blocks or ASCII", &[(Char('g'), Action::NextGlyphs)]),
        bind("?", "this help", &[(Char('?'), Action::Help), (F(1), Action::Help)]).hint("help").priority(Essential),
        bind("q", "quit", &[(Char('q'), Action::Quit)]).hint("quit").priority(Essential),
    ],
};

#[rustfmt::skip]
pub const LESSON: KeyMap<Action> = KeyMap {
    heading: "Lesson",
    bindings: &[
        bind("pgup/dn", "previous, next slide", &[(PageUp, Action::MoveSlide(-1)), (PageDown, Action::MoveSlide(1))])
            .hint("slide").priority(Essential),
        bind("bksp", "reset the slide", &[(Backspace, Action::ResetSlide)]),
    ],
};

/// These hold on a slide of text alone, which has no other use for them.
#[rustfmt::skip]
pub const TEXT_SLIDE: KeyMap<Action> = KeyMap {
    heading: "Text",
    bindings: &[
        bind("←→", "previous, next slide", &[
            (Left, Action::MoveSlide(-1)),
            (Right, Action::MoveSlide(1)),
            (Char(' '), Action::MoveSlide(1)),
            (Enter, Action::MoveSlide(1)),
        ]),
    ],
};

/// These hold only while a slide's text is too long for its place.
#[rustfmt::skip]
pub const LONG_TEXT: KeyMap<Action> = KeyMap {
    heading: "Text",
    bindings: &[
        bind("↑↓", "scroll the text", &[(Up, Action::ScrollText(-1)), (Down, Action::ScrollText(1))]).hint("scroll"),
    ],
};

/// Returns the action of a Ctrl key. These hold even in a popup.
pub fn control_action(key: KeyEvent) -> Option<Action> {
    match (key.modifiers, key.code) {
        (KeyModifiers::CONTROL, Char('c')) => Some(Action::Quit),
        (KeyModifiers::CONTROL, Char('z')) => Some(Action::Suspend),
        (KeyModifiers::CONTROL, Char('l')) => Some(Action::Repaint),
        _ => None,
    }
}
