//! Every key, from the key map, and how to read the panels.

use std::cell::Cell;

use ratatui::buffer::Buffer;
use ratatui::layout::{Constraint, Layout, Rect};
use ratatui::text::{Line, Span};

use super::{Dialog, Reply};
use crate::error::Result;
use crate::text::pad;
use crate::tui::keys::{Action, BINDINGS, Scope};
use crate::tui::panels::write_lines;
use crate::tui::{Palette, theme};

const TERMS: [(&str, &str); 5] = [
    ("r", "the residual b − Ax"),
    ("Δx", "the change in x in one step"),
    ("error", "largest |x − x*|, if known"),
    ("rate", "‖r‖ over the ‖r‖ before"),
    ("bars", "log ‖r‖, first step to last"),
];

pub struct Help {
    /// Those of the open tab.
    scopes: Vec<Scope>,
    scroll: usize,
    /// How far it could scroll when it was last drawn.
    overflow: Cell<usize>,
}

impl Help {
    pub fn new(scopes: Vec<Scope>) -> Self {
        Self {
            scopes,
            scroll: 0,
            overflow: Cell::new(0),
        }
    }
}

/// The sections, dealt into two columns of about equal length.
fn columns(scopes: &[Scope], palette: Palette) -> [Vec<Line<'static>>; 2] {
    let row = |label: &str, text: &'static str| {
        Line::from(vec![
            Span::styled(pad(label, 8), palette.accent()),
            Span::raw(text),
        ])
    };
    let keys = BINDINGS
        .chunk_by(|a, b| a.scope == b.scope)
        .filter(|group| scopes.contains(&group[0].scope))
        .filter_map(|group| {
            Some((
                group[0].scope.heading()?,
                group
                    .iter()
                    .map(|binding| row(binding.label, binding.help))
                    .collect(),
            ))
        });
    let terms = (
        "Reading the panels",
        TERMS
            .iter()
            .map(|&(term, meaning)| row(term, meaning))
            .collect::<Vec<_>>(),
    );
    let mut columns = [Vec::new(), Vec::new()];
    for (heading, rows) in keys.chain([terms]) {
        let column = &mut columns[usize::from(columns[1].len() < columns[0].len())];
        column.extend((!column.is_empty()).then(Line::default));
        column.push(Line::styled(heading, theme::bold()));
        column.extend(rows);
    }
    columns
}

impl Dialog for Help {
    fn scope(&self) -> Scope {
        Scope::Help
    }

    fn title(&self) -> String {
        "Help".to_owned()
    }

    fn size(&self) -> (u16, u16) {
        (
            82,
            columns(&self.scopes, Palette::Mono)
                .iter()
                .map(Vec::len)
                .max()
                .unwrap_or(0) as u16,
        )
    }

    fn note(&self) -> String {
        String::new()
    }

    fn draw(&self, palette: Palette, area: Rect, buffer: &mut Buffer) {
        self.overflow
            .set(self.size().1.saturating_sub(area.height).into());
        let halves: [Rect; 2] = Layout::horizontal([Constraint::Fill(1); 2])
            .spacing(1)
            .areas(area);
        for (column, half) in columns(&self.scopes, palette).into_iter().zip(halves) {
            write_lines(
                column
                    .into_iter()
                    .skip(self.scroll.min(self.overflow.get())),
                half,
                buffer,
            );
        }
        if self.scroll < self.overflow.get() {
            buffer.set_string(
                area.right().saturating_sub(8),
                area.bottom(),
                " ↓ more ",
                palette.accent(),
            );
        }
    }

    fn act(&mut self, action: Action) -> Result<Option<Reply>> {
        let Action::Select(by) = action else {
            return Ok(Some(Reply::Close));
        };
        self.scroll = self
            .scroll
            .saturating_add_signed(by)
            .min(self.overflow.get());
        Ok(None)
    }
}
