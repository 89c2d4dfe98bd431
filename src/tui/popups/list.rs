//! A list with one row selected.

use ratatui::buffer::Buffer;
use ratatui::layout::Constraint::{Fill, Length};
use ratatui::layout::Rect;
use ratatui::widgets::{Cell, Row, Table, Widget};

use crate::text::clip;
use crate::tui::theme::{self, Palette};
use crate::tui::widgets::list::{first_visible, more_mark};

pub struct ListRow {
    pub name: String,
    pub about: &'static str,
}

/// Draws the rows, scrolled so that the selected one shows.
pub fn draw_list(
    rows: &[ListRow],
    selected: usize,
    palette: Palette,
    area: Rect,
    buffer: &mut Buffer,
) {
    let width = usize::from(area.width);
    let height = usize::from(area.height);
    let longest_name = rows.iter().map(|row| row.name.chars().count() + 1).max();
    let name_width = longest_name.unwrap_or(0).min(width / 2);
    let about_width = width.saturating_sub(name_width + 2);
    let first = first_visible(selected, height, rows.len());
    let mut shown = Vec::new();
    for (index, row) in rows.iter().enumerate().skip(first) {
        let mut marker = more_mark(index, first, height, rows.len());
        let mut name_style = theme::bold();
        if index == selected {
            marker = "▸";
            name_style = name_style.patch(theme::selected());
        }
        shown.push(Row::new([
            Cell::new(marker).style(palette.accent()),
            Cell::new(clip(&row.name, name_width)).style(name_style),
            Cell::new(format!(" {}", clip(row.about, about_width))),
        ]));
    }
    Table::new(shown, [Length(1), Length(name_width as u16), Fill(1)])
        .column_spacing(0)
        .render(area, buffer);
}

/// Returns `selected` moved within a list of `length` rows. A single step wraps round the ends,
/// and a longer one stops at them.
pub fn moved(selected: usize, by: isize, length: usize) -> usize {
    let target = selected as isize + by;
    if by.abs() == 1 {
        target.rem_euclid(length as isize) as usize
    } else {
        target.clamp(0, length as isize - 1) as usize
    }
}
