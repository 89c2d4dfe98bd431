//! Finding room for a label near the point that it names.

use ratatui::buffer::Buffer;
use ratatui::layout::{Position, Rect};

use crate::tui::glyphs::braille_dots;

/// What a label may do to find room. It never covers other text.
#[derive(Clone, Copy)]
pub struct Leeway {
    pub may_cover_curves: bool,
    pub max_rows_away: i32,
}

/// Returns where a label of `length` columns should start, or `None` if it has no room near `anchor`.
pub fn find_room(
    buffer: &Buffer,
    canvas: Rect,
    anchor: Position,
    length: i32,
    leeway: Leeway,
) -> Option<Position> {
    let is_free = |cell: Position| {
        let may_cover = |symbol: char| {
            let is_background = symbol == ' ' || symbol == '┄';
            is_background || (leeway.may_cover_curves && braille_dots(symbol).is_some())
        };
        canvas.contains(cell) && buffer[cell].symbol().chars().all(may_cover)
    };
    let holds_text = |cell: Position| {
        buffer
            .cell(cell)
            .is_some_and(|cell| cell.symbol().chars().all(char::is_alphanumeric))
    };
    for (across, down) in offsets(length) {
        let start = i32::from(anchor.x) + across;
        let row = i32::from(anchor.y) + down;
        if row < 0 || down.abs() > leeway.max_rows_away {
            continue;
        }
        let cell = |column: i32| Position::new(column.max(0) as u16, row as u16);
        let fits = (start..start + length).all(|column| is_free(cell(column)));
        if fits && !holds_text(cell(start - 1)) && !holds_text(cell(start + length)) {
            return Some(Position::new(start as u16, row as u16));
        }
    }
    None
}

/// Returns the columns and rows from a point to where its label might start, best first.
fn offsets(length: i32) -> [(i32, i32); 14] {
    [
        (2, 0),
        (1, -1),
        (-length - 1, 0),
        (-length, -1),
        (-length, 1),
        (1, 1),
        (2, -2),
        (-length, -2),
        (-length, 2),
        (-length - 4, -1),
        (1, -3),
        (-length - 8, -2),
        (-length, -4),
        (1, -5),
    ]
}
