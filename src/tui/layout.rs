//! The screen's rows: header, caption, the open tab, message and hints.

use ratatui::layout::Constraint::{Fill, Length};
use ratatui::layout::{Layout, Rect, Size};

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
            body,
            message,
            hints,
        }
    }
}
