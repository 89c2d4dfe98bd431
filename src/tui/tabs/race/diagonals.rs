//! An inset of a banded matrix's diagonals, in the empty corners of a picture too coarse to tell them apart.

use ratatui::buffer::Buffer;
use ratatui::layout::Rect;
use ratatui::widgets::{Clear, Widget};
use unicode_width::UnicodeWidthStr;

use crate::linalg::{Cancel, Matrix};
use crate::text::{count, counted};
use crate::tui::display::Display;
use crate::tui::pattern::{Bin, Diagonal, Picture, Viewport};
use crate::tui::theme;
use crate::tui::widgets::picture;

/// The pixels along the side of the inset, in order of preference.
const SIDES: [u16; 6] = [24, 16, 12, 10, 8, 6];
/// A true corner may be larger, if it must be to reach the outermost diagonal.
const LARGER_SIDES: [u16; 4] = [32, 36, 40, 48];
/// The outermost diagonal keeps at least this many pixels, so that it reads as a line.
const SHORTEST_DIAGONAL: usize = 3;
/// Diagonals that are not neighbours are at least this far apart.
const LEAST_GAP: usize = 2;

/// Adds the inset at the top right and its words at the bottom left, as far as they hide nothing.
pub fn draw(display: Display, a: &Matrix, whole: &Picture, area: Rect, buffer: &mut Buffer) {
    let Some(diagonals) = &whole.diagonals else {
        return;
    };
    if diagonals.len() < 2 || whole.side == whole.window.span {
        return;
    }
    let mut lines = vec![counted(diagonals.len(), "diagonal"), offsets(diagonals)];
    // Without colour, a cell cannot show two pixels.
    if !display.is_colourless() && !draw_corner(display, a, diagonals, area, buffer) {
        draw_sketch(display, diagonals, area, buffer);
    }
    while !lines.is_empty() && !write_corner(display, &lines, area, buffer) {
        lines.pop();
    }
}

/// Magnifies the top left corner of A, if one that fits shows every diagonal. Returns whether one did.
fn draw_corner(
    display: Display,
    a: &Matrix,
    diagonals: &[Diagonal],
    area: Rect,
    buffer: &mut Buffer,
) -> bool {
    let outermost = distances(diagonals).last().copied().unwrap_or(0);
    for side in SIDES.into_iter().chain(LARGER_SIDES) {
        let span = usize::from(side);
        if (outermost + SHORTEST_DIAGONAL..a.n()).contains(&span)
            && let Ok(corner) =
                Picture::of(a, Viewport::whole(span).window, span, &Cancel::default())
            && corner.diagonals.as_ref().map(Vec::len) == Some(diagonals.len())
            && draw_inset(
                display,
                &corner,
                &[&format!("top left {side}×{side}"), "top left", "corner"],
                area,
                buffer,
            )
        {
            return true;
        }
    }
    false
}

fn draw_sketch(display: Display, diagonals: &[Diagonal], area: Rect, buffer: &mut Buffer) {
    let captions = ["sketch, not to scale", "not to scale", "sketch"];
    for side in SIDES {
        if let Some(sketch) = sketch(diagonals, side.into())
            && draw_inset(display, &sketch, &captions, area, buffer)
        {
            return;
        }
    }
}

/// Draws a picture at the top right, above the first caption that fits, or else nothing. Returns whether there was room.
fn draw_inset(
    display: Display,
    inset: &Picture,
    captions: &[&str],
    area: Rect,
    buffer: &mut Buffer,
) -> bool {
    let at_right = |width: u16, y: u16, height: u16| {
        Rect::new(area.right().saturating_sub(width), y, width, height)
    };
    let side = inset.side as u16;
    let frame = at_right(side, area.y, side / 2);
    let with_gap = |caption: &str| at_right(caption.width() as u16 + 1, frame.bottom(), 1);
    let caption = captions
        .iter()
        .find(|caption| is_empty(with_gap(caption), area, buffer));
    let Some(caption) = caption.filter(|_| is_empty(frame, area, buffer)) else {
        return false;
    };
    clear_corner_marks(area, buffer);
    picture::draw(display, inset, None, frame, buffer);
    buffer.set_string(
        with_gap(caption).x + 1,
        frame.bottom(),
        caption,
        display.palette.faint(),
    );
    true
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

/// The large picture's corner marks would seem to belong to the inset.
fn clear_corner_marks(area: Rect, buffer: &mut Buffer) {
    for cell in area.positions() {
        if is_corner_mark(buffer[cell].symbol()) {
            buffer[cell].reset();
        }
    }
}
