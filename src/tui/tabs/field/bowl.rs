//! The contours of ½xᵀAx − bᵀx for two unknowns: ellipses around the solution.

use std::f64::consts::TAU;

use ratatui::layout::Rect;

use crate::system::System;
use crate::tui::plot::{Axis, Point};

/// The contours from the bottom up to the one through x₀, which are evenly spaced.
const CONTOURS: u32 = 4;
const PIECES: u32 = 240;
/// The view is this much larger than what it frames.
const MARGIN: f64 = 1.25;
/// About the cells that a plot's axes and their labels take.
const AXIS_COLUMNS: u16 = 5;
const AXIS_ROWS: u16 = 2;
/// A cell's height over its width.
const CELL_SHAPE: f64 = 2.0;

/// With A/a₁₁ = LLᵀ, so that l₁₁ = 1, a contour is a circle in the coordinates Lᵀ(x − x*).
pub struct Bowl {
    bottom: Point,
    l21: f64,
    l22: f64,
    /// The radius of the circle through x₀.
    rim: f64,
}

impl Bowl {
    /// Returns `None` unless A is symmetric definite and x₀ is off the bottom.
    pub fn of(system: &System, bottom: Point) -> Option<Self> {
        let entry = |i, j| system.a.get(i, j) / system.a.get(0, 0);
        let l21 = entry(1, 0);
        let l22 = (entry(1, 1) - l21 * l21).sqrt();
        let (across, up) = (system.x0[0] - bottom.0, system.x0[1] - bottom.1);
        let rim = (across + l21 * up).hypot(l22 * up);
        let is_bowl = entry(0, 1) == entry(1, 0) && l22 > 0.0 && rim.is_normal();
        is_bowl.then_some(Self {
            bottom,
            l21,
            l22,
            rim,
        })
    }

    pub fn contours(&self) -> impl Iterator<Item = Vec<Point>> {
        (1..=CONTOURS).map(|level| self.contour(self.rim * f64::from(level) / f64::from(CONTOURS)))
    }

    fn contour(&self, radius: f64) -> Vec<Point> {
        let point = |piece: u32| {
            let (sine, cosine) = (TAU * f64::from(piece) / f64::from(PIECES)).sin_cos();
            let up = radius * sine / self.l22;
            let across = radius * cosine - self.l21 * up;
            (self.bottom.0 + across, self.bottom.1 + up)
        };
        (0..=PIECES).map(point).collect()
    }

    /// Frames these points around the bottom, with one scale on both axes, so that right angles look right.
    pub fn axes(&self, points: impl Iterator<Item = Point>, area: Rect) -> (Axis, Axis) {
        let columns = f64::from(area.width.saturating_sub(AXIS_COLUMNS).max(1));
        let rows = f64::from(area.height.saturating_sub(AXIS_ROWS).max(1));
        let shape = columns / (CELL_SHAPE * rows);
        let (x, y) = self.bottom;
        let reach = |(across, up): Point| (up - y).abs().max((across - x).abs() / shape);
        let up = MARGIN * points.map(reach).fold(0.0, f64::max);
        let across = up * shape;
        (
            Axis::linear(x - across, x + across),
            Axis::linear(y - up, y + up),
        )
    }
}

#[cfg(test)]
mod tests;
