//! Every method's progress towards the tolerance, on a log scale.

use ratatui::buffer::Buffer;
use ratatui::layout::Rect;

use crate::run::Sample;
use crate::system::System;
use crate::text::exact;
use crate::tui::App;
use crate::tui::plot::{Axis, Plot, Point};
use crate::tui::theme;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum ChartAxis {
    Iterations,
    LogIterations,
    Time,
}

impl ChartAxis {
    pub const ALL: [Self; 3] = [Self::Iterations, Self::LogIterations, Self::Time];
}

pub fn draw(app: &App, _: &System, area: Rect, buffer: &mut Buffer) -> String {
    let (palette, lanes, tolerance) = (app.display.palette, app.race.lanes(), app.stopping.tolerance);
    let outlines: Vec<Vec<&Sample>> = lanes.iter().map(|lane| lane.history.outline()).collect();
    let samples = || outlines.iter().flatten();
    let iterations = samples().map(|sample| sample.iteration).max().unwrap_or(0).max(10) as f64;
    let seconds = samples().map(|sample| sample.seconds).fold(1e-6, f64::max);
    let (per_second, time_unit) =
        [(1e6, "µs"), (1e3, "ms")].into_iter().find(|unit| seconds * unit.0 < 1e3).unwrap_or((1.0, "s"));
    let (x, unit) = match app.chart_axis {
        ChartAxis::Iterations => {
            (Axis::from_zero(iterations).counting(), if area.width < 50 { "k" } else { "iteration" })
        }
        ChartAxis::LogIterations => (Axis::decades([1.0, iterations]).counting(), "k"),
        ChartAxis::Time => (Axis::from_zero(seconds * per_second), time_unit),
    };
    // A direct method's leap to zero, or a last step far past the tolerance, would flatten everything else.
    let floor = if tolerance > 0.0 { tolerance } else { 1e-18 };
    let highest =
        samples().map(|sample| sample.criterion).filter(|value| value.is_finite()).fold(floor * 10.0, f64::max);
    // Until a method nears the tolerance, the room goes to where the curves are.
    let lowest = samples().map(|sample| sample.criterion).fold(highest, f64::min);
    let decades = Axis::decades([floor.max(lowest / 30.0), highest / 2.0]);
    let y = Axis::log(decades.low, decades.high.max(highest));
    let place = |sample: &&Sample| -> Point {
        let across =
            if app.chart_axis == ChartAxis::Time { sample.seconds * per_second } else { sample.iteration as f64 };
        (across.max(x.low), sample.criterion.clamp(y.low, y.high))
    };
    let title = if area.width < 40 {
        app.stopping.criterion.formula().to_owned()
    } else {
        format!("until {}", app.stopping.describe())
    };
    let Some(mut plot) = Plot::new(area, x, y, unit, palette.faint(), buffer) else { return title };
    plot.horizontal(tolerance, palette.faint());
    let series = app.series();
    let mut order: Vec<usize> =
        (0..lanes.len()).filter(|&at| outlines[at].len() > 1 || lanes[at].end.is_none()).collect();
    order.sort_by_key(|&at| at == app.selected);
    for &at in &order {
        plot.line(outlines[at].iter().map(place), series[at].style);
    }
    let ends = || order.iter().filter_map(|&at| Some((at, place(outlines[at].last()?))));
    ends().for_each(|(at, end)| plot.mark(end, series[at].mark, series[at].style));
    if plot.canvas.width >= 36 {
        ends().rev().for_each(|(at, end)| plot.label(end, &lanes[at].label(), series[at].style.patch(theme::bold())));
        plot.label((x.high, tolerance), &format!("tol {}", exact(tolerance)), palette.faint());
    }
    title
}
