//! Line charts in braille dots. ratatui's own chart has no log axis and no guard against NaN.

mod arrow;
mod axis;
mod exact;
mod label;
mod name;
mod naming;
mod spots;
mod weave;

pub use axis::Axis;
use label::Leeway;
pub use name::Name;
use ratatui::buffer::Buffer;
use ratatui::layout::{Position, Rect};
use ratatui::style::Style;
use unicode_width::UnicodeWidthStr;
pub use weave::{Strand, Track, distance};

use super::glyphs::{DOT_BITS, braille, braille_dots};
use super::theme;

/// The rows below the canvas: one for the horizontal axis and one for its labels.
const AXIS_ROWS: u16 = 2;
/// A smaller canvas shows nothing useful.
const MIN_CANVAS_HEIGHT: u16 = 2;
const MIN_CANVAS_WIDTH: u16 = 6;
/// More ticks than these are clutter, however large the chart.
const MAX_X_TICKS: usize = 11;
const MAX_Y_TICKS: usize = 9;
/// The room for a typical label on the horizontal axis, with a gap.
const COLUMNS_PER_TICK: u16 = 7;
/// Lines are drawn dot by dot, so a far-off point is pulled in to this many canvases away.
const MAX_CANVASES_AWAY: f64 = 4.0;
/// The dots in a braille cell.
const DOTS_ACROSS: u16 = 2;
const DOTS_DOWN: u16 = 4;
/// The length in dots of a dash, and of the gap after it.
const DASH_LENGTH: usize = 2;

/// The x and y of the data.
pub type Point = (f64, f64);

/// A position in braille dots from the top left of the canvas.
#[derive(Clone, Copy)]
struct Dot {
    across: f64,
    down: f64,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Stroke {
    Solid,
    Dashed,
}

pub struct Plot<'a> {
    buffer: &'a mut Buffer,
    /// The cells inside the axes.
    pub canvas: Rect,
    pub x: Axis,
    pub y: Axis,
}

impl<'a> Plot<'a> {
    /// Draws the axes, of which `unit` names the horizontal one. Returns `None`, with nothing
    /// drawn, if there is no room.
    pub fn new(
        area: Rect,
        x: Axis,
        y: Axis,
        unit: &str,
        style: Style,
        buffer: &'a mut Buffer,
    ) -> Option<Self> {
        let height = area.height.saturating_sub(AXIS_ROWS);
        if height < MIN_CANVAS_HEIGHT {
            return None;
        }
        let y_ticks = y.ticks(most_y_ticks(height.into()));
        let label_width = y_ticks
            .iter()
            .map(|(_, label)| label.width())
            .fold(unit.width(), usize::max) as u16;
        let width = area.width.saturating_sub(label_width + 1);
        if width < MIN_CANVAS_WIDTH {
            return None;
        }
        let canvas = Rect::new(area.x + label_width + 1, area.y, width, height);
        let mut plot = Self {
            buffer,
            canvas,
            x,
            y,
        };
        plot.draw_y_axis(&y_ticks, style);
        plot.draw_x_axis(area.x, unit, style);
        Some(plot)
    }

    /// Draws only a horizontal axis, and returns the cells above it, or `None` if there is no room.
    pub fn bare(
        area: Rect,
        x: Axis,
        unit: &str,
        style: Style,
        buffer: &'a mut Buffer,
    ) -> Option<Rect> {
        let indent = unit.width() as u16 + 1;
        let width = area.width.saturating_sub(indent);
        let height = area.height.saturating_sub(AXIS_ROWS);
        if height < MIN_CANVAS_HEIGHT || width < MIN_CANVAS_WIDTH {
            return None;
        }
        let canvas = Rect::new(area.x + indent, area.y, width, height);
        let y = Axis::linear(0.0, 1.0);
        Self {
            buffer,
            canvas,
            x,
            y,
        }
        .draw_x_axis(area.x, unit, style);
        Some(canvas)
    }

    /// Takes the whole area as its canvas. Returns `None` if that is empty.
    pub fn without_axes(canvas: Rect, x: Axis, y: Axis, buffer: &'a mut Buffer) -> Option<Self> {
        (!canvas.is_empty()).then_some(Self {
            buffer,
            canvas,
            x,
            y,
        })
    }

    fn draw_y_axis(&mut self, ticks: &[(f64, String)], style: Style) {
        let column = self.canvas.left() - 1;
        for row in self.canvas.top()..self.canvas.bottom() {
            self.buffer.set_string(column, row, "│", style);
        }
        for (value, label) in ticks {
            if let Some((_, row)) = self.cell((self.x.low, *value)) {
                let start = column - label.width() as u16;
                self.buffer
                    .set_string(start, row, format!("{label}┤"), style);
                self.trace_at_y(*value, Rect::new(start, row, column + 1 - start, 1));
            }
        }
    }

    /// Draws the axis, `unit` from `unit_column` on, and the ticks whose labels have room.
    fn draw_x_axis(&mut self, unit_column: u16, unit: &str, style: Style) {
        let canvas = self.canvas;
        let axis_row = canvas.bottom();
        let label_row = axis_row + 1;
        let rule = format!("└{}", "─".repeat(canvas.width.into()));
        self.buffer
            .set_string(canvas.left() - 1, axis_row, rule, style);
        self.buffer
            .set_string(unit_column, label_row, unit, style.patch(theme::bold()));

        let most_ticks = usize::from(canvas.width / COLUMNS_PER_TICK + 1).min(MAX_X_TICKS);
        let mut first_free_column = unit_column + unit.width() as u16 + 1;
        for (value, label) in self.x.ticks(most_ticks) {
            let Some((column, _)) = self.cell((value, self.y.low)) else {
                continue;
            };
            let length = label.width() as u16;
            let centred = column.saturating_sub(length / 2);
            let start = centred
                .max(canvas.left())
                .min(canvas.right().saturating_sub(length));
            if start >= first_free_column {
                self.buffer.set_string(column, axis_row, "┬", style);
                self.buffer.set_string(start, label_row, label, style);
                self.trace_at_x(value, Rect::new(column, axis_row, 1, 1));
                self.trace_at_x(value, Rect::new(start, label_row, length, 1));
                first_free_column = start + length + 1;
            }
        }
    }

    /// Returns the dot of a point, which may lie off the canvas, or `None` if it is not a number.
    fn dot(&self, (x, y): Point) -> Option<Dot> {
        let pulled_in = |fraction: f64| fraction.clamp(-MAX_CANVASES_AWAY, 1.0 + MAX_CANVASES_AWAY);
        let from_left = pulled_in(self.x.fraction(x));
        let from_top = 1.0 - pulled_in(self.y.fraction(y));
        if from_left.is_nan() || from_top.is_nan() {
            return None;
        }
        Some(Dot {
            across: from_left * f64::from(DOTS_ACROSS * self.canvas.width - 1),
            down: from_top * f64::from(DOTS_DOWN * self.canvas.height - 1),
        })
    }

    /// Returns the cell that holds a dot and the dot's bit in it, or `None` off the canvas.
    fn locate(&self, dot: Dot) -> Option<(Position, u8)> {
        let across = u16::try_from(dot.across.round() as i64).ok()?;
        let down = u16::try_from(dot.down.round() as i64).ok()?;
        let cell = Position::new(
            self.canvas.x + across / DOTS_ACROSS,
            self.canvas.y + down / DOTS_DOWN,
        );
        let bit = DOT_BITS[usize::from(across % DOTS_ACROSS)][usize::from(down % DOTS_DOWN)];
        self.canvas.contains(cell).then_some((cell, bit))
    }

    /// Returns the column and row of a point, or `None` if it is off the canvas.
    pub fn cell(&self, point: Point) -> Option<(u16, u16)> {
        let (cell, _) = self.locate(self.dot(point)?)?;
        Some((cell.x, cell.y))
    }

    fn set_dot(&mut self, dot: Dot, style: Style) {
        let Some((position, bit)) = self.locate(dot) else {
            return;
        };
        let cell = &mut self.buffer[position];
        let symbol = cell.symbol().chars().next();
        let earlier_dots = symbol.and_then(braille_dots).unwrap_or(0);
        cell.set_char(braille(earlier_dots | bit)).set_style(style);
    }

    /// Joins the points. One that is not a number breaks the line.
    pub fn line(&mut self, points: impl IntoIterator<Item = Point>, style: Style) {
        self.join(points, Stroke::Solid, style);
    }

    pub fn dashes(&mut self, points: impl IntoIterator<Item = Point>, style: Style) {
        self.join(points, Stroke::Dashed, style);
    }

    fn join(&mut self, points: impl IntoIterator<Item = Point>, stroke: Stroke, style: Style) {
        let points: Vec<Point> = points.into_iter().collect();
        self.trace_curve(&points, stroke == Stroke::Dashed, style);
        let mut previous: Option<Dot> = None;
        let mut dots_travelled = 0;
        for point in points {
            let Some(to) = self.dot(point) else {
                previous = None;
                continue;
            };
            let from = previous.unwrap_or(to);
            let across = to.across - from.across;
            let down = to.down - from.down;
            let steps = across.abs().max(down.abs()).ceil().max(1.0);
            for step in 1..=steps as usize {
                let is_in_dash = dots_travelled % (2 * DASH_LENGTH) < DASH_LENGTH;
                if stroke == Stroke::Solid || is_in_dash {
                    let along = step as f64 / steps;
                    let dot = Dot {
                        across: from.across + along * across,
                        down: from.down + along * down,
                    };
                    self.set_dot(dot, style);
                }
                dots_travelled += 1;
            }
            previous = Some(to);
        }
    }

    pub fn mark(&mut self, point: Point, symbol: &str, style: Style) {
        self.trace_mark(point, symbol, style);
        if let Some(cell) = self.cell(point) {
            self.buffer[cell].set_symbol(symbol).set_style(style);
        }
    }

    /// Draws a rule across the canvas. Call it before drawing curves, so that they go over it.
    pub fn horizontal(&mut self, y: f64, style: Style) {
        if let Some((_, row)) = self.cell((self.x.low, y)) {
            self.buffer.set_string(
                self.canvas.x,
                row,
                "┄".repeat(self.canvas.width.into()),
                style,
            );
            self.trace_at_y(y, Rect::new(self.canvas.x, row, self.canvas.width, 1));
        }
    }

    pub fn vertical(&mut self, x: f64, symbol: &str, style: Style) {
        if let Some((column, _)) = self.cell((x, self.y.low)) {
            for row in self.canvas.top()..self.canvas.bottom() {
                self.buffer.set_string(column, row, symbol, style);
            }
            self.trace_at_x(x, Rect::new(column, self.canvas.y, 1, self.canvas.height));
        }
    }

    /// Draws a vertical rule, with a pointer on the axis, where no curve can hide it.
    pub fn cursor(&mut self, x: f64, style: Style) {
        let x = x.clamp(self.x.low, self.x.high);
        self.vertical(x, "│", style);
        if let Some((column, _)) = self.cell((x, self.y.low)) {
            self.buffer
                .set_string(column, self.canvas.bottom(), "▲", style);
            self.trace_at_x(x, Rect::new(column, self.canvas.bottom(), 1, 1));
        }
    }

    /// Writes text near a point, where it hides no curve if it can. It never hides other text.
    pub fn label(&mut self, point: Point, text: &str, style: Style) {
        for may_cover_curves in [false, true] {
            let leeway = Leeway {
                may_cover_curves,
                max_rows_away: i32::MAX,
            };
            if self.write_near(point, text, style, leeway) {
                return;
            }
        }
    }

    /// Writes text beside a point, or leaves it out if it would hide a curve. It stays within a
    /// row of the point, because further off it would seem to name another value.
    pub fn minor_label(&mut self, point: Point, text: &str, style: Style) {
        let leeway = Leeway {
            may_cover_curves: false,
            max_rows_away: 1,
        };
        self.write_near(point, text, style, leeway);
    }

    /// Returns whether the text found room.
    fn write_near(&mut self, point: Point, text: &str, style: Style, leeway: Leeway) -> bool {
        let Some(anchor) = self.cell(point) else {
            return false;
        };
        let length = text.width() as i32;
        let room = label::find_room(self.buffer, self.canvas, anchor.into(), length, leeway);
        if let Some(start) = room {
            self.buffer.set_string(start.x, start.y, text, style);
        }
        room.is_some()
    }
}

/// Allows a tick on every other row, and on every row of a canvas of up to three rows.
fn most_y_ticks(rows: usize) -> usize {
    rows.div_ceil(2).min(MAX_Y_TICKS).max(rows.min(3))
}
