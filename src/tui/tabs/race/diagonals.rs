//! A sketch of a banded matrix's diagonals, in the empty corners of a picture too coarse to tell them apart.

use ratatui::buffer::Buffer;
use ratatui::layout::Rect;
use ratatui::widgets::{Clear, Widget};
use unicode_width::UnicodeWidthStr;

use crate::text::{count, counted};
use crate::tui::display::Display;
use crate::tui::pattern::{Bin, Diagonal, Picture, Viewport};
use crate::tui::theme;
use crate::tui::widgets::picture;

/// The pixels along the side of the sketch, in order of preference.
const SIDES: [u16; 6] = [24, 16, 12, 10, 8, 6];
/// The outermost diagonal keeps at least this many pixels, so that it reads as a line.
const SHORTEST_DIAGONAL: usize = 3;
/// Diagonals that are not neighbours are at least this far apart.
const LEAST_GAP: usize = 2;

/// Adds the sketch at the top right and its words at the bottom left, as far as they hide nothing.
pub fn draw(display: Display, whole: &Picture, area: Rect, buffer: &mut Buffer) {
    let Some(diagonals) = &whole.diagonals else {
        return;
    };
    if diagonals.len() < 2 || whole.side == whole.window.span {
        return;
    }
    let mut lines = vec![counted(diagonals.len(), "diagonal"), offsets(diagonals)];
    // Without colour, a cell cannot show two pixels.
    if !display.is_colourless() && draw_sketch(display, diagonals, area, buffer) {
        lines.push("inset not to scale".to_owned());
    }
    while !lines.is_empty() && !write_corner(display, &lines, area, buffer) {
        lines.pop();
    }
}

/// Returns whether there was room.
fn draw_sketch(display: Display, diagonals: &[Diagonal], area: Rect, buffer: &mut Buffer) -> bool {
    for side in SIDES {
        let corner = Rect::new(area.right().saturating_sub(side), area.y, side, side / 2);
        if is_empty(corner, area, buffer)
            && let Some(sketch) = sketch(diagonals, side.into())
        {
            clear_corner_marks(area, buffer);
            picture::draw(display, &sketch, None, corner, buffer);
            return true;
        }
    }
    false
}

/// Returns a small matrix with the same diagonals and narrower gaps between them, if they fit.
fn sketch(diagonals: &[Diagonal], side: usize) -> Option<Picture> {
    let offsets = (LEAST_GAP..=side.div_ceil(3))
        .rev()
        .map(|gap| narrowed(diagonals, gap))
        .find(|offsets| {
            let fits = |offset: &isize| offset.unsigned_abs() + SHORTEST_DIAGONAL <= side;
            offsets.iter().all(fits)
        })?;
    let mut bins = vec![Bin::default(); side * side];
    for (diagonal, offset) in diagonals.iter().zip(offsets) {
        for i in 0..side {
            if let Some(j) = i.checked_add_signed(offset).filter(|&j| j < side) {
                bins[i * side + j] = diagonal.bin;
            }
        }
    }
    Some(Picture {
        window: Viewport::whole(side).window,
        side,
        fullest: bins.iter().map(|bin| bin.entries).max()?,
        bins,
        diagonals: None,
    })
}

/// Returns each diagonal's offset once no gap is wider than `gap`.
fn narrowed(diagonals: &[Diagonal], gap: usize) -> Vec<isize> {
    let distances = distances(diagonals);
    let narrow = |diagonal: &Diagonal| {
        let steps = distances
            .windows(2)
            .filter(|pair| pair[1] <= diagonal.offset.unsigned_abs());
        let distance: usize = steps.map(|pair| (pair[1] - pair[0]).min(gap)).sum();
        diagonal.offset.signum() * distance as isize
    };
    diagonals.iter().map(narrow).collect()
}

/// Returns 0 and the distances from the main diagonal at which there are others, in rising order.
fn distances(diagonals: &[Diagonal]) -> Vec<usize> {
    let mut distances = vec![0];
    distances.extend(diagonals.iter().map(|each| each.offset.unsigned_abs()));
    distances.sort_unstable();
    distances.dedup();
    distances
}

/// Returns a list such as `at 0 ±1 ±31`.
fn offsets(diagonals: &[Diagonal]) -> String {
    let has = |offset: isize| diagonals.iter().any(|each| each.offset == offset);
    let mut text = "at".to_owned();
    for distance in distances(diagonals) {
        let sign = match (has(distance as isize), has(-(distance as isize))) {
            (false, false) => continue,
            _ if distance == 0 => "",
            (true, true) => "±",
            (true, false) => "+",
            (false, true) => "−",
        };
        text += &format!(" {sign}{}", count(distance));
    }
    text
}

/// Writes all the lines at the bottom left, or none. Returns whether there was room.
fn write_corner(display: Display, lines: &[String], area: Rect, buffer: &mut Buffer) -> bool {
    let top = area.bottom().saturating_sub(lines.len() as u16);
    let rows: Vec<Rect> = (top..)
        .zip(lines)
        .map(|(y, line)| Rect::new(area.x, y, line.width() as u16 + 1, 1))
        .collect();
    if !rows.iter().all(|&row| is_empty(row, area, buffer)) {
        return false;
    }
    let mut style = theme::bold();
    for (row, line) in rows.into_iter().zip(lines) {
        Clear.render(row, buffer);
        buffer.set_string(row.x, row.y, line, style);
        style = display.palette.faint();
    }
    true
}

fn is_corner_mark(symbol: &str) -> bool {
    matches!(symbol, "┐" | "└")
}

/// Returns whether `cells` lie within `area` and show no part of the matrix.
fn is_empty(cells: Rect, area: Rect, buffer: &Buffer) -> bool {
    let is_blank = |symbol: &str| symbol == " " || is_corner_mark(symbol);
    area.intersection(cells) == cells
        && cells
            .positions()
            .all(|cell| is_blank(buffer[cell].symbol()))
}

/// The large picture's corner marks would seem to belong to the sketch.
fn clear_corner_marks(area: Rect, buffer: &mut Buffer) {
    for cell in area.positions() {
        if is_corner_mark(buffer[cell].symbol()) {
            buffer[cell].reset();
        }
    }
}
