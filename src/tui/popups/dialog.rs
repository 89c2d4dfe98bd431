//! What the contents of every popup can do, and what they hand back.

use std::path::PathBuf;

use crossterm::event::KeyEvent;
use ratatui::buffer::Buffer;
use ratatui::layout::{Rect, Size};

use super::keys::{Action, Scope};
use crate::error::Result;
use crate::load::Request;
use crate::methods::MethodSpec;
use crate::run::Stopping;
use crate::tui::save_item::Item;
use crate::tui::theme::Palette;

/// The columns inside a popup that holds a form or a question.
pub const NARROW: u16 = 62;
/// The columns inside a popup that holds a list with descriptions.
pub const WIDE: u16 = 88;

/// What a popup asks of the dashboard when it closes.
pub enum Reply {
    Close,
    System(String),
    /// The request that was asked about, with one of its readings chosen.
    Reading(Request),
    NoReading,
    Methods {
        line_up: Vec<MethodSpec>,
        /// The method to select, which is one of the line-up.
        highlighted: Option<MethodSpec>,
    },
    /// Race the methods that lead the search for the fastest.
    RaceLeaders,
    Options(Stopping, Request),
    /// The present system with a parameter changed.
    Edit(Request),
    Entry(f64),
    Save {
        item: Item,
        path: PathBuf,
        /// Whether the user has agreed to replace an existing file.
        may_replace: bool,
    },
    Slide {
        file: String,
        caption: String,
    },
}

/// What is inside a popup.
pub trait Dialog {
    /// Returns the part of the key map that applies.
    fn scope(&self) -> Scope;
    fn title(&self) -> String;
    /// Returns the columns and rows that it would like.
    fn size(&self) -> Size;
    /// Returns guidance for the bottom rows, or `None` if it needs no such rows.
    fn note(&self) -> Option<String>;
    fn draw(&self, palette: Palette, area: Rect, buffer: &mut Buffer);
    /// Returns a reply, or `None` to stay open. An error is shown in place of the note.
    fn act(&mut self, action: Action) -> Result<Option<Reply>>;
    /// Takes a key that the key map leaves to text entry.
    fn type_key(&mut self, _key: KeyEvent) {}
    fn paste(&mut self, _text: &str) {}
}
