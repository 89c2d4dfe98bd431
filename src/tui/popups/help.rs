//! Every key, from the key map, and how to read the panels.

use std::cell::Cell;

use ratatui::buffer::Buffer;
use ratatui::layout::{Constraint, Layout, Rect, Size};
use ratatui::text::{Line, Span};

use super::dialog::{Dialog, Reply};
use crate::error::Result;
use crate::text::pad;
use crate::tui::keys::{Action, BINDINGS, Scope};
use crate::tui::panels::write_lines;
use crate::tui::{Palette, theme};

/// The columns that the two halves need between them.
const WIDTH: u16 = 82;
/// The columns for a key or a term.
const LABEL_WIDTH: usize = 8;
const MORE_BELOW: &str = " ↓ more ";

/// The terms that the panels use, with their meanings.
const TERMS: [(&str, &str); 5] = [
    ("r", "the residual b − Ax"),
    ("Δx", "the change in x in one step"),
    ("error", "largest |x − x*|, if known"),
    ("rate", "‖r‖ over the ‖r‖ before"),
    ("bars", "log ‖r‖, first step to last"),
];

pub struct Help {
    /// The parts of the key map that apply in the open tab.
    scopes: Vec<Scope>,
    scroll: usize,
    /// How far it could scroll when it was last drawn.
    max_scroll: Cell<usize>,
}

impl Help {
    pub fn new(scopes: Vec<Scope>) -> Self {
        Self {
            scopes,
            scroll: 0,
            max_scroll: Cell::new(0),
        }
    }
}

struct Section {
    heading: &'static str,
    rows: Vec<Line<'static>>,
}

/// Returns a section of keys for each scope that has a heading, and then the terms.
fn sections(scopes: &[Scope], palette: Palette) -> Vec<Section> {
    let row = |label: &str, text: &'static str| {
        Line::from(vec![
            Span::styled(pad(label, LABEL_WIDTH), palette.accent()),
            Span::raw(text),
        ])
    };
    let mut sections = Vec::new();
    for bindings in BINDINGS.chunk_by(|a, b| a.scope == b.scope) {
        let scope = bindings[0].scope;
        if scopes.contains(&scope)
            && let Some(heading) = scope.heading()
        {
            let rows = bindings
                .iter()
                .map(|key| row(key.label, key.help))
                .collect();
            sections.push(Section { heading, rows });
        }
    }
    sections.push(Section {
        heading: "Reading the panels",
        rows: TERMS.map(|(term, meaning)| row(term, meaning)).into(),
    });
    sections
}

/// Returns the sections in two columns of about equal length.
fn columns(scopes: &[Scope], palette: Palette) -> [Vec<Line<'static>>; 2] {
    let mut left = Vec::new();
    let mut right = Vec::new();
    for section in sections(scopes, palette) {
        let shorter = if right.len() < left.len() {
            &mut right
        } else {
            &mut left
        };
        if !shorter.is_empty() {
            shorter.push(Line::default());
        }
        shorter.push(Line::styled(section.heading, theme::bold()));
        shorter.extend(section.rows);
    }
    [left, right]
}

impl Dialog for Help {
    fn scope(&self) -> Scope {
        Scope::Help
    }

    fn title(&self) -> String {
        "Help".to_owned()
    }

    fn size(&self) -> Size {
        let [left, right] = columns(&self.scopes, Palette::Mono);
        Size::new(WIDTH, left.len().max(right.len()) as u16)
    }

    fn note(&self) -> Option<String> {
        None
    }

    fn draw(&self, palette: Palette, area: Rect, buffer: &mut Buffer) {
        let max_scroll = usize::from(self.size().height.saturating_sub(area.height));
        self.max_scroll.set(max_scroll);
        let scroll = self.scroll.min(max_scroll);
        let halves: [Rect; 2] = Layout::horizontal([Constraint::Fill(1); 2])
            .spacing(1)
            .areas(area);
        for (column, half) in columns(&self.scopes, palette).into_iter().zip(halves) {
            write_lines(column.into_iter().skip(scroll), half, buffer);
        }
        if scroll < max_scroll {
            let start = area
                .right()
                .saturating_sub(MORE_BELOW.chars().count() as u16);
            buffer.set_string(start, area.bottom(), MORE_BELOW, palette.accent());
        }
    }

    fn act(&mut self, action: Action) -> Result<Option<Reply>> {
        let Action::Select(by) = action else {
            return Ok(Some(Reply::Close));
        };
        self.scroll = self
            .scroll
            .saturating_add_signed(by)
            .min(self.max_scroll.get());
        Ok(None)
    }
}
