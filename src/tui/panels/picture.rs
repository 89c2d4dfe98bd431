//! A binned matrix as pixels: colour for sign, shade for density.

use ratatui::buffer::Buffer;
use ratatui::layout::Rect;
use ratatui::style::{Color, Modifier};

use crate::tui::glyphs::DOT_BITS;
use crate::tui::pattern::{Bin, Picture};
use crate::tui::{App, Glyphs, Palette, theme};

/// The pixels a side that fit with two to a cell.
fn coarse_room(area: Rect) -> usize {
    usize::from(area.width)
        .min(2 * usize::from(area.height))
        .max(1)
}

pub fn is_colourless(app: &App) -> bool {
    app.display.palette == Palette::Mono || app.display.glyphs == Glyphs::Ascii
}

/// The pixels a side for a window of `span` entries. Braille has twice as many each way, at one colour to a cell.
pub fn side(app: &App, span: usize, area: Rect) -> usize {
    span.min(
        coarse_room(area)
            * if app.display.glyphs == Glyphs::Braille {
                2
            } else {
                1
            },
    )
}

pub fn draw(
    app: &App,
    picture: &Picture,
    cursor: Option<[usize; 2]>,
    area: Rect,
    buffer: &mut Buffer,
) {
    if area.is_empty() {
        return;
    }
    let (palette, is_dotted) = (app.display.palette, picture.side > coarse_room(area));
    let ([tall, wide], room) = if is_dotted {
        ([4, 2], 2 * coarse_room(area))
    } else {
        ([2, 1], coarse_room(area))
    };
    let scale = (room / picture.side).max(1);
    let side = (picture.side * scale).min(room);
    let (rows, columns) = (side.div_ceil(tall), side.div_ceil(wide));
    let (left, top) = (
        area.x + (area.width - columns as u16) / 2,
        area.y + (area.height - rows as u16) / 2,
    );
    let bin = |y: usize, x: usize| {
        (y < side && x < side)
            .then(|| picture.bins[y / scale * picture.side + x / scale])
            .filter(|bin| bin.entries > 0 || bin.is_fill())
    };
    let density =
        |bin: &Bin| (((bin.entries as f64 / picture.fullest as f64).sqrt() * 4.0) as usize).min(3);
    let colour = |bin: Bin| {
        if bin.is_fill() {
            palette.fill()
        } else {
            palette.entries(bin.sign(), density(&bin))
        }
    };
    let cursor = cursor
        .and_then(|entry| picture.pixel(entry))
        .map(|[y, x]| [y * scale / tall, x * scale / wide]);
    for (row, column) in (0..rows).flat_map(|row| (0..columns).map(move |column| (row, column))) {
        let cell = &mut buffer[(left + column as u16, top + row as u16)];
        let places = (0..tall).flat_map(|down| (0..wide).map(move |across| (down, across)));
        let lit = places.filter_map(|(down, across)| {
            Some((
                DOT_BITS[across][down],
                bin(row * tall + down, column * wide + across)?,
            ))
        });
        match lit
            .clone()
            .map(|pixel| pixel.1)
            .max_by_key(|bin| bin.entries.max(bin.in_factor))
        {
            _ if cursor == Some([row, column]) => cell
                .set_char('+')
                .set_style(theme::bold().patch(theme::selected())),
            // In ASCII the corner marks would pass for entries.
            None if app.display.glyphs == Glyphs::Ascii => continue,
            None if (row, column + 1) == (0, columns) => {
                cell.set_char('┐').set_style(palette.faint())
            }
            None if (row + 1, column) == (rows, 0) => cell.set_char('└').set_style(palette.faint()),
            None => continue,
            Some(fullest) if is_dotted => {
                let dots = lit.fold(0, |dots, pixel| dots | pixel.0);
                cell.modifier
                    .set(Modifier::DIM, palette == Palette::Mono && fullest.is_fill());
                cell.set_char(crate::tui::glyphs::braille(dots))
                    .set_fg(colour(fullest))
            }
            Some(fullest) if is_colourless(app) => {
                let shades = [['-', '='], [':', '%'], ['+', '#']][(fullest.sign() + 1) as usize];
                cell.set_char(if fullest.is_fill() {
                    '.'
                } else {
                    shades[density(&fullest) / 2]
                })
                .set_fg(colour(fullest))
            }
            Some(fullest) => match (bin(2 * row, column), bin(2 * row + 1, column)) {
                (Some(upper), lower) => cell
                    .set_char('▀')
                    .set_fg(colour(upper))
                    .set_bg(lower.map_or(Color::Reset, colour)),
                (None, _) => cell.set_char('▄').set_fg(colour(fullest)),
            },
        };
    }
}
