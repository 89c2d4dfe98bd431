//! The windows that open over the dashboard and take the keys.

mod form;
mod help;
mod line;
mod methods;
mod options;
mod prompt;
mod question;
mod system;

use std::path::PathBuf;

use crossterm::event::KeyEvent;
use ratatui::buffer::Buffer;
use ratatui::layout::{Constraint, Margin, Rect};
use ratatui::text::{Line, Span};
use ratatui::widgets::{Block, Clear, Widget};

use super::keys::{Action, Scope};
use super::panels::{first_visible, more_mark, split_bottom, write_lines, write_text};
use super::save::Item;
use super::{Palette, theme};
use crate::error::{Error, Result};
use crate::load::Request;
use crate::methods::MethodSpec;
use crate::run::Stopping;
use crate::text::{clip, pad};

/// What a popup asks of the dashboard when it closes.
pub enum Reply {
    Close,
    System(String),
    Methods(Vec<MethodSpec>),
    Options(Stopping, Request),
    Entry(f64),
    /// With whether the user has agreed to replace what is there.
    Save(Item, PathBuf, bool),
    Slide {
        file: String,
        caption: String,
    },
}

/// What is inside a popup.
trait Dialog {
    fn scope(&self) -> Scope;
    fn title(&self) -> String;
    /// The columns and rows that it would like.
    fn size(&self) -> (u16, u16);
    /// Guidance for the bottom rows.
    fn note(&self) -> String;
    fn draw(&self, palette: Palette, area: Rect, buffer: &mut Buffer);
    fn act(&mut self, action: Action) -> Result<Option<Reply>>;
    /// A key that the key map leaves to text entry.
    fn type_key(&mut self, _key: KeyEvent) {}
    fn paste(&mut self, _text: &str) {}
}

pub struct Popup {
    dialog: Box<dyn Dialog>,
    error: Option<String>,
}

impl Popup {
    fn of(dialog: impl Dialog + 'static) -> Self {
        Self {
            dialog: Box::new(dialog),
            error: None,
        }
    }

    pub fn help(scopes: Vec<Scope>) -> Self {
        Self::of(help::Help::new(scopes))
    }

    pub fn entry(value: f64) -> Self {
        Self::of(prompt::Prompt::entry(value))
    }

    pub fn save() -> Self {
        Self::of(prompt::Prompt::save())
    }

    pub fn overwrite(item: Item, path: PathBuf, existing: PathBuf) -> Self {
        Self::of(question::Overwrite {
            item,
            path,
            existing,
        })
    }

    pub fn slide(file: &str) -> Self {
        Self::of(prompt::Prompt::slide(file))
    }

    pub fn system(current: &str) -> Self {
        Self::of(system::SystemPicker::new(current))
    }

    pub fn methods(line_up: &[MethodSpec], selected: usize) -> Self {
        Self::of(methods::MethodPicker::new(line_up, selected))
    }

    pub fn options(stopping: Stopping, request: &Request) -> Self {
        Self::of(options::prompt(stopping, request))
    }

    pub fn scope(&self) -> Scope {
        self.dialog.scope()
    }

    pub fn show_error(&mut self, error: &Error) {
        self.error = Some(error.to_string());
    }

    pub fn act(&mut self, action: Action) -> Option<Reply> {
        self.error = None;
        self.dialog
            .act(action)
            .map_err(|error| self.show_error(&error))
            .ok()
            .flatten()
    }

    pub fn type_key(&mut self, key: KeyEvent) {
        self.error = None;
        self.dialog.type_key(key);
    }

    pub fn paste(&mut self, text: &str) {
        self.error = None;
        self.dialog.paste(text);
    }

    pub fn draw(&self, palette: Palette, within: Rect, buffer: &mut Buffer) {
        let ((width, height), note) = (self.dialog.size(), self.dialog.note());
        let note_rows = if self.scope() == Scope::Help { 0 } else { 3 };
        let area = within.centered(
            Constraint::Length(width + 4),
            Constraint::Length(height + note_rows + 2),
        );
        Clear.render(area, buffer);
        let frame = Block::bordered().border_style(palette.accent());
        frame
            .title(format!(" {} ", self.dialog.title()))
            .render(area, buffer);
        let (body, bottom) = split_bottom(area.inner(Margin::new(2, 1)), note_rows);
        self.dialog.draw(palette, body, buffer);
        match &self.error {
            Some(error) => write_text(error, palette.bad(), bottom, buffer),
            None => write_text(&note, palette.faint(), bottom, buffer),
        }
    }
}

/// Rows of a name and a description, scrolled so that the selected one shows.
fn draw_list(
    rows: &[(String, &str)],
    selected: usize,
    palette: Palette,
    area: Rect,
    buffer: &mut Buffer,
) {
    let (width, visible) = (usize::from(area.width), usize::from(area.height));
    let name_width = rows
        .iter()
        .map(|row| row.0.chars().count() + 1)
        .max()
        .unwrap_or(0)
        .min(width / 2);
    let first = first_visible(selected, visible, rows.len());
    let line = |(at, (name, about)): (usize, &(String, &str))| {
        let more = if at == selected {
            "▸"
        } else {
            more_mark(at, first, visible, rows.len())
        };
        let style = if at == selected {
            theme::bold().patch(theme::selected())
        } else {
            theme::bold()
        };
        Line::from(vec![
            Span::styled(more, palette.accent()),
            Span::styled(pad(&clip(name, name_width), name_width), style),
            Span::raw(format!(
                " {}",
                clip(about, width.saturating_sub(name_width + 2))
            )),
        ])
    };
    write_lines(rows.iter().enumerate().skip(first).map(line), area, buffer);
}

/// `selected` moved within a list of `length`. A single step goes round the ends.
fn moved(selected: usize, by: isize, length: usize) -> usize {
    let target = selected as isize + by;
    (if by.abs() == 1 {
        target.rem_euclid(length as isize)
    } else {
        target.clamp(0, length as isize - 1)
    }) as usize
}
