//! The room that a tab is given, and where it puts its panels.

use ratatui::layout::Constraint::{Fill, Length};
use ratatui::layout::{Layout, Rect};

use crate::lesson::{Panel, View};
use crate::tui::context::Context;
use crate::tui::session::Session;
use crate::tui::widgets::border;

/// No screen has rows for more methods than this, and the limit keeps sums of rows from overflowing.
const MOST_METHOD_ROWS: usize = 100;

/// What a tab's layout depends on.
pub struct Room<'a> {
    pub body: Rect,
    /// Whether the screen is small, so that panels have only a top rule.
    pub is_compact: bool,
    pub view: View,
    /// The number of methods in the line-up.
    pub methods: u16,
    /// `None` until the first system has loaded.
    pub context: Option<Context<'a>>,
    /// Whether the system stays in a file that only PETSc reads.
    pub is_stored: bool,
}

impl<'a> Room<'a> {
    pub fn new(session: &'a Session, body: Rect, is_compact: bool) -> Self {
        Self {
            body,
            is_compact,
            view: session.view,
            methods: session.controls.line_up.len().min(MOST_METHOD_ROWS) as u16,
            context: session.context(),
            is_stored: session.is_stored(),
        }
    }

    /// Returns the number of unknowns if a system has loaded and it has at most `most`.
    pub fn unknowns_up_to(&self, most: usize) -> Option<u16> {
        let n = self.context.as_ref()?.system.n();
        (n <= most).then_some(n as u16)
    }

    /// Returns the rows that a panel's border takes.
    pub fn border_rows(&self) -> u16 {
        if self.is_compact { 1 } else { 2 }
    }

    /// Splits the body into left and right. Panels without side borders need a gap.
    pub fn halves(&self) -> [Rect; 2] {
        let gap = u16::from(self.is_compact);
        Layout::horizontal([Fill(1), Fill(1)])
            .spacing(gap)
            .areas(self.body)
    }

    /// Splits `area` into an upper panel with `rows` rows inside, but at most half, and a lower one.
    pub fn with_head(&self, area: Rect, rows: u16) -> [Rect; 2] {
        Layout::vertical([Length(self.bordered(area, rows)), Fill(1)]).areas(area)
    }

    /// Splits `area` into an upper panel and a lower one with `rows` rows inside, but at most half.
    pub fn with_foot(&self, area: Rect, rows: u16) -> [Rect; 2] {
        Layout::vertical([Fill(1), Length(self.bordered(area, rows))]).areas(area)
    }

    fn bordered(&self, area: Rect, rows: u16) -> u16 {
        (rows + self.border_rows()).min(area.height / 2)
    }
}

/// The panels on screen, each with its area, border included.
pub struct Placement {
    pub panels: Vec<(Panel, Rect)>,
    pub is_compact: bool,
}

impl Placement {
    /// Returns the area within a panel's border, or `None` if the panel is not on screen.
    pub fn inside(&self, wanted: Panel) -> Option<Rect> {
        let &(_, area) = self.panels.iter().find(|(panel, _)| *panel == wanted)?;
        Some(border::inside(area, self.is_compact))
    }
}
