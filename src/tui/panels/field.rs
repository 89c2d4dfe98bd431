//! The current x, error or residual: a profile in 1D, a heat map in 2D, a slice in 3D.

use ratatui::buffer::Buffer;
use ratatui::layout::{Constraint, Layout, Rect};
use ratatui::style::{Color, Style};
use ratatui::text::{Line, Span};
use ratatui::widgets::Widget;

use super::picture::is_colourless;
use super::{plane, say, split_bottom, working};
use crate::analysis::field::{self, Field, Quantity};
use crate::system::System;
use crate::text::{count, scientific, significant};
use crate::tui::plot::{Axis, Plot};
use crate::tui::{App, theme};

const SHADES: [char; 9] = [' ', '.', ':', '-', '=', '+', '*', '#', '@'];
const SIGNED_SHADES: [char; 9] = ['@', '=', '-', '.', ' ', '\'', '+', '*', '#'];

/// The places in the line-up of the methods on show: the selected one, and the next beside it.
pub fn shown(app: &App) -> Vec<usize> {
    let mut shown = vec![app.selected];
    shown.extend(
        Some((app.selected + 1) % app.controls.line_up.len())
            .filter(|&next| next != app.selected && !app.view.alone),
    );
    shown.sort_unstable();
    shown
}

pub fn draw(app: &App, system: &System, area: Rect, buffer: &mut Buffer) -> String {
    let (quantity, solution) = (app.view.quantity, app.studies.solution.value.as_ref());
    if system.n() == 2 {
        return plane::draw(app, system, area, buffer);
    }
    if let (Quantity::Error, Some(Err(reason))) = (quantity, solution) {
        return say(
            &format!("The error is unknown: {reason}. Press v for the residual."),
            app.display.palette.warning(),
            area,
            buffer,
        );
    }
    let (lanes, series) = (app.race.lanes(), app.series());
    let fields: Vec<(usize, &Field)> = shown(app)
        .into_iter()
        .filter_map(|at| Some((at, lanes.get(at)?.field.as_deref()?)))
        .collect();
    let Some(&(first, _)) = fields.first() else {
        return working(app, area, buffer);
    };
    let held = lanes[first]
        .backdrop
        .iter()
        .filter(|_| !app.view.fitted)
        .flat_map(|backdrop| backdrop.range);
    let ends = fields.iter().flat_map(|(_, field)| field.range).chain(held);
    let [low, high] = [
        ends.clone().fold(f64::MAX, f64::min),
        ends.fold(f64::MIN, f64::max),
    ];
    let size = high.max(-low).max(f64::MIN_POSITIVE);
    let scale = if quantity == Quantity::Solution {
        Axis::linear(low, high)
    } else {
        Axis::linear(-size, size)
    };
    let is_map = fields[0].1.height > 1;
    let (maps, key) = split_bottom(area, u16::from(is_map));
    for (&(at, field), part) in fields.iter().zip(
        &*Layout::horizontal(vec![Constraint::Fill(1); fields.len()])
            .spacing(2)
            .split(maps),
    ) {
        let (heading, canvas) = split_bottom(*part, part.height.saturating_sub(1));
        let mut line = Line::styled(
            format!("{} {}", series[at].mark, lanes[at].label()),
            series[at].style.patch(theme::bold()),
        );
        let iteration = count(lanes[at].history.last().map_or(0, |last| last.iteration));
        line.push_span(Span::styled(
            format!("  k {iteration}  max {}", scientific(field.size())),
            Style::reset(),
        ));
        line.centered().render(heading, buffer);
        if is_map {
            heat_map(app, field, scale, canvas, buffer)
        } else {
            profile(app, system, at, field, scale, canvas, buffer)
        }
    }
    if is_map {
        colour_key(app, scale, key, buffer);
    }
    let grid = field::shape(system);
    let place = match grid.0[2] {
        _ if system.any_grid().is_none() => ", by unknown (there is no grid)".to_owned(),
        1 => String::new(),
        planes => format!(
            ", plane z = {} of {planes}",
            app.view.slice.unwrap_or(planes / 2).min(planes - 1) + 1
        ),
    };
    let start = app
        .loaded
        .as_ref()
        .and_then(|loaded| loaded.request.x0.as_deref())
        .filter(|x0| crate::run::reference::ERROR_SHAPES.contains(x0));
    format!(
        "{}{place}{}",
        quantity.name(),
        start.map_or(String::new(), |shape| format!(", from a {shape} error"))
    )
}

fn profile(
    app: &App,
    system: &System,
    at: usize,
    field: &Field,
    scale: Axis,
    area: Rect,
    buffer: &mut Buffer,
) {
    let (palette, n) = (app.display.palette, system.n() as f64);
    let Some(mut plot) = Plot::new(
        area,
        Axis::linear(1.0, n).counting(),
        scale,
        "i",
        palette.faint(),
        buffer,
    ) else {
        return;
    };
    let along = |values: &[f64]| -> Vec<(f64, f64)> {
        values
            .iter()
            .enumerate()
            .map(|(place, &value)| {
                (
                    1.0 + (n - 1.0) * place as f64 / (values.len() - 1).max(1) as f64,
                    value,
                )
            })
            .collect()
    };
    let exact = match (app.view.quantity, system.curve) {
        (Quantity::Solution, Some(curve)) => along(
            &(0..=100)
                .map(|step| curve(f64::from(step) / 100.0))
                .collect::<Vec<_>>(),
        ),
        (Quantity::Solution, None) => app.race.lanes()[at]
            .backdrop
            .as_ref()
            .map_or(Vec::new(), |solution| along(&solution.values)),
        _ => {
            plot.horizontal(0.0, palette.faint());
            Vec::new()
        }
    };
    plot.dashes(exact.iter().copied(), Style::reset());
    let (series, points) = (app.series()[at], along(&field.values));
    // Without a grid, unknowns that follow each other need not be neighbours, so they are not joined.
    let run = if system.any_grid().is_some() {
        points.len()
    } else {
        1
    };
    points
        .chunks(run)
        .for_each(|run| plot.line(run.iter().copied(), series.style));
    if 3 * points.len() <= plot.canvas.width.into() {
        points
            .iter()
            .for_each(|&point| plot.mark(point, series.mark, series.style));
    }
    exact
        .get(exact.len() * 2 / 3)
        .into_iter()
        .for_each(|&point| plot.label(point, "exact", Style::reset()));
}

fn is_signed(app: &App) -> bool {
    app.view.quantity != Quantity::Solution
}

fn pick<T: Copy>(ramp: &[T], fraction: f64) -> T {
    ramp[((fraction * ramp.len() as f64) as usize).min(ramp.len() - 1)]
}

/// One cell, from the fractions of the scale at its upper and lower half.
fn shade(app: &App, upper: f64, lower: f64) -> Span<'static> {
    let colour = |fraction: f64| Color::Indexed(pick(theme::heat(is_signed(app)), fraction));
    match is_colourless(app) {
        true => Span::raw(
            pick(
                if is_signed(app) {
                    &SIGNED_SHADES
                } else {
                    &SHADES
                },
                upper,
            )
            .to_string(),
        ),
        false => Span::styled("▀", Style::new().fg(colour(upper)).bg(colour(lower))),
    }
}

/// As large as fits with square pixels, y upwards.
fn heat_map(app: &App, field: &Field, scale: Axis, area: Rect, buffer: &mut Buffer) {
    let zoom = (f64::from(area.width) / field.width as f64)
        .min(2.0 * f64::from(area.height) / field.height as f64);
    let columns = ((field.width as f64 * zoom) as u16).max(4).min(area.width);
    let rows = ((field.height as f64 * zoom / 2.0).round() as u16)
        .max(2)
        .min(area.height);
    let fraction = |column: u16, half: u16| {
        let x = (2 * usize::from(column) + 1) * field.width / usize::from(2 * columns);
        let y =
            field.height - 1 - (2 * usize::from(half) + 1) * field.height / usize::from(4 * rows);
        scale.fraction(field.values[y * field.width + x])
    };
    for row in 0..rows {
        let line: Line = (0..columns)
            .map(|column| {
                shade(
                    app,
                    fraction(column, 2 * row),
                    fraction(column, 2 * row + 1),
                )
            })
            .collect();
        line.centered().render(
            Rect {
                y: area.y + (area.height - rows) / 2 + row,
                height: 1,
                ..area
            },
            buffer,
        );
    }
}

fn colour_key(app: &App, scale: Axis, area: Rect, buffer: &mut Buffer) {
    let steps = (area.width / 2).min(45);
    let swatches = (0..steps)
        .map(|step| (f64::from(step) + 0.5) / f64::from(steps))
        .map(|fraction| shade(app, fraction, fraction));
    let label = |value: f64| [Span::raw(format!(" {} ", significant(value, 3)))];
    label(scale.low)
        .into_iter()
        .chain(swatches)
        .chain(label(scale.high))
        .collect::<Line>()
        .centered()
        .render(area, buffer);
}
