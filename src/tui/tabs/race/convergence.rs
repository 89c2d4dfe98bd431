//! Every method's progress towards the tolerance, on a log scale.

use ratatui::buffer::Buffer;
use ratatui::layout::Rect;
use ratatui::style::Style;

use crate::analysis::forecast::Forecast;
use crate::lesson::ChartAxis;
use crate::run::Sample;
use crate::text::{count, exact};
use crate::tui::context::RaceContext;
use crate::tui::plot::{Axis, Name, Plot, Point, Strand, Stroke};
use crate::tui::race::Lane;
use crate::tui::theme;

/// Growth beyond this factor is cut off at the top, so that a diverging method does not flatten the others.
const SHOWN_GROWTH: f64 = 1e8;
/// The chart reaches this factor below the lowest curve, so that the curves have room to descend into.
const ROOM_BELOW: f64 = 30.0;
/// Where the chart ends if the tolerance is zero: a little below rounding error.
const FLOOR_WITHOUT_TOLERANCE: f64 = 1e-18;
/// The horizontal axis starts out this long, so that it holds still for the first steps.
const LEAST_ITERATIONS: u64 = 10;
const LEAST_SECONDS: f64 = 1e-6;
/// A predicted slope is a curve on a log axis, and is drawn in this many pieces.
const PREDICTION_PIECES: u32 = 200;
const PREDICTION_COLUMNS_AWAY: f64 = 1.5;
const PREDICTION_ROWS_AWAY: f64 = 1.0;
const WIDTH_FOR_WHOLE_RULE: u16 = 40;
/// On a narrower canvas, curves get only their shortest names.
const WIDTH_FOR_LABELS: u16 = 36;
/// The columns that the tolerance's label needs, with a gap on each side.
const WIDTH_FOR_TOLERANCE: u16 = 14;

struct Curves {
    x: Axis,
    y: Axis,
    /// The label of the horizontal axis: k, or a unit of time.
    unit: &'static str,
    /// The points of each lane. A method that never ran has none.
    points: Vec<Vec<Point>>,
}

struct TimeUnit {
    name: &'static str,
    per_second: f64,
}

impl TimeUnit {
    /// Returns the smallest unit in which a time has at most three digits.
    fn fitting(seconds: f64) -> Self {
        for (name, per_second) in [("µs", 1e6), ("ms", 1e3)] {
            if seconds * per_second < 1000.0 {
                return Self { name, per_second };
            }
        }
        Self {
            name: "s",
            per_second: 1.0,
        }
    }
}

fn curves(context: &RaceContext) -> Curves {
    let outlines: Vec<Vec<&Sample>> = context
        .lanes
        .iter()
        .map(|lane| lane.history.outline())
        .collect();
    let mut iterations = LEAST_ITERATIONS;
    let mut seconds = LEAST_SECONDS;
    for sample in outlines.iter().flatten() {
        iterations = iterations.max(sample.iteration);
        seconds = seconds.max(sample.seconds);
    }
    let time = TimeUnit::fitting(seconds);
    let across = context.view.chart_axis;
    let (x, unit) = match across {
        ChartAxis::Iterations => (Axis::from_zero(iterations as f64).counting(), "k"),
        ChartAxis::LogIterations => (Axis::decades([1.0, iterations as f64]).counting(), "k"),
        ChartAxis::Time => (Axis::from_zero(seconds * time.per_second), time.name),
    };
    let y = criterion_axis(&outlines, context.stopping.tolerance);
    let place = |sample: &&Sample| -> Point {
        let along = match across {
            ChartAxis::Iterations | ChartAxis::LogIterations => sample.iteration as f64,
            ChartAxis::Time => sample.seconds * time.per_second,
        };
        (along.max(x.low), sample.criterion.clamp(y.low, y.high))
    };
    let mut points = Vec::new();
    for (lane, outline) in context.lanes.iter().zip(&outlines) {
        let never_ran = lane.end.is_some() && outline.len() <= 1;
        points.push(if never_ran {
            Vec::new()
        } else {
            outline.iter().map(place).collect()
        });
    }
    Curves { x, y, unit, points }
}

fn criterion_axis(outlines: &[Vec<&Sample>], tolerance: f64) -> Axis {
    // A direct method's leap to zero, or a last step far past the tolerance, would flatten everything else.
    let floor = if tolerance > 0.0 {
        tolerance
    } else {
        FLOOR_WITHOUT_TOLERANCE
    };
    let mut start = floor;
    let mut highest = 10.0 * floor;
    for outline in outlines {
        let finite = || {
            outline
                .iter()
                .map(|sample| sample.criterion)
                .filter(|value| value.is_finite())
        };
        start = start.max(finite().next().unwrap_or(floor));
        highest = finite().fold(highest, f64::max);
    }
    let highest = highest.min(SHOWN_GROWTH * start);
    // Until a method nears the tolerance, the room goes to where the curves are.
    let lowest = outlines
        .iter()
        .flatten()
        .map(|sample| sample.criterion)
        .fold(highest, f64::min);
    // A peak less than twice a power of ten gets no whole decade of its own.
    let decades = Axis::decades([floor.max(lowest / ROOM_BELOW), highest / 2.0]);
    Axis::log(decades.low, decades.high.max(highest.min(f64::MAX)))
}

pub fn draw(context: &RaceContext, area: Rect, buffer: &mut Buffer) -> String {
    let (lanes, stopping) = (context.lanes, context.stopping);
    let faint = context.palette.faint();
    let shows_predictions = context.view.predicted && context.view.chart_axis != ChartAxis::Time;
    let mut title = if area.width < WIDTH_FOR_WHOLE_RULE {
        stopping.criterion.formula().to_owned()
    } else {
        format!("until {}", stopping.describe())
    };
    if shows_predictions {
        title += "; dashes: predicted slopes";
    }
    let Curves { x, y, unit, points } = curves(context);
    let Some(mut plot) = Plot::new(area, x, y, unit, faint, buffer) else {
        return title;
    };
    plot.horizontal(stopping.tolerance, faint);
    let series = context.series();
    if shows_predictions {
        for (place, series) in series.iter().enumerate() {
            if let Some(forecast) = context.forecast(place) {
                draw_prediction(forecast, series.style, &mut plot);
            }
        }
    }
    let runs = points.iter().zip(&series).map(|(points, series)| Strand {
        points,
        style: series.style,
        stroke: Stroke::Solid,
        mark: Some(series.mark),
    });
    let tracks = plot.weave(&runs.collect::<Vec<_>>());

    let is_wide = plot.canvas.width >= WIDTH_FOR_LABELS;
    let mut names = Vec::new();
    for (place, track) in tracks.iter().enumerate() {
        names.push(Name {
            spellings: spellings(&lanes[place], lanes, is_wide),
            mark: series[place].mark,
            style: series[place].style.patch(theme::bold()),
            track,
            home: track.end.unwrap_or_default(),
        });
    }
    plot.name_curves(&names);
    // Beside the mark of a quick method, the label would seem to be its name.
    let mut ends = tracks.iter().filter_map(|track| track.end);
    if is_wide && ends.all(|end| end.x >= plot.canvas.x + WIDTH_FOR_TOLERANCE) {
        let label = format!("tol {}", exact(stopping.tolerance));
        plot.minor_label((x.low, stopping.tolerance), &label, faint);
    }
    title
}

/// Draws a predicted slope a little above and to the right of its place, where a run that bears it out would hide it.
fn draw_prediction(forecast: &Forecast, style: Style, plot: &mut Plot) {
    let Plot { x, y, canvas, .. } = *plot;
    let right = PREDICTION_COLUMNS_AWAY / f64::from(canvas.width);
    let up = PREDICTION_ROWS_AWAY / f64::from(canvas.height);
    let moved = |(k, criterion): Point| (x.moved(k, right), y.moved(criterion, up));
    plot.dashes(prediction(forecast, x).into_iter().map(moved), style);
}

/// Returns the criterion shrinking by the spectral radius at each step.
fn prediction(forecast: &Forecast, x: Axis) -> Vec<Point> {
    let Ok(radius) = &forecast.spectral_radius else {
        return Vec::new();
    };
    let origin = forecast.origin;
    let mut points = Vec::new();
    for piece in 0..=PREDICTION_PIECES {
        let k = x.high * f64::from(piece) / f64::from(PREDICTION_PIECES);
        if k >= x.low {
            points.push((
                k,
                origin.criterion * radius.value.powf(k - origin.iteration as f64),
            ));
        }
    }
    points
}

/// Returns the ways to name a lane's curve that tell it from the others, the fullest first.
fn spellings(lane: &Lane, lanes: &[Lane], is_wide: bool) -> Vec<String> {
    let name = lane.spec.name();
    let namesakes = lanes.iter().filter(|other| other.spec.name() == name);
    let shortest = if namesakes.count() > 1 {
        lane.label()
    } else {
        name.to_owned()
    };
    let mut spellings = Vec::new();
    if is_wide {
        spellings.extend([end_label(lane), lane.label()]);
    }
    spellings.push(shortest);
    spellings.dedup();
    spellings
}

/// Returns a method's name, with its count of iterations if it has succeeded.
fn end_label(lane: &Lane) -> String {
    match (&lane.end, lane.history.last()) {
        (Some(end), Some(last)) if end.status.is_success() => {
            format!("{}: {}", lane.label(), count(last.iteration))
        }
        _ => lane.label(),
    }
}
