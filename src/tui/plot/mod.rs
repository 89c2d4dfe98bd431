//! Line charts in braille dots. ratatui's own chart has no log axis and no guard against NaN.

mod axis;

pub use axis::Axis;
use ratatui::buffer::Buffer;
use ratatui::layout::Rect;
use ratatui::style::Style;
use unicode_width::UnicodeWidthStr;

use super::glyphs::{DOT_BITS, braille, braille_dots};

pub type Point = (f64, f64);

pub struct Plot<'a> {
    buffer: &'a mut Buffer,
    /// The cells inside the axes.
    pub canvas: Rect,
    pub x: Axis,
    pub y: Axis,
}

impl<'a> Plot<'a> {
    /// Draws the axes. `unit` names the horizontal one. Nothing is drawn if there is no room.
    pub fn new(
        area: Rect,
        x: Axis,
        y: Axis,
        unit: &str,
        style: Style,
        buffer: &'a mut Buffer,
    ) -> Option<Self> {
        let height = area.height.checked_sub(2).filter(|&height| height >= 2)?;
        let y_ticks = y.ticks(
            usize::from(height)
                .div_ceil(2)
                .min(9)
                .max(usize::from(height).min(3)),
        );
        let margin = y_ticks
            .iter()
            .map(|tick| tick.1.width())
            .fold(unit.width(), usize::max) as u16;
        let width = area
            .width
            .checked_sub(margin + 1)
            .filter(|&width| width >= 6)?;
        let plot = Self {
            buffer,
            canvas: Rect::new(area.x + margin + 1, area.y, width, height),
            x,
            y,
        };
        let (spine, floor) = (area.x + margin, area.y + height);
        (area.y..floor).for_each(|row| plot.buffer.set_string(spine, row, "│", style));
        plot.buffer.set_string(
            spine,
            floor,
            format!("└{}", "─".repeat(width.into())),
            style,
        );
        for (value, label) in y_ticks {
            if let Some((_, row)) = plot.cell((x.low, value)) {
                plot.buffer.set_string(
                    spine - label.width() as u16,
                    row,
                    format!("{label}┤"),
                    style,
                );
            }
        }
        plot.buffer
            .set_string(area.x, floor + 1, unit, style.patch(super::theme::bold()));
        let mut free_from = area.x + unit.width() as u16 + 1;
        for (value, label) in x.ticks(usize::from(width / 7 + 1).min(11)) {
            let Some((column, _)) = plot.cell((value, y.low)) else {
                continue;
            };
            let length = label.width() as u16;
            let start = column
                .saturating_sub(length / 2)
                .max(spine + 1)
                .min(area.right().saturating_sub(length));
            if start >= free_from {
                plot.buffer.set_string(column, floor, "┬", style);
                plot.buffer.set_string(start, floor + 1, label, style);
                free_from = start + length + 1;
            }
        }
        Some(plot)
    }

    /// The position in dots from the canvas's top left, held within a few canvases of it.
    fn dot_position(&self, (x, y): Point) -> Option<Point> {
        let (across, down) = (
            self.x.fraction(x).clamp(-4.0, 5.0),
            1.0 - self.y.fraction(y).clamp(-4.0, 5.0),
        );
        let dots = (
            across * f64::from(2 * self.canvas.width - 1),
            down * f64::from(4 * self.canvas.height - 1),
        );
        (!across.is_nan() && !down.is_nan()).then_some(dots)
    }

    /// The cell that holds a dot, and the dot's bit in it.
    fn locate(&self, (across, down): Point) -> Option<((u16, u16), u8)> {
        let (across, down) = (
            u16::try_from(across.round() as i64).ok()?,
            u16::try_from(down.round() as i64).ok()?,
        );
        let cell = (self.canvas.x + across / 2, self.canvas.y + down / 4);
        self.canvas.contains(cell.into()).then_some((
            cell,
            DOT_BITS[usize::from(across % 2)][usize::from(down % 4)],
        ))
    }

    pub fn cell(&self, point: Point) -> Option<(u16, u16)> {
        Some(self.locate(self.dot_position(point)?)?.0)
    }

    fn set_dot(&mut self, position: Point, style: Style) {
        let Some((cell, bit)) = self.locate(position) else {
            return;
        };
        let cell = &mut self.buffer[cell];
        let dots = cell
            .symbol()
            .chars()
            .next()
            .and_then(braille_dots)
            .unwrap_or(0)
            | bit;
        cell.set_char(braille(dots)).set_style(style);
    }

    /// Joins the points. One that is not a number breaks the line.
    pub fn line(&mut self, points: impl IntoIterator<Item = Point>, style: Style) {
        self.stroke(points, style, |_| true);
    }

    pub fn dashes(&mut self, points: impl IntoIterator<Item = Point>, style: Style) {
        self.stroke(points, style, |travelled| travelled % 4 < 2);
    }

    fn stroke(
        &mut self,
        points: impl IntoIterator<Item = Point>,
        style: Style,
        inked: fn(usize) -> bool,
    ) {
        let (mut before, mut travelled) = (None, 0);
        for point in points {
            let position = self.dot_position(point);
            if let Some(to) = position {
                let from: Point = before.unwrap_or(to);
                let steps = (to.0 - from.0)
                    .abs()
                    .max((to.1 - from.1).abs())
                    .ceil()
                    .max(1.0);
                for step in 1..=steps as usize {
                    let along = step as f64 / steps;
                    if inked(travelled) {
                        self.set_dot(
                            (
                                from.0 + along * (to.0 - from.0),
                                from.1 + along * (to.1 - from.1),
                            ),
                            style,
                        );
                    }
                    travelled += 1;
                }
            }
            before = position;
        }
    }

    pub fn mark(&mut self, point: Point, symbol: &str, style: Style) {
        if let Some(cell) = self.cell(point) {
            self.buffer[cell].set_symbol(symbol).set_style(style);
        }
    }

    /// A rule across the canvas. Draw it first: curves go over it.
    pub fn horizontal(&mut self, y: f64, style: Style) {
        if let Some((_, row)) = self.cell((self.x.low, y)) {
            self.buffer.set_string(
                self.canvas.x,
                row,
                "┄".repeat(self.canvas.width.into()),
                style,
            );
        }
    }

    pub fn vertical(&mut self, x: f64, symbol: &str, style: Style) {
        if let Some((column, _)) = self.cell((x, self.y.low)) {
            (self.canvas.top()..self.canvas.bottom())
                .for_each(|row| self.buffer.set_string(column, row, symbol, style));
        }
    }

    /// A rule at a value, with a pointer on the axis, where no curve can hide it.
    pub fn cursor(&mut self, x: f64, style: Style) {
        let x = x.clamp(self.x.low, self.x.high);
        self.vertical(x, "│", style);
        if let Some((column, _)) = self.cell((x, self.y.low)) {
            self.buffer
                .set_string(column, self.canvas.bottom(), "▲", style);
        }
    }

    /// Writes text near a point, in the first place where it hides no curve. Failing that it covers one, but never other text.
    pub fn label(&mut self, point: Point, text: &str, style: Style) {
        self.write_near(point, text, style, &[false, true], i32::MAX);
    }

    /// A label that is left out sooner than cover a curve, or stray to where it would seem to name another level.
    pub fn minor_label(&mut self, point: Point, text: &str, style: Style) {
        self.write_near(point, text, style, &[false], 1);
    }

    fn write_near(
        &mut self,
        point: Point,
        text: &str,
        style: Style,
        may_cover_dots: &[bool],
        max_rows_away: i32,
    ) {
        let (Some((column, row)), length) = (self.cell(point), text.width() as i32) else {
            return;
        };
        let places = [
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
        ];
        for (covers_dots, (across, down)) in may_cover_dots
            .iter()
            .flat_map(|&covers| places.map(|place| (covers, place)))
        {
            let (start, row) = (i32::from(column) + across, i32::from(row) + down);
            let is_free = |column: i32| {
                let cell = (column.max(0) as u16, row.max(0) as u16);
                let is_blank = |symbol: char| {
                    " ┄".contains(symbol) || covers_dots && braille_dots(symbol).is_some()
                };
                self.canvas.contains(cell.into())
                    && self.buffer[cell].symbol().chars().all(is_blank)
            };
            let touches_text = |column: i32| {
                let cell = self.buffer.cell((column.max(0) as u16, row.max(0) as u16));
                cell.is_some_and(|cell| cell.symbol().chars().all(char::is_alphanumeric))
            };
            if row >= 0
                && down.abs() <= max_rows_away
                && (start..start + length).all(is_free)
                && !touches_text(start - 1)
                && !touches_text(start + length)
            {
                self.buffer
                    .set_string(start as u16, row as u16, text, style);
                return;
            }
        }
    }
}
