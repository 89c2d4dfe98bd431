//! Notes where a plot's curves, marks and ticks truly lie, for a vector figure.

use ratatui::layout::{Position, Rect};
use ratatui::style::Style;

use super::{DOTS_ACROSS, DOTS_DOWN, Plot, Point};
use crate::tui::trace::{self, Curve, Mark, Place, Shift, Shifted};

impl Plot<'_> {
    fn place(&self, point: Point) -> Option<Place> {
        let dot = self.dot(point)?;
        Some(Place {
            x: f64::from(self.canvas.x) + (dot.across + 0.5) / f64::from(DOTS_ACROSS),
            y: f64::from(self.canvas.y) + (dot.down + 0.5) / f64::from(DOTS_DOWN),
        })
    }

    pub(super) fn trace_curve(&self, points: &[Point], is_dashed: bool, style: Style) {
        trace::note(|trace| {
            trace.curves.push(Curve {
                canvas: self.canvas,
                places: points.iter().map(|&point| self.place(point)).collect(),
                colour: style.fg.unwrap_or_default(),
                is_dashed,
            });
        });
    }

    pub(super) fn trace_mark(&self, point: Point, symbol: &str, style: Style) {
        trace::note(|trace| {
            if let (Some(cell), Some(place)) = (self.cell(point), self.place(point)) {
                trace.marks.push(Mark {
                    cell: cell.into(),
                    place,
                    symbol: symbol.to_owned(),
                    colour: style.fg.unwrap_or_default(),
                });
            }
        });
    }

    /// Notes that what has just been written in `cells` stands for this x.
    pub(super) fn trace_at_x(&self, x: f64, cells: Rect) {
        if let Some(shift) = self.shift((x, self.y.low)) {
            self.trace_shift(Shift { down: 0.0, ..shift }, cells);
        }
    }

    /// Notes that what has just been written in `cells` stands for this y.
    pub(super) fn trace_at_y(&self, y: f64, cells: Rect) {
        if let Some(shift) = self.shift((self.x.low, y)) {
            self.trace_shift(
                Shift {
                    right: 0.0,
                    ..shift
                },
                cells,
            );
        }
    }

    fn shift(&self, point: Point) -> Option<Shift> {
        let cell = Position::from(self.cell(point)?);
        let place = self.place(point)?;
        Some(Shift {
            right: place.x - (f64::from(cell.x) + 0.5),
            down: place.y - (f64::from(cell.y) + 0.5),
        })
    }

    fn trace_shift(&self, shift: Shift, cells: Rect) {
        trace::note(|trace| {
            for position in cells.intersection(self.buffer.area).positions() {
                let cell = self.buffer[position].clone();
                trace.shifts.insert(position, Shifted { cell, shift });
            }
        });
    }
}
