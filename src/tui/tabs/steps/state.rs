//! What the steps tab remembers.

use std::sync::Arc;
use std::sync::mpsc::Sender;

use crate::methods::MethodSpec;
use crate::system::System;
use crate::tui::event::Event;
use crate::tui::job::Job;
use crate::tui::studies::{Answer, Revision};
use crate::working::arithmetic::Arithmetic;
use crate::working::document::Working;

/// Keeps a nudge within the range of an `f64`.
const GREATEST_EXPONENT: i32 = 300;

pub struct State {
    pub worked: Job<WorkingKey, Answer<Arc<Worked>>>,
    /// The lines of a tall step that have been scrolled away, once a key has moved it.
    pub scroll: Option<usize>,
    pub editor: Editor,
}

/// Everything that the working depends on.
#[derive(Clone, PartialEq)]
pub struct WorkingKey {
    pub revision: Revision,
    pub method: MethodSpec,
    pub arithmetic: Arithmetic,
}

pub struct Worked {
    pub working: Working,
    pub arithmetic: Arithmetic,
}

impl Worked {
    pub fn last_step(&self) -> usize {
        self.working.steps.len() - 1
    }
}

impl State {
    /// Returns the working that is on the board.
    pub fn shown(&self) -> Option<&Arc<Worked>> {
        self.worked.value.as_ref()?.as_ref().ok()
    }

    pub fn new(events: &Sender<Event>) -> Self {
        Self {
            worked: Job::new(events),
            scroll: None,
            editor: Editor::default(),
        }
    }
}

/// The editor's place in the augmented matrix [A b], and what it changes an entry by.
#[derive(Debug, Clone, Default)]
pub struct Editor {
    pub row: usize,
    pub column: usize,
    /// A nudge is 10 to this power times a hundredth of the entry's order of magnitude.
    pub coarseness: i32,
    pub before: Option<BeforeEdits>,
}

/// What was known before the first edit, for comparison.
#[derive(Debug, Clone)]
pub struct BeforeEdits {
    pub x: Vec<f64>,
    pub kappa_2: Option<f64>,
}

/// Returns an entry of the augmented matrix [A b].
pub fn augmented_entry(system: &System, row: usize, column: usize) -> f64 {
    if column < system.n() {
        system.a.get(row, column)
    } else {
        system.b[row]
    }
}

impl Editor {
    pub fn is_at(&self, row: usize, column: usize) -> bool {
        self.row == row && self.column == column
    }

    /// Returns the entry under the cursor.
    pub fn value(&self, system: &System) -> f64 {
        augmented_entry(system, self.row, self.column)
    }

    /// Returns how much a nudge changes `value` by.
    pub fn nudge(&self, value: f64) -> f64 {
        // The magnitude is rounded, so that stepping down from 1 to 0.99 does not change the step.
        let magnitude = if value == 0.0 {
            0
        } else {
            value.abs().log10().round() as i32
        };
        let exponent =
            (magnitude - 2 + self.coarseness).clamp(-GREATEST_EXPONENT, GREATEST_EXPONENT);
        // Parsing gives the nearest double to a power of ten, which `powi` need not.
        format!("1e{exponent}").parse().unwrap_or(1.0)
    }
}
