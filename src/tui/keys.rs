//! Key maps. Input, the hint line and the help screen all read the same ones, so they cannot disagree.

use crossterm::event::{KeyCode, KeyEvent, KeyModifiers};

/// How long a hint keeps its place as the hint line runs out of room. The lowest goes first.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Priority {
    Low,
    Navigation,
    Main,
    /// The key is the natural one to press next.
    Timely,
    /// The key belongs to the focused panel, the open tab or a popup.
    Local,
    Essential,
}

/// What the user is told about a binding.
#[derive(Debug, Clone, Copy)]
pub struct Legend {
    /// The keys, as they are printed.
    pub label: &'static str,
    /// A word for the hint line, or `None` to stay off it.
    pub hint: Option<&'static str>,
    pub priority: Priority,
    /// A phrase for the help screen.
    pub help: &'static str,
}

/// Keys that are explained together, such as a pair of arrows, and the action of each.
pub struct Binding<Action: 'static> {
    pub legend: Legend,
    pub keys: &'static [(KeyCode, Action)],
}

pub const fn bind<Action>(
    label: &'static str,
    help: &'static str,
    keys: &'static [(KeyCode, Action)],
) -> Binding<Action> {
    let legend = Legend {
        label,
        hint: None,
        priority: Priority::Local,
        help,
    };
    Binding { legend, keys }
}

impl<Action> Binding<Action> {
    /// Puts the binding on the hint line.
    pub const fn hint(mut self, word: &'static str) -> Self {
        self.legend.hint = Some(word);
        self
    }

    pub const fn priority(mut self, priority: Priority) -> Self {
        self.legend.priority = priority;
        self
    }

    pub fn describe(&self) -> Description {
        let codes = self.keys.iter().map(|(code, _)| *code).collect();
        Description {
            legend: self.legend,
            codes,
        }
    }
}

/// The bindings of one panel, tab or popup.
pub struct KeyMap<Action: 'static> {
    /// Its heading on the help screen.
    pub heading: &'static str,
    pub bindings: &'static [Binding<Action>],
}

impl<Action: Copy> KeyMap<Action> {
    pub fn action(&self, code: KeyCode) -> Option<Action> {
        let mut keys = self.bindings.iter().flat_map(|binding| binding.keys);
        keys.find(|(bound, _)| *bound == code)
            .map(|&(_, action)| action)
    }

    pub fn describe(&self) -> Section {
        let bindings = self.bindings.iter().map(Binding::describe).collect();
        Section {
            heading: self.heading,
            bindings,
        }
    }
}

/// A binding without its actions, so that those of different key maps can be listed together.
pub struct Description {
    pub legend: Legend,
    pub codes: Vec<KeyCode>,
}

/// A key map without its actions.
pub struct Section {
    pub heading: &'static str,
    pub bindings: Vec<Description>,
}

/// Returns the legends of these sections in order, except for bindings whose keys are all taken by earlier ones.
pub fn reachable(sections: Vec<Section>) -> Vec<Legend> {
    let mut taken: Vec<KeyCode> = Vec::new();
    let mut legends = Vec::new();
    for binding in sections.into_iter().flat_map(|section| section.bindings) {
        if binding.codes.is_empty() || binding.codes.iter().any(|code| !taken.contains(code)) {
            legends.push(binding.legend);
            taken.extend(binding.codes);
        }
    }
    legends
}

/// Returns the code to look up in a key map, or `None` if Ctrl or Alt is held.
pub fn plain_code(key: KeyEvent) -> Option<KeyCode> {
    if key
        .modifiers
        .intersects(KeyModifiers::CONTROL | KeyModifiers::ALT)
    {
        return None;
    }
    match key.code {
        // Caps lock must not disable the dashboard.
        KeyCode::Char(letter) => Some(KeyCode::Char(letter.to_ascii_lowercase())),
        code => Some(code),
    }
}
