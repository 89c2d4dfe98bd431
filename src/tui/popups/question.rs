//! Asking before a file is replaced.

use std::path::PathBuf;

use ratatui::buffer::Buffer;
use ratatui::layout::{Rect, Size};

use super::dialog::{Dialog, NARROW, Reply};
use super::keys::{Action, Scope};
use crate::error::Result;
use crate::text::printable;
use crate::tui::save_item::Item;
use crate::tui::theme::{self, Palette};
use crate::tui::widgets::text::write_text;

pub struct Overwrite {
    pub item: Item,
    pub path: PathBuf,
    pub existing: PathBuf,
}

impl Dialog for Overwrite {
    fn scope(&self) -> Scope {
        Scope::Question
    }

    fn title(&self) -> String {
        "Replace?".to_owned()
    }

    fn size(&self) -> Size {
        Size::new(NARROW, 3)
    }

    fn note(&self) -> Option<String> {
        Some("Press y to replace it, or n to keep it.".to_owned())
    }

    fn draw(&self, _: Palette, area: Rect, buffer: &mut Buffer) {
        let text = format!("There is already a file {}", self.existing.display());
        write_text(&printable(&text), theme::bold(), area, buffer);
    }

    fn act(&mut self, action: Action) -> Result<Option<Reply>> {
        if action != Action::Confirm {
            return Ok(Some(Reply::Close));
        }
        Ok(Some(Reply::Save {
            item: self.item,
            path: self.path.clone(),
            may_replace: true,
        }))
    }
}
