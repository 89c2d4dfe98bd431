//! A line of text being edited, which may start out as a suggestion.

use crossterm::event::{Event, KeyEvent, KeyModifiers};
use ratatui::style::{Modifier, Style};
use ratatui::text::Span;
use tui_input::backend::crossterm::to_input_request;
use tui_input::{Input, InputRequest};

use crate::text::printable;
use crate::tui::theme;

#[derive(Debug, Clone, Default)]
pub struct TextLine {
    input: Input,
    /// While the text is only a suggestion, typing replaces it.
    pub is_suggestion: bool,
}

impl TextLine {
    pub fn suggesting(text: &str) -> Self {
        Self {
            input: text.into(),
            is_suggestion: true,
        }
    }

    pub fn text(&self) -> String {
        self.input.value().trim().to_owned()
    }

    /// Inserts a paste whole. `Input` takes one character at a time, which for a large matrix would take minutes.
    pub fn insert(&mut self, text: &str) {
        if self.is_suggestion {
            *self = Self::default();
        }
        let (before, after) = self.split_at_cursor();
        let before = before.to_owned() + &text.replace("\r\n", "\n").replace('\r', "\n");
        let cursor = before.chars().count();
        self.input = Input::new(before + after).with_cursor(cursor);
    }

    pub fn type_key(&mut self, mut key: KeyEvent) {
        // Backspace and the arrows should work while Shift is still held.
        key.modifiers.remove(KeyModifiers::SHIFT);
        if let Some(request) = to_input_request(&Event::Key(key)) {
            if self.is_suggestion && matches!(request, InputRequest::InsertChar(_)) {
                self.input.reset();
            }
            self.input.handle(request);
        }
        self.is_suggestion = false;
    }

    fn split_at_cursor(&self) -> (&str, &str) {
        let text = self.input.value();
        let under_cursor = text.char_indices().nth(self.input.cursor());
        text.split_at(under_cursor.map_or(text.len(), |(byte, _)| byte))
    }

    /// Returns the part around the cursor that fits in `width`.
    pub fn spans(&self, width: usize) -> Vec<Span<'static>> {
        let shown = |text: String| printable(&text.replace('\n', "⏎").replace('\t', " "));
        // The ellipsis and the cursor take a column each.
        let room = width.saturating_sub(2);
        let hidden = self.input.cursor().saturating_sub(room);
        let (before, after) = self.split_at_cursor();
        let before = shown(before.chars().skip(hidden).collect());
        let mut after = after.chars();
        let under_cursor = after.next().unwrap_or(' ');
        let style = if self.is_suggestion {
            Style::new().add_modifier(Modifier::UNDERLINED)
        } else {
            Style::new()
        };
        vec![
            Span::raw(if hidden > 0 { "…" } else { "" }),
            Span::styled(before, style.patch(theme::bold())),
            Span::styled(shown(under_cursor.to_string()), theme::selected()),
            Span::styled(shown(after.take(width).collect()), theme::bold()),
        ]
    }
}

#[cfg(test)]
mod tests;
