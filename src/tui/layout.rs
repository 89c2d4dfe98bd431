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
    size.width < ROOMY.width || size.height < ROOMY.height
}

impl Areas {
    /// A `warning` is a message that matters too much to be cut short, so it gets more rows.
    pub fn new(size: Size, caption: Option<&str>, warning: Option<&str>) -> Self {
        let is_low = size.height < ROOMY.height;
        let text_width = usize::from(size.width.saturating_sub(2));
        let about_rows = match caption {
            Some(caption) => wrap(caption, text_width, MOST_CAPTION_ROWS).len() as u16,
            None if is_low => 0,
            None => 1,
        };
        let message_rows = match (caption, warning) {
            // On a low screen a caption takes the place of half the message.
            (Some(_), _) if is_low => USUAL_MESSAGE_ROWS / 2,
            (None, Some(warning)) => wrap(warning, text_width, MOST_MESSAGE_ROWS)
                .len()
                .max(USUAL_MESSAGE_ROWS),
            _ => USUAL_MESSAGE_ROWS,
        };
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
