//! Iterations against the relaxation parameter.

use std::ops::Range;

use ratatui::buffer::Buffer;
use ratatui::layout::Rect;
use ratatui::style::Style;
use ratatui::text::{Line, Span};

use super::state::State;
use crate::lesson::{Panel, Tab};
use crate::status::Status;
use crate::study::curve::{Point, SweepCurve};
use crate::study::estimate::Trend;
use crate::study::explore::explore;
use crate::study::sweep::Sweep;
use crate::text::{count, omega_text, roughly};
use crate::tui::context::Context;
use crate::tui::plot::{Axis, Plot};
use crate::tui::relaxation::{Parameter, Swept};
use crate::tui::studies::on_one_thread;
use crate::tui::theme;
use crate::tui::widgets::text::{
    refuse, say, split_bottom, standout, working, working_suffix, write_lines,
};
use crate::tui::wording::wording;

/// An optimum in this range would be lost at the edge of a linear axis, so the axis is stretched towards 2.
const CLOSE_TO_TWO: Range<f64> = 1.96..2.0;
/// The least range of that stretched axis.
const STRETCHED_RANGE: Range<f64> = 0.1..1.999;
/// The widths from which the legend and the title are spelled out further.
const WIDTH_FOR_WORDS: u16 = 34;
const WIDTH_FOR_WORKING: u16 = 48;
const WIDTH_FOR_LONG_TITLE: u16 = 50;
/// A narrower panel keeps two rows for the legend, so that the chart does not jump as the legend grows.
const WIDTH_FOR_ONE_ROW_LEGEND: u16 = 60;
/// The columns that the shortest descriptive title takes besides the method's name.
const SHORT_TITLE_WIDTH: usize = 20;

/// Keeps the sweep in step with the swept method, while its panel is in view.
pub fn sync(state: &mut State, context: &Context) {
    let Ok(sweep) = Sweep::new(context.system, &context.swept().spec, context.stopping) else {
        return;
    };
    // The key has a fixed ω, so that moving ω does not start the sweep again.
    let race = (context.revision, context.stopping);
    let view = context.view;
    let is_in_view = view.tab == Tab::Race && (!view.zoomed || context.has_focus(Panel::Sweep));
    let key = is_in_view.then(|| (race, sweep.spec_at(1.0)));
    let has_started = state.sweep.keep(key, move |cancel, post| {
        on_one_thread(|| explore(&sweep, cancel, post))
    });
    if has_started {
        state.sweep.value = None;
    }
}

pub fn draw(state: &State, context: &Context, area: Rect, buffer: &mut Buffer) -> String {
    let palette = context.palette;
    let swept = context.swept();
    let name = swept.spec.name();
    let is_running = state.sweep.running;
    let Some(curve) = &state.sweep.value else {
        return working(palette, area, buffer);
    };
    if let Some(refusal) = &curve.refusal {
        return refuse(
            &format!("No sweep of {name}. {}", refusal.worded(wording)),
            palette.faint(),
            area,
            buffer,
        );
    }
    if !is_running
        && curve
            .points
            .iter()
            .all(|point| matches!(point, Point::Measured(run) if run.status == Status::Diverged))
    {
        let symbol = swept.parameter.symbol();
        let verdict = format!(
            "× {name} diverged at all {} values of {symbol} tried.",
            curve.points.len()
        );
        return say(&verdict, palette.bad(), area, buffer);
    }
    let entries = legend(context, &swept, curve, area.width < WIDTH_FOR_WORDS);
    let legend = pack(entries, area.width.into());
    let least_rows = if area.width < WIDTH_FOR_ONE_ROW_LEGEND {
        2
    } else {
        1
    };
    let (chart, notes) = split_bottom(area, (legend.len() as u16).max(least_rows));
    write_lines(legend, notes, buffer);
    draw_curve(context, &swept, curve, chart, buffer);
    title(&swept, curve, is_running, area.width)
}

/// However narrow the panel, the title says so if any point is an estimate.
fn title(swept: &Swept, curve: &SweepCurve, is_running: bool, width: u16) -> String {
    let name = swept.spec.name();
    let symbol = swept.parameter.symbol();
    let busy = working_suffix(is_running);
    let estimates = curve
        .points
        .iter()
        .filter(|point| point.is_estimate())
        .count();
    if estimates == 0 {
        if name.len() + SHORT_TITLE_WIDTH > width.into() {
            name.to_owned()
        } else if width < WIDTH_FOR_WORDS {
            format!("{name}: iterations")
        } else if width < WIDTH_FOR_WORKING {
            format!("{name}: iterations by {symbol}")
        } else {
            format!("{name}: iterations by {symbol}{busy}")
        }
    } else if estimates < curve.points.len() {
        format!("{name}: dashes estimated{busy}")
    } else if width < WIDTH_FOR_LONG_TITLE {
        format!("{name}: estimate")
    } else {
        format!("{name}: iterations, estimated from rates{busy}")
    }
}

/// Returns how a run ended, or for an estimate where it seems to be heading.
pub fn ending(point: &Point) -> String {
    match point {
        Point::Measured(run) => run.status.to_string(),
        Point::Estimated(estimate) => match estimate.trend {
            Trend::Converging => "likely converges",
            Trend::Stalling => "likely stalls",
            Trend::Diverging => "likely diverges",
        }
        .to_owned(),
    }
}

/// A log axis has no place for zero iterations.
fn height(point: &Point) -> f64 {
    point.iterations().max(1) as f64
}

fn parameter_axis(swept: &Swept, curve: &SweepCurve) -> Axis {
    let values = curve
        .points
        .iter()
        .map(|point| point.omega())
        .chain(swept.value);
    let measured = curve.best().map(|point| point.omega());
    let optimum = measured.or(curve.theory.map(|theory| theory.omega));
    match swept.parameter {
        Parameter::Rho => Axis::decades(values),
        Parameter::Omega if optimum.is_some_and(|omega| CLOSE_TO_TWO.contains(&omega)) => {
            let highest = values
                .filter(|&omega| omega < 2.0)
                .fold(STRETCHED_RANGE.end, f64::max);
            Axis::below_two(STRETCHED_RANGE.start, highest)
        }
        Parameter::Omega => Axis::linear(0.0, values.fold(2.0, f64::max)),
    }
}

fn iterations_axis(curve: &SweepCurve) -> Axis {
    let converged = curve.points.iter().filter(|point| point.converges());
    Axis::snug_log(converged.map(height)).counting()
}

fn draw_curve(
    context: &Context,
    swept: &Swept,
    curve: &SweepCurve,
    area: Rect,
    buffer: &mut Buffer,
) {
    let palette = context.palette;
    let style = context.swept_style();
    let x = parameter_axis(swept, curve);
    let y = iterations_axis(curve);
    let Some(mut plot) = Plot::new(
        area,
        x,
        y,
        swept.parameter.symbol(),
        palette.faint(),
        buffer,
    ) else {
        return;
    };
    if let Some(value) = swept.value {
        plot.cursor(value, style);
    }
    if let Some(theory) = curve.theory {
        plot.vertical(theory.omega, "┆", Style::reset());
    }
    let place = |point: &Point| (point.omega(), height(point));
    for pair in curve.points.windows(2) {
        if !pair.iter().all(Point::converges) {
            continue;
        }
        let ends = [&pair[0], &pair[0], &pair[1]].map(place);
        if pair.iter().any(|point| point.is_estimate()) {
            plot.dashes(ends, style);
        } else {
            plot.line(ends, style);
        }
    }
    for point in &curve.points {
        if point.converges() {
            plot.line([place(point)], style);
        } else {
            plot.mark((point.omega().min(x.high), y.high), "×", palette.bad());
        }
    }
    if let Some(point) = curve.best() {
        plot.mark(place(point), best_mark(curve), standout());
    }
}

fn best_mark(curve: &SweepCurve) -> &'static str {
    if curve.is_best_in_doubt { "?" } else { "★" }
}

fn legend(
    context: &Context,
    swept: &Swept,
    curve: &SweepCurve,
    is_terse: bool,
) -> Vec<Line<'static>> {
    let gap = if is_terse { "" } else { " " };
    let mut entries = Vec::new();
    let mut add = |mark: &'static str, style: Style, text: String| {
        entries.push(Line::from(vec![
            Span::styled(mark, style),
            Span::raw(format!("{gap}{text}")),
        ]));
    };
    if let Some(point) = curve.best() {
        let iterations = match point {
            Point::Estimated(estimate) => format!("≈{}", roughly(estimate.iterations as f64)),
            Point::Measured(run) if run.status == Status::Inaccurate => {
                format!("{}, {}", count(run.iterations), run.status)
            }
            Point::Measured(run) => count(run.iterations),
        };
        let omega = omega_text(point.omega());
        let text = if curve.is_best_in_doubt {
            format!("best may be over {omega}")
        } else {
            format!("best {omega}: {iterations}")
        };
        add(best_mark(curve), theme::bold(), text);
    }
    if let Some(value) = swept.value {
        add(
            "▲",
            context.swept_style(),
            format!("now {}", omega_text(value)),
        );
    }
    if let Some(theory) = curve.theory {
        let name = match (theory.proved, is_terse) {
            (true, _) => "Young",
            (false, true) => "guess",
            (false, false) => "Young's guess",
        };
        add(
            "┆",
            Style::new(),
            format!("{name} {}", omega_text(theory.omega)),
        );
    }
    let mut failures = curve
        .points
        .iter()
        .filter(|point| !point.converges())
        .map(ending);
    if let Some(first) = failures.next() {
        let all_alike = failures.all(|other| other == first);
        let word = if all_alike && !is_terse {
            first
        } else {
            "failed".to_owned()
        };
        add("×", context.palette.bad(), word);
    }
    entries
}

/// Puts entries side by side on as few lines as hold them.
fn pack(entries: Vec<Line<'static>>, width: usize) -> Vec<Line<'static>> {
    const GAP: &str = "  ";
    let mut lines: Vec<Line> = Vec::new();
    for entry in entries {
        match lines
            .iter_mut()
            .find(|line| line.width() + GAP.len() + entry.width() <= width)
        {
            Some(line) => {
                line.push_span(GAP);
                line.extend(entry.spans);
            }
            None => lines.push(entry),
        }
    }
    lines.into_iter().map(Line::centered).collect()
}
