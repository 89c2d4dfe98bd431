//! A line of text being edited.

use crossterm::event::{KeyCode, KeyEvent, KeyModifiers};
use ratatui::style::{Modifier, Style};
use ratatui::text::Span;

use crate::text::printable;
use crate::tui::theme;

#[derive(Debug, Clone, Default)]
pub struct TextLine {
    /// The text to the left of the cursor.
    before: String,
    /// The text from the cursor on.
    after: String,
    /// While the text is only a suggestion, typing replaces it.
    pub is_suggestion: bool,
}

impl TextLine {
    pub fn suggesting(text: &str) -> Self {
        Self {
            before: text.to_owned(),
            after: String::new(),
            is_suggestion: true,
        }
    }

    pub fn text(&self) -> String {
        format!("{}{}", self.before, self.after).trim().to_owned()
    }

    pub fn insert(&mut self, text: &str) {
        if self.is_suggestion {
            self.before.clear();
            self.is_suggestion = false;
        }
        self.before
            .push_str(&text.replace("\r\n", "\n").replace('\r', "\n"));
    }

    pub fn type_key(&mut self, key: KeyEvent) {
        let control = key.modifiers == KeyModifiers::CONTROL;
        match key.code {
            KeyCode::Char('u') if control => self.before.clear(),
            KeyCode::Char('h') if control => self.backspace(),
            KeyCode::Char(_) if control => {}
            KeyCode::Char(letter) => self.insert(&letter.to_string()),
            KeyCode::Backspace => self.backspace(),
            KeyCode::Delete if !self.after.is_empty() => {
                self.after.remove(0);
            }
            KeyCode::Left => {
                if let Some(letter) = self.before.pop() {
                    self.after.insert(0, letter);
                }
            }
            KeyCode::Right if !self.after.is_empty() => self.before.push(self.after.remove(0)),
            KeyCode::Home => self.after.insert_str(0, &std::mem::take(&mut self.before)),
            KeyCode::End => self.before.push_str(&std::mem::take(&mut self.after)),
            _ => {}
        }
        self.is_suggestion = false;
    }

    fn backspace(&mut self) {
        self.before.pop();
    }

    /// Returns the part around the cursor that fits in `width`.
    pub fn spans(&self, width: usize) -> Vec<Span<'static>> {
        let shown = |text: String| printable(&text.replace('\n', "⏎").replace('\t', " "));
        // The ellipsis and the cursor take a column each.
        let room = width.saturating_sub(2);
        let hidden = self.before.chars().count().saturating_sub(room);
        let before = shown(self.before.chars().skip(hidden).collect());
        let mut after = self.after.chars();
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
