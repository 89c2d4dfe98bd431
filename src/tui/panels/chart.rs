//! Every method's progress towards the tolerance, on a log scale.

use ratatui::buffer::Buffer;
use ratatui::layout::Rect;
use ratatui::style::Style;

use super::why::forecast_of;
use crate::run::Sample;
use crate::system::System;
use crate::text::{count, exact};
use crate::tui::plot::{Axis, Plot, Point};
use crate::tui::{App, theme};

/// Growth beyond this factor is cut off at the top, so that a diverging method does not flatten the others.
const SHOWN_GROWTH: f64 = 1e8;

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

pub struct Curves {
    pub x: Axis,
    pub y: Axis,
    pub unit: &'static str,
    /// For each method; none for one that never ran.
    pub points: Vec<Vec<Point>>,
}

pub fn curves(app: &App) -> Curves {
    let (lanes, tolerance, across) = (
        app.race.lanes(),
        app.stopping.tolerance,
        app.view.chart_axis,
    );
    let outlines: Vec<Vec<&Sample>> = lanes.iter().map(|lane| lane.history.outline()).collect();
    let samples = || outlines.iter().flatten();
    let iterations = samples()
        .map(|sample| sample.iteration)
        .max()
        .unwrap_or(0)
        .max(10) as f64;
    let seconds = samples().map(|sample| sample.seconds).fold(1e-6, f64::max);
    let (per_second, time_unit) = [(1e6, "µs"), (1e3, "ms")]
        .into_iter()
        .find(|unit| seconds * unit.0 < 1e3)
        .unwrap_or((1.0, "s"));
    let (x, unit) = match across {
        ChartAxis::Iterations => (Axis::from_zero(iterations).counting(), "k"),
        ChartAxis::LogIterations => (Axis::decades([1.0, iterations]).counting(), "k"),
        ChartAxis::Time => (Axis::from_zero(seconds * per_second), time_unit),
    };
    // A direct method's leap to zero, or a last step far past the tolerance, would flatten everything else.
    let floor = if tolerance > 0.0 { tolerance } else { 1e-18 };
    let values = |outline: &[&Sample]| {
        outline
            .iter()
            .map(|sample| sample.criterion)
            .filter(|value| value.is_finite())
            .collect::<Vec<f64>>()
    };
    let start = outlines
        .iter()
        .filter_map(|outline| values(outline).first().copied())
        .fold(floor, f64::max);
    let highest = outlines
        .iter()
        .flat_map(|outline| values(outline))
        .fold(floor * 10.0, f64::max)
        .min(SHOWN_GROWTH * start);
    // Until a method nears the tolerance, the room goes to where the curves are.
    let lowest = samples()
        .map(|sample| sample.criterion)
        .fold(highest, f64::min);
    let decades = Axis::decades([floor.max(lowest / 30.0), highest / 2.0]);
    let y = Axis::log(decades.low, decades.high.max(highest.min(f64::MAX)));
    let place = |sample: &&Sample| -> Point {
        let along = if across == ChartAxis::Time {
            sample.seconds * per_second
        } else {
            sample.iteration as f64
        };
        (along.max(x.low), sample.criterion.clamp(y.low, y.high))
    };
    let ran = lanes.iter().zip(&outlines).map(|(lane, outline)| {
        outline
            .iter()
            .filter(|_| outline.len() > 1 || lane.end.is_none())
            .map(place)
            .collect()
    });
    Curves {
        x,
        y,
        unit,
        points: ran.collect(),
    }
}

pub fn draw(app: &App, _: &System, area: Rect, buffer: &mut Buffer) -> String {
    let (palette, lanes, series, tolerance) = (
        app.display.palette,
        app.race.lanes(),
        app.series(),
        app.stopping.tolerance,
    );
    let Curves { x, y, unit, points } = curves(app);
    let predicts = app.view.predicted && app.view.chart_axis != ChartAxis::Time;
    let title = if area.width < 40 {
        app.stopping.criterion.formula().to_owned()
    } else {
        format!("until {}", app.stopping.describe())
    };
    let title = if predicts {
        format!("{title}; dashes predicted")
    } else {
        title
    };
    let Some(mut plot) = Plot::new(area, x, y, unit, palette.faint(), buffer) else {
        return title;
    };
    plot.horizontal(tolerance, palette.faint());
    for forecast in (0..lanes.len())
        .filter(|_| predicts)
        .filter_map(|at| forecast_of(app, at))
    {
        let (Ok((radius, _)), (first, value)) = (&forecast.radius, forecast.start) else {
            continue;
        };
        let steps = (0..=200)
            .map(|part| x.high * f64::from(part) / 200.0)
            .filter(|&k| k >= x.low);
        plot.dashes(
            steps.map(|k| (k, value * radius.powf(k - first as f64))),
            Style::reset(),
        );
    }
    let mut order: Vec<usize> = (0..lanes.len()).collect();
    order.sort_by_key(|&at| at == app.selected);
    order
        .iter()
        .for_each(|&at| plot.line(points[at].iter().copied(), series[at].style));
    let mut ends: Vec<(usize, Point)> = order
        .iter()
        .filter_map(|&at| Some((at, *points[at].last()?)))
        .collect();
    ends.iter()
        .for_each(|&(at, end)| plot.mark(end, series[at].mark, series[at].style));
    if plot.canvas.width >= 36 {
        ends.sort_by(|a, b| b.1.1.total_cmp(&a.1.1));
        for &(at, end) in &ends {
            let finished = lanes[at].history.last().filter(|_| {
                lanes[at]
                    .end
                    .as_ref()
                    .is_some_and(|end| end.status.is_success())
            });
            let label = finished.map_or(lanes[at].label(), |last| {
                format!("{}: {}", lanes[at].label(), count(last.iteration))
            });
            plot.label(end, &label, series[at].style.patch(theme::bold()));
        }
        plot.minor_label(
            (x.low, tolerance),
            &format!("tol {}", exact(tolerance)),
            palette.faint(),
        );
    }
    title
}
