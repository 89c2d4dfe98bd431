//! The pattern of A with its diagonal blocks outlined. The rows being solved show the age of each value they read.

use ratatui::buffer::Buffer;
use ratatui::layout::Constraint::Length;
use ratatui::layout::Rect;
use ratatui::style::Style;
use ratatui::text::{Line, Span};

use super::super::stepped::window;
use super::tile::{TILE_COLUMNS, Tiles};
use crate::analysis::sweep::Age;
use crate::linalg::Matrix;
use crate::methods::stationary::order::Group;
use crate::text::count;
use crate::tui::theme;
use crate::tui::widgets::text::write_lines;

/// The columns of x, which stands to the right of A, with the gap before it.
const X_COLUMNS: u16 = 2 * TILE_COLUMNS + 1;

/// Returns what the title should say if only a part of A is shown.
pub fn draw(a: &Matrix, tiles: &Tiles, area: Rect, buffer: &mut Buffer) -> String {
    let across = area.width.saturating_sub(X_COLUMNS) / TILE_COLUMNS;
    let room = across.min(area.height);
    let shown = window(a.n(), room.into(), tiles.moment.centre.unwrap_or(0));
    let row = |i: usize| {
        let mut line: Line = shown.clone().map(|j| entry(a, i, j, tiles)).collect();
        let is_middle = i == shown.start + shown.len() / 2;
        line.push_span(if is_middle { "  x " } else { "    " });
        line.push_span(tiles.stored(i));
        line
    };
    let side = shown.len() as u16;
    let frame = area.centered(Length(side * TILE_COLUMNS + X_COLUMNS), Length(side));
    write_lines(shown.clone().map(row), frame, buffer);
    if shown.len() == a.n() {
        return String::new();
    }
    let (first, last) = (count(shown.start + 1), count(shown.end));
    format!(", rows and columns {first} to {last} of A")
}

fn entry(a: &Matrix, i: usize, j: usize, tiles: &Tiles) -> Span<'static> {
    let pass = tiles.moment.pass;
    let is_entry = a.get(i, j) != 0.0;
    let is_solving = tiles.moment.age(i) == Age::Solving;
    if pass.group == Group::Block && pass.turn_of[i] == pass.turn_of[j] {
        let style = if is_solving {
            tiles.solving_style().patch(theme::selected())
        } else {
            theme::bold()
        };
        let mark = match (is_entry, is_solving) {
            (false, _) => None,
            (true, true) => Some('◆'),
            (true, false) => Some('■'),
        };
        return Span::styled(in_block(&pass.turn_of, i, j, mark), style);
    }
    match (is_entry, is_solving) {
        (true, true) => tiles.read(j),
        (true, false) => Span::styled(" ■ ", tiles.palette.faint()),
        (false, _) => Span::styled(" · ", Style::new().fg(tiles.palette.fill())),
    }
}

/// Returns the three cells of a place in a block. The outline runs through the block's first and last rows.
fn in_block(block_of: &[usize], i: usize, j: usize, mark: Option<char>) -> String {
    let is_first = |k: usize| k == 0 || block_of[k - 1] != block_of[k];
    let is_last = |k: usize| block_of.get(k + 1) != Some(&block_of[k]);
    let [left, between, right] = match (is_first(i), is_last(i)) {
        (true, true) => ['[', ' ', ']'],
        (true, false) => ['┌', '─', '┐'],
        (false, true) => ['└', '─', '┘'],
        (false, false) => ['│', ' ', '│'],
    };
    let before = if is_first(j) { left } else { between };
    let after = if is_last(j) { right } else { between };
    String::from_iter([before, mark.unwrap_or(between), after])
}
