//! Every method's progress towards the tolerance, on a log scale.

use ratatui::buffer::Buffer;
use ratatui::layout::Rect;

use ratatui::style::Style;

use super::why::forecast_of;
use crate::run::Sample;
use crate::system::System;
use crate::text::exact;
use crate::tui::App;
use crate::tui::plot::{Axis, Plot, Point};
use crate::tui::theme;

#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub enum ChartAxis {
    #[default]
    Iterations,
    LogIterations,
    Time,
}

impl ChartAxis {
    pub const ALL: [Self; 3] = [Self::Iterations, Self::LogIterations, Self::Time];

    pub fn name(self) -> &'static str {
        ["iterations", "log", "time"][self as usize]
    }
}

/// Growth beyond this factor is cut off at the top, so that a diverging method does not flatten the others.
const SHOWN_GROWTH: f64 = 1e8;

pub fn draw(app: &App, _: &System, area: Rect, buffer: &mut Buffer) -> String {
    let (palette, lanes, tolerance) = (app.display.palette, app.race.lanes(), app.stopping.tolerance);
    let outlines: Vec<Vec<&Sample>> = lanes.iter().map(|lane| lane.history.outline()).collect();
    let samples = || outlines.iter().flatten();
    let iterations = samples().map(|sample| sample.iteration).max().unwrap_or(0).max(10) as f64;
    let seconds = samples().map(|sample| sample.seconds).fold(1e-6, f64::max);
    let (per_second, time_unit) =
        [(1e6, "µs"), (1e3, "ms")].into_iter().find(|unit| seconds * unit.0 < 1e3).unwrap_or((1.0, "s"));
    let (x, unit) = match app.view.chart_axis {
        ChartAxis::Iterations => (Axis::from_zero(iterations).counting(), "k"),
        ChartAxis::LogIterations => (Axis::decades([1.0, iterations]).counting(), "k"),
        ChartAxis::Time => (Axis::from_zero(seconds * per_second), time_unit),
    };
    // A direct method's leap to zero, or a last step far past the tolerance, would flatten everything else.
    let floor = if tolerance > 0.0 { tolerance } else { 1e-18 };
    let highest =
        samples().map(|sample| sample.criterion).filter(|value| value.is_finite()).fold(floor * 10.0, f64::max);
    let start = outlines
        .iter()
        .filter_map(|outline| outline.iter().map(|sample| sample.criterion).find(|value| value.is_finite()));
    let highest = highest.min(SHOWN_GROWTH * start.fold(floor, f64::max));
    // Until a method nears the tolerance, the room goes to where the curves are.
    let lowest = samples().map(|sample| sample.criterion).fold(highest, f64::min);
    let decades = Axis::decades([floor.max(lowest / 30.0), highest / 2.0]);
    let y = Axis::log(decades.low, decades.high.max(highest));
    let place = |sample: &&Sample| -> Point {
        let across =
            if app.view.chart_axis == ChartAxis::Time { sample.seconds * per_second } else { sample.iteration as f64 };
        (across.max(x.low), sample.criterion.clamp(y.low, y.high))
    };
    let title = if area.width < 40 {
        app.stopping.criterion.formula().to_owned()
    } else {
        format!("until {}", app.stopping.describe())
    };
    let title = if app.view.predicted { format!("{title}; dashes predicted") } else { title };
    let Some(mut plot) = Plot::new(area, x, y, unit, palette.faint(), buffer) else { return title };
    plot.horizontal(tolerance, palette.faint());
    let series = app.series();
    let mut order: Vec<usize> =
        (0..lanes.len()).filter(|&at| outlines[at].len() > 1 || lanes[at].end.is_none()).collect();
    order.sort_by_key(|&at| at == app.selected);
    for forecast in order
        .iter()
        .filter(|_| app.view.predicted && app.view.chart_axis != ChartAxis::Time)
        .filter_map(|&at| forecast_of(app, at))
    {
        let (Ok((radius, _)), (first, value)) = (&forecast.radius, forecast.start) else { continue };
        let steps = (0..=200).map(|part| x.high * f64::from(part) / 200.0).filter(|&k| k >= x.low);
        plot.dashes(steps.map(|k| (k, value * radius.powf(k - first as f64))), Style::reset());
    }
    for &at in &order {
        plot.line(outlines[at].iter().map(place), series[at].style);
    }
    let ends = || order.iter().filter_map(|&at| Some((at, place(outlines[at].last()?))));
    ends().for_each(|(at, end)| plot.mark(end, series[at].mark, series[at].style));
    if plot.canvas.width >= 36 {
        // The lowest curve first, so that a label that must move goes up, the way its own curve lies.
        let mut ends: Vec<(usize, Point)> = ends().collect();
        ends.sort_by(|a, b| a.1.1.total_cmp(&b.1.1));
        ends.iter().for_each(|&(at, end)| plot.label(end, &lanes[at].label(), series[at].style.patch(theme::bold())));
        plot.label((x.high, tolerance), &format!("tol {}", exact(tolerance)), palette.faint());
    }
    title
}
