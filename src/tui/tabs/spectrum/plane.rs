//! Eigenvalues as points in the complex plane.

use std::f64::consts::TAU;

use ratatui::buffer::Buffer;
use ratatui::layout::Rect;
use ratatui::style::Style;

use crate::linalg::eigen::{Eigenvalue, modulus, radius};
use crate::tui::context::Context;
use crate::tui::plot::{Axis, Plot};
use crate::tui::widgets::text::standout;

/// Up to this many eigenvalues are drawn as marks, and more as dots.
const MOST_MARKS: usize = 70;
const CIRCLE_PIECES: u32 = 120;
/// About what a plot's axes and their labels take from its area.
const AXIS_COLUMNS: f64 = 5.0;
const AXIS_ROWS: f64 = 2.0;

/// `shows_g` adds the unit circle.
pub fn draw_plane(
    context: &Context,
    values: &[Eigenvalue],
    style: Style,
    shows_g: bool,
    area: Rect,
    buffer: &mut Buffer,
) {
    let faint = context.palette.faint();
    let bounds = if shows_g {
        Bounds::with_unit_circle(values)
    } else {
        Bounds::with_origin(values)
    };
    let (x, y) = bounds.axes(area);
    let Some(mut plot) = Plot::new(area, x, y, "Re", faint, buffer) else {
        return;
    };
    plot.horizontal(0.0, faint);
    if shows_g {
        let angles =
            (0..=CIRCLE_PIECES).map(|piece| f64::from(piece) * TAU / f64::from(CIRCLE_PIECES));
        plot.line(angles.map(f64::sin_cos), faint);
    } else {
        plot.vertical(0.0, "┆", faint);
    }
    for value in values {
        if values.len() <= MOST_MARKS {
            plot.mark((value.re, value.im), "●", style);
        } else {
            plot.line([(value.re, value.im)], style);
        }
    }
    if let Some(largest) = values
        .iter()
        .max_by(|a, b| modulus(a).total_cmp(&modulus(b)))
    {
        plot.mark((largest.re, largest.im), "★", standout());
    }
}

/// A part of the complex plane, symmetric about the real axis, with a small margin round what it must hold.
struct Bounds {
    centre: f64,
    half_width: f64,
    half_height: f64,
}

impl Bounds {
    fn with_unit_circle(values: &[Eigenvalue]) -> Self {
        let reach = 1.08 * radius(values).max(1.0);
        Self {
            centre: 0.0,
            half_width: reach,
            half_height: reach,
        }
    }

    fn with_origin(values: &[Eigenvalue]) -> Self {
        let mut low: f64 = 0.0;
        let mut high: f64 = 0.0;
        let mut tallest = f64::MIN_POSITIVE;
        for value in values {
            low = low.min(value.re);
            high = high.max(value.re);
            tallest = tallest.max(value.im.abs());
        }
        Self {
            centre: low / 2.0 + high / 2.0,
            half_width: 0.55 * (high - low),
            half_height: 1.1 * tallest,
        }
    }

    /// Returns axes with equal units, so that a circle is round. A cell is twice as tall as it is wide.
    fn axes(&self, area: Rect) -> (Axis, Axis) {
        let columns = (f64::from(area.width) - AXIS_COLUMNS).max(1.0);
        let rows = (f64::from(area.height) - AXIS_ROWS).max(1.0);
        let aspect = columns / (2.0 * rows);
        let half_height = self.half_height.max(self.half_width / aspect);
        let half_width = aspect * half_height;
        (
            Axis::linear(self.centre - half_width, self.centre + half_width),
            Axis::linear(-half_height, half_height),
        )
    }
}
