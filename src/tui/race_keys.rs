//! The keys that steer the race. They hold on every tab, unless the tab has its own use for them.

use crossterm::event::KeyCode::{Char, Down, Left, Right, Up};

use super::keys::Priority::{Low, Main, Timely};
use super::keys::{KeyMap, Section, bind};
use super::relaxation::Direction;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Action {
    Pause,
    MoveOmega(Direction),
    Step,
    Faster,
    Slower,
    Select(isize),
    Restart,
}

#[rustfmt::skip]
pub const KEYS: KeyMap<Action> = KeyMap {
    heading: "Race",
    bindings: &[
        bind("space", "pause or resume", &[(Char(' '), Action::Pause)]).hint("pause").priority(Main),
        bind("←→", "change ω and rerun", &[
            (Left, Action::MoveOmega(Direction::Down)),
            (Right, Action::MoveOmega(Direction::Up)),
        ]).hint("ω").priority(Main),
        bind(".", "one iteration", &[(Char('.'), Action::Step)]).hint("step").priority(Low),
        bind("+-", "faster, slower", &[(Char('+'), Action::Faster), (Char('='), Action::Faster), (Char('-'), Action::Slower)])
            .hint("pace").priority(Low),
        bind("↑↓", "select a method", &[(Up, Action::Select(-1)), (Down, Action::Select(1))]).hint("select").priority(Low),
        bind("r", "restart", &[(Char('r'), Action::Restart)]).hint("restart").priority(Low),
    ],
};

/// Which of these keys change what a tab shows, and so deserve a hint there.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum RaceHints {
    All,
    Selection,
    SelectionAndOmega,
}

impl RaceHints {
    fn includes(self, action: Action) -> bool {
        match action {
            Action::Select(_) => true,
            Action::MoveOmega(_) => self != Self::Selection,
            Action::Pause | Action::Step | Action::Faster | Action::Slower | Action::Restart => {
                self == Self::All
            }
        }
    }

    /// Returns the race's keys as the hint line should offer them.
    pub fn section(self, is_paused: bool) -> Section {
        let mut bindings = Vec::new();
        for binding in KEYS.bindings {
            let (_, action) = binding.keys[0];
            let mut description = binding.describe();
            if is_paused && action == Action::Pause {
                description.legend.hint = Some("go on");
            }
            if is_paused && action == Action::Step {
                description.legend.priority = Timely;
            }
            if self.includes(action) {
                bindings.push(description);
            }
        }
        Section {
            heading: KEYS.heading,
            bindings,
        }
    }
}
