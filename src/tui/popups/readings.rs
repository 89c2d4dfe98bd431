//! Asking which of the readings of an input is meant.

use ratatui::buffer::Buffer;
use ratatui::layout::{Constraint, Layout, Rect, Size};
use ratatui::text::Line;
use ratatui::widgets::{Block, Padding, Widget};

use super::dialog::{Dialog, Reply, WIDE};
use super::keys::{Action, Scope};
use crate::advice::Alternative;
use crate::error::Result;
use crate::load::Request;
use crate::text::capitalised;
use crate::tui::theme::{self, Palette};
use crate::tui::widgets::text::{split_top, write_lines, write_text};

/// This many stand side by side. The others come into view as the choice moves.
const MOST_SHOWN: usize = 2;
const CAUSE_ROWS: u16 = 3;
const DESCRIPTION_ROWS: u16 = 3;
const BORDER_ROWS: u16 = 2;

pub struct Readings {
    pub request: Request,
    /// Why there is a question.
    pub cause: String,
    pub alternatives: Vec<Alternative>,
    pub selected: usize,
}

impl Dialog for Readings {
    fn scope(&self) -> Scope {
        Scope::Readings
    }

    fn title(&self) -> String {
        match self.alternatives.len() {
            1 => "Is this the system?".to_owned(),
            _ => "Which system is meant?".to_owned(),
        }
    }

    fn size(&self) -> Size {
        let previews = self
            .alternatives
            .iter()
            .map(|alternative| alternative.preview.len());
        let preview_rows = previews.max().unwrap_or(0) as u16;
        Size::new(
            WIDE,
            CAUSE_ROWS + BORDER_ROWS + DESCRIPTION_ROWS + preview_rows,
        )
    }

    fn note(&self) -> Option<String> {
        None
    }

    fn draw(&self, palette: Palette, area: Rect, buffer: &mut Buffer) {
        let (top, below) = split_top(area, CAUSE_ROWS);
        write_text(&format!("{}.", self.cause), theme::bold(), top, buffer);
        let count = self.alternatives.len();
        let first = (self.selected + 1).saturating_sub(MOST_SHOWN);
        let columns = Layout::horizontal(vec![Constraint::Fill(1); count.min(MOST_SHOWN)])
            .spacing(1)
            .split(below);
        for (index, &column) in (first..).zip(columns.iter()) {
            let Alternative {
                description,
                preview,
                ..
            } = &self.alternatives[index];
            let (mark, style) = if index == self.selected {
                ("▶ ", palette.accent())
            } else {
                ("", palette.faint())
            };
            let frame = Block::bordered()
                .border_style(style)
                .padding(Padding::horizontal(1))
                .title(format!(" {mark}{} of {count} ", index + 1));
            let (words, numbers) = split_top(frame.inner(column), DESCRIPTION_ROWS);
            frame.render(column, buffer);
            write_text(
                &capitalised(&format!("with {description}")),
                Default::default(),
                words,
                buffer,
            );
            write_lines(
                preview.iter().map(|line| Line::raw(line.as_str())),
                numbers,
                buffer,
            );
        }
    }

    fn act(&mut self, action: Action) -> Result<Option<Reply>> {
        Ok(match action {
            Action::Select(by) => {
                self.selected = self
                    .selected
                    .saturating_add_signed(by)
                    .min(self.alternatives.len() - 1);
                None
            }
            Action::Confirm => {
                let mut request = self.request.clone();
                request
                    .hints
                    .words
                    .extend_from_slice(&self.alternatives[self.selected].words);
                Some(Reply::Reading(request))
            }
            _ => Some(Reply::NoReading),
        })
    }
}
