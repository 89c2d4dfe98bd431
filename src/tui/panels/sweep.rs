//! Iterations against the relaxation parameter.

use ratatui::buffer::Buffer;
use ratatui::layout::Rect;
use ratatui::style::Style;
use ratatui::text::{Line, Span};

use super::{say, split_bottom, working, write_lines};
use crate::methods::Status;
use crate::study::explore::Curve;
use crate::study::sweep::{Point, best};
use crate::system::System;
use crate::text::{count, omega_text, roughly};
use crate::tui::plot::{Axis, Plot};
use crate::tui::{App, theme};

pub fn draw(app: &App, _: &System, area: Rect, buffer: &mut Buffer) -> String {
    let (palette, spec) = (app.display.palette, app.swept_spec());
    let symbol = app.relaxation_symbol();
    let curve = match &app.studies.sweep.value {
        None => return working(app, area, buffer),
        Some(Curve {
            obstacle: Some(obstacle),
            ..
        }) => {
            return say(
                &format!("No sweep of {}. {obstacle}", spec.name()),
                palette.faint(),
                area,
                buffer,
            );
        }
        Some(curve)
            if !app.studies.sweep.running
                && curve
                    .points
                    .iter()
                    .all(|point| point.status == Status::Diverged) =>
        {
            let tried = curve.points.len();
            return say(
                &format!(
                    "× {} diverged at all {tried} values of {symbol} tried.",
                    spec.name()
                ),
                palette.bad(),
                area,
                buffer,
            );
        }
        Some(curve) => curve,
    };
    let style = app.swept_style();
    let legend = pack(
        legend(app, curve, style, area.width < 34),
        area.width.into(),
    );
    let (chart, notes) = split_bottom(
        area,
        (legend.len() as u16).max(if area.width < 60 { 2 } else { 1 }),
    );
    write_lines(legend, notes, buffer);
    draw_curve(app, curve, symbol, style, chart, buffer);
    let estimates = curve.points.iter().filter(|point| point.estimated).count();
    let (name, busy) = (
        spec.name(),
        if app.studies.sweep.running {
            ", working"
        } else {
            ""
        },
    );
    match estimates {
        _ if name.len() + 20 > area.width.into() && estimates == 0 => name.to_owned(),
        0 if area.width < 34 => format!("{name}: iterations"),
        0 => format!(
            "{name}: iterations by {symbol}{}",
            if area.width < 48 { "" } else { busy }
        ),
        _ if estimates < curve.points.len() => format!("{name}: dashes estimated{busy}"),
        _ if area.width < 50 => format!("{name}: estimate"),
        _ => format!("{name}: iterations, estimated from observed rates{busy}"),
    }
}

fn converged(point: &&Point) -> bool {
    point.status == Status::Converged
}

fn height(point: &Point) -> f64 {
    point.iterations.max(1) as f64
}

pub fn axes(app: &App, curve: &Curve) -> [Axis; 2] {
    let omegas = || {
        curve
            .points
            .iter()
            .map(|point| point.omega)
            .chain(app.omega())
    };
    let x = match best(&curve.points)
        .map(|point| point.omega)
        .or(curve.theory.map(|theory| theory.omega))
    {
        _ if app.relaxation_symbol() == "ρ" => Axis::decades(omegas()),
        Some(1.96..2.0) => Axis::below_two(
            0.1,
            omegas().filter(|&omega| omega < 2.0).fold(1.999, f64::max),
        ),
        _ => Axis::linear(0.0, omegas().fold(2.0, f64::max)),
    };
    [
        x,
        Axis::snug_log(curve.points.iter().filter(converged).map(height)).counting(),
    ]
}

fn draw_curve(
    app: &App,
    curve: &Curve,
    symbol: &str,
    style: Style,
    area: Rect,
    buffer: &mut Buffer,
) {
    let (palette, points, best, [x, decades]) = (
        app.display.palette,
        &curve.points,
        best(&curve.points),
        axes(app, curve),
    );
    let Some(mut plot) = Plot::new(area, x, decades, symbol, palette.faint(), buffer) else {
        return;
    };
    if let Some(omega) = app.omega() {
        plot.cursor(omega, style);
    }
    if let Some(theory) = curve.theory {
        plot.vertical(theory.omega, "┆", Style::reset());
    }
    let place = |point: &Point| (point.omega, height(point));
    for pair in points
        .windows(2)
        .filter(|pair| pair.iter().all(|point| converged(&point)))
    {
        let ends = [&pair[0], &pair[0], &pair[1]].map(place);
        if pair.iter().any(|point| point.estimated) {
            plot.dashes(ends, style)
        } else {
            plot.line(ends, style)
        }
    }
    for point in points {
        match converged(&point) {
            true => plot.line([place(point)], style),
            false => plot.mark((point.omega.min(x.high), decades.high), "×", palette.bad()),
        }
    }
    if let Some(point) = best {
        plot.mark(place(point), "★", Style::reset().patch(theme::bold()));
    }
}

fn legend(app: &App, curve: &Curve, style: Style, terse: bool) -> Vec<Line<'static>> {
    let entry = |mark: &'static str, style: Style, text: String| {
        Line::from(vec![Span::styled(mark, style), Span::raw(text)])
    };

    let gap = if terse { "" } else { " " };
    let mut entries = Vec::new();
    if let Some(point) = best(&curve.points) {
        let iterations = if point.estimated {
            format!("≈{}", roughly(point.iterations as f64))
        } else {
            count(point.iterations)
        };
        entries.push(entry(
            "★",
            theme::bold(),
            format!("{gap}best {}: {iterations}", omega_text(point.omega)),
        ));
    }
    entries.extend(
        app.omega()
            .map(|omega| entry("▲", style, format!("{gap}now {}", omega_text(omega)))),
    );
    entries.extend(curve.theory.map(|theory| {
        let name = match (theory.proved, terse) {
            (true, _) => "Young",
            (false, true) => "guess",
            (false, false) => "Young's guess",
        };
        entry(
            "┆",
            Style::new(),
            format!("{gap}{name} {}", omega_text(theory.omega)),
        )
    }));
    let failures: Vec<Status> = curve
        .points
        .iter()
        .map(|point| point.status)
        .filter(|status| !status.is_success())
        .collect();
    if let Some(&first) = failures.first() {
        let word = if terse || failures.iter().any(|&other| other != first) {
            "failed".to_owned()
        } else {
            first.to_string()
        };
        entries.push(entry(
            "×",
            app.display.palette.bad(),
            format!("{gap}{word}"),
        ));
    }
    entries
}

/// Puts entries side by side on as few lines as hold them.
fn pack(entries: Vec<Line<'static>>, width: usize) -> Vec<Line<'static>> {
    let mut lines: Vec<Line> = Vec::new();
    for entry in entries {
        match lines
            .iter_mut()
            .find(|line| line.width() + 2 + entry.width() <= width)
        {
            Some(line) => line.extend([Span::raw("  ")].into_iter().chain(entry.spans)),
            None => lines.push(entry),
        }
    }
    lines.into_iter().map(Line::centered).collect()
}
