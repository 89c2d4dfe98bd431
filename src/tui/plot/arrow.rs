//! Arrows that show which way a path runs.

use std::f64::consts::TAU;

use ratatui::style::Style;

use super::weave::has_dots;
use super::{DOTS_ACROSS, Plot, Point};

/// In columns. On a shorter piece of a path, an arrow would crowd the marks at its ends.
const SHORTEST_PIECE: f64 = 5.0;
/// Clockwise from the right.
const ARROWS: [&str; 8] = ["→", "↘", "↓", "↙", "←", "↖", "↑", "↗"];

impl Plot<'_> {
    /// Puts an arrow halfway along a straight piece of a path, unless that is short or a mark is there.
    pub fn arrow(&mut self, from: Point, to: Point, style: Style) {
        let middle = (from.0.midpoint(to.0), from.1.midpoint(to.1));
        let (Some(tail), Some(head), Some(cell)) =
            (self.dot(from), self.dot(to), self.cell(middle))
        else {
            return;
        };
        let across = head.across - tail.across;
        let down = head.down - tail.down;
        let columns = across.hypot(down) / f64::from(DOTS_ACROSS);
        if columns >= SHORTEST_PIECE && has_dots(self.buffer, cell.into()) {
            let directions = ARROWS.len() as f64;
            let nearest = (down.atan2(across) / TAU * directions).round();
            self.mark(
                middle,
                ARROWS[nearest.rem_euclid(directions) as usize],
                style,
            );
        }
    }
}
