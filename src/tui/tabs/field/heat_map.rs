//! A 2D field as colours, or as characters where there are none.

use ratatui::buffer::Buffer;
use ratatui::layout::Rect;
use ratatui::style::{Color, Style};
use ratatui::text::{Line, Span};
use ratatui::widgets::Widget;

use crate::analysis::field::Field;
use crate::text::significant;
use crate::tui::plot::Axis;
use crate::tui::theme;

/// From low to high. The signed ramp is blank at zero.
const SHADES: [char; 9] = [' ', '.', ':', '-', '=', '+', '*', '#', '@'];
const SIGNED_SHADES: [char; 9] = ['@', '=', '-', '.', ' ', '\'', '+', '*', '#'];
/// A long, thin grid is widened to this, so that it stays visible.
const LEAST_COLUMNS: u16 = 4;
const LEAST_ROWS: u16 = 2;
const WIDEST_KEY: u16 = 45;

/// How values become cells.
pub struct Shading {
    pub scale: Axis,
    pub is_signed: bool,
    pub is_colourless: bool,
}

fn pick<T: Copy>(ramp: &[T], fraction: f64) -> T {
    let index = (fraction * ramp.len() as f64) as usize;
    ramp[index.min(ramp.len() - 1)]
}

/// Returns the grid point under the middle of one of `pixels` pixels that cover `points` points.
fn point_under(pixel: u16, pixels: u16, points: usize) -> usize {
    (2 * usize::from(pixel) + 1) * points / (2 * usize::from(pixels))
}

impl Shading {
    /// Returns one cell, given the fractions of the scale at its upper and lower half.
    fn cell(&self, upper: f64, lower: f64) -> Span<'static> {
        if self.is_colourless {
            let ramp = if self.is_signed {
                &SIGNED_SHADES
            } else {
                &SHADES
            };
            return Span::raw(pick(ramp, upper).to_string());
        }
        let colour = |fraction: f64| Color::Indexed(pick(theme::heat(self.is_signed), fraction));
        Span::styled("▀", Style::new().fg(colour(upper)).bg(colour(lower)))
    }

    /// Draws a field whose points lie equally far apart both ways.
    pub fn draw_map(&self, field: &Field, area: Rect, buffer: &mut Buffer) {
        self.draw_in(
            [field.width as f64, field.height as f64],
            field,
            area,
            buffer,
        );
    }

    /// Draws a field of this width and height as large as fits, with y upwards, and returns the cells that it takes.
    /// A cell is two square pixels, one above the other.
    pub fn draw_in(
        &self,
        [width, height]: [f64; 2],
        field: &Field,
        area: Rect,
        buffer: &mut Buffer,
    ) -> Rect {
        let zoom = (f64::from(area.width) / width).min(2.0 * f64::from(area.height) / height);
        let columns = ((width * zoom) as u16).max(LEAST_COLUMNS).min(area.width);
        let rows = ((height * zoom / 2.0).round() as u16)
            .max(LEAST_ROWS)
            .min(area.height);
        let fraction = |column: u16, half_row: u16| {
            let x = point_under(column, columns, field.width);
            let y = field.height - 1 - point_under(half_row, 2 * rows, field.height);
            self.scale.fraction(field.values[y * field.width + x])
        };
        let map = Rect::new(
            area.x + (area.width - columns) / 2,
            area.y + (area.height - rows) / 2,
            columns,
            rows,
        );
        for (row, place) in (0..).zip(map.rows()) {
            let cells = (0..columns)
                .map(|column| self.cell(fraction(column, 2 * row), fraction(column, 2 * row + 1)));
            Line::from_iter(cells).render(place, buffer);
        }
        map
    }

    pub fn draw_key(&self, area: Rect, buffer: &mut Buffer) {
        let label = |value: f64| Span::raw(format!(" {} ", significant(value, 3)));
        let swatches = (area.width / 2).min(WIDEST_KEY);
        let mut line = Line::from(label(self.scale.low));
        for swatch in 0..swatches {
            let fraction = (f64::from(swatch) + 0.5) / f64::from(swatches);
            line.push_span(self.cell(fraction, fraction));
        }
        line.push_span(label(self.scale.high));
        line.centered().render(area, buffer);
    }
}
