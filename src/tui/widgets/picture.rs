//! A binned matrix as pixels: colour for sign, shade for density.

use ratatui::buffer::{Buffer, Cell};
use ratatui::layout::{Position, Rect};
use ratatui::style::{Color, Modifier};

use crate::tui::display::Display;
use crate::tui::glyphs::{DOT_BITS, Glyphs, braille};
use crate::tui::pattern::{Bin, Picture};
use crate::tui::theme::{self, Palette};
use crate::tui::trace;

/// The densest of the palette's shades, which count from 0.
pub const DENSEST: usize = 3;
pub const ROW_MARK: char = '●';

/// Returns how many half blocks fit along the side of a square. A cell holds two, one above the other.
fn half_blocks(area: Rect) -> usize {
    usize::from(area.width)
        .min(2 * usize::from(area.height))
        .max(1)
}

/// Returns the pixels a side for a window of `span` entries. Braille has twice as many, at one colour to a cell.
pub fn side(display: Display, span: usize, area: Rect) -> usize {
    let per_half_block = if display.glyphs == Glyphs::Braille {
        2
    } else {
        1
    };
    span.min(per_half_block * half_blocks(area))
}

/// A picture magnified to fill an area with dots, which are braille dots or half blocks.
struct Raster<'a> {
    picture: &'a Picture,
    display: Display,
    is_braille: bool,
    /// The dots in one cell.
    dots_down: usize,
    dots_across: usize,
    /// The dots along the side of one pixel.
    magnification: usize,
    /// The dots along the side of the picture.
    side: usize,
}

/// Draws a picture in the middle of an area, with a cross on the entry at `cursor`.
pub fn draw(
    display: Display,
    picture: &Picture,
    cursor: Option<[usize; 2]>,
    area: Rect,
    buffer: &mut Buffer,
) {
    if area.is_empty() {
        return;
    }
    let raster = Raster::new(display, picture, area);
    let frame = raster.frame(area);
    let rows = usize::from(frame.height);
    let columns = usize::from(frame.width);
    let cursor_cell = cursor.and_then(|entry| raster.cell_of(entry));
    // Marks in the two empty corners show the matrix's extent, but in ASCII they would pass for entries.
    let marks_corners = display.glyphs != Glyphs::Ascii;
    for row in 0..rows {
        for column in 0..columns {
            let cell = &mut buffer[(frame.x + column as u16, frame.y + row as u16)];
            if cursor_cell == Some([row, column]) {
                cell.set_char('+')
                    .set_style(theme::bold().patch(theme::selected()));
            } else if let Some(fullest) = raster.fullest(row, column) {
                raster.paint(row, column, fullest, cell);
                raster.trace_colours(row, column, frame);
            } else if marks_corners && row == 0 && column + 1 == columns {
                cell.set_char('┐').set_style(display.palette.faint());
            } else if marks_corners && row + 1 == rows && column == 0 {
                cell.set_char('└').set_style(display.palette.faint());
            }
        }
    }
}

/// Puts a dot on the diagonal entry of each of `rows`, in a picture that has been drawn in this area.
pub fn mark_rows(
    display: Display,
    picture: &Picture,
    rows: &[usize],
    area: Rect,
    buffer: &mut Buffer,
) {
    if area.is_empty() {
        return;
    }
    let raster = Raster::new(display, picture, area);
    let frame = raster.frame(area);
    for [row, column] in rows.iter().filter_map(|&i| raster.cell_of([i, i])) {
        let place = Position::new(frame.x + column as u16, frame.y + row as u16);
        if frame.contains(place) {
            buffer[place].reset();
            buffer[place]
                .set_char(ROW_MARK)
                .set_style(display.palette.bad());
        }
    }
}

impl<'a> Raster<'a> {
    fn new(display: Display, picture: &'a Picture, area: Rect) -> Self {
        let is_braille = picture.side > half_blocks(area);
        let dots_across = if is_braille { 2 } else { 1 };
        let room = dots_across * half_blocks(area);
        let magnification = (room / picture.side).max(1);
        Self {
            picture,
            display,
            is_braille,
            dots_down: 2 * dots_across,
            dots_across,
            magnification,
            side: (picture.side * magnification).min(room),
        }
    }

    /// Returns the cells that it takes, in the middle of an area.
    fn frame(&self, area: Rect) -> Rect {
        let rows = self.side.div_ceil(self.dots_down) as u16;
        let columns = self.side.div_ceil(self.dots_across) as u16;
        let left = area.x + (area.width - columns) / 2;
        let top = area.y + (area.height - rows) / 2;
        Rect::new(left, top, columns, rows)
    }

    /// Returns the row and column of the cell that shows an entry.
    fn cell_of(&self, entry: [usize; 2]) -> Option<[usize; 2]> {
        let [y, x] = self.picture.pixel(entry)?;
        Some([
            y * self.magnification / self.dots_down,
            x * self.magnification / self.dots_across,
        ])
    }

    /// Returns the bin under a dot, or `None` if the dot is unlit.
    fn bin(&self, y: usize, x: usize) -> Option<Bin> {
        if y >= self.side || x >= self.side {
            return None;
        }
        let bin =
            self.picture.bins[y / self.magnification * self.picture.side + x / self.magnification];
        (bin.entries > 0 || bin.is_fill()).then_some(bin)
    }

    /// Returns the lit dots of a cell, each with its bit in a braille pattern.
    fn lit_dots(&self, row: usize, column: usize) -> Vec<(u8, Bin)> {
        let mut lit = Vec::new();
        for down in 0..self.dots_down {
            for (across, bits) in DOT_BITS.iter().enumerate().take(self.dots_across) {
                if let Some(bin) = self.bin(
                    row * self.dots_down + down,
                    column * self.dots_across + across,
                ) {
                    lit.push((bits[down], bin));
                }
            }
        }
        lit
    }

    fn fullest(&self, row: usize, column: usize) -> Option<Bin> {
        let bins = self.lit_dots(row, column).into_iter().map(|(_, bin)| bin);
        bins.max_by_key(|bin| bin.entries.max(bin.in_factor))
    }

    /// The square root spreads the sparse bins, which are most of them, over more shades.
    fn density(&self, bin: Bin) -> usize {
        let share = bin.entries as f64 / self.picture.fullest as f64;
        ((share.sqrt() * (DENSEST + 1) as f64) as usize).min(DENSEST)
    }

    fn colour(&self, bin: Bin) -> Color {
        if bin.is_fill() {
            self.display.palette.fill()
        } else {
            self.display.palette.entries(bin.sign(), self.density(bin))
        }
    }

    /// Returns a character that shows sign and density without colour.
    fn character(&self, bin: Bin) -> char {
        if bin.is_fill() {
            return '.';
        }
        let [sparse, dense] = match bin.sign() {
            -1 => ['-', '='],
            0 => [':', '%'],
            _ => ['+', '#'],
        };
        if self.density(bin) <= DENSEST / 2 {
            sparse
        } else {
            dense
        }
    }

    /// Notes the colour of each dot of a cell, since a figure is not held to one colour a cell.
    fn trace_colours(&self, row: usize, column: usize, frame: Rect) {
        let cell = Position::new(frame.x + column as u16, frame.y + row as u16);
        trace::note(|trace| {
            for (bit, bin) in self.lit_dots(row, column) {
                trace.dot_colours.insert((cell, bit), self.colour(bin));
            }
        });
    }

    fn paint(&self, row: usize, column: usize, fullest: Bin, cell: &mut Cell) {
        if self.is_braille {
            let dots = self
                .lit_dots(row, column)
                .iter()
                .fold(0, |dots, (bit, _)| dots | bit);
            let is_dim = self.display.palette == Palette::Mono && fullest.is_fill();
            cell.modifier.set(Modifier::DIM, is_dim);
            cell.set_char(braille(dots)).set_fg(self.colour(fullest));
        } else if self.display.is_colourless() {
            cell.set_char(self.character(fullest))
                .set_fg(self.colour(fullest));
        } else if let Some(upper) = self.bin(2 * row, column) {
            let lower = self
                .bin(2 * row + 1, column)
                .map_or(Color::Reset, |bin| self.colour(bin));
            cell.set_char('▀').set_fg(self.colour(upper)).set_bg(lower);
        } else {
            cell.set_char('▄').set_fg(self.colour(fullest));
        }
    }
}
