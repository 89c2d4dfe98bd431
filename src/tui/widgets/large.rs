//! Numbers in large type, built from half blocks.

use ratatui::buffer::Buffer;
use ratatui::layout::Rect;
use ratatui::style::Style;
use unicode_width::UnicodeWidthStr;

use super::text::say;
use crate::tui::theme;

/// The pixels in the height of a character.
const HEIGHT: usize = 5;
/// Larger type than this is no easier to read.
const MOST_MAGNIFIED: usize = 4;

type Shape = [&'static str; HEIGHT];

#[rustfmt::skip]
fn shape(character: char) -> Option<Shape> {
    Some(match character {
        '0' => ["###", "# #", "# #", "# #", "###"],
        '1' => [" # ", "## ", " # ", " # ", "###"],
        '2' => ["###", "  #", "###", "#  ", "###"],
        '3' => ["###", "  #", "###", "  #", "###"],
        '4' => ["# #", "# #", "###", "  #", "  #"],
        '5' => ["###", "#  ", "###", "  #", "###"],
        '6' => ["###", "#  ", "###", "# #", "###"],
        '7' => ["###", "  #", "  #", "  #", "  #"],
        '8' => ["###", "# #", "###", "# #", "###"],
        '9' => ["###", "# #", "###", "  #", "###"],
        'e' => ["###", "#  ", "## ", "#  ", "###"],
        '-' => ["  ", "  ", "##", "  ", "  "],
        '.' => [" ", " ", " ", " ", "#"],
        _ => return None,
    })
}

/// Returns the rows of pixels, or `None` if a character has no shape.
pub fn pixels(text: &str) -> Option<Vec<Vec<u8>>> {
    // A comma between thousands would pass for a point, and a gap would make two numbers.
    let characters = text.chars().filter(|&character| character != ',');
    let shapes: Vec<Shape> = characters.map(shape).collect::<Option<_>>()?;
    let row = |y: usize| {
        let pieces: Vec<&str> = shapes.iter().map(|shape| shape[y]).collect();
        pieces.join(" ").into_bytes()
    };
    Some((0..HEIGHT).map(row).collect())
}

/// Returns the largest magnification at which all these texts fit in an area. It is 0 if none does.
pub fn magnification<'a>(texts: impl IntoIterator<Item = &'a str>, area: Rect) -> usize {
    let widths = texts
        .into_iter()
        .filter_map(pixels)
        .map(|rows| rows[0].len());
    let across = usize::from(area.width) / widths.fold(1, usize::max);
    let down = 2 * usize::from(area.height) / HEIGHT;
    across.min(down).min(MOST_MAGNIFIED)
}

/// Returns the columns that a text takes.
pub fn width(text: &str, magnification: usize) -> u16 {
    match pixels(text).filter(|_| magnification > 0) {
        Some(rows) => (rows[0].len() * magnification) as u16,
        None => text.width() as u16,
    }
}

/// Writes a number in the middle of an area. Words, and numbers with no room, are in ordinary type.
pub fn write(text: &str, magnification: usize, style: Style, area: Rect, buffer: &mut Buffer) {
    let scale = magnification.min(self::magnification([text], area));
    let Some(pixels) = pixels(text).filter(|_| scale > 0) else {
        say(text, style.patch(theme::bold()), area, buffer);
        return;
    };
    let columns = (pixels[0].len() * scale) as u16;
    let rows = (HEIGHT * scale).div_ceil(2) as u16;
    let left = area.x + (area.width - columns) / 2;
    let top = area.y + (area.height - rows) / 2;
    let is_lit = |half_row: u16, column: u16| {
        let row = pixels.get(usize::from(half_row) / scale);
        row.is_some_and(|row| row[usize::from(column) / scale] == b'#')
    };
    for row in 0..rows {
        for column in 0..columns {
            let block = match (is_lit(2 * row, column), is_lit(2 * row + 1, column)) {
                (true, true) => '█',
                (true, false) => '▀',
                (false, true) => '▄',
                (false, false) => continue,
            };
            buffer[(left + column, top + row)]
                .set_char(block)
                .set_style(style);
        }
    }
}

#[cfg(test)]
mod tests;
