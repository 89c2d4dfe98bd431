//! A 1D field as a curve against the number of the unknown.

use ratatui::buffer::Buffer;
use ratatui::layout::Rect;
use ratatui::style::Style;

use crate::analysis::field::{Field, Quantity};
use crate::system::System;
use crate::tui::context::Context;
use crate::tui::plot::{Axis, Plot, Point};
use crate::tui::race::Lane;
use crate::tui::theme::Series;

/// A solution that is known as a formula is drawn in this many pieces.
const CURVE_PIECES: u32 = 100;
/// Each value gets a mark of its own if there are this many columns for it.
const COLUMNS_PER_MARK: usize = 3;

pub fn draw(
    context: &Context,
    lane: &Lane,
    series: Series,
    field: &Field,
    scale: Axis,
    area: Rect,
    buffer: &mut Buffer,
) {
    let system = context.system;
    let faint = context.palette.faint();
    let unknowns = Axis::linear(1.0, system.n() as f64).counting();
    let Some(mut plot) = Plot::new(area, unknowns, scale, "i", faint, buffer) else {
        return;
    };
    let mut exact = Vec::new();
    if context.view.quantity == Quantity::Solution {
        exact = spread(&exact_values(system, lane), system.n());
        plot.dashes(exact.iter().copied(), Style::reset());
    } else {
        plot.horizontal(0.0, faint);
    }
    let points = spread(&field.values, system.n());
    if system.any_grid().is_some() {
        plot.line(points.iter().copied(), series.style);
    } else {
        // Without a grid, unknowns that follow each other need not be neighbours, so they are not joined.
        for &point in &points {
            plot.line([point], series.style);
        }
    }
    if COLUMNS_PER_MARK * points.len() <= plot.canvas.width.into() {
        for &point in &points {
            plot.mark(point, series.mark, series.style);
        }
    }
    name_curves(&mut plot, &exact, &points, lane, series.style);
}

/// Names the solution and the iterate, each on its side away from the other.
fn name_curves(plot: &mut Plot, exact: &[Point], iterate: &[Point], lane: &Lane, style: Style) {
    let two_thirds_along = |points: &[Point]| points.get(points.len() * 2 / 3).copied();
    let (Some((i, solution)), Some((j, value))) =
        (two_thirds_along(exact), two_thirds_along(iterate))
    else {
        return;
    };
    let Axis { low, high, .. } = plot.y;
    let row = (high - low) / f64::from(plot.canvas.height);
    let outward = row.copysign(solution - value);
    plot.label(
        (i, (solution + outward).clamp(low, high)),
        "exact",
        Style::reset(),
    );
    // Where the two coincide, the heading names the iterate.
    if (solution - value).abs() > row {
        plot.label(
            (j, (value - outward).clamp(low, high)),
            &lane.label(),
            style,
        );
    }
}

/// Returns the continuous solution if the system has one, or else the discrete one if it is known.
fn exact_values(system: &System, lane: &Lane) -> Vec<f64> {
    match (system.curve, &lane.backdrop) {
        (Some(curve), _) => (0..=CURVE_PIECES)
            .map(|piece| curve(f64::from(piece) / f64::from(CURVE_PIECES)))
            .collect(),
        (None, Some(solution)) => solution.values.clone(),
        (None, None) => Vec::new(),
    }
}

/// Spaces values evenly from unknown 1 to unknown `n`.
pub fn spread(values: &[f64], n: usize) -> Vec<Point> {
    let intervals = values.len().saturating_sub(1).max(1) as f64;
    let place =
        |(index, &value): (usize, &f64)| (1.0 + (n as f64 - 1.0) * index as f64 / intervals, value);
    values.iter().enumerate().map(place).collect()
}
