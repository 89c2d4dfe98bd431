//! Asking before a file is replaced.

use std::path::PathBuf;

use ratatui::buffer::Buffer;
use ratatui::layout::Rect;

use super::{Dialog, Reply};
use crate::error::Result;
use crate::text::printable;
use crate::tui::keys::{Action, Scope};
use crate::tui::panels::write_text;
use crate::tui::save::Item;
use crate::tui::{Palette, theme};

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

    fn size(&self) -> (u16, u16) {
        (62, 3)
    }

    fn note(&self) -> String {
        "Press y to replace it, or n to keep it.".to_owned()
    }

    fn draw(&self, _: Palette, area: Rect, buffer: &mut Buffer) {
        write_text(
            &printable(&format!(
                "There is already a file {}",
                self.existing.display()
            )),
            theme::bold(),
            area,
            buffer,
        );
    }

    fn act(&mut self, action: Action) -> Result<Option<Reply>> {
        Ok(Some(if action == Action::Confirm {
            Reply::Save(self.item, self.path.clone(), true)
        } else {
            Reply::Close
        }))
    }
}
