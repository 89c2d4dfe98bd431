//! The inks in which a cell is printed.

use ratatui::buffer::Cell;
use ratatui::style::Modifier;

use super::paper::Ink;

pub struct Colours {
    pub ink: Ink,
    pub background: Option<Ink>,
}

pub fn colours(cell: &Cell) -> Colours {
    let ink = Ink::of(cell.fg);
    let background = Ink::chosen(cell.bg);
    if cell.modifier.contains(Modifier::REVERSED) {
        Colours {
            ink: background.unwrap_or(Ink::WHITE),
            background: Some(ink),
        }
    } else {
        Colours { ink, background }
    }
}
