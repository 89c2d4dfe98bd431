//! Moves a drawn panel's rows, since paper has no fixed height to fill or to keep within.

use ratatui::buffer::{Buffer, Cell};
use ratatui::layout::Rect;

use super::colours::colours;

/// A longer run of blank rows only served to centre something on the screen.
const MOST_BLANK_ROWS: usize = 2;

fn rows(buffer: &Buffer) -> impl Iterator<Item = &[Cell]> {
    buffer.content.chunks(buffer.area.width.max(1).into())
}

fn is_blank(row: &[Cell]) -> bool {
    row.iter()
        .all(|cell| cell.symbol() == " " && colours(cell).background.is_none())
}

/// Returns a buffer of `rows`, with the left edge and width of `like`.
fn stacked(rows: &[&[Cell]], top: u16, like: Rect) -> Buffer {
    Buffer {
        area: Rect::new(like.x, top, like.width, rows.len() as u16),
        content: rows.concat(),
    }
}

/// Moves the first row up by one, clear of a label at the very top of a plot. All other rows stay where they are.
pub fn with_title_lifted(buffer: Buffer) -> Buffer {
    let area = buffer.area;
    if area.y == 0 || area.is_empty() {
        return buffer;
    }
    let gap = vec![Cell::EMPTY; area.width.into()];
    let mut rows: Vec<&[Cell]> = rows(&buffer).collect();
    rows.insert(1, &gap);
    stacked(&rows, area.y - 1, area)
}

/// Shortens every long run of blank rows.
pub fn closed_up(buffer: &Buffer) -> Buffer {
    let mut kept = Vec::new();
    let mut blank_rows = 0;
    for row in rows(buffer) {
        blank_rows = if is_blank(row) { blank_rows + 1 } else { 0 };
        if blank_rows <= MOST_BLANK_ROWS {
            kept.push(row);
        }
    }
    stacked(&kept, buffer.area.y, buffer.area)
}

/// Returns the buffer's area down to the last row that shows anything.
pub fn without_blank_foot(buffer: &Buffer) -> Rect {
    let shown = (1..).zip(rows(buffer)).filter(|(_, row)| !is_blank(row));
    Rect {
        height: shown.last().map_or(0, |(number, _)| number),
        ..buffer.area
    }
}
