//! The windows that open over the dashboard and take the keys.

mod dialog;
mod form;
mod help;
mod keys;
mod line;
mod list;
mod methods;
mod options;
mod prompt;
mod question;
mod readings;
mod system;
mod tuning;

use std::path::PathBuf;

use self::dialog::Dialog;
use self::keys::Scope;
use super::keys::Section;
use super::save_item::Item;
use super::theme::Palette;
use super::widgets::text::{split_bottom, write_text};
use super::wording::wording;
use crate::error::Error;
use crate::gallery::ExampleSpec;
use crate::lesson::Tab;
use crate::load::Request;
use crate::methods::MethodSpec;
use crate::run::Stopping;
use crate::select::tune::Standings;
use crate::spec::Param;
use crossterm::event::KeyEvent;
pub use dialog::Reply;
pub use keys::Action;
use ratatui::buffer::Buffer;
use ratatui::layout::{Constraint, Margin, Rect};
use ratatui::widgets::{Block, Clear, Widget};

/// The rows at the bottom that hold a note or an error.
const NOTE_ROWS: u16 = 3;
/// The border, and a blank column inside it on the left and right.
const FRAME: Margin = Margin::new(2, 1);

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

    pub fn help(key_maps: Vec<Section>) -> Self {
        Self::of(help::Help::new(key_maps))
    }

    pub fn entry(value: f64) -> Self {
        Self::of(prompt::Prompt::entry(value))
    }

    /// Asks for one parameter of the `example` that `request` names.
    pub fn parameter(request: &Request, example: ExampleSpec, param: Param) -> Self {
        Self::of(prompt::Prompt::parameter(request.clone(), example, param))
    }

    pub fn save(tab: Tab) -> Self {
        Self::of(prompt::Prompt::save(tab))
    }

    pub fn overwrite(item: Item, path: PathBuf, existing: PathBuf) -> Self {
        Self::of(question::Overwrite {
            item,
            path,
            existing,
        })
    }

    /// Returns the question that `error` asks about the input of `request`, if it is one.
    pub fn readings(request: &Request, error: &Error) -> Option<Self> {
        let (cause, alternatives) = error.question()?;
        Some(Self::of(readings::Readings {
            request: request.clone(),
            cause: cause.to_owned(),
            alternatives: alternatives.to_vec(),
            selected: 0,
        }))
    }

    pub fn slide(file: &str) -> Self {
        Self::of(prompt::Prompt::slide(file))
    }

    pub fn system(current: &str) -> Self {
        Self::of(system::SystemPicker::new(current))
    }

    pub fn methods(line_up: &[MethodSpec], custom: &[MethodSpec], selected: usize) -> Self {
        Self::of(methods::MethodPicker::new(line_up, custom, selected))
    }

    pub fn options(stopping: Stopping, request: &Request) -> Self {
        Self::of(options::prompt(stopping, request))
    }

    pub fn tuning(standings: Standings, is_running: bool) -> Self {
        Self::of(tuning::Tuning {
            standings,
            is_running,
        })
    }

    pub fn scope(&self) -> Scope {
        self.dialog.scope()
    }

    pub fn show_error(&mut self, error: &Error) {
        self.error = Some(error.worded(wording));
    }

    pub fn act(&mut self, action: Action) -> Option<Reply> {
        self.error = None;
        match self.dialog.act(action) {
            Ok(reply) => reply,
            Err(error) => {
                self.show_error(&error);
                None
            }
        }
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
        let size = self.dialog.size();
        let note = self.dialog.note();
        let note_rows = if note.is_some() { NOTE_ROWS } else { 0 };
        let area = within.centered(
            Constraint::Length(size.width + 2 * FRAME.horizontal),
            Constraint::Length(size.height + note_rows + 2 * FRAME.vertical),
        );
        Clear.render(area, buffer);
        Block::bordered()
            .border_style(palette.accent())
            .title(format!(" {} ", self.dialog.title()))
            .render(area, buffer);
        let (body, bottom) = split_bottom(area.inner(FRAME), note_rows);
        self.dialog.draw(palette, body, buffer);
        if let Some(error) = &self.error {
            write_text(error, palette.bad(), bottom, buffer);
        } else if let Some(note) = note {
            write_text(&note, palette.faint(), bottom, buffer);
        }
    }
}
