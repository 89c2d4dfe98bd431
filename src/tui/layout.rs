//! The screen's rows: header, caption, the open tab, message and hints.

use ratatui::layout::Constraint::{Fill, Length};
use ratatui::layout::{Layout, Rect, Size};

use super::slide_text;
use crate::text::wrap;

/// Below this size the dashboard only asks for more room.
pub const SMALLEST: Size = Size::new(60, 18);
/// From this size up, there is room for whole frames round the panels and a line about the example.
const ROOMY: Size = Size::new(110, 30);
const MOST_CAPTION_ROWS: usize = 5;
const USUAL_MESSAGE_ROWS: usize = 2;
const MOST_MESSAGE_ROWS: usize = 5;

pub struct Areas {
    pub header: Rect,
    /// A slide's caption, or on a tall screen a line on what the example shows.
    pub about: Rect,
    /// A slide's text. Empty if there is none.
    pub text: Rect,
    pub body: Rect,
    pub message: Rect,
    pub hints: Rect,
}

pub fn is_compact(size: Size) -> bool {
    size.width < ROOMY.width || is_low(size)
}

fn is_low(size: Size) -> bool {
    size.height < ROOMY.height
}

/// Returns the rows that a text takes across the screen, up to `most`.
fn rows_of(text: &str, size: Size, most: usize) -> usize {
    wrap(text, size.width.saturating_sub(2).into(), most).len()
}

/// On a low screen a caption takes the place of half the message.
fn message_rows_under_slide(size: Size) -> usize {
    if is_low(size) {
        USUAL_MESSAGE_ROWS / 2
    } else {
        USUAL_MESSAGE_ROWS
    }
}

/// Returns whether a message fits under a slide without taking rows from its panels.
pub fn fits_under_slide(size: Size, message: &str) -> bool {
    rows_of(message, size, usize::MAX) <= message_rows_under_slide(size)
}

impl Areas {
    /// A `whole_message` is one that must not be cut short, so it may get more rows than usual.
    pub fn new(size: Size, caption: Option<&str>, whole_message: Option<&str>) -> Self {
        let about_rows = match caption {
            Some(caption) => rows_of(caption, size, MOST_CAPTION_ROWS) as u16,
            None if is_low(size) => 0,
            None => 1,
        };
        let usual_rows = match caption {
            Some(_) => message_rows_under_slide(size),
            None => USUAL_MESSAGE_ROWS,
        };
        let needed_rows = whole_message.map_or(0, |text| rows_of(text, size, MOST_MESSAGE_ROWS));
        let message_rows = usual_rows.max(needed_rows);
        let rows = Layout::vertical([
            Length(1),
            Length(about_rows),
            Fill(1),
            Length(message_rows as u16),
            Length(1),
        ]);
        let [header, about, body, message, hints] =
            rows.areas(Rect::new(0, 0, size.width, size.height));
        Self {
            header,
            about,
            text: Rect::ZERO,
            body,
            message,
            hints,
        }
    }

    /// Gives a slide's text its part of the body, or all of it if there is no panel.
    pub fn with_text(mut self, text: &str, has_panel: bool) -> Self {
        if !has_panel {
            self.text = self.body;
            self.body.height = 0;
        } else if !text.is_empty() {
            let shares = slide_text::share(text, self.body);
            self.text = shares.text;
            self.body = shares.panel;
        }
        self
    }

    /// Returns the area that a popup may cover.
    pub fn for_popup(&self) -> Rect {
        Rect {
            y: self.about.bottom(),
            height: self.hints.y.saturating_sub(self.about.bottom()),
            ..self.header
        }
    }
}
